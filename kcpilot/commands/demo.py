import argparse
import os
import threading

from kcpilot.site import data, server


def add_arguments(parser: argparse.ArgumentParser) -> None:
    data.add_data_argument(parser, default="kcpilot-demo")
    server.add_server_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    listener = server.listen(server.LOOPBACK, arguments.port)
    arguments.data.mkdir(mode=0o700, parents=True, exist_ok=True)
    os.environ["KCPILOT_DEMO_ACCOUNTS"] = str(arguments.data / "demo-accounts.json")
    # The demo's addresses are fictional, so it mails nobody.
    os.environ.pop("EMAIL_URL", None)
    with data.opened(arguments.data, create=True):
        from kcpilot.demo import loading
        from kcpilot.site.upgrade import upgrade

        loading.refuse_a_real_site()
        upgrade()
        loading.load()
        threading.Thread(target=loading.lock_drafts, daemon=True).start()
        server.serve(listener, with_workers=not arguments.no_worker, when_ready=_announce)


def _announce() -> None:
    from django.conf import settings

    print(f"The kcpilot demo is running at {settings.SITE_URL}/ (Ctrl+C stops it)")
    print("To sign in, open that address and choose a role.")
    print(f"Passwords and API tokens are in {settings.DEMO_ACCOUNTS}")
