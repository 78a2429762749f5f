import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
curve = dosetrim.estimate_curve(fitted, at=[0.3, 0.7], bandwidth=0.1)
len(dosetrim.compare_doses(curve, at=0.7, reference=0.3))
import dosetrim
data = dosetrim.simulate_data(600).assign(sex=["f", "m"] * 300)
effect = dosetrim.estimate_effect(dosetrim.cross_fit(data, "y", "a"), 0.7, by="sex")
list(dosetrim.compare_groups(effect).table["group"])
import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
bounds = dosetrim.confounding_bounds(dosetrim.estimate_effect(fitted, at=0.7))
bool((bounds["bound_low"] < bounds["estimate"]).all())
import dosetrim
curve = dosetrim.dose_response(dosetrim.simulate_data(500), "y", "a", bandwidth=0.2)
list(dosetrim.covariate_balance(curve).columns)
import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
curve = dosetrim.estimate_curve(fitted, bandwidth=0.2)
list(dosetrim.covariate_profile(curve).columns[-3:])
import dosetrim
from sklearn.linear_model import LinearRegression
data = dosetrim.simulate_data(300)
dosetrim.cross_fit(data, "y", "a", outcome_learner=LinearRegression(), folds=2).mu.shape
import dosetrim
analysis = dosetrim.dose_analysis(dosetrim.simulate_data(500), "y", "a", ["x"])
list(analysis.checks.columns)
import dosetrim
curve = dosetrim.dose_response(dosetrim.simulate_data(500), "y", "a", bandwidth=0.2)
len(curve.table)
import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
curve = dosetrim.estimate_curve(fitted, at=[0.3, 0.7], trim=0.2, bandwidth=0.1)
list(curve.table["retained"].round(6))
import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
effect = dosetrim.estimate_effect(fitted, at=[0.3, 0.5], reference=0.5, bandwidth=0.1)
float(effect.table["estimate"][1])
import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
len(dosetrim.estimate_slope(fitted, at=[0.3, 0.5], debias=True).table)
import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
list(dosetrim.estimate_trend(fitted).table.columns[:4])
import numpy as np, dosetrim
a = np.random.default_rng(0).normal(size=200)
grid = np.linspace(-3, 3, 13)
made = dosetrim.nuisances(
    a, 2 * a, grid, np.tile(2 * grid, (200, 1)),
    density_mean=np.zeros(200), density_sd=np.ones(200),
)
len(made)
import dosetrim
sets = [dosetrim.simulate_data(300, seed) for seed in range(3)]
fits = [dosetrim.cross_fit(data, "y", "a", folds=2) for data in sets]
first = dosetrim.estimate_curve(fits[0], at=[0.3, 0.7])
curves = [dosetrim.estimate_curve(fit, **first.settings) for fit in fits]
list(dosetrim.pool_results(curves).table.columns[-2:])
import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
curve = dosetrim.estimate_curve(fitted, bandwidth=0.2)
list(dosetrim.project_curve(curve, degree=2)["term"])
import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
dosetrim.write_nuisances(fitted, "nuisances.arrow")
len(dosetrim.read_nuisances("nuisances.arrow"))
import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
dosetrim.write_result(dosetrim.estimate_curve(fitted, bandwidth=0.2), "curve.arrow")
dosetrim.read_result("curve.arrow").settings["bandwidth"]
import dosetrim
dosetrim.simulate_data(100, seed=1).shape
import dosetrim
dosetrim.sitrep()["problem"] is None
import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
len(dosetrim.sweep_settings(fitted, [0.1, 0.2], bandwidth=[0.1, 0.2, 0.3], at=0.5))
import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
dosetrim.write_nuisances(fitted, "nuisances.arrow")
import dosetrim
analysis = dosetrim.dose_analysis(dosetrim.simulate_data(500), "y", "a", ["x"])
dosetrim.write_report(analysis, "report.html")
import dosetrim
fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
curve = dosetrim.estimate_curve(fitted, bandwidth=0.2)
dosetrim.write_result(curve, "curve.arrow")
