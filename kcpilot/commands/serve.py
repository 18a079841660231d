import argparse

from kcpilot.site import data, server


def add_arguments(parser: argparse.ArgumentParser) -> None:
    data.add_data_argument(parser)
    server.add_server_arguments(parser)
    parser.add_argument("--host", default=server.LOOPBACK, help="the address to listen on (default: this machine only)")


def run(arguments: argparse.Namespace) -> None:
    listener = server.listen(arguments.host, arguments.port)
    with data.opened(arguments.data, create=True):
        from kcpilot.site.upgrade import upgrade

        upgrade()
        server.serve(listener, with_workers=not arguments.no_worker, when_ready=_announce)


def _announce() -> None:
    from django.conf import settings

    from kcpilot.accounts.first import first_account_hint

    print(f"kcpilot is running at {settings.SITE_URL}/ (Ctrl+C stops it)")
    print(first_account_hint(), end="")
