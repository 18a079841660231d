"""Logs hold no results and no secrets: an administrator reads them, and may not see either."""

import logging
import re
import traceback
from types import TracebackType

_SECRET_IN_PATH = re.compile(r"(/invitation/|/reset/key/|/setup/)\S+")
_PASSWORD_IN_URL = re.compile(r"(://[^\s:/@]*:)[^\s@]+@")

ExceptionInfo = tuple[type[BaseException], BaseException, TracebackType | None] | tuple[None, None, None]


class DiscreetFormatter(logging.Formatter):
    """An exception is logged with its kind and where it arose, but not its message, which may quote a value."""

    def format(self, record: logging.LogRecord) -> str:
        record = logging.makeLogRecord(vars(record) | {"exc_text": None})
        if record.name == "celery.app.trace" and isinstance(record.args, dict):
            record.args = record.args | {"exc": "an error", "traceback": ""}
        return _PASSWORD_IN_URL.sub(r"\1…@", _SECRET_IN_PATH.sub(r"\1…", super().format(record)))

    def formatException(self, ei: ExceptionInfo) -> str:
        kind, _, trace = ei
        frames = "".join(traceback.format_tb(trace))
        return f"Traceback (most recent call last):\n{frames}{kind.__qualname__ if kind else ''}"
