import pkgutil
from importlib import import_module

from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class ComparisonsConfig(AppConfig):
    name = "comparisons"

    def ready(self) -> None:
        from comparisons import triggers

        pre_migrate.connect(triggers.before_migrating, sender=self)
        post_migrate.connect(triggers.after_migrating, sender=self)
        import_all("comparisons.actions", "comparisons.jobs", "comparisons.todos")


def import_all(*packages: str) -> None:
    """Audit events, kinds of job and sources of tasks register themselves beside the code that they describe."""
    for package in packages:
        for module in pkgutil.iter_modules(import_module(package).__path__, prefix=f"{package}."):
            import_module(module.name)
