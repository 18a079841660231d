"""The states of a site that between them bring out every page."""

import re
from unittest.mock import patch

from django.core.exceptions import BadRequest, PermissionDenied
from django.core.paginator import Paginator
from django.http import Http404
from django.test import Client, override_settings

from benchmarks.large_site import invented
from comparisons.actions import evaluations, people
from comparisons.actions.comparisons import create_comparison
from comparisons.actions.importing import import_folder
from evaluation.folder import read_folder
from kcpilot import paths
from reports.actions.locking import preview_draft
from tests.cast import PASSWORD, Person, run_jobs
from tests.confidentiality.asking import sign_everyone_in
from tests.confidentiality.story import Story, instant_documents, undone

OURS = "/c/ours/"
NOBODY = {}
LONG_NAME = "Fictional-Institute-with-a-name-far-too-long-for-a-telephone"


def empty_site(gallery):
    gallery.visit("empty site", Client(), "/setup/")
    pilot = Person("pilot", None)
    gallery.tour("no comparison", pilot.client, NOBODY)
    create_comparison(actor=pilot.user, identifier="EMPTY.EM-K1", laboratory="PILOT", slug="ours")
    gallery.tour("empty comparison", pilot.client, NOBODY, within=OURS)


def whole_comparison(gallery):
    story = sign_everyone_in(Story("ours", "planned", previews=False))

    def tour(scene, roles, within=OURS, **options):
        for role in roles:
            gallery.tour(f"{scene}, as {role}", story.people[role].client, story.ids, within=within, **options)

    tour("planned", "P")
    story.measure()
    story.evaluate()
    tour("measuring", "PA", within="/", send_forms=True)
    _previews(gallery, story)
    _accounts(gallery, story)
    story.lock_draft_a()
    tour("draft A", "PB")
    with instant_documents():
        story.lock_draft_b()
        tour("draft B", "PR", within=f"{OURS}drafts/")
        tour("draft B", "P", within=f"{OURS}results/requests/")
        assert gallery.visit("draft B", story.b.client, f"{OURS}drafts/A2/changes/", keep=True)
        story.approve()
    tour("approved", "P", within=f"{OURS}drafts/")
    _link_to(gallery, story)


def published_examples(gallery):
    """Those with runs, correlations, loops, curves and links."""
    for name in ("sim-m-d-s6", "ccem-m-k1", "sim-m-d-k4-link"):
        with undone():
            pilot = _evaluated(read_folder(paths.EXAMPLES / name))
            for path in ("evaluation/", "evaluation/1/points/1/"):
                assert gallery.visit(name, pilot.client, OURS + path, keep=True)


def forty_laboratories(gallery):
    pilot = _evaluated(invented(LONG_NAME, laboratories=40, points=3))
    pilot.comparison.laboratories.filter(role="participant").update(name=LONG_NAME)
    lists = ("participants/", "participants/invite/", "circulation/", "results/", "results/values/", "audit/")
    evaluated = ("results/screening/", "evaluation/", "evaluation/1/points/1/", "drafts/lock/")
    for path in ("", *lists, *evaluated):
        assert gallery.visit("40 laboratories", pilot.client, OURS + path, keep=True)


def errors(gallery):
    client = Person("pilot", None).client
    gallery.visit("no token", Client(enforce_csrf_checks=True), "/accounts/login/", {})
    client.raise_request_exception = False
    for error in (BadRequest, PermissionDenied, Http404, RuntimeError):
        with patch.object(Paginator, "get_page", side_effect=error):
            gallery.visit(error.__name__, client, "/notices/")
    with override_settings(ACCOUNT_RATE_LIMITS={"change_password": "1/m/user"}):
        client.post("/accounts/password/change/")
        gallery.visit("too often", client, "/accounts/password/change/", {})


SCENES = (empty_site, errors, whole_comparison, published_examples, forty_laboratories)


def _evaluated(folder):
    pilot = Person("pilot", None)
    pilot.comparison = import_folder(actor=pilot.user, folder=folder, slug="ours")
    evaluations.start_evaluation(actor=pilot.seat)
    run_jobs()
    return pilot


def _previews(gallery, story):
    """Pages that only a filled form, or work in progress, leads to."""
    pilot, ids = story.pilot.client, story.ids
    tables = {
        "read": "point,value,U,k\n1 V,1.001,0.004,2",
        "with a fault": "point,value,U,k\n1 V,one,0.004,2",
        "with a question": "point,value,uncertainty\n1 V,1.001,0.004",
    }
    for scene, table in tables.items():
        gallery.visit(scene, story.a.client, f"{OURS}results/submit/", {"pasted": table})
    gallery.visit("with a question", pilot, "/evaluate/", {"pasted": "lab,value,uncertainty\nX,1,0.1\nY,2,0.1"})
    schedule = {"order": "LAB-B", "shape": "ring", "petal": 3, "start": "2021-01-04"}
    sent = {
        f"circulation/loops/{ids['loop']}/generate/": schedule | {"days_to_measure": 7, "days_in_transit": 7},
        f"circulation/visits/{ids['visit']}/delay/": {"days": 7, "reason": "Customs."},
        "participants/invite/": {"to_review": "invited.reviewer@example.org"},
    }
    for path, data in sent.items():
        hidden = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', pilot.get(OURS + path).text)
        assert gallery.visit("filled in", pilot, OURS + path, dict(hidden) | data)
    with undone():
        evaluations.compare_methods(actor=story.pilot.seat, evaluation=story.comparison.evaluations.get(number=2))
        gallery.visit("in progress", pilot, f"{OURS}evaluation/2/methods/")
        evaluations.start_evaluation(actor=story.pilot.seat)
        gallery.visit("in progress", pilot, f"{OURS}evaluation/")
    with undone(), instant_documents():
        build = f"{OURS}drafts/builds/{preview_draft(actor=story.pilot.seat).pk}/"
        gallery.visit("in progress", pilot, f"{OURS}drafts/")
        gallery.visit("in progress", pilot, build)
        run_jobs()
        gallery.visit("finished", pilot, build)


def _accounts(gallery, story):
    gallery.tour("not signed in", Client(), story.ids, send_forms=True)
    with undone():
        people.revoke_invitation(actor=story.pilot.seat, invitation=story.comparison.invitations.get())
        gallery.visit("revoked", Client(), f"/invitation/{story.ids['secret']}/")
    with override_settings(EMAIL_URL="smtp://mail.example.org"):
        gallery.visit("with mail", Client(), "/accounts/password/reset/")
    administrator = story.people["S"]
    with undone():
        client = Client()
        client.post("/accounts/login/", {"login": administrator.user.email, "password": PASSWORD})
        gallery.visit("half signed in", client, "/accounts/2fa/authenticate/")
    for person in (story.a, administrator):
        with undone():
            person.client.post("/accounts/reauthenticate/", {"password": PASSWORD})
            gallery.tour("confirmed", person.client, story.ids, within="/a")
    with undone():
        token = story.a.client.post("/accounts/tokens/", {"name": "A program", "days": 7}, follow=True)
        gallery.add("new token", story.a.client, "/accounts/tokens/", token)


def _link_to(gallery, story):
    """From a second comparison, which can take its reference values from the approved one."""
    import_folder(actor=story.pilot.user, folder=invented("NEXT.EM-K1", laboratories=3, points=3), slug="next")
    for path in ("link/", "link/ours/"):
        assert gallery.visit("a Final report", story.pilot.client, f"/c/next/evaluation/plan/{path}")
