"""Pictures of a result. They match those of the R package, and read well in grey."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .._analysis import Analysis
from .._bridge import Json
from .._errors import InputError
from .._result import Result
from ._checks import balance, overlap, profile, tuning
from ._estimates import confounding, estimates
from ._fonts import add_fallbacks, without_glyph_warnings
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
    ax = _draw(result, kind, ax, strength)
    add_fallbacks(ax.figure)
    return ax


def _draw(result: Result, kind: str, ax: Axes | None, strength: Json) -> Axes:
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


def save(result: Result, kind: str, unadjusted: Json | None, path: Path) -> set[str]:
    """Writes a PNG file from a figure that pyplot does not know of, and so never shows.

    Returns the letters that no font has.
    """
    height = _size(result, kind)[1]
    # A smaller figure has larger text, which a phone needs.
    size = (6, height * 0.875 if kind != "balance" and "dose" in result.table else height)
    figure = Figure(size, dpi=175, layout="constrained")
    if unadjusted is not None:
        estimates(result, figure.subplots(), unadjusted=unadjusted)
    else:
        _draw(result, kind, figure.subplots(), {})
    lacking = add_fallbacks(figure)
    # savefig would go through the whole drawing once more, only to lay it out.
    canvas: Any = FigureCanvasAgg(figure)
    with without_glyph_warnings():
        canvas.print_png(path, pil_kwargs={"compress_level": 4})
    return lacking


class _ShownOnce(Figure):
    """A notebook shows a cell's value, and then every figure that pyplot still holds."""

    def _repr_mimebundle_(self, **_: object) -> None:
        if "inline" in plt.get_backend():
            plt.close(self)


def overview(analysis: Analysis) -> Figure:
    figure = plt.figure(figsize=(11, 8), layout="constrained", FigureClass=_ShownOnce)
    panels = figure.subplot_mosaic([["effect", "effect"], ["curve", "overlap"]])
    estimates(analysis.effect, panels["effect"], caption=False)
    estimates(analysis.curve, panels["curve"], unadjusted=analysis._reply.get("unadjusted"))
    overlap(analysis._results.get("first_effect", analysis.effect), panels["overlap"])
    add_fallbacks(figure)
    return figure


def _size(result: Result, kind: str) -> tuple[float, float]:
    """A trend has a line for each group, and the balance one for each covariate."""
    if "dose" not in result.table:
        return _SIZE[0], 1.3 + 0.35 * len(result.table)
    header = getattr(result.nuisances, "_header", {})
    if kind != "balance" or not header:
        return _SIZE
    return _SIZE[0], 1.6 + 0.2 * min(max(len(header["covariates"]), 4), 50)


def _trend(result: Result, kind: str, ax: Axes | None) -> Axes:
    if kind != "curve":
        raise InputError(f"A trend has no doses, and so no plot {kind!r}. Leave out `kind`.")
    if ax is None:
        ax = plt.subplots(figsize=_size(result, kind), layout="constrained")[1]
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
