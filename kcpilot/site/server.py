"""Serving the site from this process, with waitress."""

import argparse
import os
import signal
import socket
import sys
from collections.abc import Callable

from evaluation.errors import InputError

LOOPBACK = "127.0.0.1"
THREADS = 8
LARGEST_REQUEST = 100 * 1024 * 1024


def add_server_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=_port, default=8000, metavar="N", help="(default: %(default)s)")
    parser.add_argument("--no-worker", action="store_true", help="leave all jobs to separate Celery workers")


def listen(host: str, port: int) -> socket.socket:
    """Take the port before anything is changed, and before the settings read the site's address."""
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "there is no such address"
        raise InputError(f"Cannot listen on {host}, port {port}: {cause}. Choose another with --port.") from error
    name = {"0.0.0.0": socket.gethostname(), "::": socket.gethostname()}.get(host, f"[{host}]" if ":" in host else host)
    os.environ.setdefault("KCPILOT_URL", f"http://{name}:{listener.getsockname()[1]}")
    return listener


def serve(listener: socket.socket, *, with_workers: bool, when_ready: Callable[[], None]) -> None:
    from django.conf import settings
    from waitress.server import create_server

    from kcpilot.site import workers
    from kcpilot.wsgi import application

    if with_workers:
        workers.start()
    elif not settings.REDIS_URL:
        raise InputError("--no-worker needs REDIS_URL: without Redis no other process can be given a job.")
    server = create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        connection_limit=400,
        max_request_body_size=LARGEST_REQUEST,
        # Behind TLS the proxy's headers are Django's to read.
        clear_untrusted_proxy_headers=not settings.SITE_URL.startswith("https:"),
        ident="kcpilot",
    )
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    when_ready()
    sys.stdout.flush()
    server.run()
    # A job under way is not waited for: its row is in the database, and the next start resumes it.
    os._exit(0)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("a port is a number up to 65535")
    return int(text)
