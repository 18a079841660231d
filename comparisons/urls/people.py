from django.urls import path

from comparisons.views import invitations, laboratories, people

PAGES = "c/<slug:slug>/participants/"

urlpatterns = [
    path("invitation/<slug:secret>/", invitations.invitation, name="invitation"),
    path(PAGES, laboratories.participants, name="participants"),
    path(f"{PAGES}add/", laboratories.add, name="add-laboratory"),
    path(f"{PAGES}paste/", laboratories.paste, name="paste-laboratories"),
    path(f"{PAGES}<int:pk>/", laboratories.edit, name="edit-laboratory"),
    path(f"{PAGES}<int:pk>/remove/", laboratories.remove, name="remove-laboratory"),
    path(f"{PAGES}<int:pk>/withdraw/", laboratories.withdraw, name="withdraw-laboratory"),
    path(f"{PAGES}<int:pk>/reinstate/", laboratories.reinstate, name="reinstate-laboratory"),
    path(f"{PAGES}<int:pk>/waive-budget/", laboratories.waive_budget, name="waive-budget"),
    path(f"{PAGES}<int:pk>/require-budget/", laboratories.require_budget, name="require-budget"),
    path(f"{PAGES}invite/", people.invite, name="invite"),
    path(f"{PAGES}invitations/<int:pk>/revoke/", people.revoke, name="revoke-invitation"),
    path(f"{PAGES}people/<int:pk>/role/", people.change_role, name="change-role"),
    path(f"{PAGES}people/<int:pk>/end/", people.end_membership, name="end-membership"),
]
