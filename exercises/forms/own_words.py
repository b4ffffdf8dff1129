"""The teacher's own text and drawing for a task."""

from base64 import b64decode
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exercises.exchange.pictures import MAX_UPLOAD_BYTES, read_picture, too_large_message
from exercises.forms.base import LinesField
from exercises.kinds.registry import OWN_QUESTIONS
from exercises.models.assignments import SetUp
from exercises.models.pictures import Picture
from fits.iso286.refusal import Refusal

MAX_TEXT_LENGTH = 4000


class WordsForm(forms.Form):
    """A browser forgets a chosen file when a form comes back with a fault, so `kept_picture` carries it on."""

    use_required_attribute = False

    text = LinesField(
        label=_("Your own text (optional)"),
        help_text=_("Students read it before the task. Up to 4,000 characters."),
        required=False,
        max_length=MAX_TEXT_LENGTH,
        widget=forms.Textarea({"rows": 3}),
    )
    picture = forms.FileField(
        label=_("A drawing (optional)"),
        help_text=_("PNG or JPEG, up to 10 MB. A photo from a phone will do."),
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg", "data-most-bytes": MAX_UPLOAD_BYTES}),
    )
    picture_description = forms.CharField(
        label=_("What the drawing shows (optional)"),
        help_text=_("For a student who cannot see it."),
        required=False,
        max_length=300,
    )
    remove_picture = forms.BooleanField(label=_("Remove the drawing"), required=False)
    kept_picture = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, setup: SetUp, data: Mapping[str, Any] | None, files: Any = None) -> None:
        initial = {"text": setup.text, "picture_description": setup.picture_description}
        super().__init__(data, files or None, initial=initial)
        self.new_picture: Picture | None = None
        self.fields["picture"].widget.attrs["data-too-large"] = too_large_message()
        if setup.kind in OWN_QUESTIONS:
            self.fields["text"].label = _("Your question")
            self.fields["text"].help_text = _("Up to 4,000 characters.")

    def clean(self) -> None:
        upload, kept = self.cleaned_data.get("picture"), self.cleaned_data.get("kept_picture")
        try:
            if upload:
                self.new_picture = read_picture(upload.read(MAX_UPLOAD_BYTES + 1))
            elif kept and not self.cleaned_data["remove_picture"]:
                self.new_picture = read_picture(_decoded(kept))
        except Refusal as refusal:
            self.add_error("picture", refusal.message)

    def apply_to(self, setup: SetUp) -> None:
        """All that is valid of it. Nothing is stored."""
        self.is_valid()
        values = self.cleaned_data
        setup.text = values.get("text", setup.text)
        if self.new_picture or values["remove_picture"]:
            setup.picture = self.new_picture
        setup.picture_description = values.get("picture_description", "") if setup.has_picture else ""


def _decoded(text: str) -> bytes:
    try:
        return b64decode(text.rpartition(",")[2])  # a file may hold a whole data: address
    except ValueError:
        return b""
