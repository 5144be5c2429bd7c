"""Edge lists."""

import re
from dataclasses import replace

from fairalloc.files.numbers import looks_missing, looks_numeric
from fairalloc.files.table import Row, Table
from fairalloc.phrases import quote
from fairalloc.rationals import parse
from reductions.graphs import Graph, from_edges, from_sides

_SIDES = [("left", "right"), ("row", "column"), ("row", "col"), ("agent", "good")]
_ENDS = [("source", "target"), ("from", "to"), ("src", "dst"), ("start", "end"), ("tail", "head")]


def named_ends(row: Row) -> tuple[int, int] | None:
    """The columns of the two ends, if this row is a header that names them."""
    words = [re.sub(r"[\W_]|node|vertex|id$", "", cell.casefold()) for cell in row.cells]
    numbered = any(re.search("node|vertex", cell.casefold()) for cell in row.cells)
    pairs = _SIDES + _ENDS + [("1", "2"), ("a", "b")] * numbered
    found = [(words.index(a), words.index(b)) for a, b in pairs if a in words and b in words]
    return found[0] if found else None


def read_edges(table: Table, format: str | None) -> tuple[Graph, str]:
    header, table = _without_header(table, format)
    ends = (header and named_ends(header)) or (0, 1)
    wide = 2 * sum(len(row.filled) > 2 for row in table.rows) > len(table.rows)
    cells = {row.cell(at) for row in table.rows for at in ends} - {""}
    words = {cell for cell in cells if not looks_numeric(cell)}
    if not format and words and words < cells and all(map(looks_missing, words)):
        gap = next(row for row in table.rows if words.intersection(map(row.cell, ends)))
        raise table.error(gap, "a node's number is missing. If that is a name, use --format edges.")
    name = str if words else _whole
    pairs, alone = list[tuple[str, str]](), list[tuple[str, str]]()
    for row in table.rows:
        a, b = (name(row.cell(at)) for at in ends)
        if not (wide or header or format) and not all(
            map(looks_numeric, filter(None, row.cells[2:]))
        ):
            raise table.error(row, "an edge is two names. Quote a name that has a space in it.")
        if not (a and b) and not (format or table.nested):
            raise table.error(
                row,
                f"{quote(a or b)} stands alone, and an edge has two ends. If it is a node without "
                "edges, use --format edges. If it is a remark, put # before it.",
            )
        (pairs if a and b else alone).append((a, b))
    if format == "bipartite-edges":
        left, right = (
            [*dict.fromkeys(filter(None, (p[side] for p in pairs + alone)))] for side in (0, 1)
        )
        row_of, column_of = ({name: at for at, name in enumerate(side)} for side in (left, right))
        graph = from_sides(left, right, ((row_of[a], column_of[b]) for a, b in pairs))
    else:
        if format is None:
            _check_plain(table, header, pairs)
        graph = from_edges(filter(None, (name for pair in pairs + alone for name in pair)), pairs)
    extra = ", other columns ignored" * any(len(row.filled) > 2 for row in table.rows)
    return graph, table.describe(f"{format or 'edges'}{', under a header' * bool(header)}{extra}")


def _whole(cell: str) -> str:
    """Where all nodes are numbers, 7.0 and 7e0 are the node 7. But 007 stays a name of its own."""
    if not re.fullmatch(r"\d{1,18}(\.\d{0,20})?([eE]\+?\d\d?)?", cell) or re.match("0[0-9]", cell):
        return cell
    return str(number) if (number := parse(cell)).denominator == 1 else cell


def _without_header(table: Table, format: str | None) -> tuple[Row | None, Table]:
    """A header names the ends, or is words above numbers. Its words are not nodes further down."""
    rows = table.titles + table.rows
    if again := next((row for row in rows[:5] if named_ends(row)), None):  # files were joined
        rows = [row for row in rows if row is again or row.cells != again.cells]

    def recurs(at: int) -> bool:
        return any(cell in rows[at].cells[:2] for row in rows[at + 1 :] for cell in row.cells[:2])

    def is_numbers(row: Row) -> bool:
        return all(looks_numeric(cell) or cell[:1] == "(" for cell in row.cells[:2])

    start = next((at for at, row in enumerate(rows) if is_numbers(row)), 0)
    for at, row in enumerate(rows[: len(table.titles) + 5]):
        usual = [cell.casefold() for cell in row.cells[:2]] in (["u", "v"], ["i", "j"])
        above_numbers = at == start - 1 and all(map(is_numbers, rows[start:]))
        named = named_ends(row) or (usual and at == len(table.titles) and len(rows) > 1)
        if table.nested or not (named or above_numbers) or any(map(looks_numeric, row.cells)):
            continue
        if not recurs(at) and (named or start == len(table.titles) + 1):
            return row, replace(table, rows=rows[at + 1 :], titles=rows[:at])
    # Only what cannot be a node is a title.
    spaced = all(len(row.filled) == 1 and " " in row.cells[row.filled[0]] for row in table.titles)
    above = start == len(table.titles) and all(map(is_numbers, table.rows))
    return None, table if (spaced or above) and not format else replace(table, rows=rows, titles=[])


def _check_plain(table: Table, header: Row | None, pairs: list[tuple[str, str]]) -> None:
    """Stop where the list may mean something other than the edges of one graph."""
    if not pairs:
        raise table.error(None, "the file lists no edges.")
    loop = next((row for row, (a, b) in zip(table.rows, pairs, strict=False) if a == b), None)
    words = tuple(cell.casefold() for cell in header.cells[:2]) if header else ()
    shared = {a for a, _ in pairs} & {b for _, b in pairs}
    if loop or (words in _SIDES and shared):
        raise table.error(
            loop or header,
            "the same name is in both columns, which may be two sides numbered separately. Use "
            "--format bipartite-edges if so, and --format edges if it is one node.",
        )
    sizes = (str(len({name for pair in pairs[1:] for name in pair})), str(len(pairs) - 1))
    if pairs[0] == sizes and not header and len(pairs) > 1:
        raise table.error(
            table.rows[0],
            "this could be an edge, or the numbers of nodes and edges. Use --format edges if it "
            "is an edge, and otherwise put # before it.",
        )
