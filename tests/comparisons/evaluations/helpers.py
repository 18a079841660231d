import html
import re

from comparisons.models import Evaluation

TAB = "/c/test/evaluation/"
API = "/api/v1/comparisons/test/evaluations/"


def words(response):
    """What a reader sees on a page."""
    assert response.status_code == 200
    return " ".join(html.unescape(re.sub("<[^>]+>", "", response.text)).split())


def as_sent(form):
    """What a browser posts for a form that is left as it was shown."""
    values = {name: form[name].value() for name in form.fields}
    return {
        name: value.replace("\n", "\r\n") if isinstance(value, str) else value
        for name, value in values.items()
        if value is not None and value is not False
    }


def disclose(evaluation, readers=Evaluation.Readers.PARTICIPANTS):
    Evaluation.objects.filter(pk=evaluation.pk).update(readers=readers)
