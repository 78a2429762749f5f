"""A whole analysis in one call. The engine chooses its arguments and words its finding."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._analysis import OF_EFFECTS, Analysis, make_analysis, plain_labels
from ._bridge import Json, call
from ._cross_fit import ARGUMENTS, fit_nuisances
from ._errors import InputError, silenced
from ._estimate import SETTINGS, checked_settings
from ._formula import Model, formula_may_lead, read_formula
from ._frames import Frame, data_sets, plain_settings
from ._nuisances import Nuisances, source
from ._sitrep import versions
from ._terms import rows_chosen

_CHOSEN = ("treatment_type", "dose_scale", "density_shape")


@formula_may_lead
def dose_analysis(
    data: Any,
    outcome: str,
    treatment: str | None = None,
    covariates: str | Sequence[str] | None = None,
    *,
    labels: Mapping[str, str] | None = None,
    **arguments: Any,
) -> Analysis:
    """How an outcome responds to a dose: a whole analysis, with the defaults that we recommend.

    It chooses the kind of dose, its scale and the shape of its density, fits the learners, and
    estimates effects, the curve, the slope and the trend. It raises at most one warning, which
    points to its `checks`.

    Args:
        data: A pandas or polars data frame, a pyarrow table or a dict of columns. A list of them,
            or mice's long format, is taken as imputed data sets, and their results are pooled.
        outcome: The outcome's column. It may be binary, as 0 and 1 or as two labels, or with
            `event` and `horizon` a length of follow-up. Or a formula in place of all three names,
            such as "y ~ dose | age + factor(region)": see `cross_fit`.
        treatment: The dose's column.
        covariates: The columns that affect both the dose and the outcome, and were settled before
            the dose. "all" means every other column, and an empty list suits a randomised dose.
        labels: The text to show for some columns, such as {"bmi": "BMI (kg/m2)"}. The label of a
            time of follow-up can give its unit, as "days" does.
        **arguments: Any of `cross_fit` and `estimate_effect`, such as `weights`, `cluster`,
            `strata`, `fixed_effects`, `by`, `contrast`, `at`, `reference` and `missing`. These
            defaults differ: `treatment_type`, `dose_scale` and `density_shape` are "auto",
            `smoother` is "spline", `interval` is "t", `softness` is 0.5, and `repeats` is 3 up to
            5,000 rows. `at` and `reference` are round doses, or ones that occur. Where the first of
            several levels is rare, the best informed level is the `reference`. Giving `bandwidth`,
            `debias`, `kernel` or `quadrature` selects the kernel, with `debias` on and the steps'
            doses.

    Example:
        >>> import dosetrim
        >>> analysis = dosetrim.dose_analysis(dosetrim.simulate_data(500), "y", "a", ["x"])
        >>> list(analysis.checks.columns)
        ['check', 'status', 'message']
    """
    checked_settings(arguments, *ARGUMENTS, *OF_EFFECTS, "labels")
    sets = data_sets(data, arguments.get("cluster"))
    if not sets:
        raise InputError("`data` is an empty list, but must hold at least one data frame.")
    columns = {"outcome": outcome, "treatment": treatment, "covariates": covariates}
    folds_given = np.ndim(arguments.get("folds", 0)) > 0
    first = Frame(sets[0])
    rows = int(rows_chosen(arguments.get("subset"), first).sum())
    facts = {"rows": rows, "data_sets": len(sets), "folds_given": folds_given}
    fitting, settings = divide_arguments(columns | arguments, labels, first.names, facts)
    fitted: list[Nuisances] = []
    with silenced():
        for place, frame in enumerate(sets):
            own = {"data": frame, "imputed": len(sets) > 1}
            try:
                fitted.append(fit_nuisances(fitting | own, settings, "effect"))
            except InputError as error:
                if len(sets) > 1:
                    error.args = (f"In data set {place + 1} of {len(sets)}: {error}",)
                raise
            # Results can be pooled only if every data set has the first one's kind of dose.
            fitting |= {name: getattr(fitted[0], name) for name in _CHOSEN}
    return analyse(fitted, fitting, settings, labels, first.names)


def divide_arguments(
    arguments: Json, labels: object, columns: list[str], facts: Json
) -> tuple[Json, Json]:
    """Those of the fit, with an analysis's defaults for such data, and those of the estimates."""
    read = read_formula(arguments, columns)
    given = {name: value for name, value in read.items() if value is not None}
    covariates = given.get("covariates")
    named = {"labels": plain_labels(labels), "columns": _of_data(given, columns)["columns"]}
    defaults = call("analysis_defaults", covariates=covariates, **named, **facts)["arguments"]
    settings = {name: given.pop(name) for name in (*SETTINGS, *OF_EFFECTS) if name in given}
    everything = isinstance(covariates, str) and covariates == "all"
    fitting = {**dict.fromkeys(ARGUMENTS), **defaults, **given}
    fitting |= {"covariates": None if everything else covariates, "seed": settings.get("seed")}
    return fitting, settings


def analyse(
    fitted: list[Any], fitting: Json, settings: Json, labels: object, columns: list[str]
) -> Analysis:
    """From the nuisances of each data set, on this machine or on Spark."""
    reply = call(
        "analyse",
        progress=fitting["progress"],
        nuisances=[source(each) for each in fitted],
        settings=plain_settings(settings),
        labels=plain_labels(labels),
    )
    return make_analysis(reply, fitted, _provenance(fitting, fitted[0]), _of_data(fitting, columns))


def _of_data(fitting: Json, columns: list[str]) -> Json:
    terms = fitting.get("model", Model()).terms
    return {"columns": [*columns, *terms], "dose": terms.get(str(fitting.get("treatment")))}


def _provenance(fitting: Json, fitted: Nuisances) -> dict[str, str]:
    """The arguments of the fit as text, and today's versions, since a report may come later."""
    shown = fitting | {"covariates": ", ".join(fitted._header["adjusted_for"]) or "none"}
    shown |= {name: "given for each row" for name in ("folds", "subset") if np.ndim(shown[name])}
    shown["model"] = None
    given = {name: str(value) for name, value in shown.items() if value is not None}
    return given | versions()
