"""Counts matchings directly. It cross-checks the reduction, and feeds it nothing."""

from collections import Counter

from reductions.graphs import Graph

MOST_STEPS = 3_000_000


def count_directly(graph: Graph) -> tuple[int, ...] | None:
    """The matchings of each size, or None if that takes more than a second or two.

    Node by node, count the partial matchings by their size and by the later nodes they cover.
    """
    from networkx.utils import reverse_cuthill_mckee_ordering

    network = graph.to_networkx()
    network.remove_nodes_from([node for node, degree in network.degree if not degree])
    position = {node: at for at, node in enumerate(reverse_cuthill_mckee_ordering(network))}
    states, steps = Counter({(0, 0): 1}), 0
    for node, at in position.items():
        later = [1 << position[other] - at for other in network[node] if position[other] > at]
        if (steps := steps + len(states) * (1 + len(later))) > MOST_STEPS:
            return None
        before, states = states, Counter()
        for (covered, size), ways in before.items():
            states[covered >> 1, size] += ways
            for partner in () if covered & 1 else later:
                if not covered & partner:
                    states[(covered | partner) >> 1, size + 1] += ways
    return tuple(states[0, size] for size in range(graph.largest + 1))
