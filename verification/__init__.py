"""Checks of payment rules, and of the paper's claims.

The names in `__all__` are the public interface.
"""

from verification.api import check, prove
from verification.results import Counterexample, Result

__all__ = ["Counterexample", "Result", "check", "prove"]
