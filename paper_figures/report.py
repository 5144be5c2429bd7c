"""The report: one HTML file with everything in it."""

import json
import platform
import subprocess
from base64 import b64encode
from importlib.metadata import distribution, version
from pathlib import Path

from paper_figures.figures import Drawn
from paper_figures.reproduction import SEED, Reproduction
from reductions.lesson.page import environment
from verification import Counterexample
from verification.claims.registry import CLAIMS
from verification.properties import PROPERTIES

LIBRARIES = ("fairalloc", "sympy", "networkx", "numpy", "scipy", "numba", "z3-solver", "matplotlib")


def render_report(found: Reproduction, figures: list[Drawn], seconds: float) -> str:
    jinja = environment(__package__)
    jinja.filters["base64"] = lambda data: b64encode(data).decode()
    jinja.filters["domain_flags"] = _domain_flags
    return jinja.get_template("report.html").render(
        found=found,
        claims=CLAIMS,
        properties=PROPERTIES,
        figures=figures,
        versions={"Python": platform.python_version()}
        | {name: version(name) for name in LIBRARIES},
        seed=SEED,
        commit=_commit(),
        seconds=round(seconds),
    )


def _domain_flags(found: Counterexample) -> str:
    """The options of the least domain that holds this counterexample."""
    vectors = (found.true, found.declared, found.other_declared or {})
    values = sorted({value for w in vectors for row in w.values() for value in row.values()})
    return (
        f"--agents {len(found.true)} --goods {max(map(len, found.true.values()))} "
        f"--values={','.join(map(str, values))} --max-capacity {max(found.capacities.values())}"
    )


def _commit() -> str:
    """Of the code that is running, and not of whatever folder it was started in."""
    root = Path(__file__).parent.parent
    if (root / ".git").exists():
        command = ["git", "describe", "--always", "--abbrev=40", "--dirty=, with local changes"]
        try:
            return subprocess.run(
                command, cwd=root, capture_output=True, text=True, check=True
            ).stdout.strip()
        except (OSError, subprocess.CalledProcessError):
            return "unknown"
    origin = json.loads(distribution("fairalloc").read_text("direct_url.json") or "{}")
    return str(origin.get("vcs_info", {}).get("commit_id", "unknown: not installed from git"))
