"""The global test, the bands and `compare_doses`, in the paper's design with true nuisances."""

import sys
import warnings

import numpy as np
import paper_design as design

import dosetrim

SETTINGS = {"threshold": design.THRESHOLD, "bandwidth": design.BANDWIDTH, "threads": 1}


def true_nuisances(rows: int, seed: int, slope: float = 0.0) -> dosetrim.Nuisances:
    """`slope` adds an effect of the dose to the outcome."""
    data = dosetrim.simulate_data(rows, seed)
    x = data["x"].to_numpy()
    return dosetrim.nuisances(
        data["a"],
        data["y"] + slope * data["a"],
        design.GRID,
        design.mean_outcome(x)[:, None] + slope * design.GRID,
        density_mean=design.mean_dose(x),
        density_sd=np.full(rows, 0.2),
    )


def rejections(samples: int, rows: int, slope: float, settings: dict[str, object]) -> float:
    effects = (
        dosetrim.estimate_effect(true_nuisances(rows, seed, slope), **settings)
        for seed in range(samples)
    )
    return float(np.mean([effect.global_p_value < 0.05 for effect in effects]))


def band_coverage(samples: int) -> float:
    truth = design.Population.continuous(np.linspace(-0.4995, 1.4995, 2000)).truth("trimmed", False)
    covered = []
    for seed in range(samples):
        fitted = true_nuisances(1000, seed)
        table = dosetrim.estimate_curve(
            fitted, design.DOSES, epsilon=design.EPSILON, **SETTINGS
        ).table
        covered.append(((table["band_low"] <= truth) & (truth <= table["band_high"])).all())
    return float(np.mean(covered))


def misled(samples: int) -> np.ndarray:
    """How often each function finds that dose 0.9 differs from 0.1, and then dose 0.7 from 0.3."""
    found = []
    for seed in range(samples):
        fitted = true_nuisances(20_000, seed)
        curve = dosetrim.estimate_curve(fitted, [0.1, 0.3, 0.7, 0.9], **SETTINGS)
        for dose, reference in ((0.9, 0.1), (0.7, 0.3)):
            found.append(dosetrim.compare_doses(curve, dose, reference)["p_value"][0])
            effect = dosetrim.estimate_effect(fitted, dose, reference, **SETTINGS)
            found.append(effect.table["p_value"][0])
    return (np.reshape(found, (samples, 4)) < 0.05).mean(axis=0)


def main(samples: int) -> None:
    warnings.simplefilter("ignore", dosetrim.DosetrimWarning)
    for slope in (0.0, 0.3, 0.6):
        print(f"global test, slope {slope}: {rejections(samples, 1000, slope, SETTINGS):.3f}")
    print(
        f"global test, slope 0, every default: {rejections(samples, 1000, 0, {'threads': 1}):.3f}"
    )
    print(f"bands cover the whole curve: {band_coverage(samples):.3f}")
    print("n = 20,000, compare_doses then estimate_effect, at 0.9 and at 0.7:", misled(samples))


if __name__ == "__main__":
    main(int(sys.argv[1]))
