"""Work on other processes and on a Dask cluster."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, closing, suppress

import numpy as np
import psutil
import pytest

import fairalloc
import reductions
import verification
from fairalloc import work
from fairalloc.cli.terminal import TerminalObserver

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these tests send POSIX signals")

DENSE = np.random.default_rng(0).integers(1, 100, (27, 25))


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return found


def everything(workers):
    return (
        fairalloc.solve(DENSE[:21], 1, workers=workers),
        fairalloc.solve(DENSE, 2, rule="sampled-balanced", samples=20_000, workers=workers),
        reductions.run_reduction(reductions.named_graph("heawood"), workers=workers),
        verification.check("fairness", lambda s, *_: dict.fromkeys(s.agents, 0), workers=workers),
    )


def test_local_workers_change_no_result_and_are_gone_afterwards(monkeypatch):
    monkeypatch.setattr(work, "WORTH_A_POOL", 0)
    assert everything(2) == everything(1)
    assert not [p for p in psutil.Process().children() if "popen_loky" in " ".join(p.cmdline())]


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers, started as users start them, and bound to this machine."""
    pytest.importorskip("distributed")
    file = tmp_path / "scheduler.json"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *map(str, arguments), *local]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", 0, "--scheduler-file", file)
        address = json.loads(wait_for(lambda: file.exists() and file.read_text()))["address"]
        alone = ["--no-nanny", "--nthreads", 1, "--local-directory", tmp_path]
        yield address, [start("worker", address, *alone) for _ in range(2)]


def test_a_cluster_gives_the_same_result_though_a_worker_is_killed(cluster, run):
    address, workers = cluster

    class Saboteur(work.Observer):
        def progress(self, label, done, total):
            if done == 2 and total > 8:
                workers[0].kill()

    options = {"rule": "sampled", "samples": 200_000}
    with work.cluster(address) as executor:
        executor._client.wait_for_workers(2, timeout=90)
        with work.using(observer=Saboteur()):
            found = fairalloc.solve(DENSE, 2, workers=executor, **options)
        assert workers[0].wait(10) == -signal.SIGKILL
        assert everything(executor) == everything(1)
    assert found == fairalloc.solve(DENSE, 2, **options)
    rule = {"free.py": "def rule(scenario, *rest):\n    return dict.fromkeys(scenario.agents, 0)"}
    command = "check fairness --rule free.py:rule --json"
    assert run(command, "--scheduler", address, files=rule).json == run(command).json


def test_ctrl_c_ends_the_command_and_its_workers(tmp_path):
    rows = [f"a{a},g{g},{value}" for (a, g), value in np.ndenumerate(DENSE)]
    (tmp_path / "v.csv").write_text("\n".join(rows))
    options = ["--rule", "sampled", "--samples", "100000000", "--workers", "2"]
    command = [sys.executable, "-m", "fairalloc", "solve", tmp_path / "v.csv", *options]
    # When the tests run as a background job they ignore SIGINT, and a child would inherit that.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = psutil.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True)
    signal.signal(signal.SIGINT, usual)
    try:
        wait_for(lambda: sum(child.cpu_times().user > 2 for child in process.children()) == 2)
        children = process.children(recursive=True)
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does, to the group started above
        errors = process.communicate(timeout=30)[1]
        wait_for(lambda: not any(map(is_alive, children)))
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    assert (process.returncode, "Traceback" in errors) == (130, False)


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.mark.parametrize("terminal", [False, True])
def test_progress_shows_on_a_terminal_only(capsys, monkeypatch, terminal):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    with closing(TerminalObserver()) as observer:
        observer.progress("Counting sheep", 0, 3)
        time.sleep(0.6)
        observer.progress("Counting sheep", 1, 3)
    assert ("Counting sheep" in capsys.readouterr().err) == terminal
