"""After a first launch: a name where the platform shares none, and linking an account that was here before."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from exercises.access.classes import get_user
from exercises.forms.accounts import NameForm, SignInForm
from exercises.models.accounts import User
from exercises.models.platforms import CourseLink
from exercises.services import enrolment, platform_people
from exercises.services.platform_courses import can_change_class
from exercises.views.accounts.sign_in import start_session, wanted_path
from exercises.views.posting import posted
from fits.iso286.refusal import Refusal


@login_required
def welcome(request: HttpRequest) -> HttpResponse:
    user = get_user(request)
    identity = user.identities.select_related("platform").first()
    if identity is None or user.has_usable_password():
        raise Http404
    wanted = wanted_path(request) or user.home_path
    name_form = None
    if platform_people.is_nameless(user):
        name_form = NameForm(posted(request, "go_on"), instance=user, initial={"family_name": ""})
    sign_in_form = SignInForm(request, posted(request, "link"))
    del sign_in_form.fields["own_device"]  # the platform keeps them signed in
    if sign_in_form.is_valid():
        try:
            return _link(request, user, sign_in_form, wanted)
        except Refusal as refusal:
            sign_in_form.add_error(None, refusal.message)
    elif posted(request, "go_on") and (name_form is None or name_form.is_valid()):
        if name_form:
            name_form.save()
            for classroom in user.classes.all():
                enrolment.note_namesakes(classroom)
        user.identities.update(welcomed=True)
        return HttpResponseRedirect(wanted)
    context = {"platform": identity.platform, "name_form": name_form, "sign_in_form": sign_in_form, "next": wanted}
    return render(request, "lti/welcome.html", context)


def _link(request: HttpRequest, made: User, form: SignInForm, wanted: str) -> HttpResponse:
    existing = form.get_user()
    course = CourseLink.objects.filter(classroom__teachers=made).order_by("pk").last()
    platform_people.link_account(made, existing)
    existing.identities.update(welcomed=True)
    start_session(request, existing)
    messages.success(request, _("The accounts are linked. From now on the platform brings you into this one."))
    # A teacher who was here before probably has the class here too.
    if (
        course
        and can_change_class(course)
        and existing.taught_classes.filter(course_link=None, archived=False).exists()
    ):
        return HttpResponseRedirect(reverse("class_platform", args=[course.classroom_id]))
    return HttpResponseRedirect(wanted)
