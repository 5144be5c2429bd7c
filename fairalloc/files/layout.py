"""Whether a table of values is long or wide, and whether a wide one has a header."""

import re
from collections.abc import Collection
from dataclasses import replace

from fairalloc.files.columns import candidates, named_roles, numeric_header
from fairalloc.files.numbers import looks_missing, looks_numeric
from fairalloc.files.table import Row, Table
from fairalloc.files.words import rank_as

ROLES = ("agent", "good", "value")


def layout_of(table: Table, goods: Collection[str] | None = None) -> str:
    """Say "long" or "wide". The `goods`, where they are known already, settle any doubt."""
    first = table.rows[0]
    roles = named_roles(first, ROLES) | named_roles(first, ["verified"])
    said = "good" in roles and bool(roles & {"value", "verified"})
    if table.nested:
        return "long"
    if goods and all(cell in goods for cell in first.cells[1:]) and (roles or not first.cell(0)):
        return "wide"
    if table.width > 3 and said and "agent" in roles:
        return "long"
    if table.width > 3 and _fills_three_columns(table) and _has_words(table.rows[1:], 1):
        return "long"  # with a stray cell, which the long reader will point at
    if table.width == 2 and len(roles) > 1:
        return "long"  # with a column missing
    if table.width != 3:
        return _wide_with_names(names_first(table), goods)
    header = numeric_header(table, ROLES)
    body = table.rows[1 if header else 0 :]
    names = [row.cell(0) for row in body]
    # Under a header, a few words among numbers may as well be slips in a wide table.
    words = sum(_has_words([row], 1, missing=not header) for row in body)
    if said or len(set(names)) < len(names) or words > bool(header) * len(body) / 2:
        return "long"
    if not first.cell(0) or not all(row.cell(1) for row in body):
        return "wide"
    if goods is not None:
        return "wide" if header and all(cell in goods for cell in first.cells[1:]) else "long"
    raise table.error(
        None,
        "a table of three columns could be long (agent, good, value) or wide (a row per agent, "
        "with two goods). Say which with --layout long or --layout wide.",
    )


def _fills_three_columns(table: Table) -> bool:
    return 2 * sum(row.filled == [0, 1, 2] for row in table.rows) >= len(table.rows)


def _has_words(rows: list[Row], column: int, missing: bool = False) -> bool:
    cells = {row.cell(column) for row in rows} - {""}
    return any(not looks_numeric(c) and (missing or not looks_missing(c)) for c in cells)


def _wide_with_names(table: Table, goods: Collection[str] | None) -> str:
    """Numbers in the first column may name the agents, or be the values of one more good."""
    first, header = table.rows[0], wide_header(table)
    names = [row.cell(0) for row in table.rows[1 if header else 0 :]]
    labelled = header and (header is not first or _is_corner(first))
    counting = len(names) > 1 and any(
        names == [str(start + at) for at in range(len(names))] for start in (0, 1)
    )
    if labelled or counting or goods or not names or not all(map(looks_numeric, names)):
        return "wide"
    raise table.error(
        None,
        "the first column holds numbers. Use --layout wide if they name the agents, or "
        "--layout matrix if they are values.",
    )


def _is_corner(row: Row) -> bool:
    """Whether the first cell is what stands above the agents' names."""
    corner = row.cell(0)
    parts = Row(row.place, re.split(r"[/\\]", corner))
    return not corner or corner.casefold() in ("id", "#") or bool(candidates(parts, "agent"))


def names_first(table: Table) -> Table:
    """A wide table with its agents in the first column, and without its columns of remarks."""
    first, body = table.rows[0], table.rows[1:]
    named = candidates(first, "agent")
    plain = len(named) == 1 and (_has_words(body, named[0]) or first.cell(named[0]) == "agent")
    names = named[0] if plain and (not first.cell(0) or not _has_words(body, 0)) else 0

    def is_remark(at: int) -> bool:
        numbers = any(looks_numeric(row.cell(at)) for row in body)
        return bool(rank_as("remark", first.cell(at))) and _has_words(body, at) and not numbers

    index = {0} if names and not first.cell(0) else set()  # as a data frame writes it
    skipped = {names, *index, *filter(is_remark, range(len(first.cells)))}
    if skipped == {0}:
        return table
    rows = [
        Row(
            row.place,
            [row.cell(names), *(c for at, c in enumerate(row.cells) if at not in skipped)],
        )
        for row in table.rows
    ]
    return replace(table, rows=rows)


def wide_header(table: Table) -> Row | None:
    """The row that names the goods, with a first cell for the agents' column."""
    first, body = table.rows[0], table.rows[1:]
    cells = [cell for cell in first.cells[1:] if cell]
    words = [
        cell
        for cell in cells
        if re.fullmatch(r"0\d+", cell) or not (looks_numeric(cell) or looks_missing(cell))
    ]
    if _is_corner(first):
        return first
    if len(words) > sum(looks_numeric(cell) and cell not in words for cell in cells) or not cells:
        # R writes no cell above the names, so that its header is one short.
        short = body and all(len(row.cells) == len(first.cells) + 1 for row in body)
        return Row(first.place, ["", *first.cells]) if short else first
    distinct = len(set(cells)) == len(first.cells) - 1 > 2 and all(map(str.isdecimal, cells))
    numbered = [bool(re.search(r"\d", row.cell(0))) for row in table.rows]
    if words or (distinct and len(body) > 1 and not numbered[0] and all(numbered[1:])):
        raise table.error(
            first,
            'this row could name the goods, or hold one agent\'s values. Write "agent" in its '
            "first cell if it is the header. Otherwise check its numbers, and add a header.",
        )
    return None
