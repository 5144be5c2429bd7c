"""Matrices in tables, with or without names for their rows and columns."""

from functools import lru_cache

from fairalloc.errors import InputError
from fairalloc.files.numbers import Numbers, looks_missing, looks_numeric
from fairalloc.files.table import Table
from fairalloc.files.values import number_in
from reductions.graphs import Graph, could_be_adjacency, from_matrix


@lru_cache(maxsize=256)
def as_bit(cell: str) -> int | None:
    """0 or 1, however it is written, or None for anything else. An empty cell is 0."""
    try:
        number = Numbers([], "point", False).read(cell or "0")
    except InputError:
        return {"false": 0, "true": 1}.get(cell.casefold())
    return int(number) if number in (0, 1) else None


def _are_names(cells: list[str]) -> bool:
    counting = any(cells == [str(start + n) for n in range(len(cells))] for start in (0, 1))
    words = (as_bit(c) is None and not looks_numeric(c) and not looks_missing(c) for c in cells)
    return bool(cells) and ((counting and len(cells) > 2) or all(words))


def _are_labels(cells: list[str]) -> bool:
    """Beside an empty corner, any distinct cells are names, unless they are just bits."""
    bits = all(as_bit(cell) is not None for cell in cells)
    return all(cells) and len(set(cells)) == len(cells) and (not bits or cells == ["0", "1"])


def frame_of(table: Table) -> tuple[bool, bool]:
    """Whether the first row names the columns, and whether the first column names the rows."""
    first, *rest = table.rows
    sides = first.cells[1:], [row.cell(0) for row in rest]
    if rest and not first.cell(0) and all(map(_are_labels, sides)):
        return True, True
    headed = bool(rest) and (_are_names(first.cells) or _are_names(first.cells[1:]))
    return headed, _are_names([row.cell(0) for row in table.rows[headed:]])


def read_matrix(table: Table, format: str | None) -> tuple[Graph, str]:
    from scipy import sparse

    if not table.rows:
        raise table.error(None, "the file holds no table.")
    headed, labelled = frame_of(table)
    if format and table.rows[0].cell(0) and all(map(looks_numeric, table.rows[0].cells)):
        # Told that it is a matrix, take 1, 2, 3 for names only beside zeros and ones.
        inner = (cell for row in table.rows[headed:] for cell in row.cells[labelled:])
        if any(as_bit(cell) is None for cell in inner):
            headed = labelled = False
    rows, numbers = table.rows[headed:], Numbers([], "point", False)
    entries = []
    for row in rows:
        if len(row.cells) != table.width and not (
            headed and len(table.rows[0].cells) == table.width
        ):
            raise table.error(row, f"this row has {len(row.cells)} cells, another {table.width}.")
        cells = [row.cell(at) for at in range(labelled, table.width)]
        bits = [
            as_bit(c) if as_bit(c) is not None else 2 * bool(number_in(table, row, c, numbers))
            for c in cells
        ]
        entries.append(bits)
    matrix = sparse.coo_array(entries)
    across = table.rows[0].cells[-matrix.shape[1] :] if headed else []
    down = [row.cell(0) for row in rows] if labelled else []
    two_sides = down and len(across) == matrix.shape[1] and set(across).isdisjoint(down)
    if format is None and could_be_adjacency(matrix) and not two_sides:
        raise table.error(
            None,
            "a symmetric table with an empty diagonal could join the nodes of one graph, or rows "
            "to columns. Say which with --format adjacency or --format biadjacency.",
        )
    if format == "adjacency" and down and across and down != across and set(down) == set(across):
        raise table.error(None, "the rows and the columns name the nodes in different orders.")
    try:
        graph = from_matrix(matrix, format or "biadjacency")
    except InputError as error:
        raise table.error(None, error) from None
    names = (down or across) if format == "adjacency" else [*down, *across] * bool(two_sides)
    if len(names) == len(graph.nodes):
        graph = graph._replace(nodes=tuple(names))
    return graph, table.describe(f"{format or 'biadjacency'} matrix")
