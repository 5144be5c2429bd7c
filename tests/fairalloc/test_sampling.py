"""The sampled rules, against their definitions on fixed orders."""

import math
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import permutations
from statistics import median, stdev
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fairalloc
from fairalloc.engine import sampling
from fairalloc.rules.sampling import SampledRule
from fairalloc.rules.sizes import Sampling
from tests.fairalloc.test_engine import backend, random_game
from tests.strategies import instances, name
from verification import definitions as slow

VALUES = np.random.default_rng(0).integers(0, 9, (9, 7))
VERIFIED = np.random.default_rng(1).integers(0, 9, (9, 7))


def on_orders(case, rule, batches):
    orders = [[[name(agent) for agent in order] for order in batch] for batch in batches]
    outcome = fairalloc.solve(**case.arguments, rule=SampledRule(rule, Sampling(), orders))
    return list(outcome.utilities.values())


def mean(case, declared, orders, i):
    w = slow.switch(declared, i, case.true[i])
    marginals = [slow.along(case.capacities, case.holders, w, order, i) for order in orders]
    return Fraction(sum(marginals), len(orders))


@given(instances(), st.data())
def test_each_rule_is_its_definition_on_fixed_orders(case, data):
    agents = range(len(case.capacities))
    batch = st.lists(st.permutations(agents), min_size=1, max_size=2)
    batches = data.draw(st.lists(batch, min_size=3, max_size=3))
    means = [mean(case, case.declared, [o for b in batches for o in b], i) for i in agents]
    medians, checked = (
        [median(mean(case, w, batch, i) for batch in batches) for i in agents]
        for w in (case.declared, case.true)
    )
    optimum = slow.best(case.capacities, case.true, agents, slow.img(case.holders))
    balanced = [m * optimum / sum(checked) for m in medians] if sum(checked) else means
    assert on_orders(case, "sampled", batches) == means
    assert on_orders(case, "sampled-median", batches) == medians
    assert on_orders(case, "sampled-balanced", batches) == balanced


@given(instances())
def test_sampled_over_all_orders_is_the_exact_rule(case):
    everything = [list(permutations(range(len(case.capacities))))]
    exact = fairalloc.solve(**case.arguments).utilities
    assert on_orders(case, "sampled", everything) == list(exact.values())


@pytest.mark.parametrize("compiled", [False, True])
def test_the_fast_path_tallies_the_orders_it_draws(compiled):
    game, other = random_game(1, 12, 9, 4), random_game(2, 12, 9, 4)
    own = {agent: other.rows[agent] for agent in (0, 5, 6)}
    (block,) = sampling.blocks(12, 7, 0, 40)
    expected = sampling.tally_of(game, own, dict.fromkeys(map(tuple, block.draw(12).tolist()), 1))
    with backend(compiled):
        assert sampling.sample(game, own, 7, [40]) == [expected]


@given(instances(agents=6, goods=3), st.sampled_from(["sampled", "sampled-balanced"]), st.data())
def test_the_budget_balances_exactly_at_the_truth(case, rule, data):
    seed = data.draw(st.integers(0, 99))
    outcome = fairalloc.solve(case.true, case.capacities, rule=rule, samples=3, seed=seed)
    assert sum(outcome.payments.values()) == 0


@pytest.mark.parametrize("rule", ["sampled", "sampled-median", "sampled-balanced"])
def test_the_seed_decides_the_result_and_the_workers_do_not(rule):
    def solve(seed, workers=None):
        options = {"samples": 30_000, "seed": seed, "workers": workers}
        return fairalloc.solve(VALUES, 2, verified=VERIFIED, rule=rule, **options)

    alone = solve(3)
    with ThreadPoolExecutor(3) as pool, mock.patch.object(sampling, "TASK_SECONDS", 1e-9):
        assert solve(3, pool) == alone
    assert solve(4).utilities != alone.utilities


def test_no_two_blocks_share_a_stream():
    blocks = [block for batch in range(3) for block in sampling.blocks(2**14, 0, batch, 16)]
    orders = [order.tobytes() for block in blocks for order in block.draw(2**14)]
    assert len(blocks) == 12
    assert len(set(orders)) == 48


def test_standard_errors_match_the_spread_between_seeds():
    runs = [fairalloc.solve(VALUES, 2, rule="sampled", samples=50, seed=s) for s in range(200)]
    for agent in range(9):
        reported = np.mean([run.standard_errors[agent] for run in runs])
        assert stdev(float(run.utilities[agent]) for run in runs) == pytest.approx(reported, 0.2)
    assert fairalloc.solve(VALUES, rule="sampled", samples=1).standard_errors[0] is None


def test_epsilon_and_delta_give_the_chernoff_bound():
    outcome = fairalloc.solve(VALUES, 2, rule="sampled", epsilon=0.5, delta=0.1)
    assert 0 <= outcome.samples - 3 * 9 * math.log(2 * 9 / 0.1) / 0.25 < 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"samples": 0}, "1 or more"),
        ({"batches": 2}, "odd"),
        ({"epsilon": 0.1}, "go together"),
        ({"epsilon": 2, "delta": 0.1}, "epsilon must lie"),
        ({"epsilon": 0.1, "delta": 0.1, "samples": 5}, "not both"),
        ({"batches": 5, "samples": 3}, "at least 5 samples"),
        ({"epsilon": 1e-9, "delta": 0.1}, "past the limit"),
        ({"rule": "shapley", "samples": 5}, "only to the sampled"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        fairalloc.solve(VALUES, **{"rule": "sampled-median"} | options)
