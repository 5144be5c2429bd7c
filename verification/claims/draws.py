"""Every random draw of a sampled rule on a tiny instance, so that expectations are exact."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, permutations
from math import factorial, prod
from typing import Any, TypeVar

from fairalloc.rules.sampling import SampledRule
from fairalloc.rules.sizes import Sampling
from verification.claims.evidence import case_of
from verification.definitions import Holders, Vector

T = TypeVar("T", bound=Hashable)
BATCHES = 3


def multisets(items: Iterable[T], size: int) -> Iterator[tuple[tuple[T, ...], int]]:
    """Each way to draw with replacement, ignoring order, and the sequences that give it."""
    for drawn in combinations_with_replacement(items, size):
        yield drawn, factorial(size) // prod(map(factorial, Counter(drawn).values()))


def draws(name: str, agents: int, batches: int = BATCHES) -> Iterator[tuple[SampledRule, Fraction]]:
    """The real rule, fixed to each draw of one order per batch, and that draw's probability."""
    orders = list(permutations(f"a{agent + 1}" for agent in range(agents)))
    for drawn, ways in multisets(orders, batches):
        rule = SampledRule(name, Sampling(), [[order] for order in drawn])
        yield rule, Fraction(ways, len(orders) ** batches)


def utilities(
    name: str, true: Vector, pi: Holders, declared: Vector | None = None, batches: int = BATCHES
) -> list[tuple[tuple[Fraction, ...], Fraction]]:
    """The utilities under each draw, with its probability. Capacities are 1."""
    return [
        (case_of(rule, (1,) * len(true), true).paid(pi, declared).utilities, chance)
        for rule, chance in draws(name, len(true), batches)
    ]


def expected(outcomes: Iterable[tuple[Any, Fraction]], agent: int) -> Fraction:
    return sum((paid[agent] * chance for paid, chance in outcomes), Fraction(0))


def expected_balanced(true: Vector, pi: Holders, orders: int) -> Fraction:
    """The first agent's expectation under `sampled-balanced`, with this many orders in a batch.

    A batch matters only through its sums of marginals, which leaves few enough to enumerate. The
    first agent's own declaration matters only through π, and the others are truthful.
    """
    marginals = [tuple(map(int, paid)) for paid, _ in utilities("sampled", true, pi, batches=1)]
    batch: Counter[tuple[int, ...]] = Counter()
    for drawn, ways in multisets(range(len(marginals)), orders):
        batch[tuple(map(sum, zip(*(marginals[at] for at in drawn), strict=True)))] += ways
    shares: Counter[tuple[int, int]] = Counter()
    for sums, ways in multisets(batch, BATCHES):
        columns = list(zip(*sums, strict=True))
        parts = [sorted(column)[BATCHES // 2] for column in columns]
        parts = parts if any(parts) else list(map(sum, columns))
        shares[parts[0], sum(parts)] += ways * prod(map(batch.__getitem__, sums))
    mean = sum((Fraction(own * ways, total) for (own, total), ways in shares.items()), Fraction(0))
    return mean * sum(marginals[0]) / shares.total()
