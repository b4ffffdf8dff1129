"""Signing in: passwords, sessions and the lock after failed tries."""

from datetime import timedelta

AUTH_USER_MODEL = "exercises.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
LOGIN_URL = "/accounts/login/"

# A whole class shares one address, so failures are counted by account.
AXES_LOCKOUT_PARAMETERS = ["username"]
AXES_FAILURE_LIMIT = 8
AXES_COOLOFF_TIME = timedelta(minutes=5)
SILENCED_SYSTEM_CHECKS = ["axes.W006"]
