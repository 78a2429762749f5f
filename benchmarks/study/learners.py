"""Coverage and RMSE with every default, learners included, in Python or R, on five designs.

Each sample's curve is kept in the cache folder, so a stopped run resumes. Empty that folder after
a change to the package.
"""

import argparse
import re
import subprocess
import tempfile
import warnings
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from samples import warnings_of
from scipy import stats
from scipy.special import expit, ndtr

import dosetrim

ROWS = 2000
DESIGNS = ("normal", "gamma", "spread", "interaction", "binary")
BUILD = Path(__file__).parents[2] / "build"
# R starts once for this many samples of each design.
BATCH = 5


def covariates(uniform: np.ndarray) -> np.ndarray:
    """Two normal covariates, a uniform one and a binary one."""
    normal = stats.norm.ppf(uniform[:, :2])
    return np.column_stack([normal, 2 * uniform[:, 2] - 1, uniform[:, 3] < 0.4])


def dose_law(design: str, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, stats.rv_continuous]:
    """Each subject's mean and sd, and the standardised residual's distribution."""
    mean = 0.8 * x[:, 0] + 0.5 * np.sin(1.5 * x[:, 1]) + 0.5 * x[:, 3]
    sd = 0.8 * np.exp(0.5 * x[:, 2] + 0.15 * x[:, 0]) if design == "spread" else 0.8 + 0 * mean
    return mean, sd, stats.gamma(4, loc=-2, scale=0.5) if design == "gamma" else stats.norm()


def mean_outcome(design: str, x: np.ndarray, dose: np.ndarray) -> np.ndarray:
    x1, x2, x3, x4 = x.T[:, :, None]
    if design == "binary":
        return expit(-0.4 + 0.5 * dose + 0.6 * x1 - 0.5 * x2 + 0.4 * x4)
    additive = np.sin(dose) + x1 + 0.4 * x2**2 + 0.5 * x3 - 0.5 * x4
    return additive + 0.7 * dose * x1 if design == "interaction" else additive


def draw(design: str, seed: int) -> pd.DataFrame:
    random = np.random.default_rng([DESIGNS.index(design), seed])
    x = covariates(random.uniform(size=(ROWS, 4)))
    mean, sd, residual = dose_law(design, x)
    dose = mean + sd * residual.rvs(ROWS, random_state=random)
    mu = mean_outcome(design, x, dose[:, None])[:, 0]
    outcome = random.binomial(1, mu) if design == "binary" else random.normal(mu)
    return pd.DataFrame(x, columns=["x1", "x2", "x3", "x4"]).assign(a=dose, y=outcome)


def truth(design: str, data: pd.DataFrame, table: pd.DataFrame) -> np.ndarray:
    """The smoothed, trimmed curve at the settings that the fit chose, from the true laws."""
    x = covariates(stats.qmc.Sobol(4, seed=0).random(4096))
    edges = np.linspace(data["a"].min(), data["a"].max(), 301)
    nodes = (edges[1:] + edges[:-1]) / 2
    mean, sd, residual = dose_law(design, x)
    log_density = residual.logpdf((nodes - mean[:, None]) / sd[:, None]) - np.log(sd)[:, None]
    kept = ndtr((log_density - np.log(table["threshold"][0])) / table["softness"][0])
    kernel = stats.norm.pdf(nodes[:, None], table["dose"], table["bandwidth"][0])
    return (
        (kept * mean_outcome(design, x, nodes)).sum(axis=0) @ kernel / (kept.sum(axis=0) @ kernel)
    )


def fit_in_python(samples: dict[Path, pd.DataFrame]) -> None:
    for target, data in samples.items():
        curve, said = warnings_of(partial(dosetrim.dose_response, data, "y", "a", threads=1))
        chosen = {name: curve.settings[name] for name in ("bandwidth", "softness")}
        draft = target.with_suffix(".part")
        curve.table.assign(**chosen, warnings="\n".join(said)).to_csv(draft, index=False)
        draft.replace(target)


def fit_in_r(samples: dict[Path, pd.DataFrame]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for target, data in samples.items():
            data.to_csv(Path(folder, target.name), index=False)
        script = Path(__file__).with_name("learners.R")
        subprocess.run(["Rscript", script, folder, *samples], check=True, timeout=60 * len(samples))


def curve_path(cache: Path, language: str, design: str, seed: int) -> Path:
    return cache / f"{language}-{design}-{seed}.csv"


def fit_missing(cache: Path, language: str, designs: list[str], count: int) -> None:
    """Takes the designs in turn, so that a stopped run has as many samples of each."""
    cache.mkdir(parents=True, exist_ok=True)
    for first in range(0, count, BATCH):
        samples = {
            path: draw(design, seed)
            for seed in range(first, min(first + BATCH, count))
            for design in designs
            if not (path := curve_path(cache, language, design, seed)).exists()
        }
        if samples:
            {"python": fit_in_python, "r": fit_in_r}[language](samples)


def score(cache: Path, language: str, design: str, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Samples by doses: whether the interval holds the truth, and the estimate's error."""
    covered, errors = [], []
    for seed in range(count):
        path = curve_path(cache, language, design, seed)
        table = pd.read_csv(path)
        if not (true_path := path.with_suffix(".npy")).exists():
            np.save(true_path, truth(design, draw(design, seed), table))
        true = np.load(true_path)
        covered.append((table["conf_low"] <= true) & (true <= table["conf_high"]))
        errors.append(table["estimate"] - true)
    return np.array(covered), np.array(errors)


def summary(covered: np.ndarray, errors: np.ndarray) -> str:
    by_dose, by_sample = covered.mean(axis=0), covered.mean(axis=1)
    standard_error = by_sample.std(ddof=1) / np.sqrt(len(by_sample))
    return (
        f"coverage {by_dose.mean():.3f} (standard error {standard_error:.3f}), "
        f"worst {by_dose.min():.2f} at dose {by_dose.argmin() + 1} of {len(by_dose)}, "
        f"RMSE {np.sqrt(np.mean(errors**2)):.4f}"
    )


def doubts(cache: Path, language: str, design: str, count: int) -> str:
    """The share of doses that are ok, and in how many samples each warning was given."""
    tables = [pd.read_csv(curve_path(cache, language, design, seed)) for seed in range(count)]
    said = ("".join(table.get("warnings", pd.Series())[:1].dropna()) for table in tables)
    kinds = Counter(re.sub(r"\d+", "#", line)[:40] for text in said for line in text.splitlines())
    return f"ok {np.mean([table['status'] == 'ok' for table in tables]):.3f}, {dict(kinds)}"


def rmse_ratio(errors: np.ndarray, other_errors: np.ndarray) -> str:
    """The standard error is the delta method's, for paired samples."""
    ours, theirs = np.mean(errors**2, axis=1), np.mean(other_errors**2, axis=1)
    ratio = np.sqrt(ours.mean() / theirs.mean())
    influence = ratio / 2 * (ours / ours.mean() - theirs / theirs.mean())
    return f"{ratio:.3f} (standard error {influence.std(ddof=1) / np.sqrt(len(ours)):.3f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language", choices=["python", "r"])
    parser.add_argument("count", type=int, help="samples of each design")
    parser.add_argument("designs", nargs="*", default=list(DESIGNS))
    parser.add_argument("--cache", type=Path, default=BUILD / "study")
    parser.add_argument("--against", type=Path, help="another version's cache, to compare RMSE")
    options = parser.parse_args()
    language, count = options.language, options.count
    warnings.simplefilter("ignore", dosetrim.DosetrimWarning)
    fit_missing(options.cache, language, options.designs, count)
    for design in options.designs:
        covered, errors = score(options.cache, language, design, count)
        print(f"{language} {design}: {summary(covered, errors)}", flush=True)
        print(f"  {doubts(options.cache, language, design, count)}")
        if options.against:
            other = score(options.against, language, design, count)
            print(f"  against: {summary(*other)}\n  RMSE ratio: {rmse_ratio(errors, other[1])}")


if __name__ == "__main__":
    main()
