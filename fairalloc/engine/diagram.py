"""A decision diagram of all coalitions, for large sparse pieces.

Each level decides how many agents of one class of identical agents are present. A node is a
table: for each subset of the open goods, what the coalition so far is worth if it may use only
those and the closed goods, less what it is worth with all. Coalitions with equal tables have
equal futures, so they share a node. The gains along a path add up to the coalition's worth.

A level's tables are the columns of one array. In a row number, the highest bit stands for the
first open good.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairalloc.engine.game import Game, Row
from fairalloc.engine.ordering import narrow_order

Array = NDArray[Any]

LEVEL_SECONDS, NODE_SECONDS, BYTE_SECONDS = 100e-6, 1e-6, 0.25e-9
OBJECT_BYTES = 100  # what a cell of Python integers is charged, for both time and memory


class OverBudgetError(Exception):
    """The diagram needs more time or memory than it was given."""


@dataclass
class Budget:
    """Charged by counting cells, not by the clock, so that a refusal is reproducible."""

    seconds: float
    memory: float

    def charge(self, seconds: float, memory: float = 0) -> None:
        self.seconds -= seconds
        if self.seconds < 0 or memory > self.memory:
            raise OverBudgetError


class Level(NamedTuple):
    """Row j of each array is the edge for j members present. The last row serves all larger j."""

    members: list[int]
    targets: Array  # [j, node] → a node of the next level, or -1 if the path was cut
    gains: Array
    nodes: int  # in the next level


class Diagram(NamedTuple):
    levels: list[Level]
    marginals: list[int]  # of the agent in focus, at each last node


def build(game: Game, budget: Budget, focus: int | None = None) -> Diagram:
    """The diagram of all agents, or of all but `focus`.

    With a focus, only coalitions to which it adds something are kept. A marginal contribution
    never grows with the coalition (Proposition 5.2), so a path is cut as soon as it is 0.
    """
    classes: dict[tuple[Row, int], list[int]] = defaultdict(list)
    for agent, kind in enumerate(zip(game.rows, game.capacities, strict=True)):
        if agent != focus:
            classes[kind].append(agent)
    kinds = list(classes)
    watched = () if focus is None else game.rows[focus]
    slots = 0 if focus is None else game.capacities[focus]
    pinned = {good for good, _ in watched}  # open from start to end
    waiting = Counter(good for row, _ in kinds for good, _ in row)
    shared = {good for good, count in waiting.items() if count > 1} - pinned

    widest = int(budget.memory / 16).bit_length() - len(pinned)
    supports = tuple(frozenset(g for g, _ in row if g in shared) for row, _ in kinds)
    ordering = narrow_order(supports, widest) if widest >= 0 else None
    if ordering is None:
        raise OverBudgetError
    width = max(ordering.widths, default=0) + len(pinned)
    # A cell lies between minus the open goods' values and plus one row's.
    bound = sum(sorted(game.tops())[-(width + max(map(len, game.rows))) :])
    dtype = np.min_scalar_type(-2 * bound - 1)
    cell = OBJECT_BYTES + bound.bit_length() // 8 if dtype.hasobject else dtype.itemsize
    budget.charge(LEVEL_SECONDS * len(kinds), cell * 2**width)

    opened = sorted(pinned)
    tables = np.zeros((2 ** len(opened), 1), dtype)
    levels = []
    for row, capacity in (kinds[k] for k in ordering.levels):
        members = classes[row, capacity]
        new = [good for good, _ in row if good in shared and good not in opened]
        opened = new + opened
        bids = [(opened.index(good), value) for good, value in row if good in opened]
        private = sorted((value for good, value in row if good not in opened), reverse=True)
        # Once the members have a slot for each of their goods, more of them add nothing.
        most = min(len(members), -(-len(row) // capacity))
        size = (tables.size << len(new)) * cell
        passes = min(most * capacity, len(bids)) * (len(bids) + 2 * most) + 8 * (most + 1)
        seconds = BYTE_SECONDS * size * passes + NODE_SECONDS * tables.shape[1] * (most + 1)
        budget.charge(seconds, size * (2 * most + 4))

        tables = np.tile(tables, (2 ** len(new), 1))
        options = _with_slots(tables, bids, private, [j * capacity for j in range(most + 1)])
        waiting.subtract(good for good, _ in row)
        for good in [g for g in opened if g in shared and not waiting[g]]:
            options = [_halves(option, opened.index(good))[1] for option in options]
            opened.remove(good)
            options = [option.reshape(2 ** len(opened), -1) for option in options]
        tables = np.concatenate(options, axis=1)
        gains = tables[-1].copy()
        tables -= gains
        alive = _marginals(tables, watched, slots) > 0 if pinned else np.ones(len(gains), bool)
        targets = np.full(len(gains), -1)
        tables, targets[alive] = _merge(tables.T[alive])
        shape = (most + 1, -1)
        levels.append(Level(members, targets.reshape(shape), gains.reshape(shape), tables.shape[1]))
    return Diagram(levels, _marginals(tables, watched, slots).tolist())


def _halves(tables: Array, position: int) -> tuple[Array, Array]:
    """Views of the cells without, and with, the open good at this position."""
    cube = tables.reshape(2**position, 2, -1)
    return cube[:, 0], cube[:, 1]


def _with_slots(
    tables: Array, bids: list[tuple[int, int]], private: list[int], counts: list[int]
) -> list[Array]:
    """The tables after adding each of `counts` slots that bid on open and on private goods."""
    extra = [0, *accumulate(private)]
    options = [tables + extra[min(count, len(private))] for count in counts]
    for used in range(1, min(counts[-1], len(bids)) + 1):
        before, tables = tables, tables.copy()
        for position, value in bids:
            with_good = _halves(tables, position)[1]
            np.maximum(with_good, _halves(before, position)[0] + value, out=with_good)
        for count, option in zip(counts, options, strict=True):
            if count >= used:
                np.maximum(option, tables + extra[min(count - used, len(private))], out=option)
    return options


def _marginals(tables: Array, row: Row, slots: int) -> Array:
    """What the agent in focus adds at each node. Its goods are the last open ones."""
    bids = [(position, value) for position, (_, value) in enumerate(row)]
    (joined,) = _with_slots(tables[-(2 ** len(row)) :], bids, [], [slots])
    return np.asarray(joined[-1])


def _merge(rows: Array) -> tuple[Array, list[int]]:
    """The distinct tables as columns, and the column of each of these rows."""
    keys = map(tuple, rows) if rows.dtype.hasobject else map(np.ndarray.tobytes, rows)
    index: dict[object, int] = {}
    columns = [index.setdefault(key, len(index)) for key in keys]
    first = np.unique(columns, return_index=True)[1]
    return np.ascontiguousarray(rows[first].T), columns
