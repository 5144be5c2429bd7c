"""Which column is which, by the words of a header."""

import re
from collections.abc import Iterator, Sequence

from fairalloc.files.numbers import looks_missing, looks_numeric
from fairalloc.files.table import Row, Table
from fairalloc.files.words import rank_as
from fairalloc.phrases import counted, listing, quote


def candidates(header: Row, role: str) -> list[int]:
    """The columns that name the role best."""
    ranks = {at: rank for at, cell in enumerate(header.cells) if (rank := rank_as(role, cell))}
    least = min(ranks.values(), default=None)
    return [at for at, rank in ranks.items() if rank == least]


def named_roles(header: Row, roles: Sequence[str]) -> set[str]:
    return {role for role in roles if candidates(header, role)}


def columns_for(table: Table, header: Row | None, roles: Sequence[str]) -> list[int]:
    """A column for each role. Those that the header does not name come in the usual order."""
    width = len(header.cells) if header else min(table.width, len(table.rows[0].cells))
    while header and width > len(roles) and not header.cells[width - 1]:
        width -= 1
    found: dict[str, int] = {}
    for role in roles if header else ():
        assert header
        options = [at for at in candidates(header, role) if at not in found.values()]
        if len(options) == 1:
            found[role] = options[0]
        elif options and width > len(roles):
            both = listing([quote(header.cells[at]) for at in options])
            raise table.error(header, f'any of {both} could be the column "{role}". Name one so.')
    free = [at for at in range(max(width, len(roles))) if at not in found.values()]
    if table.width < len(roles) or (len(found) < len(roles) and width > len(roles)):
        names = ", ".join(roles).replace("verified", "value")
        raise table.error(
            header or table.rows[0],
            f"the table has {counted(width, 'column')}, and {len(roles)} are needed: "
            f"{names}." + " Add a header with these names." * (width > len(roles)),
        )
    return [found[role] if role in found else free.pop(0) for role in roles]


def numeric_header(table: Table, roles: Sequence[str]) -> Row | None:
    """The header of a table of names and a number: a first row with words where the number goes.

    A bad number in a first row of data must not pass for a header. So the row is data if that
    cell resembles a number, or if one of its names comes again in the same column.
    """
    first, last = table.rows[0], len(roles) - 1
    if table.nested:
        return None
    if len(named_roles(first, roles)) >= 2 and not any(map(looks_numeric, first.cells)):
        return first
    cell = first.cell(last)
    if not cell or looks_numeric(cell) or looks_missing(cell) or re.match(r"[-+=\d]", cell):
        return None
    recurs = any(
        first.cell(at) and row.cell(at) == first.cell(at)
        for row in table.rows[1:]
        for at in range(last)
    )
    return None if recurs and not named_roles(first, roles) else first


def records(
    table: Table, header: Row | None, columns: Sequence[int]
) -> Iterator[tuple[Row, list[str]]]:
    """The chosen cells of each row of data, which must fit under the header."""
    width = max(max(columns) + 1, len(header.cells) if header else 0)
    for row in table.rows[1 if header else 0 :]:
        if header and row.cells == header.cells:
            continue  # two files were joined
        if len(row.cells) <= max(columns) or any(row.cells[width:]):
            more = len(row.cells) > width
            hint = " A cell that holds the separator needs quotation marks." * more
            count = counted(len(row.cells), "cell")
            raise table.error(row, f"this row has {count}, and {width} are expected.{hint}")
        yield row, [row.cells[at] for at in columns]
