from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext

from fits.iso286.numbers import number
from fits.iso286.refusal import Refusal
from fits.iso286.typed import plain, read_quantity


class AmountField(forms.Field):
    """Points or per cent, with either decimal mark."""

    def __init__(self, least: Decimal, most: Decimal, unit: str = "", **options: Any) -> None:
        self.least, self.most, self.unit = least, most, unit
        super().__init__(widget=forms.TextInput({"inputmode": "decimal", "autocomplete": "off"}), **options)

    def prepare_value(self, value: Any) -> Any:
        return number(value) if isinstance(value, Decimal | int) else value

    def to_python(self, value: Any) -> Decimal | None:
        if not self.required and not plain(value or ""):
            return None
        try:
            amount = read_quantity(value or "", self.unit)
        except Refusal as refusal:
            raise forms.ValidationError(refusal.message, refusal.code) from None
        if not self.least <= amount <= self.most:
            limits = {"least": number(self.least), "most": number(self.most)}
            raise forms.ValidationError(gettext("Type a number from %(least)s to %(most)s.") % limits)
        places = 0 if self.unit else 2
        if amount != round(amount, places):
            too_precise = gettext("A number can have at most %(limit)d decimal places.") % {"limit": places}
            raise forms.ValidationError(too_precise if places else gettext("Type a whole number of per cent."))
        return amount
