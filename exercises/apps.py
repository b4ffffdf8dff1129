from importlib import import_module

from django.apps import AppConfig


class ExercisesConfig(AppConfig):
    name = "exercises"

    def ready(self) -> None:
        # Its signal receiver deals the published assignments to a student who joins a class.
        import_module("exercises.services.dealing")
