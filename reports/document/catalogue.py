"""The report's figures and tables by name, for pages that show them one at a time.

Each function gives None where there is nothing to show.
"""

from collections.abc import Callable, Sequence

from evaluation.compare.records import PointComparison
from evaluation.result import Fit, PointResult
from reports.document.model import Figure, Table
from reports.document.tables import fits, limits, methods, overview, point, working
from reports.figures import fits as fit_figures
from reports.figures import methods as method_figures
from reports.figures import overview as overview_figures
from reports.figures import point as point_figures

Points = Sequence[PointResult]


def _at_one_point(make: Callable[[Points], Table | None]) -> Callable[[PointResult], Table | None]:
    return lambda one: make([one])


POINT_FIGURES: dict[str, Callable[[PointResult], Figure | None]] = {
    "results": point_figures.results,
    "equivalence": point_figures.equivalence,
    "stability": point_figures.stability,
    "correlations": point_figures.correlations,
}
POINT_TABLES: dict[str, Callable[[PointResult], Table | None]] = {
    "reference": _at_one_point(overview.reference_values),
    "results": point.results,
    "equivalence": point.equivalence,
    "pairs": point.pairs,
    "runs": working.runs,
    "run-agreement": _at_one_point(working.run_agreement),
    "stability": _at_one_point(working.stability),
    "drift": _at_one_point(working.drift),
    "correlations": point.correlations,
    "covariances": point.covariances,
    "joins": _at_one_point(working.joins),
    "links": _at_one_point(working.links),
    "link-terms": _at_one_point(working.link_terms),
}
OVERVIEW_FIGURES: dict[str, Callable[[Points], Figure | None]] = {"en-map": overview_figures.en_map}
OVERVIEW_TABLES: dict[str, Callable[[Points], Table | None]] = {
    "en-map": overview.normalised_errors,
    "reference": overview.reference_values,
    "consistency": overview.consistency,
    "shares": overview.shares,
    "left-out": overview.left_out,
    "tolerances": limits.tolerances,
}
LAB_FIGURES: dict[str, Callable[[Points, str], Figure | None]] = {"deviations": overview_figures.deviations}
LAB_TABLES: dict[str, Callable[[Points, str], Table | None]] = {"deviations": overview.deviations}
FIT_FIGURES: dict[str, Callable[[Fit], Figure | None]] = {
    "curve": fit_figures.curve,
    "residuals": fit_figures.residuals,
    "en": fit_figures.normalised_errors,
}
FIT_TABLES: dict[str, Callable[[Fit], Table | None]] = {
    "coefficients": lambda fit: fits.coefficients([fit]),
    "observations": fits.observations,
    "curve": fits.curve,
}
METHOD_FIGURES: dict[str, Callable[[PointComparison], Figure | None]] = {
    "methods": method_figures.methods,
    "influence": method_figures.influence,
}
METHOD_TABLES: dict[str, Callable[[PointComparison], Table | None]] = {
    "methods": methods.methods,
    "verdicts": methods.verdicts,
    "influence": methods.influence,
}
