import argparse
from pathlib import Path

from evaluation.errors import InputError
from kcpilot.site import data


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the backup to write; it holds every result in clear")
    data.add_data_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    with data.opened(arguments.data, create=False):
        from django.utils import timezone

        from kcpilot.backup.writing import write_backup
        from kcpilot.site import schema

        applied = schema.applied()
        if not applied:
            raise InputError("The database holds no site, so there is nothing to back up.")
        write_backup(arguments.file)
        site = schema.models_after(applied).get_model("comparisons.Site")
        site.objects.update_or_create(pk=1, defaults={"last_backup_at": timezone.now()})
        print(f"The site is backed up in {arguments.file}")
