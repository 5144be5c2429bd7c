"""Counting matchings with Shapley values: Theorem 6.1 of Greco and Scarcello, as a program.

The names in `__all__` are the public interface.
"""

from reductions.counting import Query, Reduction, count_perfect_matchings, run_reduction
from reductions.decoding import coefficient, decode
from reductions.gadget import Gadget, build_gadget
from reductions.named import named_graph

__all__ = [
    "Gadget",
    "Query",
    "Reduction",
    "build_gadget",
    "coefficient",
    "count_perfect_matchings",
    "decode",
    "named_graph",
    "run_reduction",
]
