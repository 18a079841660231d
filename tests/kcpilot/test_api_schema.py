"""Schemathesis against our own schema, as each role: no server error, and no response that the schema does not give.

KCPILOT_THOROUGH=1 tries far more requests, and at every status.
"""

from collections import defaultdict

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.confidentiality.asking import THOROUGH, sign_everyone_in
from tests.confidentiality.permissions import ROLES
from tests.confidentiality.story import STATUSES, Story, instant_documents, undone

pytestmark = pytest.mark.django_db

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
EXAMPLES = {"GET": 15, "POST": 150} if THOROUGH else {"GET": 2, "POST": 8}
ID_BY_FOLDER = {"submissions": "submission", "attachments": "attachment", "evaluations": "of_a", "builds": "build"}
NAME_BY_FOLDER = {"figures": "graph.svg", "tables": "results.csv", "drafts": "report.pdf", "evaluations": "reference"}
# Chance alone would never get past the first check of these.
SOUND_BODIES = {
    "submissions": {"results": [{"point": "2 V", "value": 2.001, "u": "0.002"}], "cause": "A slip."},
    "evaluations": {},
    "drafts": {"stage": "A"},
    "comments": {"text": "A comment."},
    "replies": {"approves": True},
}
CELLS = st.sampled_from(["2 V", "V", "LAB-A", "1", "0", "-1", "1e400", "1e-400", "NaN", "\0", "\ud800", "", None, True])
COLUMNS = ["lab", "point", "value", "u", "U", "k", "u_rel", "unit", "dof", "run", "cycle", "loop", "standard", "date"]
ODD_ROWS = st.dictionaries(
    st.sampled_from(COLUMNS),
    CELLS | st.text(max_size=5) | st.floats(allow_nan=False, allow_infinity=False) | st.integers(),
    max_size=2,
)


@pytest.fixture(scope="module", params=STATUSES if THOROUGH else ["draft B"])
def story(request, django_db_setup, django_db_blocker):
    # As Django's own test client does: a request must not close the connection that holds the test's transaction.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    with django_db_blocker.unblock(), undone(), instant_documents():
        yield sign_everyone_in(Story("ours", request.param))
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.fixture(scope="module")
def operations(story):
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/", get_wsgi_application())
    return [result.ok() for result in schema.get_all_operations()]


def test_every_response_to_every_role_fits_the_schema(story, operations):
    statuses = defaultdict(set)

    def ask_as_each_role(case):
        for role in ROLES:
            person = story.people.get(role)
            with undone():
                response = case.call(headers={"Authorization": f"Bearer {person.token}" if person else ""})
            case.validate_response(response, checks=CHECKS)
            statuses[case.operation.label].add(response.status_code)

    for operation in operations:
        real = _real_parameters(story, operation)
        body = SOUND_BODIES.get(operation.path.split("/")[-2]) if operation.method == "post" else None
        sound = {} if body is None else {"body": body, "media_type": "application/json"}
        ask_as_each_role(operation.Case(path_parameters=real, **sound))
        limits = settings(
            max_examples=EXAMPLES[operation.method.upper()],
            derandomize=True,
            database=None,
            deadline=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        limits(given(_cases(operation, real))(lambda case: ask_as_each_role(case)))()
    if story.status == "draft B":
        never_succeeded = [label for label, seen in statuses.items() if min(seen) >= 300]
        assert never_succeeded == ["POST /api/v1/comparisons/{slug}/evaluations/{id}/cancel/"], "it has finished"


def _cases(operation, real):
    own_slug = {"slug": real["slug"]} if "slug" in real else {}
    cases = [operation.as_strategy(path_parameters=real), operation.as_strategy(path_parameters=own_slug)]
    if operation.method == "post":
        cases.append(operation.as_strategy(GenerationMode.NEGATIVE, path_parameters=real))
    if operation.label.startswith("POST") and operation.path.endswith("/submissions/"):
        sound = SOUND_BODIES["submissions"]
        bodies = ODD_ROWS.map(lambda odd: sound | {"results": [sound["results"][0] | odd]})
        cases.append(
            bodies.map(lambda body: operation.Case(path_parameters=real, body=body, media_type="application/json"))
        )
    return st.one_of(cases)


def _real_parameters(story, operation):
    """Those of objects that exist, so that a request gets further than 404."""
    folders = operation.path.split("/")
    real = {"slug": story.slug, "number": 1, "version": "B1" if "B1" in story.ids else "A1", "position": 1}
    real |= {"subject": "points", "extension": "csv"}
    for folder in folders:
        if folder in ID_BY_FOLDER:
            real["id"] = story.ids.get(ID_BY_FOLDER[folder], 1)
        if folder in NAME_BY_FOLDER:
            real["name"] = NAME_BY_FOLDER[folder]
    return {name: value for name, value in real.items() if f"{{{name}}}" in operation.path}
