"""Missing outcomes, multiple imputation with mice, and repeated folds."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import known
import numpy as np
import pandas as pd
from known import SETTINGS, share
from samples import CACHE, each_sample
from scipy.special import expit
from sklearn.dummy import DummyRegressor
from sklearn.linear_model import LogisticRegression

import dosetrim

DOSES = np.linspace(-1.5, 1.5, 7)
TRUTH = known.true_curve(known.varying_effect, DOSES)
# R starts once for this many samples.
BATCH = 50


def with_dropout(seed: int) -> pd.DataFrame:
    """About 30% of the outcomes are missing, by the dose and both covariates."""
    data = known.draw(1000, seed, known.varying_effect)
    probability = expit(-1.05 + 0.5 * data["a"] + 0.3 * data["x1"] + 0.7 * data["x2"])
    return data.assign(
        y=data["y"].mask(np.random.default_rng([1, seed]).random(1000) < probability)
    )


def missing_outcomes(way: str, seed: int) -> np.ndarray:
    arguments = {"missing": "drop" if way == "drop" else "keep"}
    if way == "wrong":
        arguments |= {"outcome_learner": DummyRegressor(), "missing_learner": LogisticRegression()}
    fitted = dosetrim.cross_fit(with_dropout(seed), "y", "a", **arguments)
    return known.covers(dosetrim.estimate_curve(fitted, DOSES, **SETTINGS), TRUTH)


def additive(x1: known.Floats, x2: known.Floats, a: known.Floats) -> known.Floats:
    """The columns are then jointly normal, so that mice's linear model for x1 is right."""
    return x1 + 0.5 * x2 + a


def with_missing_confounder(seed: int) -> pd.DataFrame:
    data = known.draw(1000, seed, additive)
    hidden = np.random.default_rng([1, seed]).random(1000) < expit(-1.2 + 0.5 * data["y"])
    return data.assign(x1=data["x1"].mask(hidden))


def imputed(seed: int) -> np.ndarray:
    """Effects against 0, whose truth is the dose."""
    folder = CACHE / "mice"
    if not (folder / f"{seed}.csv").exists():
        with tempfile.TemporaryDirectory() as inputs:
            for each in range(seed, seed + BATCH):
                with_missing_confounder(each).to_csv(Path(inputs, f"{each}.csv"), index=False)
            script = Path(__file__).with_suffix(".R")
            subprocess.run(["Rscript", script, inputs, folder], check=True, timeout=60 * BATCH)
    table = pd.read_csv(folder / f"{seed}.csv")
    return table["dose"].between(table["conf_low"], table["conf_high"]).to_numpy()


def repeated(data_seed: int, repeats: int, seed: int) -> dosetrim.Result:
    data = known.draw(1000, data_seed, known.varying_effect)
    fitted = dosetrim.cross_fit(data, "y", "a", repeats=repeats, seed=seed)
    return dosetrim.estimate_curve(fitted, DOSES, **SETTINGS)


def variance_across_seeds(data_seed: int) -> list[float]:
    """For one repeat and for five."""
    return [
        np.var(
            [repeated(data_seed, count, s).table["estimate"] for s in range(4)], 0, ddof=1
        ).mean()
        for count in (1, 5)
    ]


def main(count: int) -> None:
    print(f"missing outcomes: {np.mean([with_dropout(s)['y'].isna() for s in range(20)]):.2f}")
    for way in ("keep", "drop", "wrong"):
        covered = each_sample(f"missing-{way}", count, partial(missing_outcomes, way))
        print(f"{way} covers {share(covered)}", flush=True)
    print("pooled over mice's imputations covers", share(each_sample("mice", count, imputed)))
    one, five = np.mean(each_sample("seeds", count // 20, variance_across_seeds), axis=0)
    print(f"sd across seeds: {one**0.5:.4f}, and with 5 repeats {(five / one) ** 0.5:.2f} of it")
    covered = each_sample("repeats", count // 2, lambda s: known.covers(repeated(s, 5, 0), TRUTH))
    print("with 5 repeats covers", share(covered))


if __name__ == "__main__":
    main(int(sys.argv[1]))
