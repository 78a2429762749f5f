import os
import pickle

import numpy as np
import pandas as pd
import pytest
from conftest import FIXED, ROOT, assert_same
from scipy.stats import norm

import dosetrim


@pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")
def test_matches_the_authors_script_on_an_input_from_a_formula():
    folder = ROOT / "java-core" / "src" / "test" / "resources" / "authors"
    assert_matches_the_authors_script(
        folder / "formula-nuisances.csv", np.linspace(-5, 5, 41), folder / "formula-expected.csv"
    )


def test_matches_the_authors_script_on_nmes():
    folder = os.environ.get("DOSETRIM_DATA", "")
    if not os.path.isdir(folder):
        pytest.skip("the NMES reference data are absent; set DOSETRIM_DATA")
    assert_matches_the_authors_script(
        f"{folder}/nmes-nuisances.csv.gz", np.linspace(-4, 8, 121), f"{folder}/nmes-expected.csv"
    )


def assert_matches_the_authors_script(nuisances_path, grid, expected_path):
    data, expected = pd.read_csv(nuisances_path), pd.read_csv(expected_path)
    assert len(expected) == 20
    parts = ["treatment", "outcome", "density_mean", "density_sd", "mu_observed"]
    fitted = dosetrim.nuisances(grid=grid, mu=data.filter(regex=r"mu_\d"), **data[parts])
    for bandwidth, want in expected.groupby("bandwidth"):
        settings = {
            "threshold": 0.05,
            "epsilon": 0.01,
            "quadrature": "grid",
            "bandwidth": bandwidth,
        }
        for estimator, columns in {
            "trimmed": ["estimate", "std_error", "retained"],
            "untrimmed": ["untrimmed", "untrimmed_std_error"],
            "dr_subset": ["dr_trimmed_sample", "dr_trimmed_sample_std_error"],
        }.items():
            got = dosetrim.estimate_curve(fitted, want["dose"], estimator=estimator, **settings)
            values = got.table[["estimate", "std_error", "retained"][: len(columns)]].to_numpy()
            assert values == pytest.approx(want[columns].to_numpy(), rel=1e-9, abs=1e-9)


MEANS = ["mean_at_dose", "mean_at_reference"]


def test_the_table_has_the_documented_columns(fitted):
    columns = "dose estimate std_error conf_low conf_high band_low band_high threshold retained"
    curve, effect = dosetrim.estimate_curve(fitted), dosetrim.estimate_effect(fitted)
    assert list(curve.table) == [*columns.split(), "effective_n", "status"]
    assert list(effect.table) == [*curve.table, "reference", "p_value", *MEANS]
    assert curve.global_p_value is None
    assert effect.global_p_value < 1e-6
    assert (curve.table["band_low"] < curve.table["conf_low"]).all()


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"trim": 0.1, "softness": "auto"},
        {"epsilon": "auto"},
        {"trim": 0.02, "epsilon": "auto", "bandwidth": 0.5, "at": [-3, -2, 0, 2, 3]},
    ],
)
def test_resolved_settings_repeat_the_estimate(fitted, settings):
    curve = dosetrim.estimate_curve(fitted, **settings)
    again = dosetrim.estimate_curve(fitted, **curve.settings)
    assert_same(curve, again, 0)
    assert again.tuning == {}
    for name, path in curve.tuning.items():
        assert path[name][path["chosen"]].item() == curve.settings[name]


def test_influence_values_give_the_covariance(arrays):
    weights = np.random.default_rng(1).uniform(1, 5, 400)
    effect = dosetrim.estimate_effect(dosetrim.nuisances(**arrays, weights=weights), **FIXED)
    weighted = effect.influence() * (weights / weights.mean())[:, None]
    np.testing.assert_allclose(weighted.T @ weighted / (400 * 399), effect.covariance, atol=1e-13)


def test_contrasts_and_projections_are_linear_in_the_estimates(fitted):
    curve = dosetrim.estimate_curve(fitted, [-1, 0, 0.5, 1, 1.5], bandwidth=0.5)
    estimates, covariance = curve.table["estimate"].to_numpy(), curve.covariance
    weights = np.array([0, -1, 0, 1, 0])
    row = dosetrim.compare_doses(curve, 1, 0).iloc[0]
    assert row["estimate"] == pytest.approx(weights @ estimates)
    assert row["std_error"] ** 2 == pytest.approx(weights @ covariance @ weights)
    solution = np.linalg.pinv(np.vander(curve.table["dose"], 3, increasing=True))
    terms = dosetrim.project_curve(curve, 2)
    np.testing.assert_allclose(terms["estimate"], solution @ estimates, atol=1e-10)
    np.testing.assert_allclose(terms["std_error"] ** 2, np.diag(solution @ covariance @ solution.T))
    with pytest.raises(dosetrim.InputError, match=r"nearest is 0\.5"):
        dosetrim.compare_doses(curve, 0.6, 0)
    with pytest.raises(dosetrim.InputError, match="`degree` is 5"):
        dosetrim.project_curve(curve, 5)


def test_the_profile_is_section_six(arrays):
    x = pd.DataFrame({"x": arrays["mu"][:, 0], "constant": 2.0})
    curve = dosetrim.estimate_curve(dosetrim.nuisances(**arrays, covariates=x), **FIXED)
    profile = dosetrim.covariate_profile(curve).set_index(["covariate", "dose"])
    near = norm.pdf(arrays["treatment"], 0, 0.5) * (np.abs(arrays["treatment"]) <= 4)
    kept = norm.cdf(np.log(arrays["density"][:, 8] / 0.08) / 0.25)
    before, after = np.average(x["x"], weights=near), np.average(x["x"], weights=near * kept)
    assert list(profile.loc["x", 0.0][:3]) == pytest.approx(
        [before, after, (after - before) / x["x"].std()]
    )
    assert list(profile.loc["constant", 0.0]) == [2, 2, 0, 2, 2, 0]


def test_a_sweep_is_the_separate_estimates(fitted):
    sweep = dosetrim.sweep_settings(fitted, [0.02, 0.1], softness=[0.1, 0.3], bandwidth=[0.4, 0.8])
    assert len(sweep) == 8 * 25
    part = sweep.query("threshold == 0.1 and softness == 0.1 and bandwidth == 0.8")
    alone = dosetrim.estimate_curve(fitted, threshold=0.1, softness=0.1, bandwidth=0.8).table
    pd.testing.assert_frame_equal(part[alone.columns].reset_index(drop=True), alone)


def test_labelled_levels(arrays):
    labels = np.array(["low", "mid", "high"])
    codes = np.digitize(arrays["treatment"], [-0.5, 0.5])
    parts = {"outcome": arrays["outcome"], "mu": arrays["mu"][:, :3], "treatment_type": "discrete"}
    parts["density"] = np.full((400, 3), 1 / 3)
    named = dosetrim.nuisances(labels[codes], grid=labels, **parts)
    effect = dosetrim.estimate_effect(named, ["high", "low"], "mid")
    numbered = dosetrim.estimate_effect(
        dosetrim.nuisances(codes, grid=range(3), **parts), [2, 0], 1
    )
    assert list(effect.table["dose"]) == ["high", "low"]
    assert list(effect.table["estimate"]) == list(numbered.table["estimate"])
    with pytest.raises(dosetrim.InputError, match="`at` is 'none'"):
        dosetrim.estimate_curve(named, "none")


def test_the_summary_tells_a_good_density_from_a_bad_one(arrays):
    def summary(sd):
        centre = arrays["density"] @ arrays["grid"] / 2
        parts = {**arrays, "density": None, "density_mean": centre, "density_sd": np.full(400, sd)}
        return " ".join(
            dosetrim.estimate_curve(dosetrim.nuisances(**parts), **FIXED).summary().split()
        )

    assert "looks calibrated" in summary(1)
    assert "is not calibrated" in summary(0.4)
    own = [
        np.interp(a, arrays["grid"], mu)
        for a, mu in zip(arrays["treatment"], arrays["mu"], strict=True)
    ]
    explained = 1 - np.mean((arrays["outcome"] - own) ** 2) / arrays["outcome"].var()
    assert f"R-squared is {explained:.2f} for outcome" in summary(1)


def test_warnings(arrays):
    with pytest.warns(dosetrim.DosetrimWarning, match="status sparse") as caught:
        dosetrim.estimate_curve(dosetrim.nuisances(**arrays), [0, 3.2], bandwidth=0.2)
    assert [warning.filename for warning in caught] == [__file__]
    binary = {**arrays, "outcome": np.ones(400), "density": arrays["density"] / 2}
    binary |= {"mu": np.zeros((400, 17))}
    with pytest.warns(dosetrim.DosetrimWarning, match=r"leaves \[0, 1\]"):
        dosetrim.estimate_curve(dosetrim.nuisances(**binary), 0, bandwidth=0.5)


def test_results_pickle_with_their_nuisances(fitted):
    curve = dosetrim.estimate_curve(fitted, **FIXED)
    copy = pickle.loads(pickle.dumps(curve))
    assert_same(curve, copy, 0)
    np.testing.assert_array_equal(copy.influence(), curve.influence())


def test_nuisances_are_a_copy_that_outlives_its_file(arrays):
    fitted = dosetrim.nuisances(**arrays)
    before = dosetrim.estimate_curve(fitted, **FIXED)
    arrays["mu"] += 1
    fitted._file().unlink()
    assert_same(before, dosetrim.estimate_curve(fitted, **FIXED), 0)
    assert not fitted.mu.flags.writeable


def test_the_users_text_stays_text(frame):
    name = "<b>$\\dose_{$ é</b>"
    curve = dosetrim.dose_response(frame.rename(columns={"a": name}), "y", name, folds=2)
    assert name in repr(curve)
    assert "<b>" not in curve._repr_html_()
    axes = curve.plot()
    axes.figure.canvas.draw()
    assert axes.get_xlabel().replace("\\$", "$") == name


@pytest.mark.parametrize("kind", ["curve", "overlap", "profile", "tuning"])
@pytest.mark.parametrize("estimate", [dosetrim.estimate_curve, dosetrim.estimate_effect])
def test_plots_draw(fitted, kind, estimate):
    result = estimate(fitted, softness="auto")
    axes = result.plot(kind)
    axes.figure.canvas.draw()
    assert axes.get_xlabel() == ("bandwidth (log scale)" if kind == "tuning" else "a")
    if kind == "curve":
        np.testing.assert_array_equal(axes.lines[0].get_ydata(), result.table["estimate"])


def test_a_curve_with_gaps_draws(fitted):
    settings = {"at": [0, 1], "bandwidth": 0.5, "estimator": "plugin", "threshold": 50}
    with pytest.warns(dosetrim.DosetrimWarning, match="no_support"):
        curve = dosetrim.estimate_curve(fitted, **settings)
    curve.plot().figure.canvas.draw()
    assert "Who was trimmed: everyone" in curve.summary()
