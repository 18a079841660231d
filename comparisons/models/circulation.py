from datetime import date
from typing import cast

from django.db import models

from comparisons.models.comparison import Comparison
from comparisons.models.editable import Editable
from comparisons.models.files import StoredFile
from comparisons.models.people import Laboratory
from evaluation.dates import format_date


class Loop(Editable):
    """A route of travelling standards. Its revision also counts changes to the plan of its visits."""

    class Shape(models.TextChoices):
        RING = "ring", "Ring"
        STAR = "star", "Star"
        PETAL = "petal", "Petal"

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="loops")
    name = models.CharField(max_length=100, blank=True, help_text="Empty for the loop of results that name none.")
    shape = models.CharField(max_length=10, choices=Shape, default=Shape.RING)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["comparison", "name"], name="one_loop_a_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def title(self) -> str:
        return f"Loop {self.name}" if self.name else "Main loop"

    @property
    def in_words(self) -> str:
        return f"loop {self.name}" if self.name else "the main loop"


class Standard(Editable):
    """A travelling standard. Without a loop it travels in every loop."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="standards")
    loop = models.ForeignKey(Loop, models.PROTECT, null=True, related_name="standards")
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    damage = models.TextField(blank=True)
    damaged_on = models.DateField(null=True)
    replaces = models.ForeignKey("self", models.PROTECT, null=True, related_name="replacements")
    results_count = models.BooleanField(default=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["comparison", "name"], name="one_standard_a_name")]

    def __str__(self) -> str:
        return self.name


class Visit(Editable):
    """A laboratory's slot in a loop. One entered after the event has actual dates and no planned ones."""

    loop = models.ForeignKey(Loop, models.PROTECT, related_name="visits")
    laboratory = models.ForeignKey(Laboratory, models.PROTECT, related_name="visits")
    position = models.PositiveIntegerField(default=0)
    planned_arrival = models.DateField(null=True)
    planned_departure = models.DateField(null=True)
    original_arrival = models.DateField(null=True, help_text="As planned before the first delay.")
    original_departure = models.DateField(null=True)
    delay_reason = models.TextField(blank=True)
    arrived_on = models.DateField(null=True)
    departed_on = models.DateField(null=True)
    month_only = models.BooleanField(default=False, help_text="Of the actual dates only the month is known.")
    arrival_condition = models.TextField(blank=True)
    departure_condition = models.TextField(blank=True)
    damage_seen = models.BooleanField(default=False, help_text="Until the pilot has looked into it.")
    customs_notes = models.TextField(blank=True)
    note = models.TextField(blank=True, help_text="The pilot's, for everyone.")

    class Meta:
        ordering = ["loop_id", "position", "pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(planned_arrival__isnull=False) | models.Q(arrived_on__isnull=False),
                name="every_visit_has_a_date",
            )
        ]

    def __str__(self) -> str:
        return f"{self.laboratory} in {self.loop.in_words}"

    @property
    def start(self) -> date:
        return cast(date, self.arrived_on or self.planned_arrival)

    @property
    def end(self) -> date:
        """The departure, or else the best guess at it."""
        return self.departed_on or max(self.start, self.planned_departure or self.start)

    @property
    def days_delayed(self) -> int:
        if self.planned_departure and self.original_departure:
            return max((self.planned_departure - self.original_departure).days, 0)
        return 0

    @property
    def planned_in_words(self) -> str:
        if self.planned_arrival and self.planned_departure:
            return f"{day_in_words(self.planned_arrival)} to {day_in_words(self.planned_departure)}"
        return ""

    @property
    def actual_in_words(self) -> str:
        if not self.departed_on:
            return f"From {self.as_known(self.arrived_on)}" if self.arrived_on else ""
        return " to ".join(dict.fromkeys([self.as_known(self.start), self.as_known(self.departed_on)]))

    def iso(self, actual: date | None) -> str:
        """An actual date in ISO 8601, as far as it is known."""
        text = actual.isoformat() if actual else ""
        return text[: len("2027-03")] if self.month_only else text

    def as_known(self, actual: date) -> str:
        return format_date(self.iso(actual))


def day_in_words(day: date) -> str:
    return format_date(day.isoformat())


class Photo(models.Model):
    visit = models.ForeignKey(Visit, models.PROTECT, related_name="photos")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    filename = models.CharField(max_length=255)

    def __str__(self) -> str:
        return self.filename
