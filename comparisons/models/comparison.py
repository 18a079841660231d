from django.db import models
from django.urls import reverse
from django.utils import timezone

from comparisons.models.editable import Editable


class Status(models.TextChoices):
    PLANNED = "planned", "Planned"
    PROTOCOL_COMPLETE = "protocol complete", "Protocol complete"
    IN_PROGRESS = "measurements in progress", "Measurements in progress"
    MEASURED = "measurements completed", "Measurements completed"
    DRAFT_A = "draft A", "Draft A"
    DRAFT_B = "draft B", "Draft B"
    APPROVED = "approved", "Approved"
    ABANDONED = "abandoned", "Abandoned"


class Kind(models.TextChoices):
    CIPM_KEY = "cipm-key", "CIPM key comparison"
    REGIONAL_KEY = "regional-key", "Regional key comparison"
    SUPPLEMENTARY = "supplementary", "Supplementary comparison"
    PILOT_STUDY = "pilot-study", "Pilot study"


class Comparison(Editable):
    slug = models.SlugField(max_length=80, unique=True)
    identifier = models.CharField(max_length=200)
    title = models.CharField(max_length=300, blank=True)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.SUPPLEMENTARY)
    area = models.CharField(max_length=200, blank=True)
    status = models.CharField(max_length=30, choices=Status, default=Status.PLANNED)
    citation = models.TextField(blank=True, help_text="The published report that an example's figures come from.")
    notes = models.TextField(blank=True, help_text="An imported folder's remarks on its results.")
    creation_key = models.CharField(max_length=64, blank=True, help_text="Of the form sent, to notice a double click.")
    created_at = models.DateTimeField(default=timezone.now)
    disclosed_at = models.DateTimeField(null=True, help_text="When the first Draft A showed everyone's results.")

    def __str__(self) -> str:
        return self.identifier

    def get_absolute_url(self) -> str:
        return reverse("comparison", args=[self.slug])

    @property
    def is_closed(self) -> bool:
        return self.status in (Status.APPROVED, Status.ABANDONED)

    @property
    def is_circulating(self) -> bool:
        """Whether standards travel and results are awaited."""
        return self.status in (Status.PROTOCOL_COMPLETE, Status.IN_PROGRESS)

    @property
    def is_disclosed(self) -> bool:
        return self.disclosed_at is not None
