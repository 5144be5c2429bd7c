"""From a rule's name, or a user's reference to a function, to the rule."""

import importlib
import os
import sys
from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from types import ModuleType
from typing import Any

from fairalloc.errors import InputError, RuleError, unknown
from fairalloc.phrases import quote
from fairalloc.rules import baselines, exact, sampling
from fairalloc.rules.common import Rule
from fairalloc.rules.sampling import SampledRule
from fairalloc.rules.sizes import Sampling

UNSAMPLED: dict[str, Rule] = {
    "shapley": exact.shapley,
    "printed": exact.printed,
    "proj": baselines.proj,
    "owner": baselines.owner,
    "all": baselines.all_,
    "vcg": baselines.vcg,
}
BUILT_IN = (*UNSAMPLED, *sampling.NAMES)

_FUNCTIONS = {
    **UNSAMPLED,
    "sampled": sampling.sampled,
    "sampled-median": sampling.sampled_median,
    "sampled-balanced": sampling.sampled_balanced,
}


def resolve(rule: str | Rule, options: Sampling | None = None) -> tuple[str, Rule]:
    """The rule's name, and a function that can be sent to workers."""
    options = options or Sampling()
    rule = next((name for name, function in _FUNCTIONS.items() if function is rule), rule)
    if rule in sampling.NAMES:
        return str(rule), SampledRule(str(rule), options)
    if options != Sampling():
        raise InputError(
            "--samples, --epsilon, --delta, --batches and --seed apply only to the sampled "
            "rules. Add --rule sampled, or drop them."
        )
    if callable(rule):
        return getattr(rule, "__name__", None) or getattr(rule, "name", "custom"), rule
    if isinstance(rule, str) and rule in UNSAMPLED:
        return rule, UNSAMPLED[rule]
    if not isinstance(rule, str) or ":" not in rule:
        raise InputError(
            f"{unknown('rule', rule, BUILT_IN)} Give your own as file.py:function or "
            "module:function."
        )
    place, _, function = rule.rpartition(":")
    try:
        source = Path(place).read_bytes() if place.endswith(".py") else None
    except OSError as error:
        raise InputError(f"{place}: {error.strerror}.") from None
    folder = os.getcwd() if source is None else str(Path(place).resolve().parent)
    reference = _Reference(place, function, folder, source)
    _load(reference)
    return rule, reference


@dataclass(frozen=True)
class _Reference:
    """A user's rule. A file travels as its source, so that another machine can run it too."""

    place: str
    function: str
    folder: str
    source: bytes | None

    def __call__(self, *arguments: Any) -> Any:
        return _load(self)(*arguments)


@lru_cache(maxsize=16)
def _load(reference: _Reference) -> Any:
    if reference.folder not in sys.path:
        sys.path.append(reference.folder)
    try:
        if reference.source is None:
            module = importlib.import_module(reference.place)
        else:
            module = ModuleType(f"user_rule_{sha256(reference.source).hexdigest()[:12]}")
            module.__file__ = reference.place
            sys.modules[module.__name__] = module
            exec(compile(reference.source, reference.place, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        cause = f"{type(error).__name__}: {error}"
        raise RuleError(f"{reference.place} could not be loaded: {cause}") from error
    functions = {name: item for name, item in vars(module).items() if callable(item)}
    if reference.function not in functions:
        if hasattr(module, reference.function):
            raise RuleError(f"{reference.place}: {quote(reference.function)} is not a function.")
        raise RuleError(f"{reference.place}: {unknown('function', reference.function, functions)}")
    return functions[reference.function]
