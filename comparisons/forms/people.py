"""Inviting people, and accepting an invitation."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.password_validation import validate_password

from comparisons.forms.editing import OnceField
from comparisons.models import Laboratory, Role

_ADDRESS = forms.EmailField(max_length=254)


class AddressesField(forms.CharField):
    def __init__(self, *, initial: str = "") -> None:
        super().__init__(
            required=False, max_length=2000, initial=initial, widget=forms.TextInput({"inputmode": "email"})
        )

    def clean(self, value: Any) -> list[str]:
        """Also as a mail program copies them: Name <address>."""
        text = re.sub(r'(?:"[^"]*"|[^,;<>@"])*<([^<>]*)>', r" \1 ", super().clean(value))
        addresses = list(dict.fromkeys(filter(None, re.split(r"[,;\s]+", text.lower()))))
        for address in addresses:
            try:
                _ADDRESS.clean(address)
            except forms.ValidationError:
                raise forms.ValidationError(f"“{address}” is not an email address.") from None
        return addresses


class Invite(forms.Form):
    by_mail = forms.BooleanField(label="Send each link by mail", required=False, initial=True)
    once = OnceField()

    def __init__(
        self, laboratories: Sequence[Laboratory | None], *, unreached: Sequence[Laboratory], **options: Any
    ) -> None:
        """None stands for the reviewers."""
        super().__init__(**options)
        self.laboratories = {f"to_{each.pk if each else 'review'}": each for each in laboratories}
        for name, laboratory in self.laboratories.items():
            self.fields[name] = AddressesField(
                initial=laboratory.contact if laboratory in unreached and laboratory else ""
            )
        if not settings.EMAIL_URL:
            del self.fields["by_mail"]

    def rows(self) -> Iterator[tuple[Laboratory | None, forms.BoundField]]:
        return ((laboratory, self[name]) for name, laboratory in self.laboratories.items())

    def clean(self) -> None:
        addresses = [address for name in self.laboratories for address in self.cleaned_data.get(name, ())]
        if not addresses and not self.errors:
            raise forms.ValidationError("Give at least one email address.")
        if repeated := {address for address in addresses if addresses.count(address) > 1}:
            raise forms.ValidationError(f"A person has one role in a comparison, but {min(repeated)} is given twice.")


class ChangeRole(forms.Form):
    def __init__(self, roles: Sequence[Role], **options: Any) -> None:
        super().__init__(**options)
        self.fields["role"] = forms.ChoiceField(
            choices=[(role, role.label) for role in roles], widget=forms.RadioSelect
        )


class NewAccount(forms.Form):
    name = forms.CharField(
        label="Your name",
        max_length=200,
        help_text="As the other members are to see it.",
        widget=forms.TextInput({"autocomplete": "name"}),
    )
    password = forms.CharField(
        label="Choose a password",
        strip=False,
        max_length=1000,
        help_text="At least 12 characters.",
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    again = forms.CharField(
        label="The password again", strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def clean_again(self) -> None:
        if self.cleaned_data.get("password") not in (None, self.cleaned_data["again"]):
            raise forms.ValidationError("The two passwords differ.")
