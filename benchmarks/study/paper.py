"""The paper's simulations, through the product: RMSE and coverage at five rates of convergence."""

import sys
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import paper_design as design
from scipy.special import expit, logit
from scipy.stats import norm

import dosetrim

ROWS = 1000
RATES = (0.1, 0.2, 0.3, 0.4, 0.5)
# "softness" is the trimmed estimator with our default indicator in place of the paper's.
ESTIMATORS = ("trimmed", "softness", "dr_subset", "plugin", "untrimmed")


def noisy_nuisances(binary: bool, rate: float, random: np.random.Generator) -> dosetrim.Nuisances:
    """True nuisances plus errors of size n^-rate, drawn afresh for every cell."""

    def noise(shape: int | tuple[int, ...]) -> np.ndarray:
        return random.normal(ROWS**-rate, ROWS**-rate, shape)

    def blurred(values: np.ndarray, most: float) -> np.ndarray:
        return most * expit(logit(values / most) + noise(values.shape))

    x = random.uniform(size=ROWS)
    centre, mu = design.mean_dose(x), design.mean_outcome(x)
    outcome = random.normal(mu, 0.5)
    if binary:
        chance = blurred(centre, 1)
        return dosetrim.nuisances(
            random.uniform(size=ROWS) < centre,
            outcome,
            [0, 1],
            mu[:, None] + noise((ROWS, 2)),
            np.column_stack([1 - chance, chance]),
            treatment_type="discrete",
        )
    dose = random.normal(centre, 0.2)
    return dosetrim.nuisances(
        dose,
        outcome,
        design.GRID,
        mu[:, None] + noise((ROWS, len(design.GRID))),
        blurred(design.density(design.GRID, x), 2),
        mu_observed=mu + noise(ROWS),
        density_observed=blurred(norm.pdf(dose, centre, 0.2), 2),
    )


def simulate(binary: bool, rate: float, samples: int) -> pd.DataFrame:
    """A row for each threshold and estimator. Doses are averaged by the density of the dose."""
    population = design.Population.binary() if binary else design.Population.continuous()
    cases = [(trim, name) for trim in (False, True) for name in ESTIMATORS[: 5 - trim]]
    shared = {"at": 1 if binary else design.DOSES, "quadrature": "grid", "threads": 1}
    shared |= {"bandwidth": design.BANDWIDTH}
    random = np.random.default_rng([binary, round(10 * rate)])
    tables: dict[tuple[bool, str], list[np.ndarray]] = {case: [] for case in cases}
    for _ in range(samples):
        fitted = noisy_nuisances(binary, rate, random)
        for trim, name in cases:
            cut = {"trim": design.TRIM} if trim else {"threshold": design.THRESHOLD}
            which = {} if name == "softness" else {"estimator": name, "epsilon": design.EPSILON}
            table = dosetrim.estimate_curve(fitted, **which, **shared, **cut).table
            tables[trim, name].append(table[["estimate", "conf_low", "conf_high"]].to_numpy())
    weights = population.density_at_doses.mean(axis=0)
    return pd.DataFrame(
        {"treatment": "binary" if binary else "continuous", "rate": rate, "estimator": name}
        | {"threshold": "estimated" if trim else "fixed"}
        | score(np.array(tables[trim, name]), population.truth(name, trim), weights)
        for trim, name in cases
    )


def score(tables: np.ndarray, truth: np.ndarray, weights: np.ndarray) -> dict[str, float]:
    """Over the doses whose estimand exists, and the samples that give an estimate."""
    exists = ~np.isnan(truth)
    estimate, low, high = np.moveaxis(tables[:, exists], 2, 0)
    truth, weights = truth[exists], weights[exists]
    covered = np.where(np.isnan(low), np.nan, (low <= truth) & (truth <= high))
    by_dose = {
        "rmse": pd.DataFrame((estimate - truth) ** 2).mean() ** 0.5,
        "coverage": pd.DataFrame(covered).mean(),
        "missing": np.isnan(estimate).mean(axis=0),
    }
    averages = {name: np.average(values, weights=weights) for name, values in by_dose.items()}
    return {**averages, "doses": exists.sum()}


def draw(results: pd.DataFrame, path: str) -> None:
    figure, axes = plt.subplots(2, 4, figsize=(12, 5.5), sharex=True, layout="constrained")
    panels = results.groupby(["treatment", "threshold"], sort=False)
    for (top, bottom), ((treatment, threshold), panel) in zip(axes.T, panels, strict=True):
        for name, style in zip(ESTIMATORS, ("o-", "*-", "s--", "^:", "x-."), strict=True):
            rows = panel[panel["estimator"] == name]
            top.plot(rows["rate"], rows["rmse"], style, color="#16324f", lw=1, label=name)
            bottom.plot(rows["rate"], rows["coverage"], style, color="#16324f", lw=1)
        top.set(title=f"{treatment},\n{threshold} threshold", yscale="log", ylabel="RMSE")
        bottom.set(xlabel="rate", ylabel="coverage", ylim=(0, 1))
        bottom.axhline(0.95, color="grey", lw=0.6)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    figure.savefig(path, dpi=80)


def main(samples: int, figure: str) -> None:
    warnings.simplefilter("ignore", dosetrim.DosetrimWarning)
    results = pd.concat(
        simulate(binary, rate, samples) for binary in (False, True) for rate in RATES
    )
    print(
        results.sort_values(["treatment", "threshold"]).to_string(index=False, float_format="%.3f")
    )
    draw(results, figure)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
