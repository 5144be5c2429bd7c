"""The rules that the paper argues against (Section 2.2), and VCG."""

from collections import Counter
from typing import Any

from fairalloc import work
from fairalloc.games import Games
from fairalloc.model import ZERO, Allocation, Scenario, Values, bundle_values
from fairalloc.rules.common import Amounts, pay


def proj(scenario: Scenario, allocation: Any, declared: Any, verified: Any) -> Amounts:
    """No payments: each agent keeps the verified value of its own goods."""
    return dict.fromkeys(scenario.agents, ZERO)


def owner(scenario: Scenario, allocation: Any, declared: Any, verified: Any) -> Amounts:
    """A good's value to its holder is split among all whose verified value for it is positive.

    Where there are none, it stays with the holder.
    """
    return pay(_owner, scenario, allocation, declared, verified)


def _owner(scenario: Scenario, allocation: Allocation, _: Values, verified: Values) -> Amounts:
    worth = {g: verified[agent][g] for agent, bundle in allocation.items() for g in bundle}
    owned = {
        agent: [good for good, value in row.items() if value > 0 and good in worth]
        for agent, row in verified.listed.items()
    }
    owners = Counter(good for goods in owned.values() for good in goods)
    return {
        agent: sum((worth[good] / owners[good] for good in owned[agent]), ZERO)
        + sum(worth[good] for good in allocation[agent] if not owners[good])
        for agent in scenario.agents
    }


def all_(scenario: Scenario, allocation: Any, declared: Any, verified: Any) -> Amounts:
    """The verified welfare is shared in proportion to the agents' positive declarations.

    Where nobody has any, it is shared equally.
    """
    return pay(_all, scenario, allocation, declared, verified)


def _all(scenario: Scenario, allocation: Allocation, declared: Values, verified: Values) -> Amounts:
    welfare = sum(bundle_values(allocation, verified).values(), ZERO)
    claims = {a: sum(v for v in row.values() if v > 0) for a, row in declared.listed.items()}
    total = sum(claims.values())
    return {a: welfare * claims[a] / total if total else welfare / len(claims) for a in claims}


def vcg(scenario: Scenario, allocation: Any, declared: Any, verified: Any) -> Amounts:
    """Clarke's pivot rule: each agent pays what its presence costs the others, as they declare."""
    return pay(_vcg, scenario, allocation, declared, verified)


def _vcg(scenario: Scenario, allocation: Allocation, declared: Values, verified: Values) -> Amounts:
    games, everyone = Games(scenario, declared), set(scenario.agents)
    said, held = bundle_values(allocation, declared), bundle_values(allocation, verified)
    total, utilities = sum(said.values(), ZERO), {}
    for done, agent in enumerate(scenario.agents, 1):
        utilities[agent] = held[agent] + total - said[agent] - games.best(everyone - {agent})
        work.current().observer.progress("Optima without one agent", done, len(everyone))
    return utilities
