"""The peer: shapiq, with scipy's assignment solver as the worth of a coalition."""

from typing import Any

import numpy as np
import shapiq
from scipy.optimize import linear_sum_assignment

from benchmarks.instances import Instance


class Peer:
    def __init__(self, instance: Instance) -> None:
        """The matrix is built once, with a row for each slot that its agent could fill."""
        self.agents = list(instance.values)
        wanted = [{g: v for g, v in row.items() if v > 0} for row in instance.values.values()]
        column = {good: at for at, good in enumerate(dict.fromkeys(g for r in wanted for g in r))}
        matrix = np.zeros((len(wanted), len(column)))
        for agent, row in enumerate(wanted):
            matrix[agent, [column[good] for good in row]] = list(map(float, row.values()))
        slots = list(map(min, instance.capacities.values(), map(len, wanted)))
        self.owner = np.repeat(np.arange(len(wanted)), slots)
        self.matrix = matrix[self.owner]
        self.asked: Any = None

    def worth(self, coalitions: Any) -> Any:
        self.asked = coalitions = np.atleast_2d(coalitions)
        worths = np.zeros(len(coalitions))
        for at, present in enumerate(coalitions):
            rows = self.matrix[present[self.owner]]
            worths[at] = rows[linear_sum_assignment(rows, maximize=True)].sum()
        return worths

    def _by_agent(self, found: Any) -> dict[str, float]:
        return {agent: float(found[(at,)]) for at, agent in enumerate(self.agents)}

    def exact(self) -> dict[str, float]:
        return self._by_agent(shapiq.ExactComputer(self.worth, len(self.agents))("SV"))

    def one_order(self) -> tuple[list[str], dict[str, float]]:
        """The order that shapiq drew, and the marginal contributions along it."""
        n = len(self.agents)
        sampler = shapiq.PermutationSamplingSV(n, random_state=0)
        found = self._by_agent(sampler.approximate(n + 1, self.worth, batch_size=1))
        return [self.agents[at] for at in np.argsort(-self.asked.sum(0))], found
