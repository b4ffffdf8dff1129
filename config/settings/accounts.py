"""Signing in: passwords, sessions and the lock after failed tries. Also the size of an upload."""

from datetime import timedelta

AUTH_USER_MODEL = "exercises.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
LOGIN_URL = "/accounts/login/"

PASSWORD_HASHERS = ["exercises.people.passwords.Argon2idHasher"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]

SESSION_ENGINE = "config.sessions"
# School computers are shared, so a longer session has to be asked for.
SESSION_EXPIRE_AT_BROWSER_CLOSE = True
SESSION_COOKIE_AGE = 12 * 3600

# A whole class shares one address, so failures are counted by account.
AXES_LOCKOUT_PARAMETERS = ["username"]
AXES_FAILURE_LIMIT = 8
AXES_COOLOFF_TIME = timedelta(minutes=5)
AXES_RESET_ON_SUCCESS = True
# Otherwise a student who keeps trying would never get back in.
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_HANDLER = "exercises.services.lockout.ForgetfulHandler"
AXES_USERNAME_CALLABLE = "exercises.services.lockout.tried_account"
AXES_LOCKOUT_CALLABLE = "exercises.services.lockout.locked_response"
SILENCED_SYSTEM_CHECKS = ["axes.W006"]

# Well past a class list's own limits (2 MB, 2,000 students), so that those are met first and explained.
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000
# A whole request, with its file. An upload stays in memory, so nobody can fill the disk with one.
MAX_REQUEST_BYTES = FILE_UPLOAD_MAX_MEMORY_SIZE = 12 * 1024 * 1024
FILE_UPLOAD_HANDLERS = ["django.core.files.uploadhandler.MemoryFileUploadHandler"]
