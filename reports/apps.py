from importlib import import_module

from django.apps import AppConfig

from comparisons.apps import import_all


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        import_all("reports.actions")
        import_module("reports.jobs")
        import_module("reports.todos")
