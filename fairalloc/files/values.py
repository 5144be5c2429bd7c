"""Tables of values: long (agent, good, value), or wide (a row per agent, a column per good)."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from fairalloc.errors import InputError
from fairalloc.files.columns import columns_for, numeric_header, records
from fairalloc.files.layout import layout_of, names_first, wide_header
from fairalloc.files.numbers import Numbers, looks_numeric
from fairalloc.files.table import Row, Table
from fairalloc.files.words import rank_as
from fairalloc.model import Listed, Values
from fairalloc.phrases import counted, quote
from fairalloc.rationals import abridged

EMPTY_HINT = " Leave the cell empty if the good is worth nothing to this agent."


class Entry(NamedTuple):
    row: Row
    agent: str
    good: str  # empty if the row only says that the agent exists
    cell: str


class Entries(NamedTuple):
    entries: list[Entry]
    goods: list[str]  # those that a header names
    reading: str


def read_values(
    table: Table, layout: str | None = None, decimal: str | None = None
) -> tuple[Values, str]:
    """The declared values, and a line on how they were read."""
    if not table.rows:
        raise table.error(None, "the file holds no table.")
    layout = "long" if table.nested else layout or layout_of(table)
    entries, named, reading = entries_of(table, layout)
    if not entries:
        raise table.error(table.rows[0], "there is a header, but no values under it.")
    hint = EMPTY_HINT
    if layout != "long" and table.width > 2:
        hint += " If this is a long table, add a header: agent, good, value."
    listed, note = collect(table, entries, decimal, hint)
    if layout != "long":  # a 0 in a wide table only fills its cell, and makes nobody an author
        listed = {a: {g: v for g, v in row.items() if v} for a, row in listed.items()}
        _check_no_totals(table, listed, named)
    values = Values(listed, [*named, *(entry.good for entry in entries if entry.good)])
    sizes = f"{counted(len(listed), 'agent')}, {counted(len(values.goods), 'good')}"
    alike = look_alikes(listed) or look_alikes(values.goods)
    return values, table.describe(f"{reading}{note}; {sizes}{alike}")


def look_alikes(names: Iterable[str]) -> str:
    """A remark if two names differ only in case or spacing, which is often a slip."""
    seen: dict[str, str] = {}
    for name in names:
        if (other := seen.setdefault("".join(name.casefold().split()), name)) != name:
            return f" ({quote(other)} and {quote(name)} count as two)"
    return ""


def _check_no_totals(table: Table, listed: Listed, goods: list[str]) -> None:
    """A spreadsheet's sums must not pass for one more agent or good."""
    last_agent, last_good = next(reversed(listed)), goods[-1]
    if not rank_as("total", last_agent) and not rank_as("total", last_good):
        return
    everything = sum(sum(row.values()) for row in listed.values())
    for kind, name, share in (
        ("row", last_agent, sum(listed[last_agent].values())),
        ("column", last_good, sum(row.get(last_good, 0) for row in listed.values())),
    ):
        if rank_as("total", name) and 2 * share == everything:
            row = table.rows[-1 if kind == "row" else 0]
            raise table.error(row, f"the {kind} {quote(name)} is the sum of the others. Remove it.")


def entries_of(table: Table, layout: str, value_role: str = "value") -> Entries:
    if layout == "long":
        roles = ("agent", "good", value_role)
        header = numeric_header(table, roles)
        columns = columns_for(table, header, roles)
        entries = [Entry(row, *cells) for row, cells in records(table, header, columns)]
        chosen = ", ".join(quote(header.cell(at)) for at in columns) if header else ""
        reading = f"long, columns {chosen}" if header else "long, no header"
        return Entries(entries, [], "agent → good → value" if table.nested else reading)
    if layout == "matrix":
        headed = not all(map(looks_numeric, filter(None, table.rows[0].cells)))
        header = Row(table.rows[0].place, ["", *table.rows[0].cells]) if headed else None
        rows = [Row(p, [str(n), *cells]) for n, (p, cells) in enumerate(table.rows[headed:], 1)]
    else:
        table = names_first(table)
        header = wide_header(table)
        rows = table.rows[1 if header else 0 :]
    width = max((len(row.cells) for row in rows), default=0)
    goods = header.cells if header else ["", *map(str, range(1, width))]
    named = [good for good in goods[1:] if good]
    if not named:
        raise table.error(table.rows[0], "there is only one column. Is a separator missing?")
    reading = layout if header else f"{layout}, no header, goods numbered from 1"
    return Entries(list(_wide_entries(table, goods, rows)), named, reading)


def _wide_entries(table: Table, goods: list[str], rows: list[Row]) -> Iterator[Entry]:
    ragged = sum(len(row.cells) < len(goods) for row in rows) > 1
    for row in rows:
        if row.cells == goods:
            continue  # two files were joined
        if len(row.cells) == 1 and not ragged:
            raise table.error(row, f"this row has 1 cell, and {len(goods)} are expected.")
        yield Entry(row, row.cells[0], "", "")
        for at, cell in enumerate(row.cells):
            if at and cell:
                if at >= len(goods) or not goods[at]:
                    raise table.error(row, f"{quote(cell)} is in a column that names no good.")
                yield Entry(row, row.cells[0], goods[at], cell)


def collect(
    table: Table, entries: list[Entry], decimal: str | None, hint: str = ""
) -> tuple[Listed, str]:
    """The entries' numbers by agent and good, and a note if they had decimal commas."""
    numbers = Numbers((entry.cell for entry in entries), decimal, table.semicolons)
    listed: Listed = {}
    for row, agent, good, cell in entries:
        if not agent or (cell and not good):
            raise table.error(row, f"this row names no {'good' if agent else 'agent'}.")
        own = listed.setdefault(str(agent), {})
        if not cell:
            continue
        value = number_in(table, row, cell, numbers, hint)
        if own.setdefault(str(good), value) != value:
            earlier = next(e.row for e in entries if (e.agent, e.good) == (agent, good) and e.cell)
            raise table.error(
                row,
                f"{quote(agent)} has two values for {quote(good)}: {abridged(value)} here, and "
                f"{abridged(own[good])} ({table.place(earlier)}). Keep one.",
            )
    return listed, numbers.note


def number_in(table: Table, row: Row, cell: str, numbers: Numbers, hint: str = "") -> Fraction:
    try:
        return numbers.read(cell)
    except InputError as error:
        if cell.startswith("="):
            hint = " Open the file in a spreadsheet and save it, so that formulas have values."
        raise table.error(row, f"{error}{'' if looks_numeric(cell) else hint}") from None
