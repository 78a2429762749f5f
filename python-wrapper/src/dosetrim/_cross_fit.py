"""From a data frame to nuisances, and on to a curve."""

import inspect
from collections.abc import Sequence
from typing import Any

from numpy.typing import ArrayLike

from ._bridge import Json, refuse_unknown
from ._design import fit_into
from ._errors import collecting_warnings
from ._estimate import SETTINGS, checked_settings, estimate_curve
from ._formula import formula_may_lead, read_formula
from ._frames import plain_settings, refuse_reordered
from ._nuisances import Nuisances, from_file
from ._result import Result


@formula_may_lead
def cross_fit(
    data: Any,
    outcome: str,
    treatment: str | None = None,
    covariates: str | Sequence[str] | None = None,
    *,
    weights: str | None = None,
    cluster: str | None = None,
    treatment_type: str | None = None,
    outcome_learner: Any = None,
    treatment_learner: Any = None,
    variance_learner: Any = None,
    density_shape: str | None = None,
    grid: ArrayLike | None = None,
    folds: int | ArrayLike | None = None,
    missing: str | None = None,
    seed: int | None = None,
    progress: bool | None = None,
    workers: int | None = None,
    dose_scale: str | None = None,
    zero_learner: Any = None,
    missing_learner: Any = None,
    repeats: int | None = None,
    fixed_effects: str | Sequence[str] | None = None,
    strata: str | None = None,
    event: str | None = None,
    horizon: float | None = None,
    cause: str | int | None = None,
    measure: str | None = None,
    censoring_learner: Any = None,
    subset: str | ArrayLike | None = None,
    censored: str | int | Sequence[str | int] | None = None,
    **unknown: object,
) -> Nuisances:
    """Fits the outcome and treatment models, predicting each fold from the others.

    A learner is any scikit-learn estimator or pipeline. It gets a numeric data frame: the
    covariates, with a column "name=label" for each category but the first, and for the outcome
    learner the dose last. The default searches for curves, steps, cycles, codes, interactions and
    surfaces. It gives the same predictions in R, Python and Java.

    Args:
        data: A pandas or polars data frame, a pyarrow table, or a dict of columns. The named
            levels of a pandas index can be used like columns.
        outcome: The outcome's column. It may be binary, as 0 and 1 or as two labels. With
            `event`, it is the length of follow-up. Or a formula in place of all three names, as in
            R: "y ~ dose | age + sex", with any fixed effects after a second bar, or
            "Surv(time, status) ~ dose | age". A term may be `log(x)`, `sqrt(x)`, `factor(x)`,
            `ordered(x)`, `strata(x, z)`, `cluster(site)` or arithmetic in `I()`, and ". - id" is
            every other column but `id`.
            "log(dose)" puts all doses in log units: to keep their own, set `dose_scale`.
        treatment: The dose's column.
        covariates: The columns to adjust for. The default is all the others. A randomised dose
            needs none: give an empty list.
        weights: A column of survey weights, for the learners and the estimates.
        cluster: A column of cluster labels, for the folds and the standard errors.
        treatment_type: "continuous" (the default), "discrete", "semicontinuous" for a dose that is
            often exactly 0, or "auto".
        outcome_learner: Predicts the outcome; a classifier may be given for a binary one. With
            `event`, a classifier of whether each kind of event comes in a period. It then gets a
            row for each subject and period, and a column "period" before the dose.
        treatment_learner: Predicts the mean dose; a classifier for a discrete treatment.
        variance_learner: Predicts the dose's squared out-of-fold residual.
        density_shape: "kernel" (the default) estimates the residuals' shape; "normal" assumes it;
            "scores" suits bounded, U-shaped or lopsided doses; "auto" picks "kernel" or "scores".
        grid: The doses at which to predict. The default is about 30, denser where the data are.
        folds: A count, 5 by default, or a fold for each row.
        missing: "error" (the default); "drop" to leave out incomplete rows; or "keep" to weight
            for missing outcomes and give missing covariates an indicator.
        seed: For the folds, and for learners with no `random_state`. The default is 0.
        progress: Whether to show a bar. By default it shows in a terminal or notebook.
        workers: How many folds to fit at once. By default your own learners fit one at a time,
            and the default learner uses every core. The result does not depend on it.
        dose_scale: "linear" (the default), "log" for a long-tailed dose, or "auto". Doses are still
            given and shown in their own unit, but the learners get the logarithm.
        zero_learner: For a semicontinuous dose, predicts whether it is 0.
        missing_learner: With `missing="keep"`, predicts whether the outcome is missing.
        repeats: How many times to draw the folds and average the predictions, so that the answer
            depends less on `seed`. The default is 1.
        fixed_effects: Up to five columns of units or periods, of any type and with any number of
            levels. Only the dose's variation within them is used, and rows that are alone in a
            level are dropped. The first gives the clusters, unless `cluster` does. A categorical
            covariate becomes one where it lies within the clusters, or has many small levels.
            "state^year" has a level for each pair.
        strata: A column of a survey's strata, for the folds and the standard errors. Clusters count
            within their stratum.
        event: For a time to an event, the column that says how follow-up ended. There 0, False,
            a categorical's first label or a plain word such as "alive" means censored. Censoring
            may depend on the dose and the covariates, but on nothing else that bears on the event.
        horizon: With `event`, the time by which events count. It has no default.
        cause: With several kinds of event, the one whose risk is wanted. The others compete.
        measure: "risk" (the default) of the event by the horizon, or "time" for the restricted
            mean time free of any event.
        censoring_learner: With `event`, predicts whether a subject is censored in a period.
        subset: The rows to use: a rule such as "age >= 65", or true or false for each row. A
            pandas Series is matched by its index. The others still count in the size of their
            stratum, as a survey's variance needs.
        censored: The value or values of the status that mean censored, or "none". It is needed
            where that is not plain, or the column's name says that it marks the censored.

    Example:
        >>> import dosetrim
        >>> from sklearn.linear_model import LinearRegression
        >>> data = dosetrim.simulate_data(300)
        >>> dosetrim.cross_fit(data, "y", "a", outcome_learner=LinearRegression(), folds=2).mu.shape
        (300, 31)
    """
    arguments = dict(locals())
    refuse_unknown(unknown, ARGUMENTS)
    return fit_nuisances(read_formula({name: arguments[name] for name in ARGUMENTS}), {})


ARGUMENTS = tuple(name for name in inspect.signature(cross_fit).parameters if name != "unknown")


def fit_nuisances(arguments: Json, settings: Json, question: str = "curve") -> Nuisances:
    refuse_reordered(arguments | settings, arguments["data"])
    request = {"settings": plain_settings(settings), "question": question}
    with collecting_warnings() as notices:
        return from_file(lambda target: fit_into(target, arguments, notices, None, **request))


@formula_may_lead
def dose_response(
    data: Any,
    outcome: str,
    treatment: str | None = None,
    covariates: str | Sequence[str] | None = None,
    **arguments: Any,
) -> Result:
    """The paper's estimator for a data frame: `cross_fit`, then `estimate_curve`.

    It takes the arguments of both, and checks them all before any learner runs. The result's
    `.nuisances` serves other settings, and `estimate_effect`, without refitting. For a whole
    analysis with the defaults that we recommend, use `dose_analysis`.

    Example:
        >>> import dosetrim
        >>> curve = dosetrim.dose_response(dosetrim.simulate_data(500), "y", "a", bandwidth=0.2)
        >>> len(curve.table)
        25
    """
    checked_settings(arguments, *ARGUMENTS)
    settings = {name: arguments.get(name) for name in SETTINGS}
    fitting = {name: arguments.get(name) for name in ARGUMENTS}
    fitting.update(data=data, outcome=outcome, treatment=treatment, covariates=covariates)
    fitted = fit_nuisances(read_formula(fitting), settings)
    return estimate_curve(fitted, progress=fitting["progress"], **settings)
