"""Runs the kernels on a game: compiled where that pays and int64 is safe, else as they are."""

import time
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

from fairalloc.engine import kernels
from fairalloc.engine.game import Game
from fairalloc.engine.kernels import Solver, Vector

SLOWDOWN = 60  # of the uncompiled kernels, roughly
LOADING = 1.0  # seconds to import numba and read its cache
CALLING = 0.0005  # seconds of uncompiled work that a loaded kernel is worth calling for
SAFE = 2**61  # results below this leave the kernels room in int64

_patience = 2 * LOADING


@cache
def _compiled_kernels() -> dict[str, Callable[..., None]]:
    import numba
    from numba.extending import register_jitable

    # The kernels allocate nothing, so they can do without numba's reference counting.
    options = {"_nrt": False, "error_model": "numpy"}
    for helper in (kernels.push, kernels.pop, kernels.note, kernels.undo, kernels.add_slot):
        register_jitable(forceinline=True, **options)(helper)
    register_jitable(**options)(kernels.add_agent)

    def compiled(kernel: Callable[..., None]) -> Any:
        try:
            return numba.njit(cache=True, nogil=True, **options)(kernel)
        except RuntimeError:  # no folder where the cache can be written
            return numba.njit(nogil=True, **options)(kernel)

    return {k.__name__: compiled(k) for k in (kernels.walk_orders, kernels.walk_coalitions)}


class Backend(NamedTuple):
    compiled: bool

    @classmethod
    def choose(cls, bound: int, seconds: float) -> "Backend":
        """For work of `seconds` when compiled, in which no result exceeds `bound`."""
        loaded = _compiled_kernels.cache_info().currsize
        return cls(bound < SAFE and seconds * SLOWDOWN > (CALLING if loaded else LOADING))

    def seconds(self, when_compiled: float, bound: int) -> float:
        """How long that work takes on this backend. Long integers take longer still."""
        if self.compiled:
            return when_compiled
        return when_compiled * SLOWDOWN * (1 + bound.bit_length() / 3000)

    def vector(self, items: Sequence[int]) -> Vector:
        if not self.compiled:
            return items
        import numpy as np

        return np.asarray(items, dtype=np.int64)

    def zeros(self, length: int) -> Vector:
        if not self.compiled:
            return [0] * length
        import numpy as np

        return np.zeros(length, dtype=np.int64)

    def integers(self, vector: Vector) -> list[int]:
        return list(vector.tolist() if self.compiled else vector)

    def kernel(self, kernel: Callable[..., None]) -> Callable[..., None]:
        return _compiled_kernels()[kernel.__name__] if self.compiled else kernel

    def solver(self, game: Game, turns: int = 1) -> Solver:
        """A solver for the empty coalition, with room to undo this many agents."""
        first_bidder, first_pair = [0], [0]
        slots: list[int] = []
        bidder: list[int] = []
        pairs: list[tuple[int, int]] = []
        for row, capacity in zip(game.rows, game.capacities, strict=True):
            if capacity >= len(row):
                for pair in row:
                    bidder.append(len(slots))
                    slots.append(1)
                    pairs.append(pair)
                    first_pair.append(len(pairs))
            else:
                bidder += [len(slots)] * len(row)
                slots.append(capacity)
                pairs += sorted(row, key=lambda pair: pair[1], reverse=True)
                first_pair.append(len(pairs))
            first_bidder.append(len(slots))
        vector, zeros, goods = self.vector, self.zeros, game.goods
        return Solver(
            first_bidder=vector(first_bidder),
            slots=vector(slots),
            first_pair=vector(first_pair),
            bidder=vector(bidder),
            good=vector([good for good, _ in pairs]),
            value=vector([value for _, value in pairs]),
            held=vector([-1] * goods),
            price=zeros(goods),
            scanned=zeros(len(slots)),
            reached=zeros(goods),
            gain=zeros(goods),
            taker=zeros(goods),
            vacated=zeros(goods),
            settled=zeros(goods),
            heap_gain=zeros(len(pairs) + 1),
            heap_good=zeros(len(pairs) + 1),
            noted=zeros(goods),
            log_good=zeros(goods * turns),
            log_held=zeros(goods * turns),
            log_price=zeros(goods * turns),
            clock=zeros(3),
        )


def order_seconds(game: Game) -> float:
    """Roughly how long it takes, compiled, to add all the agents one by one."""
    scans = sum(
        len(row) if capacity >= len(row) else capacity * len(row)
        for row, capacity in zip(game.rows, game.capacities, strict=True)
    )
    return 30e-9 * (game.agents + scans)


class Optimum(NamedTuple):
    """An optimal allocation, by good, with the least prices that support it."""

    worth: int
    holder: list[int]  # an agent, or -1
    price: list[int]


def optimum(game: Game) -> Optimum:
    if not game.agents:
        return Optimum(0, [-1] * game.goods, [0] * game.goods)
    bound, seconds = max(game.tops(), default=0) * game.goods, order_seconds(game)
    backend, n = Backend.choose(bound, seconds), game.agents
    s, worth = backend.solver(game), None
    if not backend.compiled:
        worth = _add_all(s, n, impatient=bound < SAFE and seconds * SLOWDOWN > CALLING)
    if worth is None:
        if not backend.compiled:
            s = (backend := Backend(compiled=True)).solver(game)
        marginals, no_copies = backend.zeros(n), backend.vector([-1] * n)
        backend.kernel(kernels.walk_orders)(s, backend.vector(range(n)), n, no_copies, marginals)
        worth = sum(backend.integers(marginals))
    # Pairs are laid out agent by agent.
    owner = [agent for agent, row in enumerate(game.rows) for _ in row]
    holder = [owner[pair] if pair >= 0 else -1 for pair in backend.integers(s.held)]
    return Optimum(worth, holder, backend.integers(s.price))


def _add_all(s: Solver, agents: int, impatient: bool) -> int | None:
    """The optimum, uncompiled; or None once this process has spent too long on such work.

    Searches can be far longer than estimated. Both backends give the same result, so the clock
    decides only how soon it comes.
    """
    global _patience
    worth, started = 0, time.perf_counter()
    for agent in range(agents):
        s.clock[kernels.LOGGED] = 0
        worth += kernels.add_agent(s, agent)
        if impatient and time.perf_counter() - started > _patience:
            return None
    _patience -= (time.perf_counter() - started) * impatient
    return worth
