"""What a check returns."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from fairalloc.rationals import as_text

Types = dict[str, dict[str, Fraction]]
Bundles = dict[str, tuple[str, ...]]


@dataclass(frozen=True, kw_only=True, repr=False)
class Counterexample:
    """An instance that breaks a property.

    Most properties compare two situations. The second has `other_allocation` and `other_declared`.
    """

    agent: str | None
    capacities: dict[str, int]
    true: Types
    declared: Types
    allocation: Bundles
    other_allocation: Bundles | None = None
    other_declared: Types | None = None
    explanation: str

    def __repr__(self) -> str:
        lines = []
        for agent, row in self.true.items():
            said = self.declared[agent]
            lie = f", but declares {tell_values(said)}" if said != row else ""
            lines.append(
                f"{agent} (capacity {self.capacities[agent]}) values {tell_values(row)}{lie}."
            )
        return "\n".join([*lines, self.explanation])

    def to_json(self) -> dict[str, Any]:
        def plain(item: Any) -> Any:
            if isinstance(item, dict):
                return {key: plain(inner) for key, inner in item.items()}
            if isinstance(item, Fraction):
                return as_text(item)
            return list(item) if isinstance(item, tuple) else item

        return dict(plain(vars(self)))


def tell_values(row: dict[str, Fraction]) -> str:
    return ", ".join(f"{good} at {as_text(value)}" for good, value in row.items())


def tell_bundles(bundles: Bundles) -> str:
    held = [f"{agent} holds {' and '.join(goods)}" for agent, goods in bundles.items() if goods]
    return ", ".join(held) or "nothing is allocated"


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One sentence about a claim, and whether it came out true.

    It is about the "claim" as the paper has it, or about its "repair". A "remark" changes no
    verdict.
    """

    text: str
    holds: bool | None
    expected: bool = True
    about: Literal["claim", "repair", "remark"] = "claim"
    kind: Literal["example", "exhaustive", "proof", "statistical"] = "example"
    detail: str = ""
    cases: int = 1
    witness: Counterexample | None = None
    rule: str = "shapley"  # with any options, under which the witness is replayed

    @property
    def outcome(self) -> str:
        word = {True: "holds", False: "fails", None: "undecided"}[self.holds]
        return word if self.holds == self.expected else f"{word}, UNEXPECTEDLY"

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"witness": self.witness and self.witness.to_json()}


@dataclass(frozen=True, kw_only=True)
class Result:
    """`holds` is None when undecided. For a claim it says that the verdict is the recorded one."""

    name: str
    holds: bool | None
    cases: int
    method: str
    domain: str = ""
    counterexample: Counterexample | None = None
    notes: tuple[str, ...] = ()
    verdict: str | None = None
    evidence: tuple[Finding, ...] = ()

    def __bool__(self) -> bool:
        """So that `assert check(...)` can fail."""
        return bool(self.holds)

    def to_json(self) -> dict[str, Any]:
        result = {key: getattr(self, key) for key in ("name", "holds", "cases", "method", "domain")}
        result["counterexample"] = self.counterexample and self.counterexample.to_json()
        result["notes"] = list(self.notes)
        if self.verdict:
            result |= {"verdict": self.verdict, "evidence": [f.to_json() for f in self.evidence]}
        return result
