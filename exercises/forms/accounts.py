"""Signing in, and the forms that make or change an account."""

import re
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import authenticate
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exercises.forms.base import RowForm
from exercises.models.accounts import User
from exercises.people.names import MAX_NAME_LENGTH, tidy

MAX_PASSWORD_LENGTH = 200
AS_TYPED = {"autocapitalize": "none", "autocorrect": "off", "spellcheck": "false"}


class NameField(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=MAX_NAME_LENGTH, **kwargs)

    def to_python(self, value: Any) -> str:
        return tidy(value or "")


class UsernameField(forms.CharField):
    widget = forms.TextInput({"autocomplete": "username", **AS_TYPED})

    def to_python(self, value: Any) -> str:
        # Cut just past the limit: normalising a huge text is slow, and it is refused anyway.
        return str(User.normalize_username((value or "")[:1000]))


def password_field(label: Any, autocomplete: str, **kwargs: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, max_length=MAX_PASSWORD_LENGTH, widget=widget, **kwargs)


def own_device_field() -> forms.BooleanField:
    return forms.BooleanField(label=_("This is my own device: keep me signed in"), required=False)


def _locked_error() -> ValidationError:
    message = gettext(
        "Too many wrong passwords: this account is locked for %(minutes)d minutes. "
        "A student's teacher can unlock it at once."
    )
    return ValidationError(message % {"minutes": settings.AXES_COOLOFF_TIME.seconds // 60})


class SignInForm(AuthenticationForm):
    username = UsernameField(label=_("Username"), help_text=_("It usually looks like jan.novak."))
    password = password_field(_("Password"), "current-password")
    own_device = own_device_field()

    def get_invalid_login_error(self) -> ValidationError:
        if getattr(self.request, "axes_locked_out", False):
            return _locked_error()
        return ValidationError(gettext("The username or the password is wrong."))


class NameForm(RowForm):
    given_name = NameField(label=_("Given name"))
    family_name = NameField(label=_("Family name"))

    class Meta:
        model = User
        fields = ["given_name", "family_name"]


class NewPasswordForm(forms.Form):
    password = password_field(
        _("New password"),
        "new-password",
        help_text=_("At least 8 characters, and not only digits."),
        validators=[validate_password],
    )
    password_again = password_field(_("The password again"), "new-password")

    def clean_password_again(self) -> str:
        again: str = self.cleaned_data["password_again"]
        if again != self.cleaned_data.get("password", again):
            raise ValidationError(gettext("The two passwords differ."))
        return again


class ChangePasswordForm(NewPasswordForm):
    old_password = password_field(_("Present password"), "current-password")
    field_order = ["old_password"]

    def __init__(self, user: User, data: Any, request: HttpRequest | None = None) -> None:
        super().__init__(data)
        self.user, self.request = user, request

    def clean_old_password(self) -> None:
        password = self.cleaned_data["old_password"]
        if self.request:  # as when signing in, so that wrong guesses count towards the lock
            is_right = authenticate(self.request, username=self.user.username, password=password) is not None
        else:
            is_right = self.user.check_password(password)
        if getattr(self.request, "axes_locked_out", False):
            raise _locked_error()
        if not is_right:
            raise ValidationError(gettext("This is not your present password."))


class NewUserForm(NameForm, NewPasswordForm):
    def new_user(self, **fields: Any) -> User:
        """Unsaved, so that the slow hash is done before any transaction begins."""
        data = self.cleaned_data
        user = User(given_name=data["given_name"], family_name=data["family_name"], **fields)
        user.set_password(data["password"])
        return user


class NewTeacherForm(NewUserForm):
    username = UsernameField(label=_("Username"), max_length=150, help_text=_("You will sign in with it."))
    field_order = ["given_name", "family_name", "username"]

    def clean_username(self) -> str:
        username: str = self.cleaned_data["username"]
        if not re.fullmatch(r"[a-z0-9][a-z0-9._@+-]*", username):
            raise ValidationError(gettext("Start with a letter or a digit, and use only those and . _ - + @"))
        if User.objects.filter(username=username).exists():
            raise ValidationError(gettext("Somebody already has this username."))
        return username


class NewStudentForm(NewUserForm):
    own_device = own_device_field()
    namesake = forms.BooleanField(label=_("I am somebody else with the same name"), required=False)
    field_order = ["given_name", "family_name", "password", "password_again", "own_device"]

    def keep_passwords(self) -> None:
        """For the page that only asks "is it you?", so that they need not be typed again."""
        for name in ("password", "password_again"):
            self.fields[name].widget.render_value = True


class StudentForm(NameForm):
    email = forms.EmailField(
        label=_("E-mail"),
        max_length=254,
        required=False,
        help_text=_("Optional. It only serves to match exported marks in Moodle; nothing is sent to it."),
    )

    class Meta(NameForm.Meta):
        fields = [*NameForm.Meta.fields, "email"]
