import argparse

from kcpilot.site import data


def add_arguments(parser: argparse.ArgumentParser) -> None:
    data.add_data_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    with data.opened(arguments.data, create=True):
        from kcpilot.accounts.first import first_account_hint
        from kcpilot.site.upgrade import upgrade

        upgrade()
        print("The database is up to date.")
        print(first_account_hint(), end="")
