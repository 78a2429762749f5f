"""Panels with fixed effects, through `dose_analysis`: python panels.py SAMPLES [DESIGN ...]."""

import sys
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from known import Floats
from samples import each_sample
from scipy.special import expit
from scipy.stats import norm

import dosetrim


@dataclass(frozen=True)
class Panel:
    """Unit i in period t of T, where u and v are N(0, 1) for each unit.

    X ~ N(0.5 u, 1), A ~ N(u + 0.3 X + 0.5 t / T, s), and the outcome has the mean
    tanh(A) + 2 u + 0.5 u^2 + v + X + 1.5 t / T. A binary one has half of that for its logit.
    """

    units: int
    periods: int
    s: float = 1.0
    kind: str = "plain"
    size: float = 1.0

    def draw(self, seed: int) -> pd.DataFrame:
        random = np.random.default_rng(seed)
        unit, period = np.divmod(np.arange(self.units * self.periods), self.periods)
        u, v, habit = random.normal(size=(3, self.units))[:, unit]
        x_noise, a_noise, y_noise, chance = random.normal(size=(4, len(unit)))
        time, x = (period + 1) / self.periods, 0.5 * u + x_noise
        expected = u + 0.3 * x + 0.5 * time
        a = expected + self.s * a_noise
        if self.kind == "levels":
            a = np.digitize(a, [-0.5, 1.0]) - 1.0
        elif self.kind == "zeros":
            a = np.where(chance + 0.7 * u < -0.5, 0, np.exp(a / 3))
        elif self.kind == "stayers":
            a = np.where(habit > 0, a, u)
        elif self.kind == "steps":
            steps = (a_noise * (chance > 1.3)).reshape(self.units, -1).cumsum(axis=1)
            a = u + steps.ravel()
        base = 2 * u + 0.5 * u**2 + v + x + 1.5 * time
        data = pd.DataFrame({"unit": unit, "period": period, "x": x, "a": a, "base": base})
        mean = self.mean(base, a)
        data["y"] = 1.0 * (norm.cdf(y_noise) < mean) if self.kind == "binary" else mean + y_noise
        if self.kind == "incomplete":
            data.loc[chance + 0.4 * x + 0.2 * a > 0.7, "y"] = np.nan
        if self.kind == "unbalanced":
            # Units with a high u stay for longer, and some are seen once.
            data = data[period < self.periods * norm.cdf(0.6 * u + 0.8 * habit)]
        return data

    def mean(self, base: Floats, a: Floats) -> Floats:
        total = base + self.size * np.tanh(a)
        return np.asarray(expit(total / 2 - 0.5) if self.kind == "binary" else total)

    def trend(self) -> float:
        """Its own target: the within regression in a huge panel, on the rows that enter it."""
        data = replace(self, units=600_000 // self.periods).draw(10**6).dropna()
        data["y"] = self.mean(data["base"].to_numpy(), data["a"].to_numpy())
        if self.kind == "zeros":
            data = data[data["a"] > 0].assign(a=lambda rows: np.log2(rows["a"]))
        if self.kind != "binary":
            data["y"] -= data["base"]
        terms = data[["y", "a", "x", "period"]]
        within = (terms - terms.groupby(data["unit"]).transform("mean")).to_numpy()
        return float(np.linalg.lstsq(within[:, 1:], within[:, 0], rcond=None)[0][0])

    def effects(self, data: pd.DataFrame, analysis: dosetrim.Analysis) -> Floats:
        """Among the subjects that the fit retains, which matters only for a binary outcome."""
        settings, doses = analysis.effect.settings, analysis.effect.table["dose"].to_numpy()
        if self.kind != "binary":
            return np.asarray(self.size * (np.tanh(doses) - np.tanh(settings["reference"])))
        fitted, base = analysis.effect.nuisances, data[["base"]].to_numpy()

        def kept(dose: Floats) -> Floats:
            log = norm.logpdf(dose, fitted.density_mean[:, None], fitted.density_sd[:, None])
            return norm.cdf((log - np.log(settings["threshold"])) / settings["softness"])

        weights = kept(doses) * kept(settings["reference"])
        change = self.mean(base, doses) - self.mean(base, settings["reference"])
        return np.asarray((weights * change).sum(0) / weights.sum(0))


DESIGNS = {
    "60x15": Panel(60, 15),
    "400x3": Panel(400, 3),
    "60x15-narrow": Panel(60, 15, 0.15),
    "unbalanced": Panel(150, 12, kind="unbalanced"),
    "binary-60x15": Panel(60, 15, kind="binary"),
    "binary-400x3": Panel(400, 3, kind="binary"),
    "levels": Panel(200, 5, kind="levels"),
    "zeros": Panel(200, 6, kind="zeros"),
    "stayers": Panel(120, 10, kind="stayers"),
    "steps": Panel(60, 15, kind="steps"),
    "incomplete": Panel(300, 4, kind="incomplete"),
}
WAYS = {
    "one-way": {"covariates": ["x", "period"], "fixed_effects": "unit"},
    "two-way": {"covariates": ["x"], "fixed_effects": ["unit", "period"]},
    "kernel": {"covariates": ["x", "period"], "fixed_effects": "unit", "smoother": "kernel"},
}


def one_sample(panel: Panel, way: str, seed: int) -> dict[str, float]:
    data = panel.draw(seed)
    own = {"zeros": {"dose_scale": "log"}, "binary": {"density_shape": "kernel"}}
    arguments = WAYS[way] | own.get(panel.kind, {})
    analysis = dosetrim.dose_analysis(data, "y", "a", missing="keep", **arguments)
    table, trend = analysis.effect.table, analysis.trend.table.iloc[0]
    ok = (table["status"] == "ok") & (table["std_error"] > 0)
    truth = panel.effects(data, analysis)
    covered = (table["conf_low"] <= truth) & (truth <= table["conf_high"])
    warned = analysis.notices.query("status == 'warning'")["code"]
    return {
        "rows": (table["std_error"] != 0).sum(),
        "ok": ok.sum(),
        "covered": covered[ok].sum(),
        "width": (table["conf_high"] - table["conf_low"])[ok].median(),
        "p": analysis.effect.global_p_value,
        "warned": " ".join(warned),
        **trend[["estimate", "std_error", "conf_low", "conf_high", "p_value", "status"]],
    }


def figures(name: str, way: str, count: int) -> str:
    panel = DESIGNS[name]
    found, null = (
        pd.DataFrame(
            each_sample(f"panel-{name}-{way}-{each.size}", count, partial(one_sample, each, way))
        )
        for each in (panel, replace(panel, size=0.0))
    )
    truth = panel.trend()
    covers = (found["conf_low"] <= truth) & (truth <= found["conf_high"])
    warned = found["warned"].str.split().explode().value_counts() / count
    return (
        f"{name}, {way}: ok {found['ok'].sum() / found['rows'].sum():.2f}, effects cover "
        f"{found['covered'].sum() / found['ok'].sum():.3f}, width {found['width'].median():.2f}; "
        f"trend {found['estimate'].mean():.3f} for {truth:.3f}, sd {found['estimate'].std():.3f}, "
        f"error {found['std_error'].mean():.3f}, ok {(found['status'] == 'ok').mean():.2f}, covers "
        f"{covers.mean():.3f}; no effect: global {(null['p'] < 0.05).mean():.3f}, trend "
        f"{(null['p_value'] < 0.05).mean():.3f}; warnings {warned.round(2).to_dict()}"
    )


def main(count: int, chosen: list[str]) -> None:
    plan = [f"{name}:two-way" for name in DESIGNS]
    plan += [f"{name}:{way}" for way in ("one-way", "kernel") for name in list(DESIGNS)[:3]]
    for each in chosen or plan:
        name, way = each.split(":")
        print(figures(name, way, count), flush=True)
        if each in plan[:3]:
            print("more samples of", figures(name, way, 3 * count), flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
