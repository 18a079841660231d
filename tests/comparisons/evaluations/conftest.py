import pytest


@pytest.fixture
def evaluation(cast):
    """Of 1.000, 1.001 and 0.998 V, and 10.000, 10.020 and 9.999 V, each with u = 0.002 V: LAB-A is far off at 10 V."""
    cast.pilot.report("1.000", "10.000")
    cast.a.report("1.001", "10.020")
    cast.b.report("0.998", "9.999")
    return cast.evaluate()
