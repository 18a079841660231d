"""Why an action was not done. Bad input is `evaluation.errors.InputError`; no permission is `Http404`."""

from evaluation.errors import InputError


class Refused(InputError):
    """The rules of a comparison do not allow this now. The message says why, and what would."""


class TooMany(Refused):
    """A rate limit was reached."""
