"""Pictures of a result. They match those of the R package, and read well in grey."""

from itertools import cycle
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ._bridge import Json
from ._errors import InputError
from ._result import Result, to_frame

_INK, _INTERVAL, _BAND, _MUTED = "#16324f", "#9db8d2", "#dde7f0", "#707070"
_PROFILED = 6


def plot(result: Result, kind: str, ax: Axes | None) -> Axes:
    kinds = {"curve": _curve, "effect": _curve, "overlap": _overlap, "profile": _profile}
    if kind == "tuning":
        return _tuning(result, ax)
    if kind not in kinds:
        raise InputError(
            f"`kind` is {kind!r}, but must be 'curve', 'effect', 'overlap', 'profile' or 'tuning'."
        )
    ax = kinds[kind](result, ax)
    about = result._payload["about"]
    ax.set_xlabel(_literal(about["treatment_name"]))
    if about["treatment_type"] == "discrete":
        labels = about["levels"] or [f"{level:g}" for level in about["grid"]]
        ax.set_xticks(about["grid"], [_literal(label) for label in labels])
        ax.set_xmargin(0.15)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False)
    return ax


def _literal(text: str) -> str:
    """Keeps matplotlib from reading the user's text as mathematics."""
    return text.replace("$", r"\$")


def _styled(ax: Axes | None) -> Axes:
    if ax is None:
        ax = plt.subplots(figsize=(7, 4.5), layout="constrained")[1]
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _by_dose(reply: Json) -> pd.DataFrame:
    """Doses as grid values, which place labelled levels too."""
    return to_frame(reply, labelled=False).sort_values("dose", kind="stable")


def _curve(result: Result, ax: Axes | None) -> Axes:
    ax = _styled(ax)
    about, table = result._payload["about"], _by_dose(result._payload)
    dose = table["dose"]
    apart = about["treatment_type"] == "discrete" or len(table) == 1
    level = f"{100 * result.settings['level']:g}%"
    for name, label, colour in (("band", "band", _BAND), ("conf", "interval", _INTERVAL)):
        low, high = table[f"{name}_low"], table[f"{name}_high"]
        if low.notna().any() and apart:
            ax.vlines(dose, low, high, color=colour, linewidth=9, label=f"{level} {label}")
        elif low.notna().any():
            ax.fill_between(dose, low, high, color=colour, linewidth=0, label=f"{level} {label}")
    ax.plot(dose, table["estimate"], "o" if apart else "o-", color=_INK, markersize=3.5)
    flagged = table[(table["status"] != "ok") & table["estimate"].notna()]
    for (status, rows), marker in zip(flagged.groupby("status"), cycle("osD"), strict=False):
        ax.plot(rows["dose"], rows["estimate"], marker, color=_INK, mfc="white", label=status)
    label = about["outcome_name"]
    if "reference" in table:
        reference = result.settings["reference"]
        shown = reference if isinstance(reference, str) else f"{reference:.4g}"
        label = f"change in {label} from {about['treatment_name']} = {shown}"
        ax.axhline(0, color=_MUTED, linestyle="--", linewidth=0.8)
    ax.set_ylabel(_literal(label))
    _retained_beneath(ax, table)
    return ax


def _retained_beneath(ax: Axes, table: pd.DataFrame) -> None:
    """Bars in a strip under the estimates, on a scale of their own at the right."""
    low, high = ax.get_ylim()
    height = 0.18 * (high - low)
    floor = low - 1.3 * height
    tops = floor + height * table["retained"].clip(0, 1.2)
    ax.vlines(table["dose"], floor, tops, color=_MUTED, linewidth=3)
    ax.axhline(floor + height, color=_MUTED, linestyle=":", linewidth=0.6)
    ax.set_yticks(
        [t for t in MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high) if t >= low]
    )
    ax.set_ylim(floor, high)
    right = ax.secondary_yaxis("right")
    right.set_yticks([floor, floor + height], ["0%", "100%\nretained"])
    right.spines["right"].set_visible(False)


def _overlap(result: Result, ax: Axes | None) -> Axes:
    points, table = result._follow_up("overlap")["table"], _by_dose(result._payload)
    ax = _styled(ax)
    ax.plot(points["dose"], points["density"], ".", color=_INTERVAL, markersize=3)
    if table["threshold"].notna().any():
        ax.plot(table["dose"], table["threshold"], ".-", color=_INK, label="threshold")
    ax.set_ylabel("density at the subject's own dose")
    return ax


def _profile(result: Result, ax: Axes | None) -> Axes:
    profile = _by_dose(result._follow_up("profile"))
    ax = _styled(ax)
    shifts = profile["retained_difference"].abs().groupby(profile["covariate"]).max()
    ax.axhline(0, color=_MUTED, linestyle="--", linewidth=0.8)
    for name, marker in zip(shifts.nlargest(_PROFILED).index, cycle("o^sDvx"), strict=False):
        rows = profile[profile["covariate"] == name]
        # The space keeps a name that begins with an underscore in the legend.
        style: dict[str, Any] = {"label": " " + _literal(name), "color": _INK, "mfc": "white"}
        ax.plot(rows["dose"], rows["retained_difference"], marker=marker, lw=0.7, ms=5, **style)
    ax.set_ylabel("retained less everyone, in standard deviations")
    return ax


def _tuning(result: Result, ax: Axes | None) -> Axes:
    paths = result.tuning
    if not paths:
        raise InputError("Nothing was tuned for this result. Give 'auto' or several candidates.")
    if ax is None:
        panels = plt.subplots(1, len(paths), figsize=(7, 4.5), layout="constrained")[1]
    else:
        panels = [ax] if len(paths) == 1 else [ax, ax.inset_axes((0.15, 0.6, 0.35, 0.35))]
    axes: list[Axes] = list(np.ravel(panels))
    for panel, (name, path) in zip(axes, paths.items(), strict=True):
        criterion, chosen = path.columns[1], path[path["chosen"]]
        _styled(panel).plot(path[name], path[criterion], ".-", color=_INK)
        panel.plot(chosen[name], chosen[criterion], "o", color=_INK, mfc="white", markersize=8)
        panel.set(xscale="log", xlabel=name, ylabel=criterion)
        ticks = np.geomspace(path[name].min(), path[name].max(), 4)
        panel.set_xticks(ticks, [f"{tick:.2g}" for tick in ticks])
        panel.minorticks_off()
    return axes[0]
