"""The tables that a backup holds, as they were after given migrations."""

from django.apps.registry import Apps
from django.db.models import Model

from kcpilot.backup.archive import APPS

FILES = "comparisons_storedfile"


def tables(apps: Apps) -> dict[str, type[Model]]:
    models = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.app_label in APPS}
