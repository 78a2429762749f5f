"""Smoking and medical expenditure: section 6 of the paper.

Usage: python nmes.py path/to/nmesdata.txt [folder for pictures]
The data are in the authors' repository, zjbranson/contTreatments.
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import dosetrim

CATEGORIES = ["MALE", "RACE3", "beltuse", "educate", "marital", "SREGION", "POVSTALB"]
PAPER = {"threshold": 0.05, "epsilon": 0.01, "quadrature": "grid"}


def read_smokers(path: str) -> pd.DataFrame:
    columns = ["packyears", "TOTALEXP", "LASTAGE", "AGESMOKE", "HSQACCWT", *CATEGORIES]
    raw = pd.read_csv(path, usecols=columns).dropna().query("packyears > 0 and TOTALEXP > 0")
    return (
        raw[CATEGORIES]
        .astype("category")
        .assign(age=raw["LASTAGE"], age_started=raw["AGESMOKE"], weight=raw["HSQACCWT"])
        .assign(log_packyears=np.log(raw["packyears"]), log_expenditure=np.log(raw["TOTALEXP"]))
    )


def fit(data: pd.DataFrame) -> dosetrim.Nuisances:
    """As in the paper, the survey weights enter the learners but not the means."""
    fitted = dosetrim.cross_fit(
        data,
        "log_expenditure",
        "log_packyears",
        weights="weight",
        density_shape="normal",
        grid=np.linspace(-4, 8, 121),
    )
    return dosetrim.nuisances(
        data["log_packyears"],
        data["log_expenditure"],
        fitted.grid,
        fitted.mu,
        density_mean=fitted.density_mean,
        density_sd=fitted.density_sd,
        fold=fitted.fold,
        covariates=fitted.covariates,
    )


def main(path: str, folder: Path) -> None:
    data = read_smokers(path)
    fitted = fit(data)
    doses = np.linspace(*data["log_packyears"].quantile([0.05, 0.95]), 10)
    print(fitted, "\nVector path:", dosetrim.sitrep()["vector"])

    candidates = {"bandwidth": np.arange(5, 201) / 100, "epsilon": 10 ** -np.linspace(1, 5, 21)}
    by_risk = {**PAPER, "bandwidth": candidates["bandwidth"]}
    trimmed = dosetrim.estimate_curve(fitted, doses, **by_risk)
    untrimmed = dosetrim.estimate_curve(fitted, doses, estimator="untrimmed", **by_risk)
    tuned = dosetrim.estimate_curve(fitted, doses, **{**PAPER, **candidates})
    print("Bandwidth by risk, trimmed (paper 0.92):", trimmed.settings["bandwidth"])
    print("Bandwidth by risk, untrimmed (paper 0.21):", untrimmed.settings["bandwidth"])
    print(f"Epsilon by entropy (paper 0.01): {tuned.settings['epsilon']:.2g}")
    tuned.plot("tuning")
    plt.savefig(folder / "nmes-tuning.png")

    for bandwidth in (0.21, 0.92):
        for estimator in ("untrimmed", "trimmed"):
            curve = dosetrim.estimate_curve(
                fitted, doses, estimator=estimator, bandwidth=bandwidth, **PAPER
            )
            print("", curve, sep="\n")
        print("\nAge before and after trimming")
        print(dosetrim.covariate_profile(curve).query("covariate == 'age'").to_string(index=False))
    for kind in ("curve", "overlap", "profile"):
        curve.plot(kind)
        plt.savefig(folder / f"nmes-{kind}.png")

    print()
    for row, paper in ((4, "549.40 to 596.59"), (9, "748.59 to 855.64")):
        dollars = np.exp(curve.table["estimate"][row])
        print(f"Dollars at dose {doses[row]:.2f}: {dollars:.2f} (paper's interval {paper})")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2] if len(sys.argv) > 2 else "."))
