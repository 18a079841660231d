import argparse
import secrets

from evaluation.errors import InputError
from kcpilot.site import data


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("email", help="the address that the person signs in with")
    parser.add_argument("--remove-second-factor", action="store_true", help="for a lost phone and recovery codes")
    data.add_data_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    with data.opened(arguments.data, create=False):
        from comparisons.models import User
        from kcpilot.accounts.passwords import reset_password

        user = User.objects.filter(email__iexact=arguments.email).first()
        if user is None:
            raise InputError(f"No account has the address {arguments.email}.")
        password = secrets.token_urlsafe(15)
        reset_password(user, password, remove_second_factor=arguments.remove_second_factor)
        print(f"New password for {user.email}: {password}")
        print("Their sessions and API tokens have ended. They can choose their own password on their account page.")
