"""The pictures that say whom a result describes, and how its settings were chosen."""

from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .._result import Result
from . import _style
from ._style import COLOURS, INK, MARKERS, MUTED, PALE, DoseAxis

_PROFILED, _BALANCED = 6, 50
_DASHES = ("-", "--", ":", "-.")
# The share of subjects at each end whose doses may fall off the overlap plot.
_WILD = 0.005
_CRITERIA = {"risk": "estimated risk (least is chosen)", "entropy": "mean entropy (0.05 is chosen)"}
_OF_SPLINE = {"risk": "log likelihood below the best"}


def overlap(result: Result, ax: Axes) -> None:
    points, table = _style.placed(result._follow_up("overlap")), _style.placed(result._payload)
    table = table.drop_duplicates("dose").sort_values("dose").dropna(subset="threshold")
    joined = points["dose"][~DoseAxis(result).apart(points["dose"])]
    ends = joined.quantile([_WILD, 1 - _WILD]).dropna()
    doses = DoseAxis(result, [*ends, *points["dose"].drop(joined.index).unique()])
    apart, alone = doses.apart(points["dose"]), doses.apart(table["dose"])
    # The golden ratio spreads subjects evenly across their level, with no random state.
    jitter = apart * (np.arange(len(points)) * 0.618034 % 1 - 0.5) * 0.06
    x, density = doses.place(points["dose"], jitter), points["density"]
    limit = points["dose"].map(table[alone].set_index("dose")["threshold"])
    if not alone.all():
        along = np.interp(points["dose"], table["dose"][~alone], table["threshold"][~alone])
        limit = limit.where(apart, along)
    floor = max(min(density.min(), table["threshold"].min() / 2), density.median() / 1e4, 1e-300)
    for label, rows, colour in (
        ("retained", ~(density < limit), 0),
        ("trimmed", density < limit, 1),
    ):
        if rows.any():
            style: Any = {"color": COLOURS[colour], "alpha": 0.35 + 0.5 * colour, "label": label}
            ax.plot(x[rows], density[rows].clip(lower=floor), ".", markersize=4, mew=0, **style)
    if len(table):
        level, threshold = doses.place(table["dose"]), table["threshold"].to_numpy()
        ax.plot(level[~alone], threshold[~alone], ".-", color=INK, markersize=2, label="threshold")
        ax.plot(level[alone], threshold[alone], "_", color=INK, markersize=30, mew=1.5)
    ax.set_yscale("log")
    ticks = _style.log_ticks(*ax.get_ylim())
    ax.set_yticks(ticks, _style.tick_labels(ticks))
    ax.yaxis.set_ticks([], minor=True)
    doses.draw(ax)
    kind = "probability of" if doses.discrete else "density at"
    _style.finish(ax, f"{kind} the dose received (log scale)")


def _by_covariate(result: Result, operation: str) -> pd.DataFrame:
    """With the covariates as they are shown. Two may share a label, and must stay apart."""
    reply = result._follow_up(operation)
    table = _style.placed(reply)
    shown = pd.Series(dict(zip(table["covariate"], reply["shown"], strict=True))).astype(str)
    earlier = shown.groupby(shown).cumcount()
    shown = shown.where(earlier == 0, shown + " " + earlier.astype(str))
    return table.assign(covariate=table["covariate"].map(shown))


def profile(result: Result, ax: Axes) -> None:
    table, doses = _by_covariate(result, "profile"), DoseAxis(result)
    shifts = table["retained_difference"].abs().groupby(table["covariate"]).max()
    ax.axhline(0, color=MUTED, linestyle="--", linewidth=0.8)
    dashes = dict(zip(table["group"].unique(), cycle(_DASHES))) if "group" in table else {}
    names = list(shifts.nlargest(_PROFILED).index)
    for name, short, colour, marker in zip(
        names, _style.told_apart(names, 28), COLOURS, MARKERS, strict=False
    ):
        for place, (group, rows, _, _) in enumerate(
            _style.by_group(table[table["covariate"] == name])
        ):
            x, y = doses.place(rows["dose"]), rows["retained_difference"].to_numpy()
            apart = doses.apart(rows["dose"])
            style: Any = {"color": colour, "marker": marker, "markersize": 4, "linewidth": 1}
            label = None if place else _style.entry(short)
            ax.plot(x[~apart], y[~apart], label=label, linestyle=dashes.get(group, "-"), **style)
            ax.plot(x[apart], y[apart], linestyle="", **style)
    for group, dash in dashes.items() if not doses.discrete else ():
        ax.plot([], [], color=MUTED, linestyle=dash, linewidth=1, label=_style.entry(group))
    doses.draw(ax)
    everyone = "each group" if "group" in table else "everyone"
    _style.finish(ax, f"retained minus {everyone}, in standard deviations")


def balance(result: Result, ax: Axes) -> None:
    """Each covariate's range over the doses that are ok, with the worst at the top."""
    table = _by_covariate(result, "balance")
    ok = np.resize(np.array(result._payload["table"]["status"]) == "ok", len(table))
    table = table[ok] if ok.any() else table
    worst = table["difference_before"].abs().groupby(table["covariate"]).max().fillna(0)
    names = list(worst.nlargest(_BALANCED).index[::-1])
    table = table[table["covariate"].isin(names)]
    for when, colour, shift in (("before", PALE, 0.18), ("after", COLOURS[0], -0.18)):
        y, values = table["covariate"].map(names.index) + shift, table[f"difference_{when}"]
        ends = values.groupby(y).agg(["min", "max"])
        ax.hlines(ends.index, ends["min"], ends["max"], color=colour, linewidth=1.2)
        ax.plot(values, y, ".", color=colour, markersize=5, label=f"{when} weighting")
    for place, style in ((-0.1, ":"), (0, "-"), (0.1, ":")):
        ax.axvline(place, color=MUTED, linestyle=style, linewidth=0.7)
    labels = [_style.literal(name, 32, 1) for name in _style.told_apart(names, 32)]
    ax.set_yticks(range(len(names)), labels, size="small")
    ax.set_ylim(-0.7, len(names) - 0.3)
    ax.set_xlabel("difference at each dose, in standard deviations")
    _style.finish(ax, f"the {len(names)} least balanced" if len(worst) > len(names) else "")


def tuning(path: pd.DataFrame, ax: Axes, spline: bool) -> None:
    name, criterion = path.columns[:2]
    chosen = path[path["chosen"]]
    ax.plot(path[name], path[criterion], ".-", color=INK)
    label = f"chosen: {chosen[name].item():.3g}"
    ax.plot(chosen[name], chosen[criterion], "o", color=INK, mfc="white", markersize=8, label=label)
    ax.set(xscale="log", xlabel=f"{name} (log scale)")
    ticks = _style.log_ticks(*ax.get_xlim())
    ax.set_xticks(ticks, _style.tick_labels(ticks))
    ax.minorticks_off()
    ax.ticklabel_format(axis="y", useOffset=False)
    _style.finish(ax, (_CRITERIA | _OF_SPLINE if spline else _CRITERIA)[criterion])
