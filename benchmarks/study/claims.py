"""Tests, t intervals, statuses and warnings: does each keep its promise?"""

import sys
from functools import partial

import known
import numpy as np
import pandas as pd
from known import SETTINGS, share
from samples import each_sample, warnings_of

import dosetrim

# About 70% of the subjects are retained at the ends.
DOSES = np.linspace(-1.75, 1.75, 15)
CURES = ("`debias`", "`dose_scale`", "'semicontinuous'")


def rejections(default_learners: bool, seed: int) -> list[bool]:
    data = known.draw(1000, seed, known.no_effect)
    if default_learners:
        fitted = dosetrim.cross_fit(data, "y", "a", density_shape="auto")
    else:
        fitted = known.true_nuisances(data, known.no_effect)
    estimates = (dosetrim.estimate_effect, dosetrim.estimate_slope)
    settings = SETTINGS | {"threshold": None}
    return [estimate(fitted, **settings).global_p_value < 0.05 for estimate in estimates]


def bands(seed: int) -> list[float]:
    fitted = known.true_nuisances(
        known.draw(1500, seed, known.varying_effect), known.varying_effect
    )
    truth = known.true_curve(known.varying_effect, DOSES)
    student = dosetrim.estimate_curve(fitted, DOSES, **SETTINGS)
    normal = dosetrim.estimate_curve(fitted, **student.settings | {"interval": "normal"})
    return [known.covers(curve, truth, "band").all() for curve in (student, normal)]


def few_clusters(seed: int) -> list[float]:
    """Fifteen clusters of 100, each with a shift of its own in the outcome."""
    data, cluster = known.draw(1500, seed, known.varying_effect), np.arange(1500) % 15
    data["y"] += np.random.default_rng([1, seed]).normal(0, 0.5, 15)[cluster]
    fitted = known.true_nuisances(data, known.varying_effect, cluster=cluster)
    student = dosetrim.estimate_curve(fitted, DOSES, **SETTINGS)
    normal = dosetrim.estimate_curve(fitted, **student.settings | {"interval": "normal"})
    truth = known.true_curve(known.varying_effect, DOSES)
    return [known.covers(curve, truth).mean() for curve in (student, normal)]


def fixed_dose(seed: int) -> bool:
    """A covariate fixes the dose to within 1%, and the dose does nothing."""
    x, noise, error = np.random.default_rng(seed).normal(size=(3, 600))
    fitted = dosetrim.cross_fit({"x": x, "a": x + 0.01 * noise, "y": x + error}, "y", "a")
    return bool((dosetrim.estimate_effect(fitted, threads=1).global_p_value or np.nan) < 0.05)


def awkward(kind: str, seed: int) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    x, error = random.normal(size=(2, 4000 if kind == "zeros" else 1000))
    if kind == "zeros":
        exposed = random.random(len(x)) < 1 / (1 + np.exp(0.4 - 0.5 * x))
        a = exposed * random.lognormal(0.3 * x, 0.6)
        return pd.DataFrame({"x": x, "a": a, "y": x - 3 * exposed - 0.1 * a + error})
    a = random.exponential(size=len(x)) if kind == "skewed" else random.normal(0.5 * x)
    effect = {"skewed": 0.15 * a, "flat": 0, "peaked": -(a**2)}[kind]
    return pd.DataFrame({"x": x, "a": a, "y": x + effect + error})


def cures_named(kind: str, seed: int) -> list[bool]:
    """With the released defaults, for a curve and then an effect."""
    _, said = warnings_of(
        lambda: dosetrim.estimate_effect(dosetrim.dose_response(awkward(kind, seed), "y", "a"))
    )
    return [any(cure in warning for warning in said) for cure in CURES]


def report(title: str, names: tuple[str, ...], samples: list[list[float]]) -> None:
    columns = zip(names, zip(*samples, strict=True), strict=True)
    print(f"{title}:", "; ".join(f"{name} {share(list(c))}" for name, c in columns), flush=True)


def main(count: int) -> None:
    tests, kinds = ("effect", "slope"), ("t", "normal")
    report("rejects, true nuisances", tests, each_sample("null", count, partial(rejections, False)))
    print(f"retained at the end doses: {known.kept(DOSES[-1]).mean():.2f}")
    report("bands cover", kinds, each_sample("bands", 2 * count, bands))
    report("15 clusters cover", kinds, each_sample("clusters", count, few_clusters))
    for kind, size in (("skewed", 10), ("zeros", 10), ("peaked", 10), ("flat", 2.5)):
        samples = each_sample(f"cures-{kind}", int(count / size), partial(cures_named, kind))
        report(f"{kind}, a warning names", CURES, samples)
    print("a fixed dose rejects:", share(each_sample("fixed", int(count / 2.5), fixed_dose)))
    report("rejects, learners", tests, each_sample("null-fit", count, partial(rejections, True)))


if __name__ == "__main__":
    main(int(sys.argv[1]))
