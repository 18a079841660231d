"""Who has reported and who is late, with as much more as this seat may know."""

from dataclasses import dataclass

from comparisons import access
from comparisons.access import Seat
from comparisons.models import CheckRequest, Laboratory, Submission
from comparisons.results import deadlines
from comparisons.results.deadlines import Owed
from comparisons.results.standings import Standing, standings


@dataclass(frozen=True, kw_only=True)
class Row:
    laboratory: Laboratory
    standing: Standing
    owed: Owed | None
    shows_state: bool
    """Whether its budget is lacking, which is the business of the laboratory and the pilots."""
    newest: Submission | None
    check: CheckRequest | None

    @property
    def shows_unconfirmed(self) -> bool:
        """Only to those who see its submissions, since it tells of a further version."""
        return bool(self.newest and self.standing.unconfirmed)


def reporting_rows(seat: Seat) -> list[Row]:
    comparison = seat.comparison
    owed = {each.laboratory.pk: each for each in deadlines.owed([comparison])[comparison.pk]}
    sent = access.submissions(seat).select_related(None).only("laboratory", "version", "comparison")
    newest = {each.laboratory_id: each for each in sent}
    checks = {each.laboratory_id: each for each in access.check_requests(seat)}
    return [
        Row(
            laboratory=standing.laboratory,
            standing=standing,
            owed=owed.get(standing.laboratory.pk),
            shows_state=seat.is_pilot or seat.speaks_for(standing.laboratory),
            newest=newest.get(standing.laboratory.pk),
            check=checks.get(standing.laboratory.pk),
        )
        for standing in standings([comparison])[comparison.pk]
    ]
