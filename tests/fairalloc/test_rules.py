"""The unsampled rules, against their definitions."""

from fractions import Fraction

import pytest
from hypothesis import example, given, settings

import fairalloc
from tests.strategies import Instance, instances, name, named
from verification import definitions as slow

EXAMPLE = ((10, 7, 7, 8, 8, 0, 0, 0), (0, 0, 0, 8, 8, 7, 8, 10))


def utilities(instance, rule, **options):
    return list(fairalloc.solve(**instance.arguments, rule=rule, **options).utilities.values())


def agents(instance):
    return range(len(instance.capacities))


@given(instances(agents=5))
@example(Instance((1, 2), ((), ()), ((), ()), ()))  # no goods
@example(Instance((0, 1), ((5,), (1,)), ((5,), (2,)), (1,)))  # capacity 0
@example(Instance((1, 1), ((0, -1), (2, 2)), ((3, 0), (2, 2)), (1, -1)))  # wants nothing
@example(Instance((1, 1), ((2**70,), (2**70,)), ((2**70 + 1,), (Fraction(1, 3),)), (0,)))
@settings(max_examples=400)
def test_shapley_is_the_repaired_figure_5(case):
    capacities, declared, true, holders = case
    expected = [slow.xi(capacities, holders, declared, true, i) for i in agents(case)]
    assert utilities(case, "shapley") == expected
    assert utilities(case, "shapley", effort=2) == expected  # which skips the tiny games' cache
    assert utilities(case, "shapley", agent=name(0)) == expected[:1]


@given(instances())
@settings(max_examples=300)
def test_printed_is_figure_5_with_its_stated_tie_break(case):
    capacities, declared, true, holders = case
    expected = [slow.printed_xi(capacities, holders, declared, true, i) for i in agents(case)]
    assert utilities(case, "printed") == expected


@given(instances())
def test_the_library_allocates_optimally_and_only_at_positive_values(case):
    outcome = fairalloc.solve(named(case.declared), case.capacities, allocate_only=True)
    assert outcome.welfare == slow.best(case.capacities, case.declared, agents(case))
    for agent, bundle in outcome.allocation.items():
        assert all(named(case.declared)[agent][good] > 0 for good in bundle)


@given(instances(agents=3))
def test_the_games_are_definition_5_1(case):
    scenario = fairalloc.Scenario(agents(case), range(len(case.holders)), case.capacities)
    games = fairalloc.Games(scenario, case.declared)
    for coalition in slow.subsets(agents(case)):
        assert games.best(coalition) == slow.best(case.capacities, case.declared, coalition)
        assert games.marg(coalition) == slow.marg(case.capacities, case.declared, coalition)


@given(instances())
def test_the_baselines_follow_their_definitions(case):
    capacities, declared, true, holders = case
    everyone = agents(case)
    own = [sum(true[i][g] for g in slow.bundle(holders, i)) for i in everyone]
    assert utilities(case, "proj") == own

    owner = [Fraction(0) for _ in everyone]
    for good in slow.img(holders):
        sharers = [i for i in everyone if true[i][good] > 0] or [holders[good]]
        for i in sharers:
            owner[i] += Fraction(true[holders[good]][good], len(sharers))
    assert utilities(case, "owner") == owner

    claims = [sum(v for v in row if v > 0) for row in declared]
    claims = claims if any(claims) else [1] * len(claims)
    assert utilities(case, "all") == [Fraction(sum(own) * c, sum(claims)) for c in claims]

    assert utilities(case, "vcg") == [
        slow.val(holders, slow.switch(declared, i, true[i]))
        - slow.best(capacities, declared, set(everyone) - {i})
        for i in everyone
    ]


def test_the_running_example_pays_the_same_under_all_five_optima():
    optima = slow.optima((3, 3), EXAMPLE)
    assert len(optima) == 5
    for holders in optima:
        outcome = fairalloc.solve(**Instance((3, 3), EXAMPLE, EXAMPLE, holders).arguments)
        assert outcome.welfare == 51
        assert list(outcome.utilities.values()) == [Fraction(51, 2)] * 2


def test_printed_punishes_where_shapley_does_not():
    true = ((3,), (2,))
    lying, honest = (Instance((1, 1), ((said,), (2,)), true, (1,)) for said in (1, 3))
    assert [utilities(case, "printed")[0] for case in (lying, honest)] == [Fraction(3, 2), 2]
    assert [utilities(case, "shapley")[0] for case in (lying, honest)] == [2, 2]


def test_a_rule_can_be_called_with_plain_dictionaries():
    scenario, values = fairalloc.Scenario("ab", "x"), {"a": {"x": 3}, "b": {"x": 1}}
    paid = fairalloc.rules.shapley(scenario, {"a": ["x"]}, values, values)
    assert paid == {"a": Fraction(-1, 2), "b": Fraction(1, 2)}


def test_printed_refuses_a_large_instance():
    with pytest.raises(fairalloc.TooLargeError, match="2\\^30 coalitions"):
        fairalloc.solve([[1]] * 30, rule="printed")
