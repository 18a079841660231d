"""The manual's pages on the library and the plan say what the code does."""

import doctest
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

import evaluation
from evaluation.plan import plan_fields

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def key_rows():
    """The rows of docs/plan.md's tables of keys."""
    for section in plan_fields():
        yield f"### `[{section.name}]` {section.title}"
        for field in section.fields:
            if field.kind == "table":
                values = ", ".join(f"**`{each.name}`**" if each.required else f"`{each.name}`" for each in field.fields)
                values = f"Table: {values}"
            elif field.name in ("method", "fallback"):
                values = "See [Methods](methods.md#reference-values)"
            else:
                values = ", ".join(f"`{choice}`" for choice in field.choices) or f"{field.kind}{' list' * field.many}"
            default = "" if field.default in ("", (), None) else f"`{str(field.default).lower()}`"
            default = default.replace("(", "[").replace(")", "]")
            key = f"`{field.name}`" if field.per_point else f"`{field.name}` †"
            yield f"| {key} | {values} | {default} | {field.title}. {field.help} |"


def test_the_reference_of_keys_is_complete_and_current():
    written = [
        line for line in page("plan.md").partition("## Keys")[2].splitlines() if line.startswith(("### ", "| `"))
    ]
    assert written == list(key_rows())


def test_the_plans_in_the_manual_can_be_read():
    plans = [tomllib.loads(block) for block in re.findall(r"```toml\n(.*?)```", page("plan.md"), re.DOTALL)]
    assert len(plans) >= 2
    for plan in plans:
        assert evaluation.read_plan({key: plan[key] for key in plan if key != "comparison"}) != evaluation.Plan()


def test_the_library_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = doctest.DocTestParser().get_doctest(page("library.md").replace("```", ""), {}, "library.md", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.failed == 0 < outcome.attempted


@pytest.mark.parametrize("name", evaluation.__all__)
def test_every_public_name_is_documented(name):
    assert getattr(evaluation, name).__name__ == name
    assert f"`{name}" in page("library.md")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"u": [1]}, "u: has 1 items"),
        ({"u": [1, "x"]}, "not a number"),
        ({"correlation": [[1, 0], [0.5, 1]]}, "symmetric"),
    ],
)
def test_arrays_that_do_not_fit_are_refused(arguments, cause):
    with pytest.raises(evaluation.InputError, match=cause):
        evaluation.evaluate_values(np.array([1.0, 2.0]), **{"u": np.ones(2)} | arguments)
