"""A site of fictional comparisons, made by the site's own actions. Django must be set up before this is imported."""

import random
from decimal import Decimal

from django.test import Client

from comparisons import access
from comparisons.actions.evaluations import start_evaluation
from comparisons.actions.importing import import_folder
from comparisons.actions.people import accept_invitation, invite
from comparisons.actions.tokens import create_token
from comparisons.jobs import running
from comparisons.models import User
from evaluation.folder import Folder
from evaluation.inputs import Measurements, Point, ReportedResult
from evaluation.plan import read_plan
from evaluation.setting import Setting, Visit


def invented(identifier: str, *, laboratories: int, points: int) -> Folder:
    rng = random.Random(identifier)
    acronyms = [f"LAB-{number:02}" for number in range(laboratories)]
    listed = tuple(Point(name=f"{n} V", unit="µV", nominal=Decimal(n), nominal_unit="V") for n in range(1, points + 1))
    results = tuple(
        ReportedResult(lab=lab, point=point.name, value=Decimal(f"{rng.gauss():.3f}"), u=Decimal("1.0"), unit="µV")
        for lab in acronyms
        for point in listed
    )
    visits = tuple(Visit(lab=lab, arrived=f"{2020 + n // 12}-{n % 12 + 1:02}") for n, lab in enumerate(acronyms))
    return Folder(
        Setting(identifier=identifier, visits=visits),
        Measurements(points=listed, results=results, pilot=acronyms[0]),
        read_plan({"reference": {"method": "weighted-mean"}}),
    )


def fill(sizes: dict[str, tuple[int, int]], *, comparisons: int) -> dict[str, object]:
    """One pilot has every comparison. `sizes` gives the laboratories and points of those that are evaluated."""
    pilot = User.objects.create(email="pilot@example.org")
    for number in range(comparisons - len(sizes)):
        import_folder(actor=pilot, folder=invented(f"TEST.EM-S{number}", laboratories=4, points=3))
    for slug, (laboratories, points) in sizes.items():
        import_folder(actor=pilot, folder=invented(slug, laboratories=laboratories, points=points), slug=slug)
        running.run(start_evaluation(actor=access.seat(pilot, slug)).job_id)
    return credentials(pilot)


def add_participants(slug: str, count: int) -> list[dict[str, object]]:
    pilot = access.seat(User.objects.get(email="pilot@example.org"), slug)
    laboratories = list(pilot.comparison.laboratories.filter(role="participant"))
    people = [User.objects.create(email=f"participant{number}@example.org") for number in range(count)]
    for number, person in enumerate(people):
        secret = invite(actor=pilot, email=person.email, laboratory=laboratories[number % len(laboratories)])
        accept_invitation(actor=person, secret=secret)
    return [credentials(person) for person in people]


def credentials(user: User) -> dict[str, object]:
    """The headers that open the pages and the API."""
    client = Client()
    client.force_login(user)
    token = create_token(actor=user, name="Benchmark", days=1)
    return {"Cookie": f"sessionid={client.cookies['sessionid'].value}", "Authorization": f"Bearer {token}"}
