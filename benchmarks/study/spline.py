"""The spline's tests under their nulls, and its intervals at a step and at a kink.

The design is that of known.py. The density is the true one, and the outcome's model is straight in
the dose, so that every bend is left for the smoother to find.
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import known
import numpy as np
import pandas as pd
from known import Floats
from samples import each_sample
from scipy.special import expit

import dosetrim

DOSES = np.linspace(-1.6, 1.6, 16)
CLUSTERS = 30


@dataclass(frozen=True)
class Scenario:
    rows: int = 1000
    rare: bool = False
    clustered: bool = False
    weighted: bool = False

    def nuisances(self, seed: int, f: Callable[[Floats], Floats]) -> dosetrim.Nuisances:
        """The dose adds f to the outcome, or for a rare one a hundredth of f to the risk."""
        random = np.random.default_rng(seed)
        x1, x2, spread, noise = random.normal(size=(4, self.rows))
        design = {}
        if self.clustered:
            # A cluster shares a third of the variance of both the dose and the outcome.
            design["cluster"] = np.arange(self.rows) % CLUSTERS
            shared = random.normal(size=(2, CLUSTERS))[:, design["cluster"]]
            spread, noise = (np.sqrt(2) * np.array([spread, noise]) + shared) / np.sqrt(3)
        if self.weighted:
            design["weights"] = random.lognormal(size=self.rows)
        a = 0.8 * x1 + spread
        base = 0.02 + expit(-4.8 + 0.6 * x1 + 0.3 * x2) if self.rare else x1 + 0.5 * x2
        size = 0.01 if self.rare else 1
        mean = base + size * f(a)
        y = random.binomial(1, mean.clip(0, 1)) if self.rare else mean + noise
        mu = base[:, None] + size * np.polyval(np.polyfit(a, f(a), 1), known.GRID)
        return dosetrim.nuisances(
            a, y, known.GRID, mu, density_mean=0.8 * x1, density_sd=np.ones(self.rows), **design
        )


SCENARIOS = {
    "plain": Scenario(),
    "150 rows": Scenario(150),
    "3% outcome": Scenario(1500, rare=True),
    "30 clusters": Scenario(900, clustered=True),
    "uneven weights": Scenario(weighted=True),
}
SHARP = {
    "step of 1 beside the reference": lambda a: 1.0 * (a > 0.15),
    "step of 1 away from it": lambda a: 1.0 * (a > 0.9),
    "step of 0.5 beside the reference": lambda a: 0.5 * (a > 0.15),
    "step of 0.5 away from it": lambda a: 0.5 * (a > 0.9),
    "kink at the reference": lambda a: np.abs(a),
    "kink away from it": lambda a: np.maximum(a - 0.8, 0),
    "smooth wave": lambda a: 0.5 * np.sin(1.5 * a),
}
SPLINE = known.SETTINGS | {"smoother": "spline"}


def p_values(scenario: Scenario, seed: int) -> dict[str, float]:
    flat = scenario.nuisances(seed, np.zeros_like)
    straight = scenario.nuisances(seed, lambda a: 0.4 * a)
    return {
        "no effect": dosetrim.estimate_effect(flat, DOSES, 0, **SPLINE).global_p_value,
        "no slope": dosetrim.estimate_slope(flat, DOSES, **SPLINE).global_p_value,
        "a line": dosetrim.estimate_effect(straight, DOSES, 0, **SPLINE).nonlinear_p_value,
    }


def sharp_rows(f: Callable[[Floats], Floats], seed: int) -> pd.DataFrame:
    fitted, truth = Scenario().nuisances(seed, f), f(DOSES) - f(np.zeros(1))
    tables = []
    for smoother in ("spline", "kernel"):
        effect = dosetrim.estimate_effect(fitted, DOSES, 0, **known.SETTINGS, smoother=smoother)
        covered = known.covers(effect, truth)
        tables.append(effect.table[["status"]].assign(smoother=smoother, covered=covered))
    return pd.concat(tables)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("null_samples", type=int)
    parser.add_argument("sharp_samples", type=int)
    options = parser.parse_args()
    for name, scenario in SCENARIOS.items():
        work = partial(p_values, scenario)
        found = pd.DataFrame(each_sample(f"spline-null-{name}", options.null_samples, work))
        shares = ", ".join(f"{test} {(found[test] < 0.05).mean():.3f}" for test in found)
        print(f"{name} rejects: {shares}; tests not made: {found.isna().sum().sum()}", flush=True)
    for name, f in SHARP.items():
        work = partial(sharp_rows, f)
        rows = pd.concat(each_sample(f"spline-{name}", options.sharp_samples, work))
        for smoother, own in rows.groupby("smoother"):
            ok = own["status"] == "ok"
            print(
                f"{name}, {smoother}: {ok.mean():.2f} ok, which cover "
                f"{own['covered'][ok].mean():.3f}; all cover {own['covered'].mean():.3f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
