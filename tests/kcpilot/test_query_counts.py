"""No page or list asks the database more on a large site than on a small one."""

from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks import large_site
from benchmarks.load import PAGES


def query_counts(*, laboratories, points, comparisons, participants):
    counts = {}
    with transaction.atomic():
        pilot = large_site.fill({"large": (laboratories, points)}, comparisons=comparisons)
        participant, *_ = large_site.add_participants("large", participants)
        for role, headers in {"pilot": pilot, "participant": participant}.items():
            client = Client(headers=headers)
            for title, path in PAGES.items():
                client.get(path.format("large"))
                with CaptureQueriesContext(connection) as queries:
                    status = client.get(path.format("large")).status_code
                assert status == 200 or role == "participant", title
                counts[role, title] = len(queries)
        transaction.set_rollback(True)
    return counts


def test_query_counts_do_not_grow_with_laboratories_points_people_or_comparisons(db):
    small = query_counts(laboratories=4, points=3, comparisons=2, participants=2)
    large = query_counts(laboratories=16, points=12, comparisons=8, participants=10)
    assert {page: (small[page], count) for page, count in large.items() if count > small[page]} == {}
