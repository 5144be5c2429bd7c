"""A payment rule of one's own."""

from fractions import Fraction
from typing import Any

import fairalloc


def entry_fee(
    scenario: fairalloc.Scenario, allocation: Any, declared: Any, verified: Any
) -> dict[Any, Fraction]:
    """The paper's rule, less a fee of 1 for taking part."""
    fair = fairalloc.rules.shapley(scenario, allocation, declared, verified)
    return {agent: payment - 1 for agent, payment in fair.items()}
