"""Marginal contributions along random orders of the agents, summed in integers."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from fairalloc import work
from fairalloc.engine import kernels
from fairalloc.engine.game import Game, Row
from fairalloc.engine.solver import Backend, order_seconds

FEW = 4  # agents, whose orders repeat so often that each is walked only once
TASK_SECONDS = 0.25


class Tally(NamedTuple):
    """By agent, the sum of the marginal contributions and of their squares."""

    orders: int
    sums: list[int]
    squares: list[int]


class Block(NamedTuple):
    """Orders that come from one random stream, which no other block shares."""

    seed: int
    batch: int
    number: int
    orders: int

    def draw(self, agents: int) -> Any:
        import numpy as np

        # The stream that SeedSequence(seed).spawn(...)[batch].spawn(...)[number] would give.
        stream = np.random.SeedSequence(self.seed, spawn_key=(self.batch, self.number))
        identity = np.tile(np.arange(agents, dtype=np.int64), (self.orders, 1))
        return np.random.Generator(np.random.PCG64(stream)).permuted(identity, axis=1)


def blocks(agents: int, seed: int, batch: int, orders: int) -> Iterator[Block]:
    """Cut by the number of agents alone: the orders may depend on no value and no worker."""
    size = max(1, 2**16 // max(agents, 1))
    for number, start in enumerate(range(0, orders, size)):
        yield Block(seed, batch, number, min(size, orders - start))


def total(tallies: Iterable[Tally], agents: int) -> Tally:
    orders, sums, squares = 0, [0] * agents, [0] * agents
    for tally in tallies:
        orders += tally.orders
        sums = [a + b for a, b in zip(sums, tally.sums, strict=True)]
        squares = [a + b for a, b in zip(squares, tally.squares, strict=True)]
    return Tally(orders, sums, squares)


def plan(game: Game, own_rows: Mapping[int, Row], orders: int) -> tuple[Backend, float]:
    """The backend for this many orders, and roughly the seconds it needs on one core."""
    whole = game.with_copies(own_rows)
    compiled, bound = orders * order_seconds(whole), sum(whole.tops())
    backend = Backend.choose(bound, compiled)
    return backend, backend.seconds(compiled, bound)


class _Walker:
    """Walks orders of one game. An agent in `own_rows` is measured with that row."""

    def __init__(self, game: Game, own_rows: Mapping[int, Row], backend: Backend) -> None:
        copy = {agent: game.agents + at for at, agent in enumerate(own_rows)}
        self.copy = backend.vector([copy.get(agent, -1) for agent in range(game.agents)])
        self.solver = backend.solver(game.with_copies(own_rows))
        self.agents, self.backend = game.agents, backend

    def marginals(self, orders: Any) -> Any:
        marginals = self.backend.zeros(len(orders))
        walk = self.backend.kernel(kernels.walk_orders)
        walk(self.solver, orders, self.agents, self.copy, marginals)
        return marginals

    def tally(self, block: Block) -> Tally:
        import numpy as np

        orders = block.draw(self.agents).ravel()
        if not self.backend.compiled:
            found = np.array(self.marginals(orders.tolist()), object)
        elif int((found := self.marginals(orders)).max()) ** 2 * block.orders >= 2**63:
            found = found.astype(object)
        found = found.reshape(block.orders, -1)
        return Tally(block.orders, found.sum(0).tolist(), (found * found).sum(0).tolist())


@lru_cache(maxsize=2**14)
def _marginals(game: Game, own: tuple[tuple[int, Row], ...], order: tuple[int, ...]) -> list[int]:
    return list(_Walker(game, dict(own), Backend(compiled=False)).marginals(order))


def tally_of(game: Game, own_rows: Mapping[int, Row], orders: Mapping[Any, int]) -> Tally:
    """The tally of these orders, each a tuple of agents, taken the given number of times."""
    sums, squares, own = [0] * game.agents, [0] * game.agents, tuple(own_rows.items())
    for order, times in orders.items():
        for agent, marginal in enumerate(_marginals(game, own, order) if order else ()):
            sums[agent] += times * marginal
            squares[agent] += times * marginal * marginal
    return Tally(sum(orders.values()), sums, squares)


@lru_cache(maxsize=256)
def _drawn(agents: int, seed: int, batch: int, orders: int) -> Counter[tuple[int, ...]]:
    drawn: Counter[tuple[int, ...]] = Counter()
    for block in blocks(agents, seed, batch, orders):
        drawn.update(map(tuple, block.draw(agents).tolist()))
    return drawn


@lru_cache(maxsize=2**12)
def _sample_few(
    game: Game, own: tuple[tuple[int, Row], ...], seed: int, sizes: tuple[int, ...]
) -> list[Tally]:
    """The checkers ask about the same tiny games many times."""
    batches = (_drawn(game.agents, seed, *batch) for batch in enumerate(sizes))
    return [tally_of(game, dict(own), orders) for orders in batches]


def _tally_blocks(
    game: Game, own_rows: Mapping[int, Row], backend: Backend, some: list[Block]
) -> tuple[int, Tally]:
    walker = _Walker(game, own_rows, backend)
    return some[0].batch, total(map(walker.tally, some), game.agents)


def sample(game: Game, own_rows: Mapping[int, Row], seed: int, sizes: Sequence[int]) -> list[Tally]:
    """A tally for each batch, of as many random orders as `sizes` says."""
    n = game.agents
    if n == 0 or (n <= FEW and sum(sizes) <= 10**5 and len(sizes) < 100):
        return _sample_few(game, tuple(own_rows.items()), seed, tuple(sizes))
    backend, seconds = plan(game, own_rows, sum(sizes))
    tasks = []
    for batch, orders in enumerate(sizes):
        cut = list(blocks(n, seed, batch, orders))
        step = max(1, int(TASK_SECONDS / seconds * sum(sizes) / cut[0].orders))
        tasks += [(game, own_rows, backend, cut[at : at + step]) for at in range(0, len(cut), step)]
    tallies = [total([], n)] * len(sizes)
    for batch, tally in work.run(_tally_blocks, tasks, "Sampled orders", seconds):
        tallies[batch] = total([tallies[batch], tally], n)
    return tallies
