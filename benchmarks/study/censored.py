"""Times to an event, through `dose_analysis`: python censored.py SAMPLES [DESIGN:WAY ...]."""

import sys
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from known import Floats
from samples import each_sample
from scipy.special import ndtr
from scipy.stats import norm, qmc
from sklearn.dummy import DummyClassifier

import dosetrim

HORIZON = 5
COVARIATES = ["x1", "x2", "x3"]
POPULATION = norm.ppf(qmc.Sobol(3, seed=0).random(2**12)).T[:, :, None]
SPREAD = 0.85


@dataclass(frozen=True)
class Cohort:
    """X ~ N(0, I3) and A ~ N(0.5 X1 + 0.3 X3, 0.85).

    The event has the cumulative hazard 5 r (t / 5)^1.5, where
    r = 0.05 exp(0.6 X1 + 0.3 X2^2 + tanh(A - 0.3)^2 - 0.7). A competing one has the rate
    0.03 exp(0.5 X1 + 0.2 A), and censoring the rate 0.1 exp(0.9 X1 + 0.5 A).
    """

    rows: int = 1500
    kind: str = "plain"
    size: float = 1.0

    def rates(self, x: Floats, a: Floats) -> tuple[Floats, Floats]:
        bend = self.size * np.tanh(a - 0.3) ** 2
        level = 0.01 if self.kind == "rare" else 0.05
        event = level * np.exp(0.6 * x[0] + 0.3 * x[1] ** 2 + bend - 0.7)
        return event, 0.03 * np.exp(0.5 * x[0] + 0.2 * self.size * a)

    def draw(self, seed: int) -> pd.DataFrame:
        random = np.random.default_rng(seed)
        x = random.normal(size=(3, self.rows))
        a = random.normal(0.5 * x[0] + 0.3 * x[2], SPREAD)
        event, competing = self.rates(x, a)
        units = random.exponential(size=(3, self.rows))
        lost = units[0] / (0.1 * np.exp(0.9 * x[0] + 0.5 * a))
        if self.kind == "late":
            # High doses came into use late, so the study closed before their fifth year.
            lost = np.clip(5.5 - 2.5 * a, 1.5, 9) + random.uniform(-1, 1, self.rows)
        elif self.kind == "closing":
            # Few entered early enough to reach the horizon.
            lost = random.uniform(1, 5.2, self.rows)
        times = np.array([lost, 5 * (units[1] / (5 * event)) ** (2 / 3), units[2] / competing])
        status, time = times.argmin(0), times.min(0)
        if self.kind == "years":
            # Whoever is lost in a year is seen at its end.
            times[0] = np.ceil(lost)
            status, time = times.argmin(0), np.ceil(times.min(0))
        data = pd.DataFrame(x.T, columns=COVARIATES)
        return data.assign(a=a, time=time, status=status)

    def mean(self, x: Floats, a: Floats, measure: str) -> Floats:
        """By the midpoint rule, on a hundred steps."""
        event, competing = self.rates(x, a)
        total, free = np.zeros(np.shape(event)), 1.0
        for step in range(100):
            start, end = step / 20, (step + 1) / 20
            own = 5 * event * ((end / 5) ** 1.5 - (start / 5) ** 1.5)
            both = own + competing / 20
            ending = -free * np.expm1(-both)
            if measure == "risk":
                total += ending * own / both
            elif self.kind == "years":
                total += free * (step % 20 == 0)
            else:
                total += ending / both / 20
            free = free - ending
        return total

    def truth(self, result: dosetrim.Result, measure: str) -> Floats:
        """Among those whom the true density retains, at the threshold that the fit used."""
        settings, doses = result.settings, result.table["dose"].to_numpy()

        def kept(dose: Any) -> Floats:
            log = norm.logpdf(dose, 0.5 * POPULATION[0] + 0.3 * POPULATION[2], SPREAD)
            return np.asarray(ndtr((log - np.log(settings["threshold"])) / settings["softness"]))

        weights, means = kept(doses), self.mean(POPULATION, doses, measure)
        if (reference := settings.get("reference")) is not None:
            weights = weights * kept(reference)
            means = means - self.mean(POPULATION, np.array([reference]), measure)
        return np.asarray(np.average(means, 0, weights))

    def trend(self, measure: str) -> float:
        noise = SPREAD * np.polynomial.hermite_e.hermegauss(20)[0]
        chances = np.polynomial.hermite_e.hermegauss(20)[1] / np.sqrt(2 * np.pi)
        means = self.mean(POPULATION, 0.5 * POPULATION[0] + 0.3 * POPULATION[2] + noise, measure)
        return float(means.mean(0) @ (chances * noise) / SPREAD**2)


DESIGNS = {
    "plain": Cohort(),
    "null": Cohort(size=0.0),
    "years": Cohort(kind="years"),
    "rare": Cohort(kind="rare"),
    "late": Cohort(kind="late"),
    "closing": Cohort(kind="closing"),
    "large": Cohort(10_000),
}
WAYS: dict[str, dict[str, Any]] = {
    "default": {},
    "wrong-outcome": {"outcome_learner": DummyClassifier()},
    "wrong-censoring": {"censoring_learner": DummyClassifier()},
    "kernel": {"smoother": "kernel"},
}


def analyse(data: pd.DataFrame, way: str, measure: str) -> dosetrim.Analysis:
    """The ways "dropped" and "event-free" ignore censoring, as a plain outcome must."""
    if way in WAYS:
        own = {"cause": 1} if measure == "risk" else {"measure": measure}
        timed = {"event": "status", "horizon": HORIZON, **own, **WAYS[way]}
        return dosetrim.dose_analysis(data, "time", "a", COVARIATES, **timed)
    early = data["time"] <= HORIZON
    censored = (data["time"] < HORIZON) & (data["status"] == 0)
    risk, time = 1.0 * (early & (data["status"] == 1)), data["time"].clip(upper=HORIZON)
    data = data.assign(y=risk if measure == "risk" else time.mask(censored, HORIZON))
    return dosetrim.dose_analysis(data[~censored | (way != "dropped")], "y", "a", COVARIATES)


def one_sample(cohort: Cohort, way: str, measure: str, seed: int) -> dict[str, Any]:
    analysis = analyse(cohort.draw(seed), way, measure)
    found = {
        name: result.table.assign(truth=cohort.truth(result, measure)).query("std_error != 0")
        for name, result in {"curve": analysis.curve, "effect": analysis.effect}.items()
    }
    warned = analysis.notices.query("status == 'warning'")["code"]
    trend = analysis.trend.table
    return found | {"trend": trend, "p": analysis.effect.global_p_value, "warned": list(warned)}


def coverage(rows: pd.DataFrame) -> str:
    ok = rows["status"] == "ok"
    covers = rows["truth"].between(rows["conf_low"], rows["conf_high"])
    error = (rows["estimate"] - rows["truth"])[ok]
    return (
        f"covers {covers.mean():.3f}, ok {ok.mean():.2f}, those {covers[ok].mean():.3f}, bias "
        f"{error.mean():.4f}, rmse {np.sqrt((error**2).mean()):.4f}, "
        f"se {rows['std_error'][ok].mean():.4f}"
    )


def figures(name: str, way: str, measure: str, count: int) -> str:
    cohort = DESIGNS[name]
    work = partial(one_sample, cohort, way, measure)
    found = pd.DataFrame(each_sample(f"censored-{name}-{way}-{measure}", count, work))
    tables = {part: pd.concat(list(found[part])) for part in ("curve", "effect", "trend")}
    tables["trend"]["truth"] = cohort.trend(measure)
    warned = found["warned"].explode().value_counts() / count
    return "\n  ".join(
        [
            f"{name}, {way}, {measure}: the global test rejects {(found['p'] < 0.05).mean():.2f}; "
            f"warnings {warned.round(2).to_dict()}",
            *(f"{part} {coverage(rows)}" for part, rows in tables.items()),
        ]
    )


def main(count: int, chosen: list[str]) -> None:
    plan = [f"plain:{way}" for way in (*WAYS, "dropped", "event-free")]
    plan += [f"{name}:default" for name in list(DESIGNS)[1:]]
    for each in chosen or plan:
        name, way = each.split(":")
        for measure in ("risk", "time"):
            print(figures(name, way, measure, count), flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
