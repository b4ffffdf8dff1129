class Refusal(ValueError):
    """Input that cannot be answered: a stable code, and the cause in the user's language.

    `field` names the input at fault where there are several.
    """

    def __init__(self, code: str, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.field = field

    def as_json(self) -> dict[str, dict[str, str]]:
        error = {"code": self.code, "message": self.message}
        return {"error": error | {"field": self.field} if self.field else error}
