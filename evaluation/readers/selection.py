"""Which of a file's tables are read, and how several of them fit together."""

from collections import Counter

from evaluation.errors import InputError
from evaluation.readers.blocks import Block, find_blocks, guess_block
from evaluation.readers.entries import Entry
from evaluation.readers.log import Log
from evaluation.readers.matching import Protocol
from evaluation.readers.numbers import starts_like_number
from evaluation.readers.point_names import split_name
from evaluation.readers.sheet import Sheet
from evaluation.readers.source import Source
from evaluation.typography import fold, quoted

# No sheet's name can hold a star.
ALL_SHEETS, SHEETS_AS_POINTS = "*", "*points"


def select_blocks(sheets: list[Sheet], log: Log, *, budget_only: bool = False) -> list[Block]:
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise InputError("There are no results: the table is empty.")
    names, chosen = [sheet.name for sheet in sheets], log.choices.sheet
    if len(sheets) > 1 and not sheets[0].structured:
        log.offer("sheet", "Sheet", _sheet_options(names))
    if chosen not in ("", ALL_SHEETS, SHEETS_AS_POINTS, *names):
        raise InputError(f"There is no sheet {quoted(chosen)} with anything on it.")
    visible = [sheet for sheet in sheets if not sheet.hidden or sheet.name == chosen] or sheets
    wanted = [sheet for sheet in visible if sheet.name == chosen] or visible
    blocks = [block for sheet in visible for block in find_blocks(sheet, log.choices)]
    budgets = [block for block in blocks if block.budget]
    results = [block for block in blocks if not block.budget and any(block.sheet is sheet for sheet in wanted)]
    if budget_only and budgets:
        return budgets
    if len(results) > 1:
        results = [block for block in results if _has_numbers(block)] or results[:1]
    if not results:
        others = [sheet for sheet in wanted if not any(block.sheet is sheet for block in budgets)]
        guesses = [block for sheet in others if (block := guess_block(sheet, log.choices))]
        results = sorted(guesses, key=lambda block: len(block.rows))[-1:]
    if not results:
        raise InputError("No table of results was found. It needs a header such as: lab, value, u, unit.")
    for sheet in wanted:
        if not any(block.sheet is sheet for block in (*results, *budgets)) and len(wanted) > 1:
            log.warn(f"Sheet {quoted(sheet.name)} has no header of a results table, and was not read.")
    for block in results:
        block.budget = budget_only
    return results + budgets


def _has_numbers(block: Block) -> bool:
    return any(starts_like_number(cell) for row in block.rows for cell in row.cells)


def _sheet_options(names: list[str]) -> dict[str, str]:
    together = {ALL_SHEETS: "All of them, as one table", SHEETS_AS_POINTS: "All of them, each sheet a point"}
    return {name: name for name in names} | together


def fit_together(tables: dict[Source, list[Entry]], log: Log) -> bool:
    """Tables named after points are those points. Otherwise they must not be rival versions; False if they may be."""
    tables = {source: entries for source, entries in tables.items() if entries}
    if len(tables) < 2:
        return True
    protocol = Protocol(log.scope.points)
    for source, entries in tables.items():
        name = next((name for name in source.names if _names_point(name, protocol)), "")
        if log.choices.sheet == SHEETS_AS_POINTS:
            name = source.block.sheet.name
        for entry in entries:
            if not (entry.point or entry.nominal):
                entry.point = name
    sheets = list(dict.fromkeys(source.block.sheet.name for source in tables))
    if len(sheets) < 2 or log.choices.sheet or _are_apart(tables):
        return True
    wording = f"Several sheets hold results: {', '.join(map(quoted, sheets[:12]))}. Which is to be read?"
    remedy = "Give --sheet NAME, --sheet '*' for all as one table, or --sheet '*points' for one point a sheet."
    log.ask("sheet", wording, _sheet_options(sheets), remedy=remedy)
    return False


def _names_point(name: str, protocol: Protocol) -> bool:
    amount = split_name(name).amount
    return bool(protocol.find(name) if protocol.points else amount and amount.unit)


def _are_apart(tables: dict[Source, list[Entry]]) -> bool:
    """Each sheet has its own points, loops, standards or runs, or is named after its laboratory."""
    if all(fold(entry.lab) == fold(source.block.sheet.name) for source, entries in tables.items() for entry in entries):
        return True
    covered = {
        (source.block.sheet.name, (entry.point, entry.qualifier, entry.nominal, entry.loop, entry.standard, entry.run))
        for source, entries in tables.items()
        for entry in entries
    }
    keys = Counter(key for _, key in covered)
    return max(keys.values()) == 1 and all(map(any, keys))
