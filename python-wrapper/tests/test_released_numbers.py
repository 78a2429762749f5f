"""The same nuisances and settings give the numbers that each earlier release gave."""

import functools

import pins
import pytest

import dosetrim

pytestmark = pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")
read_once = functools.cache(dosetrim.read_nuisances)
ESTIMATES = pins.every("estimates")


@pytest.fixture(scope="module")
def result_of():
    results = {}

    def result_of(case):
        key = case["release"], case["name"]
        if key not in results:
            fitted = read_once(pins.nuisance_path(case))
            results[key] = pins.estimate(case, fitted, case["settings"])
        return results[key]

    return result_of


@pytest.mark.parametrize("case", ESTIMATES)
def test_estimates(case, result_of):
    pins.assert_result(result_of(case), case)


def test_few_cases_escape_by_being_flagged(result_of):
    results = [result_of(each.values[0]) for each in ESTIMATES]
    assert sum((result.table["status"] == "ok").all() for result in results) >= 135
    assert sum(map(pins.has_unflagged_test, results)) >= 30


@pytest.mark.parametrize("case", [each for each in ESTIMATES if "follow_ups" in each.values[0]])
def test_follow_ups(case, result_of):
    pins.assert_follow_ups(result_of(case), case)


@pytest.mark.parametrize("case", pins.every("sweeps"))
def test_sweeps(case):
    table = dosetrim.sweep_settings(read_once(pins.nuisance_path(case)), **case["settings"])
    pins.assert_table(table, case["table"], case, risks=case["binary"])
