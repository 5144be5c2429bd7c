"""From whatever holds a graph in Python to a simple, undirected one."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from fairalloc import work
from fairalloc.errors import InputError, TooLargeError
from fairalloc.phrases import counted

if TYPE_CHECKING:
    import networkx as nx

MOST_AGENTS = 20_000  # in S(G) at the largest k, at effort 1
MOST_NODES = 100_000


class Graph(NamedTuple):
    """Edges are pairs of positions in `nodes`, the smaller first."""

    nodes: tuple[Any, ...]
    edges: tuple[tuple[int, int], ...]
    notes: tuple[str, ...] = ()  # what was left out to make it simple

    @property
    def largest(self) -> int:
        """No matching has more edges than this."""
        return min(len(self.nodes) // 2, len(self.edges))

    def induced(self, kept: Sequence[int]) -> Graph:
        """The graph on these nodes, given in rising order."""
        new = {node: at for at, node in enumerate(kept)}
        edges = tuple((new[a], new[b]) for a, b in self.edges if a in new and b in new)
        return Graph(tuple(self.nodes[node] for node in kept), edges)

    def to_networkx(self) -> nx.Graph[int]:
        import networkx as nx

        graph: nx.Graph[int] = nx.empty_graph(len(self.nodes))
        graph.add_edges_from(self.edges)
        return graph

    def describe(self) -> str:
        import networkx as nx

        kind = "bipartite" if nx.is_bipartite(self.to_networkx()) else "not bipartite"
        return f"{counted(len(self.nodes), 'node')}, {counted(len(self.edges), 'edge')}, {kind}"


def check_size(nodes: int, edges: int) -> None:
    """Refuse a graph before it, or S(G), is built."""
    effort, agents = work.current().effort, (min(nodes // 2, edges) - 1) * edges + 1
    if nodes > MOST_NODES * effort or agents > MOST_AGENTS * effort:
        raise TooLargeError(
            f"the graph has {nodes:,} nodes, and S(G) would have {agents:,} agents. The limits are "
            f"{MOST_NODES * effort:,.0f} nodes and {MOST_AGENTS * effort:,.0f} agents. Take a "
            "smaller graph, or raise the limits with --effort."
        )


def from_edges(
    nodes: Iterable[Any], edges: Iterable[tuple[Any, Any]], directed: bool = False
) -> Graph:
    index = {node: at for at, node in enumerate(dict.fromkeys(nodes))}
    ends = [sorted(index.setdefault(node, len(index)) for node in edge) for edge in edges]
    proper = [(a, b) for a, b in ends if a != b]
    distinct, notes = tuple(dict.fromkeys(proper)), ["direction ignored"] * directed
    if repeats := len(proper) - len(distinct):
        notes.append(f"{counted(repeats, 'repeated edge')} counted once")
    if loops := len(ends) - len(proper):
        notes.append(f"{counted(loops, 'loop')} left out, as no matching has one")
    return Graph(tuple(index), distinct, tuple(notes))


def from_networkx(graph: nx.Graph[Any]) -> Graph:
    return from_edges(graph, graph.edges(), graph.is_directed())


def from_sides(
    rows: Sequence[Any], columns: Sequence[Any], pairs: Iterable[tuple[int, int]]
) -> Graph:
    """Rows against columns. A name on both sides stands for two nodes."""
    if len({*rows, *columns}) < len(rows) + len(columns):
        rows, columns = [f"r{name}" for name in rows], [f"c{name}" for name in columns]
    edges = ((row, len(rows) + column) for row, column in pairs)
    return from_edges(range(len(rows) + len(columns)), edges)._replace(nodes=(*rows, *columns))


def from_matrix(matrix: Any, format: str) -> Graph:
    """The non-zero pattern of a matrix, as a "biadjacency" or an "adjacency" matrix."""
    import numpy as np

    (rows, columns), found = matrix.shape, matrix.data != 0
    check_size(rows + columns, 0)
    if not np.isfinite(matrix.data).all():
        raise InputError("the matrix has an entry that is not a finite number.")
    pairs = sorted(zip(matrix.row[found].tolist(), matrix.col[found].tolist(), strict=True))
    if format == "biadjacency":
        graph = from_sides(range(1, rows + 1), range(1, columns + 1), pairs)
    elif rows != columns:
        raise InputError(f"an adjacency matrix is square, and this one is {rows} × {columns}.")
    else:
        directed = set(pairs) != {(b, a) for a, b in pairs}
        graph = from_edges(range(rows), (p for p in pairs if directed or p[0] <= p[1]), directed)
        graph = graph._replace(nodes=tuple(range(1, rows + 1)))
    weighted = ("every non-zero entry is one edge",) * bool((matrix.data[found] != 1).any())
    return graph._replace(notes=graph.notes + weighted)


def could_be_adjacency(matrix: Any) -> bool:
    rows, columns = matrix.shape
    return bool(
        rows == columns > 0 and not (matrix != matrix.T).nnz and not matrix.diagonal().any()
    )


def as_graph(given: Any, format: str | None = None) -> Graph:
    """A networkx graph, or a matrix of rows against columns. What is left out gets a warning."""
    if isinstance(given, Graph):
        return given
    if format not in (None, "biadjacency", "adjacency"):
        raise InputError(f'the format of a matrix is "biadjacency" or "adjacency", not {format!r}.')
    if hasattr(given, "is_multigraph"):
        graph = from_networkx(given)
    else:
        matrix = _as_sparse(given)
        graph = from_matrix(matrix, format or "biadjacency")
        if format is None and could_be_adjacency(matrix):
            note = 'a symmetric matrix is read as rows against columns, unless format="adjacency"'
            graph = graph._replace(notes=(*graph.notes, note))
    if graph.notes:
        warnings.warn("; ".join(graph.notes), stacklevel=3)
    return graph


def _as_sparse(given: Any) -> Any:
    import numpy as np
    from scipy import sparse

    try:
        matrix = given if sparse.issparse(given) else np.asarray(given, dtype=complex)
    except (TypeError, ValueError, OverflowError):
        matrix = None
    if matrix is None or matrix.ndim != 2:
        raise InputError(
            "a graph must be a networkx graph or a 2-D matrix of numbers. For a name such as "
            '"heawood", use reductions.named_graph.'
        )
    return sparse.coo_array(matrix)
