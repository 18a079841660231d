from allauth.account import urls as allauth_urls
from django.urls import include, path

from kcpilot.accounts import views

# Of allauth's pages, none that signs up or changes an address: invitations go by address.
TAKEN_FROM_ALLAUTH = {
    "account_logout",
    "account_inactive",
    "account_reauthenticate",
    "account_change_password",
    "account_reset_password_done",
    "account_reset_password_from_key",
    "account_reset_password_from_key_done",
}

urlpatterns = [
    path("", views.account, name="account"),
    path("login/", views.sign_in, name="account_login"),
    path("password/reset/", views.forgot_password, name="account_reset_password"),
    path("tokens/", views.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", views.revoke, name="revoke-token"),
    path("2fa/", include("allauth.mfa.urls")),
    *(route for route in allauth_urls.urlpatterns if route.name in TAKEN_FROM_ALLAUTH),
]
