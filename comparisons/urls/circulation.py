from django.urls import path

from comparisons.api.schedule import Schedule
from comparisons.views import circulation, loops, standards, status, visits

PAGES = "c/<slug:slug>/circulation/"

urlpatterns = [
    path(PAGES, circulation.circulation, name="circulation"),
    path(f"{PAGES}calendars/<int:pk>.ics", circulation.calendar, name="calendar"),
    path(f"{PAGES}complete/", status.complete, name="complete-measurements"),
    path(f"{PAGES}resume/", status.resume, name="resume-measurements"),
    path(f"{PAGES}loops/add/", loops.add, name="add-loop"),
    path(f"{PAGES}loops/<int:pk>/", loops.edit, name="edit-loop"),
    path(f"{PAGES}loops/<int:pk>/visits.csv", circulation.table, name="schedule-table"),
    path(f"{PAGES}loops/<int:pk>/remove/", loops.remove, name="remove-loop"),
    path(f"{PAGES}loops/<int:pk>/generate/", loops.generate, name="generate-schedule"),
    path(f"{PAGES}loops/<int:pk>/paste/", loops.paste_visits, name="paste-visits"),
    path(f"{PAGES}loops/<int:pk>/add-visit/", loops.add_visit, name="add-visit"),
    path(f"{PAGES}standards/add/", standards.add, name="add-standard"),
    path(f"{PAGES}standards/paste/", standards.paste, name="paste-standards"),
    path(f"{PAGES}standards/<int:pk>/", standards.edit, name="edit-standard"),
    path(f"{PAGES}standards/<int:pk>/remove/", standards.remove, name="remove-standard"),
    path(f"{PAGES}standards/<int:pk>/damage/", standards.damage, name="damage"),
    path(f"{PAGES}standards/<int:pk>/sound/", standards.retract_damage, name="retract-damage"),
    path(f"{PAGES}visits/<int:pk>/", visits.show, name="visit"),
    path(f"{PAGES}visits/<int:pk>/arrival/", visits.arrival, name="arrival"),
    path(f"{PAGES}visits/<int:pk>/departure/", visits.departure, name="departure"),
    path(f"{PAGES}visits/<int:pk>/photos/<int:photo>/", visits.photo, name="photo"),
    path(f"{PAGES}visits/<int:pk>/edit/", visits.edit, name="edit-visit"),
    path(f"{PAGES}visits/<int:pk>/remove/", visits.remove, name="remove-visit"),
    path(f"{PAGES}visits/<int:pk>/delay/", visits.delay, name="delay"),
    path("api/v1/comparisons/<slug:slug>/schedule/", Schedule.as_view(), name="api-schedule"),
]
