"""`dose_analysis`, given only the columns, on confounding that an additive model misses.

"hard", "rough" and "fresh" are the designs of ../hard_designs.py and its two neighbours, beside a
cross-fit of LightGBM and a GAM. "large" has 100,000 rows of the first two sets. "kinds" has a
binary dose, a binary outcome and a time to an event, where the dose does nothing.
"""

import argparse
import subprocess
import sys
import tempfile
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from lightgbm import LGBMRegressor
from samples import each_sample
from scipy.special import expit
from sklearn.model_selection import KFold, cross_val_predict

import dosetrim

sys.path.insert(0, str(Path(__file__).parents[1]))
from fresh_designs import FRESH
from hard_designs import HARD, product, states, true_effect
from rough_designs import ROUGH

DESIGNS = HARD | ROUGH | FRESH
ROWS, LARGE_ROWS = 1000, 100_000
SAMPLES_IN_R = 3
KINDS = ("binary dose", "binary outcome", "time to an event")
Figures = dict[str, float]


def draw(design: str, rows: int, seed: int) -> pd.DataFrame:
    """Binary fractions survive any reader of CSV files, so R gets the same numbers."""
    data = DESIGNS[design](np.random.default_rng([seed, *design.encode()]), rows)
    numbers = data.select_dtypes(float)
    return data.assign(**(np.round(numbers * 2**20) / 2**20))


@cache
def r_process() -> "subprocess.Popen[str]":
    command = ["Rscript", str(Path(__file__).with_suffix(".R"))]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def in_r(method: str, data: pd.DataFrame) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        data.to_csv(Path(folder, "sample.csv"), index=False)
        print(method, Path(folder, "sample.csv"), file=r_process().stdin, flush=True)
        return [float(word) for word in r_process().stdout.readline().split()]


def by_lightgbm(data: pd.DataFrame) -> list[float]:
    """The partially linear model, from five folds."""
    x = data.drop(columns=["a", "y"])
    x = x.astype(dict.fromkeys(x.select_dtypes(exclude=["number", "bool"]), "category"))
    model, folds = LGBMRegressor(verbose=-1, n_jobs=1), KFold(5, shuffle=True, random_state=0)
    dose, outcome = (data[c] - cross_val_predict(model, x, data[c], cv=folds) for c in "ay")
    trend = dose @ outcome / (dose @ dose)
    return [trend, np.linalg.norm(dose * (outcome - trend * dose)) / (dose @ dose)]


def scored(analysis: dosetrim.Analysis, truth: float) -> Figures:
    trend, effects = analysis.trend.table.iloc[0], analysis.effect.table.query("std_error != 0")
    truths = truth * (effects["dose"] - effects["reference"])
    return {
        "error": trend["estimate"] - truth,
        "z": (trend["estimate"] - truth) / trend["std_error"],
        "covers": trend["conf_low"] <= truth <= trend["conf_high"],
        "ok": trend["status"] == "ok",
        "effects cover": truths.between(effects["conf_low"], effects["conf_high"]).mean(),
        "effects ok": (effects["status"] == "ok").mean(),
    }


def ours(design: str, rows: int, seed: int) -> Figures:
    data = draw(design, rows, seed)
    figures = scored(dosetrim.dose_analysis(data, "y", "a", "all"), true_effect(design))
    if rows == ROWS and seed < SAMPLES_IN_R:
        figures["gap to R"] = abs(in_r("ours", data)[0] - true_effect(design) - figures["error"])
    return figures


def peers(design: str, seed: int) -> Figures:
    data, figures = draw(design, ROWS, seed), {}
    for name, (trend, error) in {"LightGBM": by_lightgbm(data), "GAM": in_r("gam", data)}.items():
        figures[f"{name} error"] = trend - true_effect(design)
        figures[f"{name} covers"] = abs(trend - true_effect(design)) <= 1.96 * error
    return figures


def beside_peers(designs: list[str], count: int) -> str:
    samples = {
        design: pd.DataFrame(each_sample(f"hard-{design}", count, partial(ours, design, ROWS)))
        .join(pd.DataFrame(each_sample(f"hard-peers-{design}", count, partial(peers, design))))
        .astype(float)
        for design in designs
    }
    rows = pd.concat(samples)
    table = rows.filter(regex="cover|ok|z").groupby(level=0, sort=False).mean()
    errors = np.sqrt((rows.filter(like="error") ** 2).groupby(level=0, sort=False).mean())
    table = table.join(errors.rename(columns=lambda name: name.replace("error", "RMSE")))
    table.loc["all"] = {**table.mean(), **np.exp(np.log(table.filter(like="RMSE")).mean())}
    signs = {d: (own["error"] > -true_effect(d)).mean() for d, own in samples.items()}
    return (
        f"{table.round(3).to_string()}\n"
        f"Trends that are ok cover {rows.query('ok == 1')['covers'].mean():.3f}. "
        f"The sign is right in at least {min(signs.values()):.2f} of a design's samples. "
        f"R differs by at most {rows['gap to R'].max():.1e}."
    )


def large(count: int) -> str:
    lines = []
    for design in HARD | ROUGH:
        samples = each_sample(f"hard-large-{design}", count, partial(ours, design, LARGE_ROWS))
        errors = (f"{each['z']:.1f}{'' if each['ok'] else ' (not ok)'}" for each in samples)
        lines.append(f"{design}: the trend is off by {', '.join(errors)} standard errors")
    return "\n".join(lines)


def of_kind(kind: str, pattern: Any, seed: int) -> Figures:
    random = np.random.default_rng([seed, KINDS.index(kind)])
    data, shared = pattern(random, ROWS)
    dose, outcome, arguments = random.normal(shared), random.normal(shared), {}
    if kind == "binary dose":
        dose = random.binomial(1, expit(2 * shared))
    elif kind == "binary outcome":
        outcome = random.binomial(1, expit(2 * shared))
    else:
        event, lost = random.exponential(np.exp(-shared)), random.exponential(3, ROWS)
        data["ended"], outcome = 1 * (event < lost), np.minimum(event, lost)
        arguments = {"event": "ended", "horizon": 1}
    analysis = dosetrim.dose_analysis(data.assign(a=dose, y=outcome), "y", "a", "all", **arguments)
    return scored(analysis, 0)


def kinds(count: int) -> str:
    means = {
        f"{pattern.__name__}, {kind}": pd.DataFrame(
            each_sample(f"hard-{pattern.__name__}-{kind}", count, partial(of_kind, kind, pattern))
        ).mean()
        for pattern in (states, product)
        for kind in KINDS
    }
    return pd.DataFrame(means).T.drop(columns="error").round(3).to_string()


def main() -> None:
    parts = {
        "hard": partial(beside_peers, list(HARD)),
        "rough": partial(beside_peers, list(ROUGH)),
        "fresh": partial(beside_peers, list(FRESH)),
        "large": large,
        "kinds": kinds,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, help="samples of each design")
    parser.add_argument("parts", nargs="+", choices=parts)
    options = parser.parse_args()
    for part in options.parts:
        print(f"{part}, {options.count} samples\n{parts[part](options.count)}", flush=True)


if __name__ == "__main__":
    main()
