"""Doses and covariates from public data sets, with an outcome whose true curve is known.

The outcome is f(dose) + g(covariates) + N(0, 1). Being additive, it gives everyone the same effect,
so an estimator that trims and one that does not can be scored against one truth.
"""

import io
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import ndtri

Floats = NDArray[np.float64]
MOST_ROWS = 1500


@dataclass(frozen=True)
class Source:
    """`table` is "package::name". causaldata is Python's package, and the others are R's."""

    table: str
    dose: str
    covariates: str


_NHEFS = "causaldata::nhefs_complete"
_SMOKERS = "sex age race education smokeyrs exercise active wt71"
MAIN = {
    "nhefs-change": Source(_NHEFS, "smkintensity82_71", f"{_SMOKERS} smokeintensity"),
    "nhefs-cigarettes": Source(_NHEFS, "smokeintensity", _SMOKERS),
    "cps-education": Source(
        "AER::CPS1988", "education", "experience ethnicity smsa region parttime"
    ),
    "nmes-visits": Source(
        "AER::NMES1988", "visits", "health chronic adl age gender school income insurance"
    ),
    "psid-hours": Source(
        "AER::PSID1976", "hours", "youngkids oldkids age education hwage experience city"
    ),
    "schools-ratio": Source(
        "AER::CASchools", "expenditure", "students calworks lunch income english"
    ),
    "flchain-creatinine": Source(
        "survival::flchain", "creatinine", "age sex kappa lambda sample.yr"
    ),
    "rotterdam-nodes": Source("survival::rotterdam", "nodes", "year age meno size grade pgr er"),
    "birthwt-weight": Source("MASS::birthwt", "lwt", "age race smoke ht ui ftv"),
    "boston-nox": Source("MASS::Boston", "nox", "crim zn indus rm age dis lstat"),
}
FURTHER = {
    "cps-experience": Source(
        "AER::CPS1988", "experience", "education ethnicity smsa region parttime"
    ),
    "psid-education": Source("AER::PSID1976", "education", "age meducation feducation city"),
    "nmes-income": Source("AER::NMES1988", "income", "health age gender school married employed"),
    "card-spending": Source("AER::CreditCard", "expenditure", "age income owner dependents months"),
    "house-lot": Source("AER::HousePrices", "lotsize", "bedrooms stories driveway garage prefer"),
    "college-distance": Source(
        "AER::CollegeDistance", "distance", "score urban unemp wage tuition income region"
    ),
    "pbc-bilirubin": Source("survival::pbc", "bili", "age sex edema albumin"),
    "gbsg-receptors": Source("survival::gbsg", "pgr", "age meno size grade nodes er"),
    "nhefs-years": Source(_NHEFS, "smokeyrs", "sex age race education wt71"),
    "pima-pressure": Source("MASS::Pima.te", "bp", "npreg glu skin bmi age"),
}
SOURCES = MAIN | FURTHER


def public_table(table: str) -> pd.DataFrame:
    package, name = table.split("::")
    if package == "causaldata":
        import causaldata

        return getattr(causaldata, name).load_pandas().data
    found = table if package == "survival" else f"get(data({name}, package = '{package}'))"
    command = ["Rscript", "-e", f"write.csv({found}, row.names = FALSE)"]
    return pd.read_csv(io.StringIO(subprocess.check_output(command, text=True, timeout=120)))


def _normal_scores(column: pd.Series) -> pd.Series:
    return ndtri(column.rank() / (len(column) + 1))


class RealDose:
    """The complete rows of a source, with covariates x0, x1 and so on, and the dose a."""

    def __init__(self, name: str) -> None:
        source = SOURCES[name]
        complete = public_table(source.table)[[*source.covariates.split(), source.dose]].dropna()
        dose = complete.pop(source.dose).to_numpy(float)
        x = pd.get_dummies(complete, drop_first=True).to_numpy(float)
        self._name = name
        self.covariates = pd.DataFrame(x).add_prefix("x")
        self.dose = pd.Series(dose, name="a")
        received = np.quantile(dose, [0.5, 0.05, 0.15, 0.3, 0.7, 0.85, 0.95], method="inverted_cdf")
        self.reference = float(received[0])
        self.scored_doses = np.unique(received[received != self.reference])
        self._confounding = self._bent_index()

    def _bent_index(self) -> Floats:
        """g: the dose's best linear predictor, a bend, and its two strongest terms' product."""
        terms = self.covariates.apply(
            lambda x: _normal_scores(x) if x.nunique() > 2 else x - x.mean()
        ).to_numpy()
        slopes = np.linalg.lstsq(terms, _normal_scores(self.dose), rcond=None)[0]
        spreads = terms.std(axis=0)
        index = terms @ slopes
        index /= index.std()
        strongest = np.argsort(-np.abs(slopes) * spreads)[:2]
        product = (terms / spreads)[:, strongest].prod(axis=1)
        return np.asarray(index + 0.6 * np.sin(1.5 * index) + 0.4 * product.clip(-3, 3))

    def response(self, seed: int) -> Callable[[Floats], Floats]:
        """f: by turns a line, a rise that levels off and a U. Each spans about 1."""
        start, end = self.dose.quantile([0.05, 0.95])

        def f(doses: Floats) -> Floats:
            share = (np.asarray(doses, float) - start) / (end - start)
            if seed % 3 == 0:
                return share
            if seed % 3 == 1:
                return 1 - np.exp(-3 * share.clip(min=-0.25))
            return 1 - 1.2 * np.exp(-((share / 0.35 - 1) ** 2))

        return f

    def draw(self, seed: int) -> pd.DataFrame:
        """At most 1,500 of the rows, with an outcome y."""
        random = np.random.default_rng([seed, len(self._name)])
        rows = random.permutation(len(self.dose))[:MOST_ROWS]
        data = self.covariates.assign(a=self.dose).iloc[rows].reset_index(drop=True)
        mean = self.response(seed)(data["a"].to_numpy()) + self._confounding[rows]
        return data.assign(y=mean + random.normal(size=len(rows)))

    def true_effect(self, seed: int, doses: Floats) -> Floats:
        f = self.response(seed)
        return f(doses) - f(np.array([self.reference]))


real_dose = cache(RealDose)
