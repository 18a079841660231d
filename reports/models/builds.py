from django.db import models

from comparisons.models import Comparison, Evaluation, Job
from reports.models.drafts import Draft, Stage, version_name


class Build(models.Model):
    """An order for the documents of the next version: to preview them, or to lock them."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="builds")
    job = models.OneToOneField(Job, models.PROTECT, related_name="build")
    evaluation = models.ForeignKey(Evaluation, models.PROTECT, related_name="+")
    stage = models.CharField(max_length=5, choices=Stage)
    version = models.CharField(max_length=10)
    is_preview = models.BooleanField(default=False)
    with_methods = models.BooleanField(default=False, help_text="Include the comparison of methods.")
    reply_by = models.DateField(null=True)
    draft = models.OneToOneField(Draft, models.PROTECT, null=True, related_name="build")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{'Making a preview of' if self.is_preview else 'Locking'} {self.name}"

    @property
    def name(self) -> str:
        return version_name(self.version)


class PreviewFile(models.Model):
    """Not a StoredFile, which stays for ever: the next preview takes its place."""

    build = models.ForeignKey(Build, models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["build", "name"], name="one_preview_file_a_name")]

    def __str__(self) -> str:
        return self.name
