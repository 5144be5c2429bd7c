"""Shapley values from a diagram, by counting its paths by coalition size.

The arrays here hold Python integers, with a row per node and a column per size.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import comb, lcm

import numpy as np

from fairalloc.engine.diagram import Array, Budget, Diagram, Level
from fairalloc.engine.game import weight


def _edges(level: Level) -> Iterator[tuple[int, int, Array, Array]]:
    """For j members present: j, the ways to choose them, and each node's target and gain."""
    for j in range(len(level.members) + 1):
        row = min(j, len(level.targets) - 1)
        if level.targets[row].max() < 0:
            return
        gains = level.gains[row].astype(object)[:, None]
        yield j, comb(len(level.members), j), level.targets[row], gains


def _charge(budget: Budget, cells: int, stored: int, agents: int) -> None:
    """Counts and weights have about as many bits as there are agents."""
    budget.charge(cells * (60e-9 + 0.3e-9 * agents), stored * (40 + agents / 8))


def value_in_focus(diagram: Diagram, agents: int, budget: Budget) -> Fraction:
    """The Shapley value of the agent that the diagram was built for."""
    counts = np.ones((1, 1), object)
    for level in diagram.levels:
        edges, sizes = list(_edges(level)), counts.shape[1]
        _charge(budget, counts.size * len(edges), level.nodes * (sizes + len(edges)), sizes)
        after = np.zeros((level.nodes, sizes + len(edges) - 1), object)
        for j, ways, targets, _ in edges:
            alive = targets >= 0
            np.add.at(after[:, j : j + sizes], targets[alive], counts[alive] * ways)
        while not after[:, -1].any():
            after = after[:, :-1]
        counts = after
    by_size = np.array(diagram.marginals, object) @ counts
    return sum((total * weight(agents, size) for size, total in enumerate(by_size)), Fraction(0))


def all_values(diagram: Diagram, agents: int, budget: Budget) -> list[Fraction]:
    """Every agent's Shapley value.

    With w(s) = weight(s - 1) + weight(s), an agent's value is Σ w(|C|)·best(C) over the
    coalitions that contain it, less a term that is the same for all agents.
    """
    nodes, sizes, cells, stored = 1, 1, 0, 0
    for level in diagram.levels:
        cells += 10 * nodes * sizes * (len(level.members) + 1)
        stored += 2 * nodes * sizes
        nodes, sizes = level.nodes, sizes + len(level.members)
    _charge(budget, cells, stored + 2 * sizes, agents)

    # Forward: the number of paths that reach a node, and the sum of their gains.
    forward = []
    counts, sums = np.ones((1, 1), object), np.zeros((1, 1), object)
    for level in diagram.levels:
        forward.append((counts, sums))
        sizes = counts.shape[1]
        new_counts, new_sums = np.zeros((2, level.nodes, sizes + len(level.members)), object)
        for j, ways, targets, gains in _edges(level):
            np.add.at(new_counts[:, j : j + sizes], targets, counts * ways)
            np.add.at(new_sums[:, j : j + sizes], targets, (sums + counts * gains) * ways)
        counts, sums = new_counts, new_sums

    # Backward, by the size so far: w summed over the ways to finish, and w times their gains.
    scale = lcm(*range(1, agents + 1))
    weights = [0, *(scale // weight(agents, size).denominator for size in range(agents)), 0]
    common = np.array(weights[1:], object) @ sums[0]
    ahead = np.array([weights[:-1]], object) + np.array([weights[1:]], object)
    ahead_gains = np.zeros_like(ahead)
    values = [Fraction(0)] * agents
    for level in reversed(diagram.levels):
        counts, sums = forward.pop()
        sizes, total = counts.shape[1], 0
        new_ahead, new_gains = np.zeros((2, *counts.shape), object)
        for j, ways, targets, gains in _edges(level):
            through = ahead[targets, j : j + sizes] * ways
            gained = ahead_gains[targets, j : j + sizes] * ways + through * gains
            new_ahead += through
            new_gains += gained
            if j:
                total += j * (sums * through + counts * gained).sum()
        ahead, ahead_gains = new_ahead, new_gains
        share = (Fraction(total, len(level.members)) - common) / scale
        for member in level.members:
            values[member] = share
    return values
