"""Prints the table in docs/discussion/performance.md. Name rows to run only those."""

import json
import math
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from pathlib import Path

import fairalloc
from benchmarks import instances, subjects
from benchmarks.measure import command, in_process
from fairalloc import work
from fairalloc.rules.sampling import SampledRule
from fairalloc.rules.sizes import Sampling

Rows = Iterator[tuple[object, ...]]
ENTRY_FEE = f"{Path(__file__).parent.parent / 'docs' / 'examples' / 'my_rules.py'}:entry_fee"


def require(condition: bool, what: str) -> None:
    if not condition:
        raise SystemExit(f"Wrong answer: {what}.")


def agree(ours: Mapping[str, Fraction], theirs: Mapping[str, float]) -> None:
    close = all(math.isclose(ours[agent], value, abs_tol=1e-6) for agent, value in theirs.items())
    require(close, "fairalloc and the peer disagree")


def exact(_: Path) -> Rows:
    ours = in_process(subjects.our_exact, repeats=9)
    peer = in_process(subjects.peer_exact, repeats=3)
    agree(ours.result, peer.result)
    yield (
        "Exact, 16 agents × 24 goods, capacity 2",
        ours,
        peer,
        f"{peer.seconds / ours.seconds:.0f}×",
    )


def sampling(_: Path) -> Rows:
    ours = in_process(subjects.our_orders, repeats=3)
    ours = ours._replace(seconds=ours.seconds / subjects.ORDERS)
    peer = in_process(subjects.peer_order, instances.citations, repeats=1)
    order, marginals = peer.result
    same_order = SampledRule("sampled", Sampling(), [[order]])
    agree(fairalloc.solve(*instances.citations(), rule=same_order).utilities, marginals)
    yield "One sampled order of the citations", ours, peer, f"{peer.seconds / ours.seconds:,.0f}×"


def assessment(folder: Path) -> Rows:
    instance = instances.assessment()
    arguments = [*instance.save(folder, "one"), "--json"]
    ours, peer = (
        command(*arguments),
        in_process(subjects.peer_order, instances.assessment, repeats=3),
    )
    welfare = Fraction(json.loads(ours.result)["welfare"])
    require(math.isclose(welfare, sum(peer.result[1].values())), "the optima differ")
    yield "roma685, exact, whole command", ours, f"{peer} for one order", ""
    (scores := folder / "scores.csv").write_text(instances.rescored(instance))
    yield "The same, 40% of goods rescored", command(*arguments, "--verified", str(scores)), "", ""
    for count in (10, 100):
        many = command(*instances.copies(instance, count).save(folder, "many"), "--json")
        require(Fraction(json.loads(many.result)["welfare"]) == count * welfare, "the copies' sum")
        yield f"{count} disjoint copies of roma685", many, "", ""


def limits(folder: Path) -> Rows:
    bids = command(*instances.bids().save(folder, "bids"), "--json")
    require(sum(map(Fraction, json.loads(bids.result)["payments"].values())) == 0, "the budget")
    yield "Course bids, 26 agents in one piece", bids, "", ""
    refusal = command(*instances.citations().save(folder, "citations"), status=3)
    require("--rule sampled" in refusal.result, "the refusal names no way out")
    yield "The citations, exact: refused", refusal, "", ""


def counting(folder: Path) -> Rows:
    for flags in ([], ["--reduction", "single-query"]):
        board = command("count", "grid:8x8", "--json", *flags)
        require(json.loads(board.result)["perfect_matchings"] == 12_988_816, "the chessboard")
        yield f"`{' '.join(['count grid:8x8', *flags])}`", board, "", ""
    for disguised, label in (
        (False, "Its S(G) at k = 31, by `solve --agent`"),
        (True, "The same, renamed, shuffled and rescaled"),
    ):
        arguments = instances.chessboard(disguised).save(folder, "board")
        yield label, command(*arguments, "--agent", "alpha"), "", ""


def compiling(folder: Path) -> Rows:
    arguments, cache = instances.dense(18).save(folder, "dense"), str(folder / "cache")
    for label in ("18 × 24, whole command, first run: compiles", "The same, second run"):
        yield label, command(*arguments, NUMBA_CACHE_DIR=cache), "", ""


def checking(_: Path) -> Rows:
    yield (
        "`check truthfulness` of `entry_fee`",
        command("check", "truthfulness", "--rule", ENTRY_FEE),
        "",
        "",
    )
    yield (
        "`check` of `entry_fee`, all nine",
        command("check", "--rule", ENTRY_FEE, status=1),
        "",
        "",
    )
    for words in ("check --agents 3 --goods 3 --values=-1,0,1,2", "prove --agents 3 --goods 3"):
        yield f"`{words}`", command(*words.split()), "", ""


BENCHMARKS: list[Callable[[Path], Rows]] = [
    exact,
    sampling,
    assessment,
    limits,
    counting,
    compiling,
    checking,
]


def main(names: list[str]) -> None:
    known = {benchmark.__name__: benchmark for benchmark in BENCHMARKS}
    if not set(names) <= known.keys():
        raise SystemExit(f"The benchmarks are: {', '.join(known)}.")
    data = "real data" if instances.DATA.is_dir() else "generated stand-ins for the real data"
    print(
        f"{work.cores()} cores, {data}.\n\n| Work | fairalloc | Peer | Ratio |\n|---|---|---|---|"
    )
    with tempfile.TemporaryDirectory() as folder:
        for name in names or known:
            for row in known[name](Path(folder)):
                print("|", " | ".join(map(str, row)), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
