"""A short, seeded run of the studies behind docs/validation.md."""

import pytest
from conftest import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")


@pytest.fixture(autouse=True)
def _study_on_path(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks" / "study")


def test_the_papers_simulation():
    """The bounds are three simulation errors around the figures of a long, independent run."""
    import paper

    results = paper.simulate(False, 0.3, 60).set_index(["threshold", "estimator"])
    assert results["rmse"]["fixed", "trimmed"] == pytest.approx(0.048, abs=0.007)
    assert results["rmse"]["fixed", "plugin"] == pytest.approx(0.126, abs=0.003)
    assert results["coverage"]["fixed", "trimmed"] == pytest.approx(0.94, abs=0.045)
    assert results["coverage"]["estimated", "trimmed"] > 0.91 - 0.055
    binary = paper.simulate(True, 0.4, 100).set_index(["threshold", "estimator"])
    assert binary["coverage"]["fixed", "trimmed"] > 0.95 - 0.066


def test_the_global_test_and_the_bands():
    import inference

    assert inference.rejections(100, 1000, 0.0, inference.SETTINGS) < 0.05 + 0.066
    assert inference.rejections(20, 1000, 2.0, inference.SETTINGS) == 1
    assert inference.band_coverage(100) > 0.95 - 0.066


def test_the_default_learners():
    import learners

    assert learners.coverage("interaction", "python", 4).mean() > 0.7
