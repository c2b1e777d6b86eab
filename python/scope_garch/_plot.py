"""The map on matplotlib Axes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.patheffects import withStroke

from ._options import Options

# As on the page.
OUTLINE = "#3076f0"
MARKERS = {"QMLE": "o", "t estimate": "D"}


def draw(found: dict[str, Any], options: Options, is_doubted: bool, ax: Axes | None, colorbar: bool) -> Axes:
    """`found` is the library's map."""
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(layout="constrained")[1]
    image = _draw_ranks(ax, found, options.m)
    name = f"{100 * (1 - options.r / options.m):g} % region"
    outline = _draw_outline(ax, found["outline"], name + (", in doubt: a check fails" if is_doubted else ""))
    if found["edge"]:
        _cut_off_at_edge(ax, found, [image, outline])
    if line := found["stationarity_line"]:
        ax.plot(*np.transpose(line), color="grey", linewidth=0.8, linestyle=":", label="Persistence 1")
    for label, (alpha, beta) in found["marks"]:
        ax.plot(alpha, beta, MARKERS[label], color="white", markeredgecolor="black", label=label)

    left, right, bottom, top = found["window"]
    ax.set(xlim=(left, right), ylim=(bottom, top), xlabel=found["axes"][0], ylabel=found["axes"][1])
    ax.legend(loc="best", fontsize="small")
    if colorbar:
        bar = ax.figure.colorbar(image, ax=ax, label=f"Rank of {options.m}")
        bar.ax.axhline(options.m - options.r + 0.5, color="black", linewidth=1.5)
    return ax


def _draw_ranks(ax: Axes, found: dict[str, Any], m: int) -> AxesImage:
    return ax.imshow(
        np.ma.masked_equal(found["ranks"], 0),
        cmap=ListedColormap(np.array(found["colours"]) / 255),
        vmin=0.5,
        vmax=m + 0.5,
        origin="lower",
        extent=found["window"],
        aspect="auto",
        interpolation="nearest",
    )


def _draw_outline(ax: Axes, paths: list[list[tuple[float, float]]], name: str) -> Line2D:
    # A NaN lifts the pen between two paths.
    points = np.array([point for path in paths for point in [*path, (np.nan, np.nan)]]).reshape(-1, 2)
    halo = withStroke(linewidth=3.5, foreground="white")
    label = name if paths else f"No {name}"
    return ax.plot(points[:, 0], points[:, 1], color=OUTLINE, linewidth=1.8, path_effects=[halo], label=label)[0]


def _cut_off_at_edge(ax: Axes, found: dict[str, Any], artists: list[AxesImage | Line2D]) -> None:
    """The ranks run a little past the curve at which the model ends."""
    left, right, bottom, top = found["window"]
    edge = np.array(found["edge"])
    ax.plot(edge[:, 0], edge[:, 1], color="grey", linewidth=0.8)
    within = np.vstack([np.clip(edge, (left, bottom), (right, top)), (right, bottom), (left, bottom)])
    for artist in artists:
        artist.set_clip_path(Polygon(within, transform=ax.transData))
