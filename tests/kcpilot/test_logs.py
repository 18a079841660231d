import logging
import sys

from kcpilot.logs import DiscreetFormatter


def logged(message, arguments=(), *, name="test", exc_info=None):
    return DiscreetFormatter().format(logging.LogRecord(name, logging.ERROR, "", 0, message, arguments, exc_info))


def test_an_exception_is_logged_with_its_place_but_not_its_message():
    try:
        float(str(1.2345) + " V")
    except ValueError:
        text = logged("It failed.", exc_info=sys.exc_info())
    assert text.endswith("ValueError")
    assert "test_logs.py" in text
    assert "1.2345 V" not in text


def test_celery_does_not_quote_an_exception_either():
    assert logged("raised %(exc)s", ({"exc": "ValueError('1.2345')"},), name="celery.app.trace") == "raised an error"


def test_secrets_in_addresses_are_cut_out():
    assert logged("Error: /invitation/s3cret/") == "Error: /invitation/…"
    assert logged("Cannot reach redis://:s3cret@redis:6379/0") == "Cannot reach redis://:…@redis:6379/0"
