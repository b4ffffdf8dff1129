"""A platform's details, typed by hand."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exercises.forms.base import RowForm
from exercises.lti.calls import is_usable
from exercises.models.platforms import MAX_ID_LENGTH, Platform
from fits.forms.base import TYPED

_MOST_DEPLOYMENTS = 50
_ADDRESSES = ("site_url", "login_url", "token_url", "keys_url")


class PlatformForm(RowForm):
    deployments = forms.CharField(
        label=_("Deployment IDs"),
        help_text=_("Parted by spaces. A launch from any other is refused, and shows its ID."),
        max_length=2000,
        required=False,
        widget=forms.TextInput(TYPED),
    )
    field_order = ("name", "site_url", "issuer", "client_id", "deployments", "login_url", "token_url", "keys_url")

    class Meta:
        model = Platform
        fields = ("name", "issuer", "client_id", *_ADDRESSES)
        labels = {
            "name": _("Name of the platform"),
            "site_url": _("Address of the school’s site on it"),
            "issuer": _("Platform ID (issuer)"),
            "client_id": _("Client ID"),
            "login_url": _("Authentication request URL"),
            "token_url": _("Access token URL"),
            "keys_url": _("Public keyset URL"),
        }
        help_texts = {"site_url": ""}
        widgets = {name: forms.TextInput(TYPED) for name in ("issuer", "client_id", *_ADDRESSES)}

    def __init__(self, data: Any, instance: Platform | None = None) -> None:
        deployments = " ".join(instance.deployment_ids) if instance else ""
        super().__init__(data, instance=instance, initial={"deployments": deployments})
        if instance:
            # Its people are known by ids that mean something only under this issuer.
            self.fields["issuer"].disabled = True

    def clean_deployments(self) -> list[str]:
        ids: list[str] = self.cleaned_data["deployments"].replace(",", " ").split()
        if len(ids) > _MOST_DEPLOYMENTS or any(len(each) > MAX_ID_LENGTH for each in ids):
            message = _("Give at most %(count)d IDs of up to %(length)d characters.")
            raise forms.ValidationError(message % {"count": _MOST_DEPLOYMENTS, "length": MAX_ID_LENGTH})
        return ids

    def clean(self) -> None:
        values = self.cleaned_data
        for name in _ADDRESSES:
            if name in values and not is_usable(values[name]):
                self.add_error(name, _("The platform’s address must begin with https://."))
        same = Platform.objects.filter(issuer=values.get("issuer"), client_id=values.get("client_id"))
        if same.exclude(pk=self.instance.pk).exists():
            self.add_error("client_id", _("This platform is connected already."))

    def save(self, commit: bool = True) -> Platform:
        platform: Platform = super().save(commit=False)
        platform.deployment_ids = self.cleaned_data["deployments"]
        if "keys_url" in self.changed_data:
            platform.public_keys, platform.keys_asked_at = [], None
        if commit:
            platform.save()
        return platform
