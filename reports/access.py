"""Who may see which draft. Its files, comments and replies are for whoever may see it."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from comparisons.access import Seat, require
from reports.models import Build, Draft, Picture, Section, Stage


def writes(seat: Seat) -> bool:
    """Whether this person writes and locks the report. Its text may quote results, so a blind pilot does not."""
    return seat.sees_values and seat.takes_part


def may_read(seat: Seat, stage: str) -> bool:
    return seat.takes_part or (seat.is_reviewer and stage != Stage.A)


def drafts(seat: Seat) -> QuerySet[Draft]:
    return seat.comparison.drafts.filter(stage__in=[stage for stage in Stage if may_read(seat, stage)])


def draft(seat: Seat, version: str) -> Draft:
    return get_object_or_404(drafts(seat), version=version)


def builds(seat: Seat) -> QuerySet[Build]:
    require(writes(seat))
    return seat.comparison.builds.select_related("job")


def sections(seat: Seat) -> QuerySet[Section]:
    require(writes(seat))
    return seat.comparison.sections.select_related("edited_by")


def pictures(seat: Seat) -> QuerySet[Picture]:
    require(writes(seat))
    return seat.comparison.pictures.all()
