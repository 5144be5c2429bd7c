"""The figures. Each is a function from nothing to a drawing, and its docstring is its caption."""

import inspect
import io
from collections.abc import Callable
from typing import NamedTuple

from matplotlib import style as styles
from matplotlib.figure import Figure

from fairalloc import work
from paper_figures.figures import example, graphs, measurements, traces
from paper_figures.figures.style import STYLE

FIGURES: dict[str, Callable[[], Figure]] = {
    "figure-1": example.running_example,
    "figure-2": example.cheating_under_proj,
    "figure-3": example.cheating_under_owner,
    "figure-4": example.clones_and_update_graph,
    "figure-5": traces.exact_rule,
    "figure-6": traces.sampled_rule,
    "gadget": graphs.gadget,
    "twins": graphs.twin_graphs,
    "sampling-error": measurements.sampling_error,
    "engine-work": measurements.engine_work,
}


class Drawn(NamedTuple):
    name: str
    caption: str
    files: dict[str, bytes]  # by suffix; none if a broken library got in the way


def draw_all() -> list[Drawn]:
    return list(work.run(_draw, zip(FIGURES), "Figures", 2 * len(FIGURES)))


def _draw(name: str) -> Drawn:
    """Neither file holds a date, so that each run gives the same bytes."""
    files = {}
    with styles.context(["default", STYLE]):
        try:
            figure = FIGURES[name]()
        except ArithmeticError as error:
            return Drawn(name, f"{name} was not drawn: {error}", {})
        for suffix, metadata in (("pdf", {"CreationDate": None}), ("svg", {"Date": None})):
            figure.savefig(buffer := io.BytesIO(), format=suffix, metadata=metadata)
            files[suffix] = buffer.getvalue()
    return Drawn(name, " ".join((inspect.getdoc(FIGURES[name]) or name).split()), files)
