from django import forms
from django.contrib.auth.password_validation import validate_password


class NameForm(forms.Form):
    name = forms.CharField(label="Your name", max_length=200, help_text="Others see it beside what you do.")


class FirstAccountForm(NameForm):
    email = forms.EmailField(label="E-mail address", max_length=254, help_text="You sign in with it.")
    password = forms.CharField(
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
        help_text="At least 12 characters.",
    )


class TokenForm(forms.Form):
    name = forms.CharField(label="What it is for", max_length=200)
    days = forms.TypedChoiceField(
        label="Valid for", coerce=int, initial=90, choices={7: "A week", 90: "Three months", 365: "A year"}
    )
    read_only = forms.BooleanField(label="It can only read", required=False, initial=True)
