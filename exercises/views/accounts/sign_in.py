"""Signing in and out, and one's own account."""

from datetime import timedelta

from django.contrib import auth, messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from exercises.access.classes import get_user
from exercises.access.middleware import JUST_SIGNED_IN
from exercises.forms.accounts import ChangePasswordForm, NameForm, SignInForm
from exercises.models.accounts import User
from exercises.models.platforms import Platform
from exercises.views.posting import posted

OWN_DEVICE_SESSION = timedelta(days=30)


def start_session(request: HttpRequest, user: User, own_device: bool = False) -> None:
    auth.login(request, user, "django.contrib.auth.backends.ModelBackend")
    request.session.set_expiry(OWN_DEVICE_SESSION if own_device else None)
    request.META[JUST_SIGNED_IN] = True
    if user.is_teacher:
        # A teacher signs in seldom enough to do the sweeping.
        request.session.clear_expired()


def wanted_path(request: HttpRequest) -> str:
    path = request.POST.get("next") or request.GET.get("next", "")
    return path if path.startswith("/") and url_has_allowed_host_and_scheme(path, None) else ""


@never_cache
def sign_in(request: HttpRequest) -> HttpResponse:
    form = SignInForm(request, posted(request))
    wanted = wanted_path(request)
    if form.is_valid():
        user = form.get_user()
        start_session(request, user, form.cleaned_data["own_device"])
        # On a shared computer the address may be left over from somebody in the other role.
        foreign = wanted.startswith("/learn/" if user.is_teacher else "/teach/")
        return HttpResponseRedirect(wanted if wanted and not foreign else user.home_path)
    context = {"form": form, "next": wanted, "no_teacher": not User.objects.filter(is_teacher=True).exists()}
    context["platform"] = Platform.objects.filter(is_active=True).first()
    return render(request, "accounts/sign_in.html", context)


def sign_out(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return redirect("account" if request.user.is_authenticated else "login")
    auth.logout(request)
    messages.success(request, _("You are signed out."))
    return HttpResponseRedirect(wanted_path(request) or reverse("login"))


@login_required
def account(request: HttpRequest) -> HttpResponse:
    user = get_user(request)
    password_form = ChangePasswordForm(user, posted(request, "change_password"), request)
    if password_form.is_valid():
        user.set_password(password_form.cleaned_data["password"])
        user.save(update_fields=["password"])
        auth.update_session_auth_hash(request, user)
        messages.success(request, _("Your password is changed, and your other devices are signed out."))
        return redirect(user.home_path)
    # A student's name is the one in the register, so it is the teacher's to change.
    name_form = NameForm(posted(request, "rename"), instance=user) if user.is_teacher else None
    if name_form and name_form.is_valid():
        name_form.save()
        messages.success(request, _("The name is saved."))
        return redirect("account")
    identity = None if user.has_usable_password() else user.identities.first()
    context = {"password_form": password_form, "name_form": name_form, "identity": identity}
    return render(request, "accounts/account.html", context)
