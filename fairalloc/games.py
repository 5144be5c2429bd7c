"""The coalitional games `best` and `marg` (Definition 5.1)."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any

from fairalloc.engine.game import compact
from fairalloc.engine.solver import optimum
from fairalloc.model import Agent, Scenario, check_names, values_for
from fairalloc.scaling import scale_values


class Games:
    """The two games of a scenario and a type vector."""

    def __init__(self, scenario: Scenario, values: Any) -> None:
        self._scenario = scenario
        self._scaled = scale_values(scenario, values_for(scenario, values))

    def best(self, coalition: Iterable[Agent]) -> Fraction:
        """The optimum if the coalition had all the goods to itself."""
        game, scale, rank, _ = self._scaled
        members = sorted(rank[agent] for agent in self._members(coalition))
        alone = compact([game.rows[a] for a in members], [game.capacities[a] for a in members])
        return Fraction(optimum(alone).worth, scale)

    def marg(self, coalition: Iterable[Agent]) -> Fraction:
        """How far the optimum falls when the coalition leaves."""
        return self._optimum - self.best(set(self._scenario.agents) - self._members(coalition))

    @cached_property
    def _optimum(self) -> Fraction:
        return self.best(self._scenario.agents)

    def _members(self, coalition: Iterable[Agent]) -> set[Agent]:
        members = list(coalition)
        check_names(self._scenario, members)
        return set(members)
