"""Oracle: SciPy."""

import pytest
from scipy.stats import chi2

from evaluation.least_squares import chi2_tail


@pytest.mark.parametrize("dof", [1, 2, 3, 13, 100, 3999])
@pytest.mark.parametrize("ratio", [0, 1e-6, 0.5, 1, 1.2, 30])
def test_the_tail_of_chi_squared(dof, ratio):
    assert chi2_tail(dof * ratio, dof) == pytest.approx(chi2.sf(dof * ratio, dof), rel=1e-9, abs=1e-300)
