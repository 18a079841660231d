from datetime import date

import pytest

from comparisons.actions.loops import add_loop, add_visits
from comparisons.circulation import schedule


@pytest.fixture
def loop(cast):
    """PILOT, LAB-A, LAB-B and PILOT, ten days each and ten in transit, from 1 March 2020."""
    loop = add_loop(actor=cast.pilot.seat, name="A")
    stops = [each.laboratory for each in (cast.pilot, cast.a, cast.b, cast.pilot)]
    visits = schedule.generate(stops, start=date(2020, 3, 1), days_to_measure=10, days_in_transit=10)
    add_visits(actor=cast.pilot.seat, loop=loop, visits=visits)
    return loop
