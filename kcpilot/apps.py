from importlib import import_module

from django.apps import AppConfig


class KcpilotConfig(AppConfig):
    name = "kcpilot"

    def ready(self) -> None:
        # Here and not in __init__.py, which `kcpilot evaluate` imports too.
        import_module("kcpilot.celery")
        import_module("kcpilot.accounts.passwords")
