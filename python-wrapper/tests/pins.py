"""Reads what earlier releases gave, and compares it. released/README.md gives the rules."""

import json
import re

import numpy as np
import pytest
from conftest import ROOT

import dosetrim

RELEASES = sorted(path.parent for path in (ROOT / "released").glob("*/estimates.json"))
assert RELEASES, "released/ holds no release"

LIMITS = ("conf_low", "conf_high", "band_low", "band_high")
IN_OUTCOME_UNITS = ("estimate", "std_error", "influence", *LIMITS)
EXACT_ACCURACY = 2e-4
TABLES_OF_RESULTS = (
    "covariate_profile",
    "covariate_balance",
    "confounding_bounds",
    "compare_groups",
)


def read(release, name):
    """The first release has no analyses."""
    path = release / f"{name}.json"
    return json.loads(path.read_text("utf-8")) if path.exists() else {}


def every(name):
    """A parameter for each case of each release. A case carries the facts of its nuisances."""
    cases = []
    for release in RELEASES:
        facts = read(release, "nuisances")
        for key, case in read(release, name).items():
            whole = {**case, **facts.get(case.get("nuisances"), {}), "release": release}
            cases.append(pytest.param({**whole, "name": key}, id=f"{release.name}-{key}"))
    assert cases
    return cases


def nuisance_path(case):
    return case["release"] / f"{case['nuisances']}.arrow"


def target(case):
    """The first release had only curves and effects, and a flag for them."""
    return case.get("target") or ("effect" if case["effect"] else "curve")


def estimate(case, fitted, settings):
    return getattr(dosetrim, f"estimate_{target(case)}")(fitted, **settings)


def tolerance(case, name, recorded):
    """1e-9, but on the exact quadrature its stated accuracy, carried into each figure's unit."""
    relative = np.fmax(1, np.abs(recorded))
    if case is None or case["discrete"] or case["settings"].get("quadrature") == "grid":
        return 1e-9 * relative
    in_outcome = EXACT_ACCURACY * case["outcome_sd"]
    errors = [error for error in case["table"]["std_error"] if error] or [np.inf]
    if name in IN_OUTCOME_UNITS:
        return in_outcome
    if name == "covariance":
        return in_outcome * 2 * max(errors)
    if name == "p_value":
        return in_outcome / min(errors)
    return EXACT_ACCURACY * relative


def assert_values(name, found, recorded, case=None):
    """Text and flags must be equal, and numbers close and missing in the same places."""
    assert np.shape(found) == np.shape(recorded), name
    if recorded is None or np.asarray(recorded).dtype.kind in "Ub":
        assert np.array_equal(found, recorded), name
        return
    found, recorded = np.asarray(found, dtype=float), np.asarray(recorded, dtype=float)
    same = np.abs(found - recorded) <= tolerance(case, name, recorded)
    assert (same | np.isnan(found) & np.isnan(recorded)).all(), f"{name}: {found}, not {recorded}"


def assert_table(found, recorded, case, risks=False):
    assert list(found)[: len(recorded)] == list(recorded)
    for name, values in recorded.items():
        if name == "status":
            assert not (found["estimate"].isna() & (found[name] == "ok")).any()
        elif risks and name in LIMITS:
            assert_values(name, found[name].clip(0, 1), np.array(values, float).clip(0, 1), case)
        else:
            assert_values(name, found[name], values, case)


def has_unflagged_test(result):
    """Whether there is a global test, and it rests on no dose that is flagged now."""
    table = result.table
    return "p_value" in table and set(table["status"][table["p_value"].notna()]) == {"ok"}


def assert_result(result, case):
    curve = target(case) == "curve"
    assert_table(result.table, case["table"], case, risks=case["binary"] and curve)
    assert_values("covariance", result.covariance, case["covariance"], case)
    for name, value in case["resolved"].items():
        assert_values(name, result.settings[name], value)
    assert set(result.tuning) == set(case["tuning"])
    for name, path in case["tuning"].items():
        assert_table(result.tuning[name], path, case)
    if curve or has_unflagged_test(result):
        assert_values("p_value", result.global_p_value, case["global_p_value"], case)


def assert_analysis(analysis, case):
    for part in ("effect", "curve", "slope"):
        if part in case["parts"]:
            assert_result(getattr(analysis, part), case | case["parts"][part])
        else:
            assert getattr(analysis, part) is None


def assert_contrasts(result, case):
    """The follow-ups that need no nuisances."""
    recorded = case["follow_ups"]
    compared = dosetrim.compare_doses(result, reference=recorded["compare_doses"]["reference"])
    assert_table(compared, recorded["compare_doses"]["table"], case)
    if case["levels"] is None:
        projected = dosetrim.project_curve(result, recorded["project_curve"]["degree"])
        assert_table(projected, recorded["project_curve"]["table"], case)


def assert_follow_ups(result, case):
    influence = case["follow_ups"]["influence"]
    assert_values("influence", result.influence()[influence["rows"]], influence["values"], case)
    for name in case["follow_ups"].keys() & TABLES_OF_RESULTS:
        found = getattr(dosetrim, name)(result)
        assert_table(getattr(found, "table", found), case["follow_ups"][name], case)
    assert_contrasts(result, case)


def assert_shows(text, values):
    """The wording is free, but each value must be there to two decimals."""
    shown = np.array(re.findall(r"-?\d+\.?\d*(?:e[-+]?\d+)?", text), dtype=float)
    for value in values:
        assert np.abs(shown - value).min() <= 0.005, f"{value} is not in:\n{text}"
