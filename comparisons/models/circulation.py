from django.db import models

from comparisons.models.comparison import Comparison
from comparisons.models.files import StoredFile
from comparisons.models.people import Laboratory


class Loop(models.Model):
    class Shape(models.TextChoices):
        RING = "ring", "Ring"
        STAR = "star", "Star"
        PETAL = "petal", "Petal"

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="loops")
    name = models.CharField(max_length=100)
    shape = models.CharField(max_length=10, choices=Shape, default=Shape.RING)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["comparison", "name"], name="one_loop_a_name")]

    def __str__(self) -> str:
        return self.name


class Standard(models.Model):
    """A travelling standard."""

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


class Visit(models.Model):
    """A laboratory's slot in a loop."""

    loop = models.ForeignKey(Loop, models.PROTECT, related_name="visits")
    laboratory = models.ForeignKey(Laboratory, models.PROTECT, related_name="visits")
    position = models.PositiveIntegerField()
    planned_arrival = models.DateField()
    planned_departure = models.DateField()
    arrived_on = models.DateField(null=True)
    departed_on = models.DateField(null=True)
    month_only = models.BooleanField(default=False, help_text="An imported visit whose day is not known.")
    arrival_condition = models.TextField(blank=True)
    departure_condition = models.TextField(blank=True)
    customs_notes = models.TextField(blank=True)

    class Meta:
        ordering = ["loop_id", "position"]

    def __str__(self) -> str:
        return f"{self.laboratory} in loop {self.loop}"


class Photo(models.Model):
    visit = models.ForeignKey(Visit, models.PROTECT, related_name="photos")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    filename = models.CharField(max_length=255)

    def __str__(self) -> str:
        return self.filename
