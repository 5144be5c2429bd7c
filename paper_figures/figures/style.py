"""One style, in black and greys: discs are agents, and squares are goods."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

Point = tuple[float, float]

INK, GREY, PALE = "black", "0.55", "0.88"
STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "savefig.bbox": "tight",
    "savefig.pad_inches": 0.1,
    "svg.hashsalt": "fairalloc",
    "pdf.fonttype": 42,
}


def panels(rows: int, columns: int, width: float, height: float) -> tuple[Figure, list[Axes]]:
    """A figure of blank panels, sized in inches."""
    figure = Figure((width, height), layout="constrained")
    axes = [figure.add_subplot(rows, columns, at + 1) for at in range(rows * columns)]
    for panel in axes:
        panel.set_axis_off()
    return figure, axes


def shape(
    panel: Axes, at: Point, label: str, marker: str, size: float = 20, fill: str = "white"
) -> None:
    look: dict[str, Any] = {"markersize": size, "markerfacecolor": fill, "markeredgecolor": INK}
    panel.plot(*at, marker=marker, markeredgewidth=0.8, clip_on=False, zorder=3, **look)
    panel.text(*at, label, ha="center", va="center_baseline", zorder=4)


def link(panel: Axes, start: Point, stop: Point, bold: bool = False, dashed: bool = False) -> None:
    panel.plot(
        *zip(start, stop, strict=True),
        color=INK if bold else GREY,
        linewidth=1.8 if bold else 0.7,
        linestyle=(0, (2, 2)) if dashed else "-",
        zorder=2 if bold else 1,
    )


def subscripted(name: str) -> str:
    return f"${name[0]}_{{{name[1:]}}}$"
