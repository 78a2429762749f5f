"""A survey, a panel and a time to an event, as a release stored them, open whole."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import dosetrim

pytestmark = pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")
STUDIES = [
    pytest.param(path.parent / "saved" / name, held, id=f"{path.parent.name}-{name}")
    for path in (ROOT / "released").glob("*/studies.json")
    for name, held in json.loads(path.read_text("utf-8")).items()
]
assert len(STUDIES) >= 3
each_study = pytest.mark.parametrize(("stem", "held"), STUDIES)


def assert_holds(table, recorded):
    found = table[list(recorded)].astype(object)
    assert found.where(found.notna(), None).to_dict("list") == recorded


@each_study
def test_files_and_pickles_hold_what_they_held(stem, held):
    analysis = pickle.loads(stem.with_suffix(".pickle").read_bytes())
    assert_holds(analysis.notices, held["notices"])
    for part, recorded in held["parts"].items():
        for result in (getattr(analysis, part), dosetrim.read_result(f"{stem}-{part}.arrow")):
            assert_holds(result.table, recorded["table"])
            assert result.settings == recorded["settings"]
    fitted, data = dosetrim.read_nuisances(f"{stem}-nuisances.arrow"), stem.parents[1] / "data.csv"
    np.testing.assert_array_equal(fitted.treatment, pd.read_csv(data)["a"])
    for name in ("outcome", "mu", "density_mean", "density_sd", "weights", "cluster", "strata"):
        np.testing.assert_array_equal(getattr(analysis.nuisances, name), getattr(fitted, name))


@each_study
def test_a_pickle_prints_plots_reports_and_estimates_again(stem, held, tmp_path):
    analysis = pickle.loads(stem.with_suffix(".pickle").read_bytes())
    assert "The effect of the dose on" in repr(analysis)
    assert all(axes.has_data() for axes in analysis.plot().axes)
    dosetrim.write_report(analysis, tmp_path / "report.html")
    assert "<img" in (tmp_path / "report.html").read_text("utf-8")
    assert len(analysis.effect.influence()) == len(analysis.nuisances)
    trend = held["parts"]["trend"]["table"]
    again = analysis.update(level=0.8).trend.table["estimate"]
    assert (abs(again - trend["estimate"]) < np.array(trend["std_error"])).all()
