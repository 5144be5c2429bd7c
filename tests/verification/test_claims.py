"""The claims, and the verdicts that are computed for them."""

from dataclasses import replace
from fractions import Fraction
from unittest import mock

import pytest

from fairalloc.rules import exact
from fairalloc.rules.sampling import SampledRule
from reductions import Gadget
from verification import check
from verification.claims import registry
from verification.claims.hardness import bipartite_graphs
from verification.claims.update_graph import paths_and_cycles, update_graph

NOT_REPRODUCED = dict.fromkeys(
    ["thm-4.10", "lem-5.8", "thm-6.1", "lem-6.4", "thm-6.5"], "corrected"
)
NOT_REPRODUCED["thm-6.6"] = "refuted"


def test_there_are_36_claims():
    assert len(registry.CLAIMS) == 36


@pytest.mark.parametrize("name", registry.CLAIMS)
def test_each_claim_gets_its_verdict(name):
    result = check(name)
    assert [f.text for f in result.evidence if f.holds != f.expected] == []
    assert (result.holds, result.verdict) == (True, NOT_REPRODUCED.get(name, "reproduced"))


def test_a_corrected_claim_shows_both_halves_and_exits_0(run):
    ran = run("check lem-5.8")
    assert ran.status == 0
    assert all(part in ran.out for part in ("[claim: fails]", "5/2 and 1/2", "[repair: holds]"))


def test_a_verdict_that_is_not_the_recorded_one_exits_1(run):
    wrong = {"ex-2.2": replace(registry.CLAIMS["ex-2.2"], recorded="refuted")}
    with mock.patch.dict(registry.CLAIMS, wrong):
        ran = run("check ex-2.2 --json")
    assert (ran.status, ran.json["results"][0]["verdict"]) == (1, "reproduced")


REAL_XI, REAL_ESTIMATE = exact.xi, SampledRule.estimate


def stingy(scenario, allocation, declared, *rest):
    """Takes off what one declared for the first good."""
    found = REAL_XI(scenario, allocation, declared, *rest)
    return {a: u - declared[a][scenario.goods[0]] for a, u in found.items()}


def halved(self, *arguments):
    found = REAL_ESTIMATE(self, *arguments)
    return found._replace(utilities={a: u / 2 - 1 for a, u in found.utilities.items()})


BREACHES = {
    **dict.fromkeys(
        ["lem-4.7", "thm-4.11", "ex-4.13", "cor-4.14", "thm-5.4", "thm-5.5", "cor-5.7", "cor-6.2"],
        mock.patch.object(exact, "xi", stingy),
    ),
    "thm-6.1": mock.patch.object(Gadget, "shapley_value", return_value=Fraction(1, 3)),
    **dict.fromkeys(
        ["thm-6.3", "lem-6.4", "thm-6.5"], mock.patch.object(SampledRule, "estimate", halved)
    ),
}


@pytest.mark.parametrize("name", BREACHES)
def test_a_broken_library_changes_the_verdict(name):
    with BREACHES[name]:
        result = check(name)
    assert (result.holds, result.verdict) == (False, "refuted")


def test_an_update_graph_falls_apart_if_a_clone_holds_two_goods():
    assert paths_and_cycles(update_graph(3, (0, 1), (1, 0))) == ([], [[0, 1]])
    assert paths_and_cycles(update_graph(3, (0, 0), (1, 2))) is None


def test_the_bipartite_graphs_are_all_there():
    square = [g for g in bipartite_graphs(3, True) if len(g.nodes) == 6]
    assert len(square) == 36  # binary 3 × 3 matrices, up to reordering rows and columns
