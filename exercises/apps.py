from importlib import import_module

from django.apps import AppConfig


class ExercisesConfig(AppConfig):
    name = "exercises"

    def ready(self) -> None:
        # These listen for a student joining, a class being archived, and a test being changed.
        for module in ("services.dealing", "services.deadlines", "access.closing"):
            import_module(f"exercises.{module}")
