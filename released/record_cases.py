"""The settings of the pins. A release adds its new ones here, and its pin holds only those."""

from itertools import product

ESTIMATORS = ("trimmed", "untrimmed", "plugin", "dr_subset", "ratio_eif")
QUADRATURES = ("grid", "exact")
DOSES = {"at": [-0.8, -0.1, 0.4, 0.9], "bandwidth": 0.6}
FIXED = {**DOSES, "threshold": 0.08}

# Each is run on both quadratures: the nuisances, whether it is an effect, and the settings.
CONTINUOUS = {
    "epsilon": ("tabulated", False, {**FIXED, "epsilon": 0.02}),
    "narrow-epsilon": ("normal", False, {**FIXED, "epsilon": 0.002}),
    "softness": ("kernel", False, {**FIXED, "softness": 0.6}),
    "epanechnikov": ("normal", False, {**FIXED, "kernel": "epanechnikov", "bandwidth": 1.1}),
    "threshold-by-dose": ("kernel", False, {**DOSES, "threshold": [0.05, 0.1, 0.15, 0.07]}),
    "level-and-seed": ("tabulated", False, {**FIXED, "level": 0.8, "seed": 12}),
    "unsorted-doses": ("normal", False, {**FIXED, "at": [0.7, -0.5, 0.1]}),
    "one-dose": ("kernel", False, {**FIXED, "at": 0.3}),
    "risk": ("binary", False, {**FIXED, "at": [-1.2, -0.6, 0.2, 0.9], "bandwidth": 0.4}),
    "trim": ("normal", False, {**DOSES, "trim": 0.2}),
    "trim-epsilon": ("tabulated", False, {**DOSES, "trim": 0.25, "epsilon": 0.02}),
    "trim-epanechnikov": ("binary", False, {**DOSES, "trim": 0.15, "kernel": "epanechnikov"}),
    "trim-candidates": ("kernel", False, {**DOSES, "trim": 0.2, "bandwidth": [0.4, 0.6, 0.9]}),
    "trim-auto-bandwidth": ("tabulated", False, {"at": DOSES["at"], "trim": 0.2}),
    "trim-auto-softness": ("normal", False, {**DOSES, "trim": 0.2, "softness": "auto"}),
    "trim-auto-epsilon": ("tabulated", False, {**DOSES, "trim": 0.3, "epsilon": "auto"}),
    "auto-bandwidth": ("kernel", False, {**FIXED, "bandwidth": "auto"}),
    "auto-epanechnikov": ("tabulated", False, {"at": DOSES["at"], "kernel": "epanechnikov"}),
    "auto-untrimmed": ("normal", False, {"at": DOSES["at"], "estimator": "untrimmed"}),
    "auto-dr_subset": ("tabulated", False, {"at": DOSES["at"], "estimator": "dr_subset"}),
    "auto-softness": ("tabulated", False, {**FIXED, "softness": "auto"}),
    "auto-epsilon": ("normal", False, {**FIXED, "epsilon": "auto"}),
    "auto-by-dose": ("normal", False, {"at": [-0.5, 0.5], "threshold": [0.06, 0.12]}),
    "candidates": ("binary", False, {**FIXED, "bandwidth": [0.5, 0.8], "softness": [0.1, 0.3]}),
    "epsilon-candidates": ("kernel", False, {**FIXED, "epsilon": [0.004, 0.01, 0.02]}),
    "effect": ("tabulated", True, {**FIXED, "reference": 0.1}),
    "effect-median": ("kernel", True, FIXED),
    "effect-at-reference": ("normal", True, {**FIXED, "reference": 0.4, "epsilon": 0.02}),
    "effect-epanechnikov": ("kernel", True, {**FIXED, "kernel": "epanechnikov", "bandwidth": 1}),
    "effect-level-and-seed": ("normal", True, {**FIXED, "level": 0.9, "seed": 5}),
    "effect-auto": ("tabulated", True, {"at": DOSES["at"], "softness": "auto"}),
    "effect-untrimmed": ("normal", True, {**DOSES, "estimator": "untrimmed"}),
    "effect-risk": ("binary", True, {**FIXED, "reference": 0.0}),
    # The few cases with rows that are not well supported.
    "sparse": ("tabulated", False, {**FIXED, "at": [0, 2.8], "bandwidth": 0.25}),
    "no-support": ("normal", False, {**DOSES, "at": [0, 0.5], "threshold": [0.08, 50]}),
    "no-threshold": ("tabulated", False, {**DOSES, "at": [0, 3.8], "trim": 0.02, "epsilon": 0.02}),
    "effect-sparse": ("tabulated", True, {**FIXED, "at": [0.5, 2.8], "bandwidth": 0.25}),
}

OTHERS = {
    "defaults": ("kernel", False, {}),
    "defaults-grid": ("tabulated", False, {"quadrature": "grid"}),
    "effect-defaults": ("normal", True, {}),
    "levels-defaults": ("labelled", False, {}),
    "levels-some": ("labelled", False, {"at": ["high", "none"], "threshold": [0.1, 0.15]}),
    "levels-trim": ("labelled", False, {"trim": 0.2}),
    "levels-auto-softness": ("labelled", False, {"threshold": 0.1, "softness": "auto"}),
    "levels-effect": ("labelled", True, {"threshold": 0.1, "reference": "low"}),
    "levels-effect-defaults": ("labelled", True, {}),
    "two-levels-trim": ("two-levels", False, {"trim": 0.1, "epsilon": 0.03}),
    "two-levels-auto-epsilon": ("two-levels", False, {"threshold": 0.2, "epsilon": "auto"}),
    "two-levels-effect": ("two-levels", True, {"threshold": 0.2, "epsilon": 0.03}),
}

SAVED = ("trim-candidates-grid", "levels-effect", "zeros-effect-grid", "log-slope-exact")
FOLLOWED_UP = (
    *SAVED,
    *("epsilon-grid", "risk-grid", "effect-median-grid", "softness-exact", "levels-trim"),
    *("normal-untrimmed-grid", "kernel-dr_subset-grid", "normal-ratio_eif-grid"),
    *("debias-effect-grid", "by-effect-grid", "ratio-grid", "missing-grid"),
)

GRID = {"at": [-0.5, 0.5], "quadrature": "grid"}
SWEEPS = {
    "thresholds": ("tabulated", {**GRID, "threshold": [0.05, 0.1], "bandwidth": [0.5, 0.8]}),
    "trims": ("kernel", {**GRID, "trim": [0.15, 0.3], "epsilon": [0.01, 0.02], "bandwidth": 0.6}),
    "exact": ("normal", {"at": [0, 0.5], "softness": [0.1, 0.5], "bandwidth": 0.6}),
    "risks": ("binary", {**GRID, "at": [-1.2, 0.5], "threshold": [0.05, 0.1], "bandwidth": 0.4}),
    "levels": ("labelled", {"threshold": [0.05, 0.15]}),
    "debiased": ("kernel", {**GRID, "bandwidth": [0.5, 0.8], "debias": True, "interval": "t"}),
}

COLUMNS = {"outcome": "score", "treatment": "dose", "covariates": ["x", "region"]}
SURVEY = {"weights": "weight", "cluster": "home"}
LEVELS = {**COLUMNS, "treatment": "level", "treatment_type": "discrete"}
CROSS_FITS = {
    "continuous": COLUMNS,
    "continuous-survey": {**COLUMNS, **SURVEY, "folds": 3, "seed": 7},
    "given-grid": {**COLUMNS, "grid": [-3, -1, 0, 1, 3], "density_shape": "normal", "folds": 2},
    "binary": {**COLUMNS, "outcome": "event", "weights": "weight"},
    "discrete": LEVELS,
    "discrete-survey": {**LEVELS, **SURVEY, "folds": 4, "seed": 3},
    "automatic": {**COLUMNS, "treatment": "amount", "treatment_type": "auto", "dose_scale": "auto"},
    "repeated-scores": {**COLUMNS, "density_shape": "scores", "repeats": 2},
}


# What is beyond the paper: the nuisances, the target and the settings.
DEBIASED = {**FIXED, "debias": True, "interval": "t"}
LOGGED = {"at": [0.6, 1.0, 2.0], "bandwidth": 0.6, "threshold": 0.08}
ZEROS = {**LOGGED, "at": [0, 0.6, 2.0]}
RISKS = {**DEBIASED, "at": [0.2, 0.9], "reference": 0.5}
EXTENDED = {
    "debias": ("tabulated", "curve", {**FIXED, "debias": True}),
    "debias-epanechnikov": ("normal", "curve", {**DEBIASED, "kernel": "epanechnikov"}),
    "debias-auto": ("kernel", "curve", {"at": DOSES["at"], "debias": True}),
    "debias-effect": ("normal", "effect", {**DEBIASED, "reference": 0.1}),
    "t-clusters": ("kernel", "curve", {**FIXED, "interval": "t"}),
    "t-risk": ("binary", "curve", DEBIASED),
    "slope": ("tabulated", "slope", FIXED),
    "slope-debiased": ("kernel", "slope", DEBIASED),
    "slope-risk": ("binary", "slope", DEBIASED),
    "by": ("normal", "curve", {**FIXED, "by": "smoker"}),
    "by-effect": ("kernel", "effect", {**DEBIASED, "by": "smoker"}),
    "ratio": ("binary", "effect", {**RISKS, "contrast": "ratio"}),
    "odds-ratio": ("binary", "effect", {**RISKS, "contrast": "odds_ratio"}),
    "log": ("logged", "curve", LOGGED),
    "log-slope": ("logged", "slope", {**LOGGED, "debias": True}),
    "zeros": ("zeros", "curve", ZEROS),
    "zeros-effect": ("zeros", "effect", {**ZEROS, "zero_threshold": 0.15, "interval": "t"}),
    "missing": ("incomplete", "curve", FIXED),
    "missing-effect": ("incomplete", "effect", DEBIASED),
}

# Those of `dose_analysis`, with linear learners. A later release adds `smoother = "kernel"`.
ANALYSES = {
    "analysis-plain": COLUMNS,
    "analysis-zeros": {**COLUMNS, "treatment": "amount", "density_shape": "scores"},
    "analysis-survey": {**COLUMNS, **SURVEY, "outcome": "event", "contrast": "ratio", "seed": 2},
    "analysis-levels": {**COLUMNS, "treatment": "level", "by": "region"},
}
SAVED_ANALYSES = ("analysis-zeros",)


def estimates() -> dict[str, tuple[str, str, dict]]:
    continuous = dict(CONTINUOUS)
    cases = dict(OTHERS)
    for estimator in ESTIMATORS:
        for source in ("tabulated", "normal", "kernel"):
            continuous[f"{source}-{estimator}"] = (source, False, {**FIXED, "estimator": estimator})
        for source in ("labelled", "two-levels"):
            settings = {"threshold": 0.15, "estimator": estimator}
            cases[f"{source}-{estimator}"] = (source, False, settings)
    for estimator in ("plugin", "dr_subset"):
        settings = {**DOSES, "trim": 0.2, "estimator": estimator}
        continuous[f"trim-{estimator}"] = ("kernel", False, settings)
    cases |= _on_both_quadratures(continuous)
    of_the_paper = {
        name: (source, "effect" if effect else "curve", settings)
        for name, (source, effect, settings) in cases.items()
    }
    return of_the_paper | _on_both_quadratures(EXTENDED)


def _on_both_quadratures(cases: dict[str, tuple]) -> dict[str, tuple]:
    return {
        f"{name}-{quadrature}": (source, target, {**settings, "quadrature": quadrature})
        for (name, (source, target, settings)), quadrature in product(cases.items(), QUADRATURES)
    }
