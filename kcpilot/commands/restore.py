import argparse
from pathlib import Path

from kcpilot.backup.archive import open_checked
from kcpilot.site import data


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a file written by `kcpilot backup`")
    data.add_data_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    with open_checked(arguments.file) as backup, data.opened(arguments.data, create=True):
        from kcpilot.backup.restoring import restore

        chains = restore(backup)
        print(f"Restored the site as of {backup.manifest.made_at:%d %b %Y, %H:%M} UTC. Audit chains checked: {chains}.")
