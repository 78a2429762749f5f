"""Pictures of a result. They match those of the R package, and read well in grey."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .._bridge import Json
from .._errors import InputError
from .._result import Result
from ._checks import balance, overlap, profile, tuning
from ._estimates import confounding, estimates
from ._trend import trend

_SIZE = (7.0, 4.8)
_KINDS: dict[str, Callable[..., None]] = {
    "curve": estimates,
    "effect": estimates,
    "slope": estimates,
    "overlap": overlap,
    "profile": profile,
    "balance": balance,
    "confounding": confounding,
}


def plot(result: Result, kind: str, ax: Axes | None, strength: Json) -> Axes:
    if kind != "tuning" and kind not in _KINDS:
        choices = ", ".join(map(repr, _KINDS))
        raise InputError(f"`kind` is {kind!r}, but must be {choices} or 'tuning'.")
    if strength and kind != "confounding":
        raise InputError(f"`{next(iter(strength))}` is no argument of the plot {kind!r}.")
    if "dose" not in result.table:
        return _trend(result, kind, ax)
    if kind == "tuning":
        return _tuning(result, ax)
    if ax is not None:
        _KINDS[kind](result, ax, **strength)
        return ax
    figure, ax = plt.subplots(figsize=_size(result, kind), layout="constrained")
    try:
        _KINDS[kind](result, ax, **strength)
    except BaseException:
        plt.close(figure)
        raise
    return ax


def save(result: Result, kind: str, path: Path) -> None:
    """Writes a PNG file from a figure that pyplot does not know of, and so never shows."""
    figure = Figure(_size(result, kind), dpi=150, layout="constrained")
    _KINDS[kind](result, figure.subplots())
    # savefig would go through the whole drawing once more, only to lay it out.
    canvas: Any = FigureCanvasAgg(figure)
    canvas.print_png(path, pil_kwargs={"compress_level": 4})


def overview(effect: Result, curve: Result, examined: Result) -> Figure:
    figure = plt.figure(figsize=(11, 8), layout="constrained")
    panels = figure.subplot_mosaic([["effect", "effect"], ["curve", "overlap"]])
    estimates(effect, panels["effect"], caption=False)
    estimates(curve, panels["curve"])
    overlap(examined, panels["overlap"])
    return figure


def _size(result: Result, kind: str) -> tuple[float, float]:
    """The balance plot has a line for each covariate."""
    header = getattr(result.nuisances, "_header", {})
    if kind != "balance" or not header:
        return _SIZE
    return _SIZE[0], 1.6 + 0.2 * min(max(len(header["covariates"]), 4), 50)


def _trend(result: Result, kind: str, ax: Axes | None) -> Axes:
    if kind != "curve":
        raise InputError(f"A trend has no doses, and so no plot {kind!r}. Leave out `kind`.")
    if ax is None:
        size = (_SIZE[0], 1.3 + 0.35 * len(result.table))
        ax = plt.subplots(figsize=size, layout="constrained")[1]
    trend(result, ax)
    return ax


def _tuning(result: Result, ax: Axes | None) -> Axes:
    paths = result.tuning
    if not paths:
        raise InputError("Nothing was tuned for this result. Give 'auto' or several candidates.")
    panels: Any = [ax]
    if ax is None:
        panels = plt.subplots(1, len(paths), figsize=_SIZE, layout="constrained")[1]
    elif len(paths) > 1:
        panels = [ax, ax.inset_axes((0.15, 0.6, 0.35, 0.35))]
    axes: list[Axes] = list(np.ravel(panels))
    for panel, path in zip(axes, paths.values(), strict=True):
        tuning(path, panel, result.settings.get("smoother") == "spline")
    return axes[0]
