"""Stratified, clustered surveys, and the trend against DoubleML: python surveys.py SAMPLES."""

import sys
from functools import partial

import known
import numpy as np
import pandas as pd
from known import Floats, share
from samples import each_sample

import dosetrim

ROWS = 40


def strata_of(count: int) -> tuple[Floats, Floats]:
    """Each stratum's weight, and its own multiple of the effect, which goes with that."""
    place = np.linspace(-1, 1, count)
    return np.exp(0.7 * place), 1 + 0.8 * place


def draw(strata: int, clusters: int, seed: int) -> pd.DataFrame:
    """Clusters differ in their outcomes and in their effects. Each stratum reuses their numbers."""
    random = np.random.default_rng(seed)
    unit = np.arange(strata * clusters * ROWS) // ROWS
    stratum, cluster = np.divmod(unit, clusters)
    weight, multiple = (values[stratum] for values in strata_of(strata))
    level, own = random.normal(0, [[0.5], [0.2]], (2, strata * clusters))[:, unit]
    x1, x2, a_noise, y_noise = random.normal(size=(4, len(unit)))
    a = 0.8 * x1 + a_noise
    y = (multiple + own) * np.tanh(a) + x1 + 0.5 * x2**2 + 2 * multiple + level + y_noise
    weight = weight * random.uniform(0.5, 1.5, len(unit))
    columns = {"stratum": stratum, "cluster": cluster, "unit": unit, "weight": weight}
    return pd.DataFrame({"x1": x1, "x2": x2, "a": a, "y": y, **columns})


def one_sample(strata: int, clusters: int, seed: int) -> dict[str, Floats]:
    data, (weights, multiples) = draw(strata, clusters, seed), strata_of(strata)
    size = np.average(multiples, weights=weights)
    arguments = {"weights": "weight", "repeats": 1, "density_shape": "normal"}
    analyse = partial(dosetrim.dose_analysis, data, "y", "a", ["x1", "x2"], **arguments)
    analysis = analyse(strata="stratum", cluster="cluster")
    table = analysis.effect.table
    ok = ((table["status"] == "ok") & (table["std_error"] > 0)).to_numpy()
    truth = size * (np.tanh(table["dose"]) - np.tanh(table["reference"]))
    # By Stein's lemma the trend is the mean slope.
    doses = np.hypot(1, 0.8) * known.X1
    unstratified = analyse(cluster="unit").trend.table["std_error"]
    return {
        "effects cover": known.covers(analysis.effect, truth)[ok],
        "the band covers": known.covers(analysis.effect, truth, "band")[ok].all(),
        "the trend covers": known.covers(analysis.trend, size * np.mean(np.cosh(doses) ** -2)),
        "ok": ok.sum() / (table["std_error"] > 0).sum(),
        "its error over that without strata": analysis.trend.table["std_error"] / unstratified,
    }


def against_doubleml() -> str:
    """A linear outcome model makes INT mu pi du its value at the mean dose."""
    import doubleml
    from doubleml.utils import DMLDummyRegressor
    from sklearn.linear_model import LinearRegression

    data = known.draw(2000, 0, known.varying_effect)
    fitted = dosetrim.cross_fit(data, "y", "a", outcome_learner=LinearRegression())
    ours = dosetrim.estimate_trend(fitted).table.iloc[0]
    slopes = (fitted.mu[:, -1] - fitted.mu[:, 0]) / np.ptp(fitted.grid)
    outcomes = fitted.mu[:, 0] + slopes * (fitted.density_mean - fitted.grid[0])
    learners = DMLDummyRegressor(), DMLDummyRegressor()
    model = doubleml.DoubleMLPLR(doubleml.DoubleMLData(data, "y", "a"), *learners)
    given = {"ml_l": outcomes[:, None], "ml_m": fitted.density_mean[:, None]}
    model.fit(external_predictions={"a": given})
    # DoubleML's variance divides by n, and ours by n - 1.
    theirs = model.coef[0], model.se[0] * np.sqrt(len(data) / (len(data) - 1))
    np.testing.assert_allclose([ours["estimate"], ours["std_error"]], theirs, rtol=1e-9)
    return (
        f"trend {ours['estimate']:.12f} ({ours['std_error']:.12f}), "
        f"DoubleML {theirs[0]:.12f} ({theirs[1]:.12f})"
    )


def main(count: int) -> None:
    print(against_doubleml(), flush=True)
    for strata, clusters in [(15, 2), (10, 5)]:
        work = partial(one_sample, strata, clusters)
        found = pd.DataFrame(each_sample(f"survey-{strata}x{clusters}", count, work))
        shares = {name: share([x for x in found[name] if np.size(x)]) for name in found}
        print(f"{strata} strata of {clusters}:", shares, flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]))
