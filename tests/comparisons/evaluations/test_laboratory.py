from decimal import Decimal

import pytest

from comparisons.actions.capabilities import declared
from tests.comparisons.evaluations.helpers import TAB, as_sent, disclose, words


def page_of(person):
    return f"{TAB}laboratories/{person.laboratory.pk}/"


def declare(sender, owner, table, **changes):
    path = f"{page_of(owner)}cmcs/"
    return sender.client.post(path, as_sent(sender.client.get(path).context["form"]) | {"table": table} | changes)


def test_cmcs_are_stored_as_standard_uncertainties_in_the_points_unit(cast):
    declare(cast.a, cast.a, "Point\tUnit\tCMC\n1 V\tmV\t5\n10 V\tV\t")
    assert declared(cast.a.laboratory) == {"1 V": Decimal("0.0025")}
    declare(cast.pilot, cast.a, "Point\tCMC\n10 V\t0,003", k="1")
    assert declared(cast.a.laboratory) == {"10 V": Decimal("0.003")}


@pytest.mark.parametrize(
    ("table", "error"),
    [
        ("Point\tCMC\n2 V\t0.1", "no point “2 V”"),
        ("Point\tCMC\n1 V\t0", "positive"),
        ("Point\tCMC\n1 V\t0.1\n1 V\t0.2", "twice"),
        ("Point\tUnit\tCMC\n1 V\tkg\t0.1", "kg"),
    ],
)
def test_a_bad_table_of_cmcs_is_refused_with_its_row(cast, table, error):
    (message,) = declare(cast.a, cast.a, table).context["form"].errors["table"]
    assert error in message
    assert message.startswith("row ")
    assert not declared(cast.a.laboratory)


def test_cmcs_edited_by_two_people_are_not_overwritten_unseen(cast):
    path = f"{page_of(cast.a)}cmcs/"
    typed = as_sent(cast.a.client.get(path).context["form"]) | {"table": "Point\tCMC\n1 V\t0.2"}
    declare(cast.pilot, cast.a, "Point\tCMC\n1 V\t0.4")
    refused = cast.a.client.post(path, typed)
    assert declared(cast.a.laboratory) == {"1 V": Decimal("0.2")}
    cast.a.client.post(path, as_sent(refused.context["form"]))
    assert declared(cast.a.laboratory) == {"1 V": Decimal("0.1")}


def test_the_check_is_the_pilots_and_from_draft_a_the_laboratorys_own(cast, evaluation):
    declare(cast.a, cast.a, "Point\tCMC\n1 V\t0.005\n10 V\t0.005")
    # At 10 V: d = 0.01367, so (2/3)² u² ≥ (d/2)² − 2 × (0.002/3)², and U = 2u = 0.0203, rounded up.
    checks = ("1 VV0.00500.00400.0040 Supported", "10 VV0.00500.00400.021 Not supported")
    assert all(check in words(cast.pilot.client.get(page_of(cast.a))) for check in checks)
    assert "Not supported" not in words(cast.a.client.get(page_of(cast.a)))
    assert cast.a.client.get(f"{page_of(cast.a)}?evaluation=1").status_code == 404
    assert cast.b.client.get(page_of(cast.a)).status_code == 404
    disclose(evaluation)
    assert all(check in words(cast.a.client.get(page_of(cast.a))) for check in checks)
    seen_by_another = words(cast.b.client.get(page_of(cast.a)))
    assert "4.18" in seen_by_another
    assert "CMC" not in seen_by_another
    assert cast.b.client.get(f"{page_of(cast.a)}cmcs/").status_code == 404
