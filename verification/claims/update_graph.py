"""The update graph in the proof of Theorem 4.4."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from verification.definitions import Holders, bundle

if TYPE_CHECKING:
    import networkx as nx

START, END = "s", "t"


def update_graph(clones: int, before: Holders, after: Holders) -> nx.DiGraph[Any]:
    """The clones whose good changes, with an edge from c to c′ if c′ takes over c's good."""
    import networkx as nx

    moving = [c for c in range(clones) if bundle(before, c) != bundle(after, c)]
    graph: nx.DiGraph[Any] = nx.DiGraph()
    graph.add_nodes_from([START, *moving, END])
    graph.add_edges_from((c, d) for c, d in zip(before, after, strict=True) if {c, d} <= {*moving})
    graph.add_edges_from([(START, c) for c in moving if not graph.in_degree(c)])
    graph.add_edges_from([(c, END) for c in moving if not graph.out_degree(c)])
    return graph


def paths_and_cycles(graph: nx.DiGraph[Any]) -> tuple[list[Any], list[Any]] | None:
    """Its paths from s to t and its cycles, or None unless they take in each clone just once."""
    import networkx as nx

    paths, cycles = list(nx.all_simple_paths(graph, START, END)), list(nx.simple_cycles(graph))
    visits = [c for path in paths for c in path[1:-1]] + [c for cycle in cycles for c in cycle]
    return (paths, cycles) if sorted(visits) == sorted(graph.nodes - {START, END}) else None
