"""The estimates against the dose, with their intervals or with their bounds."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .._bridge import Json
from .._checks import bounds_of
from .._nuisances import Nuisances
from .._result import Result
from .._scratch import Floats
from . import _style
from ._style import MUTED, PALE, DoseAxis

# The shares of the height that the doses and the share retained take, beneath the estimates.
_STRIP, _SPACE = 0.11, 0.035
_BINS = 40
# With more values than this on the axis, tied doses are binned like any others.
_MAX_BARS = 100


def estimates(
    result: Result, ax: Axes, caption: bool = True, unadjusted: Json | None = None
) -> None:
    """`unadjusted` is a table from the engine, with the same rows as a curve's."""
    table, doses = _style.placed(result._payload), DoseAxis(result)
    level = f"{100 * result.settings['level']:g}%"
    ranges = {"band": f"{level} band", "conf": f"{level} interval"}
    _draw(ax, doses, table, ranges)
    if unadjusted is not None:
        table["unadjusted"] = _style.placed(unadjusted)["estimate"]
        _unadjusted(ax, doses, table)
    strips = 2 if isinstance(result.nuisances, Nuisances) else 1
    _value_axis(ax, result, table, "band", strips * (_STRIP + _SPACE))
    doses.draw(ax)
    labels = _retained(ax, doses, table, (strips - 1) * (_STRIP + _SPACE))
    if isinstance(result.nuisances, Nuisances):
        _received(ax, doses, result.nuisances, result._payload["about"].get("fewest", 0))
        labels[_STRIP / 3] = "doses"
    for height, label in labels.items():
        ax.text(1.01, height, label, transform=ax.transAxes, va="center", color=MUTED, size="small")
    if caption:
        _follow_up(ax, result)
    _style.finish(ax, _style.value_label(result))


def _unadjusted(ax: Axes, doses: DoseAxis, table: pd.DataFrame) -> None:
    """A broken line, or a cross for each dose that is apart."""
    for place, (group, rows, colour, _) in enumerate(_style.by_group(table)):
        apart = doses.apart(rows["dose"]) | ((~doses.apart(rows["dose"])).sum() == 1)
        colour = _style.COLOURS[1] if group is None else colour
        for own, style, named in ((~apart, "--", not apart.all()), (apart, "x", apart.all())):
            label = "unadjusted" if named and place == 0 else None
            ax.plot(rows["x"][own], rows["unadjusted"][own], style, color=colour, label=label)


def _overall(result: Result) -> list[float]:
    """For the curve of a time to an event, everyone's unadjusted figure."""
    about = result._payload["about"]
    shown = "follow_up" in about and "p_value" not in result._payload["table"]
    return list(about["follow_up"]["overall"]) if shown else []


def _follow_up(ax: Axes, result: Result) -> None:
    """That figure as a line, and the counts of a time to an event as a caption."""
    facts = result._payload["about"].get("follow_up")
    for height in _overall(result):
        label = f"overall {facts['estimator']}"
        ax.axhline(height, color=MUTED, linestyle=":", linewidth=0.8, label=label)
    if facts:
        caption = _style.literal(facts["caption"], 90, 4)
        place: Any = {"xycoords": ("axes fraction", ax.xaxis.label), "textcoords": "offset points"}
        ax.annotate(caption, (0, 0), (0, -6), va="top", color=MUTED, size="x-small", **place)


def confounding(result: Result, ax: Axes, **strength: Any) -> None:
    table, doses = _style.placed(bounds_of(result, **strength)), DoseAxis(result)
    table["status"] = result._payload["table"]["status"]
    level = f"{100 * result.settings['level']:g}%"
    _draw(ax, doses, table, {"conf": f"their {level} limits", "bound": "bounds"})
    _value_axis(ax, result, table, "conf", 0.0)
    doses.draw(ax)
    _style.finish(ax, _style.value_label(result))


def _draw(ax: Axes, doses: DoseAxis, table: pd.DataFrame, ranges: dict[str, str]) -> None:
    """`ranges` gives the prefix and the label of the wider range, and then of the narrower."""
    groups = list(_style.by_group(table))
    for place, (label, rows, colour, marker) in enumerate(groups):
        apart = doses.apart(rows["dose"]) | ((~doses.apart(rows["dose"])).sum() == 1)
        step = min(0.025, (0.25 if doses.discrete else 0.06) / len(groups))
        x = doses.place(rows["dose"], apart * step * (place - (len(groups) - 1) / 2))
        for (prefix, name), alpha in zip(ranges.items(), (0.12, 0.28), strict=True):
            low, high = (rows[f"{prefix}_{end}"].to_numpy() for end in ("low", "high"))
            style: Any = {"color": colour, "alpha": alpha / min(len(groups), 2) ** 0.5}
            if np.isnan(low).all():
                continue
            if apart.any():
                ax.vlines(x[apart], low[apart], high[apart], linewidth=8, **style)
            ax.fill_between(x[~apart], low[~apart], high[~apart], linewidth=0, **style)
            if place == 0:
                key = style | {"color": colour if label is None else MUTED}
                ax.fill_between([], [], [], linewidth=0, label=name, **key)
        y = rows["estimate"].to_numpy()
        line: Any = {"color": colour, "marker": marker, "markersize": 3.5}
        ax.plot(x[~apart], y[~apart], label=label and _style.entry(label), **line)
        ax.plot(x[apart], y[apart], linestyle="", **line | {"markersize": 5})
        table.loc[rows.index, "x"] = x
    flagged = table[(table["status"] != "ok") & table["estimate"].notna()]
    for (status, rows), marker in zip(flagged.groupby("status"), "osD", strict=False):
        ax.plot(rows["x"], rows["estimate"], marker, color=_style.INK, mfc="white", label=status)


def _value_axis(ax: Axes, result: Result, table: pd.DataFrame, wide: str, beneath: float) -> None:
    """It spans the rows that are ok, unless they are few, and cuts off any range far too wide."""
    ratio = result._payload["about"].get("scale") == "ratio"
    trusted = table[table["status"] == "ok"]
    rows = trusted if len(trusted) > max(1, len(table) / 5) else table
    columns = rows[["estimate", f"{wide}_low", f"{wide}_high"]].to_numpy()
    with np.errstate(divide="ignore"):
        centre, low, high = (np.log(columns) if ratio else columns).T
    widths = (high - low)[high - low > 0]
    reach = 2 * np.median(widths) if len(widths) else 0.0
    tested = "p_value" in result._payload["table"]
    values = np.r_[
        centre, np.fmax(low, centre - reach), np.fmin(high, centre + reach), [0] * tested
    ]
    values = np.r_[values, _overall(result), rows.get("unadjusted", [])]
    values = values[np.isfinite(values)]
    least, most = (values.min(), values.max()) if len(values) else (0.0, 1.0)
    margin = 0.04 * (most - least) or 0.5
    least, most = least - margin, most + margin
    ends = np.array([least - (most - least) * beneath / (1 - beneath), least, most])
    floor, least, most = np.exp(ends) if ratio else ends
    ticks = (_style.log_ticks if ratio else _style.even_ticks)(least, most)
    ax.set(yscale="log" if ratio else "linear", ylim=(floor, most))
    ax.set_yticks(ticks, _style.tick_labels(100 * ticks if _style.in_percent(result) else ticks))
    ax.yaxis.set_ticks([], minor=True)
    if tested:
        ax.axhline(1 if ratio else 0, color=MUTED, linestyle="--", linewidth=0.8)
    if beneath:
        ax.axhspan(floor, least, color="white", zorder=2.1)
        # Without this edge, a range that is cut off would seem to end there.
        ax.axhline(least, color="black", linewidth=0.5, zorder=2.2)


def _retained(ax: Axes, doses: DoseAxis, table: pd.DataFrame, floor: float) -> dict[float, str]:
    """Bars that all fit their strip, also where `retained` passes 1. Gives the strip's labels."""
    unit = _STRIP / np.nanmax([1.0, *table["retained"]])
    strip: Any = {"transform": ax.get_xaxis_transform(), "zorder": 2.2}
    groups = list(_style.by_group(table))
    for place, (label, rows, colour, _) in enumerate(groups):
        tops = floor + unit * rows["retained"].clip(lower=0)
        shift = 0.03 / len(groups) * (place - (len(groups) - 1) / 2)
        x = np.where(doses.apart(rows["dose"]), rows["x"], doses.place(rows["dose"], shift))
        width = 3 / len(groups) ** 0.5
        ax.vlines(x, floor, tops, color=MUTED if label is None else colour, lw=width, **strip)
    line: Any = {"color": MUTED, "linestyle": ":", "linewidth": 0.6, "zorder": 2.2}
    ax.plot([0, 1], [floor + unit] * 2, transform=ax.transAxes, **line)
    return {floor + unit: "100%", floor + unit / 3: "retained"}


def _received(ax: Axes, doses: DoseAxis, nuisances: Nuisances, fewest: int) -> None:
    """A bar at each value of a count, or else a histogram. A zero that is apart is cut to fit.

    A bar of under the `fewest` subjects is left out, or in a histogram joined to the next.
    """
    received = np.asarray(nuisances.treatment)
    apart = doses.apart(received)
    strip: Any = {"transform": ax.get_xaxis_transform(), "zorder": 2.2, "color": PALE}
    edges = doses.edges(_BINS)
    values, ties = np.unique(received[~apart], return_counts=True)
    shown = (values >= ax.get_xlim()[0]) & (values <= ax.get_xlim()[1])
    if 0 < shown.sum() <= _MAX_BARS and ties[shown].mean() >= 3:
        (left, right), counts = doses.bars(values[shown]), ties[shown].astype(float)
        counts[counts < fewest] = 0
    else:
        left, right, counts = edges[:-1], edges[1:], _binned(received[~apart], edges)
        counts = _pooled(counts, fewest)
    levels, heights = np.unique(received[apart], return_counts=True)
    heights[heights < fewest] = 0
    tallest = max(counts.max() or heights.max(initial=0), 1)
    steps = np.c_[_STRIP * counts / tallest, np.zeros(len(counts))].ravel()
    ax.fill_between(np.c_[left, right].ravel(), 0, steps, step="post", lw=0, **strip)
    if doses.discrete or doses.has_zero:
        ax.vlines(doses.place(levels), 0, _STRIP * np.minimum(heights / tallest, 1), lw=8, **strip)


def _pooled(counts: Floats, fewest: int) -> Floats:
    """Neighbouring bins share their subjects until they have enough."""
    starts = [0]
    for end in range(1, len(counts)):
        if counts[starts[-1] : end].sum() >= fewest <= counts[end:].sum():
            starts.append(end)
    return np.concatenate([np.full(len(run), run.mean()) for run in np.split(counts, starts[1:])])


def _binned(doses: Floats, edges: Floats) -> Floats:
    """Each dose is spread halfway to its neighbours, so whole numbers make no false spikes."""
    values, counts = np.unique(doses, return_counts=True)
    if len(values) < 2:
        return np.zeros(len(edges) - 1)
    borders = np.r_[values[0], (values[1:] + values[:-1]) / 2, values[-1]]
    return np.diff(np.interp(edges, borders, np.r_[0, counts.cumsum()]))
