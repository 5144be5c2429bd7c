"""`fairalloc reproduce`, cut down to a few claims. `.ci/run` runs all of it from the wheel."""

import json
from unittest import mock

import pytest

from fairalloc.rules import exact
from paper_figures import figures, reproduction
from paper_figures.figures import measurements
from tests.verification.test_claims import stingy
from verification.claims.registry import CLAIMS
from verification.domain import Domain


@pytest.fixture
def short(monkeypatch):
    monkeypatch.setitem(reproduction.DOMAINS, False, (Domain(2, 1, max_capacity=1),))
    monkeypatch.setattr(reproduction, "GRAPHS", ("heawood",))
    monkeypatch.setattr(measurements, "SEEDS", 2)
    few = {name: CLAIMS[name] for name in ("ex-2.1", "ex-4.13", "thm-6.6")}
    with mock.patch.dict(CLAIMS, few, clear=True):
        yield


@pytest.fixture
def one_figure():
    with mock.patch.dict(figures.FIGURES, {"twins": figures.FIGURES["twins"]}, clear=True):
        yield


@pytest.mark.usefixtures("short")
def test_a_run_writes_its_results_and_every_figure(run, tmp_path):
    ran = run("reproduce --workers 1")
    assert (ran.status, "heawood 24" in ran.out, "report.html" in ran.out) == (0, True, True)
    results = json.loads((tmp_path / "out" / "results.json").read_text())
    assert [claim["verdict"] for claim in results["claims"]] == ["reproduced"] * 2 + ["refuted"]
    drawn = {path.name for path in (tmp_path / "out" / "figures").iterdir()}
    assert drawn == {f"{name}.{suffix}" for name in figures.FIGURES for suffix in ("svg", "pdf")}


@pytest.mark.usefixtures("short", "one_figure")
def test_two_runs_give_the_same_bytes(run, tmp_path):
    for folder in "ab":
        run(f"reproduce --workers 1 --out {folder}")
    for name in ("results.json", "figures/twins.svg", "figures/twins.pdf"):
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()


@pytest.mark.usefixtures("short", "one_figure")
def test_a_failure_in_the_table_opens_its_counterexample(run, visit, tmp_path):
    run("reproduce --workers 1")
    page = visit(tmp_path / "out" / "report.html", width=400)
    counterexample = page.locator("[id='vcg.budget-balance'] pre")
    assert not counterexample.is_visible()
    page.get_by_label("vcg fails budget-balance").click()
    assert counterexample.is_visible()
    assert "the payments sum to -1" in counterexample.inner_text()


@pytest.mark.usefixtures("short", "one_figure")
def test_a_broken_rule_gives_exit_1_and_names_the_claim(run, tmp_path):
    with mock.patch.object(exact, "xi", stingy):
        ran = run("reproduce --workers 1")
    assert (ran.status, "NOT AS RECORDED: ex-4.13 came out refuted" in ran.out) == (1, True)
    report = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert ("does not match" in report, "main results stand" in report) == (True, False)
