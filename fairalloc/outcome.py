"""What the mechanism returns."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from fairalloc.display import html_table
from fairalloc.model import Agent, Good
from fairalloc.rationals import abridged, as_text


@dataclass(frozen=True)
class GroupShare:
    """A group's total utility, and the bounds `marginal` ≤ `utility` ≤ `best` of Theorem 5.5."""

    utility: Fraction
    marginal: Fraction
    best: Fraction


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """An allocation and its payments. A positive payment is received by the agent."""

    rule: str
    allocation: dict[Agent, tuple[Good, ...]]
    welfare: Fraction
    values: dict[Agent, Fraction]  # of each agent's own goods, as verified
    payments: dict[Agent, Fraction] = field(default_factory=dict)
    utilities: dict[Agent, Fraction] = field(default_factory=dict)
    samples: int | None = None
    seed: int | None = None
    standard_errors: dict[Agent, float | None] | None = None
    groups: dict[Any, GroupShare] | None = None
    notes: tuple[str, ...] = ()  # what a reader of the payments should know

    def to_json(self) -> dict[str, Any]:
        """The object that `fairalloc solve --json` prints."""

        def texts(amounts: dict[Any, Fraction]) -> dict[str, str]:
            return {str(name): as_text(amount) for name, amount in amounts.items()}

        result: dict[str, Any] = {
            "rule": self.rule,
            "welfare": as_text(self.welfare),
            "allocation": {str(a): list(map(str, goods)) for a, goods in self.allocation.items()},
        }
        if self.payments:
            result |= {"payments": texts(self.payments), "utilities": texts(self.utilities)}
        if self.standard_errors is not None:
            errors = {str(agent): error for agent, error in self.standard_errors.items()}
            result |= {"samples": self.samples, "seed": self.seed, "standard_errors": errors}
        if self.groups is not None:
            result["groups"] = {str(name): texts(vars(g)) for name, g in self.groups.items()}
        return result

    def _repr_html_(self) -> str:
        columns = {"value": self.values}
        if self.payments:
            columns |= {"payment": self.payments, "utility": self.utilities}
        rows = (
            [agent, ", ".join(map(str, goods)), *(c.get(agent, "") for c in columns.values())]
            for agent, goods in self.allocation.items()
        )
        return html_table(["agent", "goods", *columns], rows, f"Welfare {abridged(self.welfare)}")
