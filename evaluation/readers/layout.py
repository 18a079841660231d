"""Which columns make up a result: one set in a long table, one for each laboratory or point in a wide one."""

import re
from collections import Counter, defaultdict

from msgspec import Struct

from evaluation.readers import vocabulary as words
from evaluation.readers.blocks import filled
from evaluation.readers.columns import Column
from evaluation.readers.headers import parse_header
from evaluation.readers.numbers import is_bare_number
from evaluation.readers.sheet import letter
from evaluation.readers.source import Source
from evaluation.readers.vocabulary import UNCERTAINTIES, Certainty
from evaluation.readers.wide import split_wide
from evaluation.typography import fold, quoted, tidy, with_carets
from evaluation.units import is_pure_number, is_unit


class Group(Struct):
    """The columns of one result in each row."""

    label: str
    value: Column
    uncertainties: list[Column]
    others: dict[str, Column]


def find_groups(source: Source) -> list[Group]:
    """Empty where the sender must first say which column is which."""
    _read_arguments(source.columns)
    parts = split_wide(source) or {"": source.columns}
    if "" in parts:
        _label_units(source)
        _find_unnamed_value(source)
        _find_unnamed_lab(source)
    if setting := _find_unnamed_setting(source, wide="" not in parts):
        parts = {label: part if setting in part else [setting, *part] for label, part in parts.items()}
    elif "" in parts and _ask_if_setting(source):
        return []
    groups = [_group(label, columns, source) for label, columns in parts.items()]
    return [group for group in groups if group] if all(groups) else []


def choose(columns: list[Column], source: Source) -> Column | None:
    """The surest of several columns with one meaning; the others are not used."""
    best = max((not column.empty, column.certainty) for column in columns)
    tied = [column for column in columns if (not column.empty, column.certainty) == best]
    role = tied[0].role
    if len(tied) > 1 and role != "date" and not tied[0].empty:
        ask_column(source, role, tied, "Several columns could be")
        return None
    for column in columns:
        if column is not tied[0]:
            column.role = ""
    return tied[0]


def ask_column(source: Source, role: str, candidates: list[Column], opening: str) -> None:
    meaning = (words.BUDGET_MEANINGS | words.MEANINGS | words.UNLABELLED)[role]
    role = role.replace("uncertainty", "U")  # k is asked next, and may be 1.
    options = {column.key: f"{letter(column.index)}: {column.text}".rstrip(": ") for column in candidates[:100]}
    names = ", ".join(quoted(column.name) for column in candidates[:12])
    source.log.ask(
        f"meaning:{source.block.sheet.name}:{role}",
        f"{opening} the {meaning[0].lower()}{meaning[1:]}. Which of {names} is it?",
        options,
        place=source.place(),
        remedy=f"Give --column {role}=HEADER.",
    )


def _read_arguments(columns: list[Column]) -> None:
    """In u(m) beside a column “m / g”, m is not a metre: it names the column of values."""
    by_name = {column.label: column for column in columns if not column.role and column.label}
    named = []
    for column in columns:
        match = re.match(r"[uU]\w*\((.+?)\)", tidy(column.text)) if column.role in UNCERTAINTIES else None
        if match and match[1] in by_name:
            column.label, column.bracketed = match[1], False
            column.unit = "" if column.unit == match[1] else column.unit
            named.append(by_name[match[1]])
            if re.match(rf" ?/ ?{re.escape(match[1])}\b", match.string[match.end() :]) and named[-1].unit != match[1]:
                column.role = column.role.removesuffix("_rel") + "_rel"
    if not any(column.role == "value" for column in columns):
        for column in named:
            column.role, column.certainty = "value", Certainty.WEAK
    if len(set(named)) == 1:
        symbol = named[0].label
        for column in columns:
            column.label = "" if column.label == symbol else column.label


def _label_units(source: Source) -> None:
    """In a long table, what is left of a header may be its unit. One that we do not know is refused later."""
    for column in source.columns:
        if column.role not in (*words.MEASURES, "nominal", "actual"):
            continue
        label = column.label
        symbol = re.fullmatch(r"[^\W\d](?:_?[a-z0-9])?", label)
        unknown_unit = column.bracketed and not symbol and " " not in label and not re.fullmatch(r"[^\W\d]{5,}", label)
        scales = re.search(r"10(?:\^|-|00)|\d[eE]-\d|%|‰|\bpp[mb]\b", with_carets(label))
        if scales or (label and not column.unit and (source.knows_unit(label) or unknown_unit)):
            column.unit, column.label = f"{label} {column.unit}".strip(), ""
            column.certainty = max(column.certainty, Certainty.SYNONYM)
        elif not column.unit and (units := [each for each in re.findall(r"[^ ,()]{2,}", label) if is_unit_word(each)]):
            column.unit = " ".join(units)
        elif column.bracketed and not symbol:
            source.log.warn(f"{quoted(label)} in the header was not read.", source.place(None, column))
        elif not column.unit and len(column.group) > 1 and is_unit(column.group):
            column.unit = column.group


def is_unit_word(word: str) -> bool:
    """Among other words, where “in one day” names no unit."""
    return is_unit(word) and word.lower() not in ("in", "as", "am", "at", "al", "um", "1", "one", "min", "second")


def _is_understood(column: Column, source: Source) -> bool:
    """Words left over in an uncertainty's header may change its meaning, unless they only say what it is of."""
    label = fold(column.label)
    harmless = len(label) <= 3 or re.match(r"(?:of|de|del|du|des|der) ", label)
    if column.certainty == Certainty.CHOSEN or (
        harmless and not re.search(f"{words.RELATIVE}|{words.EXPANDED}", label)
    ):
        return True
    ask_uncertainty(column, source, f"{quoted(column.label)} in the header is not understood.")
    return False


def ask_uncertainty(column: Column, source: Source, cause: str) -> None:
    source.log.ask(
        f"column:{column.key}",
        f"{cause} What does the column hold?",
        {role: words.MEANINGS[role] for role in ("u", "U", "u_rel", "U_rel", "ignore")},
        place=source.place(None, column),
        remedy="Give --column ROLE=HEADER, where ROLE is u, U, u_rel or U_rel.",
    )


def _find_unnamed_setting(source: Source, *, wide: bool) -> Column | None:
    """“Frequency / Hz” gives the points where rows need telling apart and nothing else does it."""
    roles = {column.role: column for column in source.columns}
    if roles.keys() & {"point", "nominal", "actual", "run", "cycle"} or (wide and "lab" in roles):
        return None
    rows = [row for row in source.block.rows if len(filled(row)) > 1]
    labs = {row.cell(roles["lab"].index) if "lab" in roles else "" for row in rows}
    if not wide and len(labs) == len(rows) and len(source.log.scope.points) < 2:
        return None
    first = min((column.index for column in source.columns if column.role == "value"), default=0)
    spare = [column for column in source.columns[:first] if not column.role and not column.empty]
    if source.log.scope.points:
        # Numbers with no unit may only count the rows, and the order of rows decides nothing.
        spare = [
            column for column in spare if column.unit or not all(is_bare_number(row.cell(column.index)) for row in rows)
        ]
    elif not wide:
        spare = [column for column in spare if column.numeric and column.unit and "date" not in roles]
    if len(spare) != 1:
        return None
    (column,) = spare
    column.role, column.certainty = "nominal" if column.numeric and column.unit else "point", Certainty.PARTIAL
    return column


def _ask_if_setting(source: Source) -> bool:
    """A column that runs through the same entries for each laboratory may name points, which must not be averaged."""
    roles = {column.role: column for column in source.columns}
    if "lab" not in roles or roles.keys() & {"point", "nominal", "run", "cycle", "loop", "standard"}:
        return False
    rows = [row for row in source.block.rows if len(filled(row)) > 1]
    labs = {row.cell(roles["lab"].index) for row in rows}
    for column in source.columns if 1 < len(labs) < len(rows) else ():
        if column.role or column.empty:
            continue
        pairs = {(row.cell(roles["lab"].index), row.cell(column.index)) for row in rows}
        entries = Counter(entry for _, entry in pairs)
        if len(pairs) == len(rows) and "" not in entries and min(entries.values()) > 1:
            source.log.ask(
                f"column:{column.key}",
                f"{quoted(column.name)} tells each laboratory's rows apart. What does it hold?",
                {role: words.MEANINGS[role] for role in ("point", "nominal", "run", "ignore")},
                place=source.place(None, column),
                remedy="Give --column ROLE=HEADER, where ROLE is point, nominal, run or ignore.",
            )
            return True
    return False


def _find_unnamed_value(source: Source) -> None:
    """“Mass / g” is the value if no other column of numbers could be."""
    if any(column.role == "value" for column in source.columns):
        return
    candidates = [column for column in source.columns if not column.role and column.numeric]
    measurands = {fold(point.measurand) for point in source.log.scope.points} - {""}
    named = [column for column in candidates if fold(column.label) in measurands]
    if len(named or candidates) == 1:
        (column,) = named or candidates
        if (named or column.unit) and not words.OTHER_QUANTITY.search(fold(column.text)):
            column.role, column.certainty = "value", Certainty.PARTIAL


def _find_unnamed_lab(source: Source) -> None:
    """The corner of a table is often left empty."""
    first = next((column for column in source.columns if not column.empty), None)
    named = source.log.scope.lab or source.log.scope.points or source.block.titles
    if first and not (
        named or first.text or first.role or first.numeric or any(each.role == "lab" for each in source.columns)
    ):
        first.role, first.certainty = "lab", Certainty.PARTIAL


def _group(label: str, columns: list[Column], source: Source) -> Group | None:
    by_kind = defaultdict[tuple[object, ...], list[Column]](list)
    surest = max((each.certainty for each in columns if each.role in UNCERTAINTIES and not each.empty), default=0)
    for column in columns:
        if column.role in UNCERTAINTIES:
            if column.certainty < surest and (surest == Certainty.CHOSEN or column.certainty < Certainty.SYNONYM):
                column.role = ""
            else:
                by_kind[column.role, column.k, is_pure_number(column.unit)].append(column)
        elif column.role not in ("", "ignore", "unit"):
            by_kind[(column.role,)].append(column)
    chosen = [choose(candidates, source) for candidates in by_kind.values()]
    if ("value",) not in by_kind:
        _ask_for("value", source)
    used = [column for column in chosen if column]
    if len(used) < len(chosen) or ("value",) not in by_kind:
        return None
    others = {column.role: column for column in used if column.role not in UNCERTAINTIES}
    uncertainties = sorted(
        (each for each in used if each.role in UNCERTAINTIES), key=lambda each: UNCERTAINTIES.index(each.role)
    )
    group = Group(label, others.pop("value"), uncertainties, others)
    for column in used:
        if not label and column.certainty == Certainty.PARTIAL:
            meaning = (words.MEANINGS | words.UNLABELLED)[column.role]
            source.log.warn(f"This column was read as: {meaning}.", source.place(None, column))
    if not label and not all(_is_understood(column, source) for column in uncertainties):
        return None
    if not uncertainties and not _holds_uncertainties(group.value, source):
        _ask_for("uncertainty", source)
        return None
    return group if _attach_units(group, columns, source) else None


def _holds_uncertainties(column: Column, source: Source) -> bool:
    return column.empty or any(re.search(r"[±(（]|\+/?-", row.cell(column.index)) for row in source.block.rows)


def _ask_for(role: str, source: Source) -> None:
    if candidates := [column for column in source.columns if not column.role and column.numeric]:
        ask_column(source, role, candidates, "No header names")
    else:
        example = "value" if role == "value" else "u, or U with k"
        source.log.fail(f"No column holds the {role}. Add one headed {example}.", source.place())


def _attach_units(group: Group, columns: list[Column], source: Source) -> bool:
    """One column of units is the value's. Of several, each belongs to the column that it names or follows."""
    units = [column for column in columns if column.role == "unit" and not column.empty]
    owners = [
        group.value,
        *group.uncertainties,
        *(group.others[role] for role in ("nominal", "actual") if role in group.others),
    ]
    spare = []
    for column in units:
        named = parse_header(column.label).role
        if named in UNCERTAINTIES:
            owned = group.uncertainties
        elif named:
            owned = [owner for owner in owners if owner.role == named]
        else:
            owned = [owner for owner in owners if owner.index == column.index - 1]
            if len(units) == 1 and column.text and not (group.value.unit and owned and owned[0].role == "nominal"):
                owned = []
        for owner in owned:
            owner.unit_column = column
        if not owned:
            spare.append(column)
    if spare and group.value.unit_column is None:
        group.value.unit_column = choose(spare, source)
        return group.value.unit_column is not None
    if group.value.unit_column is None and not group.value.unit:
        group.value.unit_column = next((each.unit_column for each in group.uncertainties if each.unit_column), None)
    return True
