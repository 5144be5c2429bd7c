"""`fairalloc.solve` as a Python user meets it."""

import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy import sparse

import fairalloc
from fairalloc import solve

VALUES = {"a": {"x": 3, "y": 1}, "b": {"x": 2, "z": 0}}


def test_a_larger_matching_is_not_preferred_to_a_better_one():
    assert solve({"a": {"x": 10, "y": 1}, "b": {"x": 1}}, 1).welfare == 10


def test_three_agents_share_one_good():
    assert set(solve([[1], [1], [1]]).utilities.values()) == {Fraction(1, 3)}


def test_a_float_means_what_it_prints_as():
    assert solve({"a": {"x": 0.1, "y": 0.2}}).welfare == Fraction(3, 10)


@pytest.mark.parametrize(
    "half",
    [
        *(0.5, "0.5", "1/2", " 5e-1 ", Decimal("0.5"), Fraction(1, 2)),
        *(np.float32(0.5), np.array(0.5), sympy.Rational(1, 2), sympy.Float(0.5)),
    ],
)
def test_every_kind_of_number_is_read_exactly(half):
    welfare = solve({"a": {"x": half}}).welfare
    assert (type(welfare), welfare) == (Fraction, Fraction(1, 2))


@pytest.mark.parametrize("kind", [list, np.array, sparse.csr_array, sympy.Matrix])
def test_an_array_has_a_row_for_each_agent(kind):
    outcome = solve(kind([[3, 0, 1], [1, 0, 0]]), np.array([1, 1]))
    assert outcome.allocation == {0: (0,), 1: ()}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"declared": {"a": {"x": float("nan")}}}, 'agent "a", good "x": .* not a finite'),
        ({"declared": {"a": {"x": None}}}, "not a number"),
        ({"declared": {"a": {"x": "1/0"}}}, "divides by zero"),
        ({"declared": {"a": 3}}, "needs a value for each good"),
        ({"declared": [[1, 2], [1]]}, "row 1 has 1 values"),
        ({"declared": "values.csv"}, "must be a mapping"),
        ({"capacities": -1}, "whole number"),
        ({"capacities": 1.5}, "whole number"),
        ({"capacities": {"a": 1}}, 'no capacity is given for "b"'),
        ({"capacities": {"a": 1, "b": 1, "B": 1}}, 'Did you mean "b"'),
        ({"allocation": {"a": ["x"], "b": ["x"]}}, "both"),
        ({"allocation": {"a": ["x", "y"]}, "capacities": 1}, "capacity is 1"),
        ({"allocation": {"a": "x"}}, "list of goods"),
        ({"allocation": {"a": ["xx"]}}, 'unknown good "xx"'),
        ({"verified": {"a": {"x": 3, "y": 1}}}, '"x" for "b"'),
        ({"verified": {"x": 3}}, 'no verified value: "y"'),
        ({"rule": "shapely"}, 'Did you mean "shapley"'),
        ({"agent": "c"}, 'unknown agent "c"'),
        ({"groups": {"g": ["c"]}}, 'unknown agent "c"'),
        ({"workers": 0}, "workers"),
        ({"effort": -1}, "effort"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(fairalloc.InputError, match=message):
        solve(**{"declared": VALUES} | arguments)


def test_a_score_per_good_holds_for_the_holder_and_the_authors():
    declared = {"a": {"x": 3}, "b": {"x": 0}, "c": {"x": -1}, "d": {}}
    assert solve(declared, verified={"x": 6}).utilities == {
        "a": 6,
        "b": Fraction(9, 2),
        "c": 0,
        "d": 0,
    }


def test_a_deficit_is_explained():
    outcome = solve([[1], [2]], verified=[[3], [2]])
    assert (outcome.welfare, sum(outcome.utilities.values())) == (2, Fraction(7, 2))
    assert "deficit" in outcome.notes[0]
    assert "1 declared value differs" in outcome.notes[0]


def test_groups_lie_between_their_bounds_and_may_overlap():
    outcome = solve(VALUES, 1, groups={"one": ["a"], "both": ["a", "b"], "none": []})
    shares = {name: (g.marginal, g.utility, g.best) for name, g in outcome.groups.items()}
    assert shares == {"one": (1, 2, 3), "both": (3, 3, 3), "none": (0, 0, 0)}
    assert not outcome.notes
    assert "not promised" in solve(VALUES, groups={"g": ["a"]}, rule="proj").notes[0]


def test_a_huge_capacity_costs_nothing():
    assert solve(VALUES, 10**12) == solve(VALUES)


def test_the_one_good_version_has_a_clone_for_each_slot():
    scenario = fairalloc.Scenario("ab", "xyz", {"a": 2, "b": 1})
    clones, values = fairalloc.one_good_version(scenario, VALUES)
    assert dict(clones.capacities) == {("a", 1): 1, ("a", 2): 1, ("b", 1): 1}
    assert solve(values, 1).welfare == solve(VALUES, scenario.capacities).welfare == 4


def test_the_order_of_the_rows_changes_no_tie():
    rows = {"b": {"y": 1, "x": 1}, "a": {"x": 1, "y": 1}}
    assert solve(rows, 1).allocation == solve(dict(reversed(rows.items())), 1).allocation


def test_an_outcome_pickles_and_shows_names_as_text():
    outcome = solve({"<b>": {"x": 1}})
    assert pickle.loads(pickle.dumps(outcome)) == outcome
    assert "&lt;b&gt;" in outcome._repr_html_()
    assert "&lt;b&gt;" in fairalloc.Scenario(["<b>"], [])._repr_html_()


def test_a_small_instance_loads_no_compiler():
    code = (
        "import fairalloc, sys; fairalloc.solve([[3, 2], [2, 2], [1, 3]], 1); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "fairalloc.engine.kernels" in loaded.split()
    assert not {"numba", "numpy", "sympy"} & set(loaded.split())
