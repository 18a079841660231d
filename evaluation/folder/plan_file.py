"""comparison.toml: what the comparison is, where its tables are, and its plan."""

import tomllib
from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any

from evaluation.errors import InputError, Problem
from evaluation.folder.files import PLAN_FILE, named_file
from evaluation.plan import Field, Plan, plan_fields, read_plan
from evaluation.readers import read_table
from evaluation.spelling import did_you_mean

FORMAT = "kcpilot.folder/1"


def read_toml(content: bytes) -> dict[str, Any]:
    try:
        return tomllib.loads(content.decode("utf-8-sig"), parse_float=Decimal)
    except UnicodeDecodeError:
        raise InputError(Problem("save it as UTF-8", PLAN_FILE)) from None
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise InputError(Problem(f"cannot be read as TOML: {error}", PLAN_FILE)) from None


def take_format(data: dict[str, Any]) -> None:
    """People write these files by hand, so one that names no format has the first."""
    if (named := data.pop("format", FORMAT)) != FORMAT:
        raise InputError(Problem(f"this kcpilot reads “{FORMAT}”, not “{named}”", f"{PLAN_FILE}, format"))


def take_texts(data: dict[str, Any], section: str, keys: Collection[str]) -> dict[str, str]:
    """Removes a section that is not part of the plan, and checks it."""
    texts = data.pop(section, {})
    if not isinstance(texts, dict):
        raise InputError(Problem("expected keys and values", f"{PLAN_FILE}, {section}"))
    problems = []
    for key, text in texts.items():
        place = f"{PLAN_FILE}, {section}.{key}"
        if key not in keys:
            problems.append(
                Problem(f"unknown key.{did_you_mean(key, keys) or ' Known here: ' + ', '.join(keys)}", place)
            )
        elif not isinstance(text, str):
            problems.append(Problem("expected text in quotation marks", place))
    if problems:
        raise InputError(*problems)
    return {key: text.strip() for key, text in texts.items()}


def plan_from(data: dict[str, Any], files: Mapping[str, bytes]) -> Plan:
    """A table of the plan may be the name of a file."""
    places: dict[str, str] = {}
    for section in plan_fields():
        given = data.get(section.name)
        for field in section.fields if isinstance(given, dict) else ():
            if field.kind == "table" and isinstance(name := data[section.name].get(field.name), str):
                rows = table_rows(field, named_file(files, name, key=field.key), name)
                data[section.name][field.name] = list(rows.values())
                places |= {f"{field.key}.{number}": place for number, place in enumerate(rows, 1)}
    try:
        return read_plan(data)
    except InputError as error:
        raise InputError(*(Problem(each.message, _place(each.place, places)) for each in error.problems)) from None


def table_rows(table: Field, content: bytes | str, filename: str = "") -> dict[str, dict[str, object]]:
    """The rows of a file or of pasted cells as plan data, by their place. A header is a key or a title."""
    columns = {each.title: each for each in table.fields} | {each.name: each for each in table.fields}
    # "U" must not pass for "u", so only longer headers may differ in case.
    folded = {header.casefold(): column for header, column in columns.items() if not header.startswith("u")}
    read = read_table(content, filename)
    known = {header: columns.get(header) or folded.get(header.casefold()) for header in read.headers if header}
    if unknown := [header for header, column in known.items() if column is None]:
        names = ", ".join(each.name for each in table.fields)
        raise InputError(*(Problem(f"unknown column “{header}”; known are {names}", filename) for header in unknown))
    return {
        row.place: {
            column.name: row.number(header) if column.kind in ("decimal", "number", "integer") else row[header]
            for header, column in known.items()
            if column
        }
        for row in read.rows
    }


def _place(key: str, rows: Mapping[str, str]) -> str:
    row, _, column = key.rpartition(".")
    if row in rows:
        return f"{rows[row]}, column {column}"
    return rows.get(key, f"{PLAN_FILE}, {key}")
