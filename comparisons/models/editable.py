from django.db import models


class Editable(models.Model):
    """A row that several people may edit (see actions/editing.py)."""

    revision = models.PositiveIntegerField(default=0, help_text="Counts edits, so that one cannot undo another.")

    class Meta:
        abstract = True
