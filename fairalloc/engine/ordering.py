"""An order of the agents that keeps few goods open, so that a diagram stays narrow.

A good is open while some of the agents who value it have been passed and others have not.
"""

from collections import defaultdict
from functools import lru_cache
from itertools import product
from typing import NamedTuple

Supports = tuple[frozenset[int], ...]  # for each level of the diagram, the goods it shares

STARTS = 6


class Ordering(NamedTuple):
    levels: tuple[int, ...]
    widths: tuple[int, ...]  # the goods open while each level is added

    @property
    def cost(self) -> int:
        """A table has 2^width cells, and wider levels also tend to have more tables."""
        return sum(3**width for width in self.widths)


@lru_cache(maxsize=16)
def narrow_order(supports: Supports, widest: int) -> Ordering | None:
    """The best of several greedy orders, or None if each opens more than `widest` goods."""
    if max(map(len, supports), default=0) > widest:
        return None
    users: dict[int, list[int]] = defaultdict(list)
    for level, goods in enumerate(supports):
        for good in sorted(goods):
            users[good].append(level)
    starts = sorted(users, key=lambda good: len(users[good]))[:STARTS]
    if not starts:
        return Ordering(tuple(range(len(supports))), (0,) * len(supports))
    best = None
    for start, breadth_first in product(starts, (True, False)):
        found = _greedy(supports, users, start, breadth_first, widest)
        if found and (best is None or found.cost < best.cost):
            best, widest = found, min(widest, max(found.widths) + 1)
        if best and best.cost < 500 * len(supports):
            break  # another try would take longer than the diagram
    return best


def _greedy(
    supports: Supports, users: dict[int, list[int]], start: int, breadth_first: bool, widest: int
) -> Ordering | None:
    """Again and again, finish the good that leaves the fewest goods open."""
    waiting = {good: set(levels) for good, levels in users.items()}
    opened: dict[int, int] = {}  # good → the step at which it opened
    levels = [level for level, goods in enumerate(supports) if not goods]
    widths = [0] * len(levels)

    def touched(good: int) -> set[int]:
        return set().union(*(supports[level] for level in waiting[good]))

    def score(good: int) -> tuple[int, int, int, int]:
        goods = touched(good)
        new = sum(other not in opened for other in goods)
        closed = sum(waiting[other] <= waiting[good] for other in goods)
        steps = [opened[other] for other in goods if other in opened] or [0]
        return new - closed, new, min(steps) if breadth_first else -max(steps), good

    good = start
    while True:
        by_novelty = sorted(waiting[good], key=lambda k: (len(supports[k] - opened.keys()), k))
        for level in by_novelty:
            for other in supports[level]:
                opened.setdefault(other, len(levels))
            if len(opened) > widest:
                return None
            levels.append(level)
            widths.append(len(opened))
            for other in supports[level]:
                waiting[other].remove(level)
                if not waiting[other]:
                    del waiting[other], opened[other]
        if not waiting:
            return Ordering(tuple(levels), tuple(widths))
        # A good that very many levels share is near everything, which says nothing.
        near = set(opened).union(*(touched(g) for g in opened if len(waiting[g]) <= 2 * widest))
        good = min(near or waiting, key=score)
