"""Graphs in tables: tells an edge list from a matrix, or asks."""

import re
from dataclasses import replace

from fairalloc.files.numbers import looks_missing, looks_numeric
from fairalloc.files.reader import read_table
from fairalloc.files.source import Source
from reductions.files.edges import named_ends, read_edges
from reductions.files.matrices import as_bit, frame_of, read_matrix
from reductions.graphs import Graph

FORMATS = ("edges", "bipartite-edges", "biadjacency", "adjacency")

# What networkx writes beside plain names: comments, a dictionary of data, and tuples as nodes.
_EXTRAS = re.compile(
    r"""(?P<quoted>"[^"\n]*+")
      | (?P<comment>^[ \t]*+[#%](?!N/A|[A-Z/0]+[!?]).*|(?<=[ \t])\#(?=[ \t]|[^\d]|$).*)
      | (?P<number>(?<![^\s,;])[\d.]++)\#.*
      | (?P<data>(?<=[ \t,;])\{(?:\}|['"].*+))
      | (?P<tuple>(?<![^\s,;])\((?:[^()"\n]|\([^()"\n]*+\))*+\)(?![^\s,;]))""",
    re.MULTILINE | re.VERBOSE,
)


def read(source: Source, format: str | None) -> tuple[Graph, str]:
    seen: set[str | None] = set()

    def plain(found: re.Match[str]) -> str:
        seen.add(found.lastgroup)
        return f'"{found[0]}"' if found["tuple"] else found["quoted"] or found["number"] or ""

    table = read_table(source, lambda text: _EXTRAS.sub(plain, text))
    if "comment" in seen:
        table = replace(table, form=f"{table.form}, comments skipped")
    if not table.rows and format is None:
        raise table.error(None, "the file is empty. Use --format edges for the graph of no nodes.")
    cells = [row.cell(0) for row in table.rows]
    if table.width == 1 and all(re.fullmatch("[01]+", cell) for cell in cells):  # 1101 as a row
        table = replace(table, rows=[row._replace(cells=[*row.cell(0)]) for row in table.rows])
    if format in ("biadjacency", "adjacency"):
        return read_matrix(table, format)
    if format or table.nested or "data" in seen or any(map(named_ends, table.rows[:5])):
        return read_edges(table, format)
    headed, labelled = frame_of(table)
    body = [cell for row in table.rows[headed:] for cell in row.cells[labelled:]]
    binary = any(body) and all(as_bit(cell) is not None or looks_missing(cell) for cell in body)
    columns, rows = table.width - labelled, len(table.rows) - headed
    if binary and (columns > 3 or (columns == 3 and rows > 1) or columns == 1 == table.width):
        return read_matrix(table, None)
    if binary and headed and labelled and (columns > 1 or not table.rows[0].cell(0)):
        return read_matrix(table, None)
    numeric = table.width > 3 and all(map(looks_numeric, filter(None, body))) and not labelled
    if (binary and columns > 1) or numeric:
        raise table.error(
            None,
            f"this {rows} × {columns} table could be a list of edges or a matrix. Say which with "
            "--format edges, --format biadjacency or --format adjacency.",
        )
    return read_edges(table, None)
