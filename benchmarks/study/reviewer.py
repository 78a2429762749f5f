"""Groups, ratios, balance and hidden confounding, with known nuisances."""

import sys
from functools import partial

import known
import numpy as np
import pandas as pd
from known import SETTINGS, Floats, share
from samples import each_sample
from scipy.special import expit
from scipy.stats import norm

import dosetrim

DOSES = np.array([-1.5, -0.75, 0.75, 1.5])


def groups_differ(seed: int) -> bool:
    """Three groups that agree, in 60 clusters that each have an effect of their own."""
    data, cluster = known.draw(1800, seed, known.varying_effect), np.arange(1800) // 30
    level, slope = np.random.default_rng([1, seed]).normal(0, 0.5, (2, 60))[:, cluster]
    data["y"] += level + slope * data["a"]
    fitted = known.true_nuisances(data, known.varying_effect, cluster=cluster)
    effect = dosetrim.estimate_effect(fitted, DOSES, 0, by=np.arange(1800) % 3, **SETTINGS)
    return bool(dosetrim.compare_groups(effect).global_p_value < 0.05)


def risk(intercept: float, x1: Floats, x2: Floats, a: Floats) -> Floats:
    return np.asarray(expit(intercept + 0.5 * x1 + 0.3 * x2 + 0.4 * a))


def ratio_covers(intercept: float, contrast: str, seed: int) -> np.ndarray:
    mean = partial(risk, intercept)
    fitted = known.true_nuisances(known.draw(3000, seed, mean, binary=True), mean)
    risks = [known.true_curve(at, DOSES, 0) for at in (mean, lambda x1, x2, a: mean(x1, x2, 0 * a))]
    top, bottom = (p / (1 - p) if contrast == "odds_ratio" else p for p in risks)
    effect = dosetrim.estimate_effect(fitted, DOSES, 0, contrast=contrast, **SETTINGS)
    return known.covers(effect, top / bottom)


def names_a_covariate(left_out: bool, seed: int) -> bool:
    data = known.draw(1000, seed, known.varying_effect)
    noise = pd.DataFrame(np.random.default_rng([1, seed]).normal(size=(1000, 8))).add_prefix("z")
    changes = {"covariates": data[["x1", "x2"]].join(noise)}
    if left_out:
        changes |= {"density_mean": np.zeros(1000), "density_sd": np.full(1000, np.hypot(1, 0.8))}
    curve = dosetrim.estimate_curve(known.true_nuisances(data, known.varying_effect, **changes))
    return "out of balance" in " ".join(curve.summary().split())


class Hidden:
    """A = 0.8 X + G (Z + U) + e and Y = A + X + H (Z + U) + e, where U is as strong as Z."""

    G, H = 0.3, 0.5

    def __init__(self, rows: int, seed: int) -> None:
        self.x, self.z, self.u, noise, error = np.random.default_rng(seed).normal(size=(5, rows))
        self.a = 0.8 * self.x + self.G * (self.z + self.u) + noise
        self.y = self.a + self.x + self.H * (self.z + self.u) + error

    def model(self, *seen: Floats) -> tuple[Floats, float, Floats, float]:
        """Given X and `seen`: the dose's mean and sd, and the outcome's intercept and slope."""
        total, unseen = sum(seen, 0 * self.x), 2 - len(seen)
        mean, variance = 0.8 * self.x + self.G * total, 1 + unseen * self.G**2
        leak = unseen * self.G * self.H / variance
        return mean, variance**0.5, self.x + self.H * total - leak * mean, 1 + leak

    def nuisances(self, *seen: Floats) -> dosetrim.Nuisances:
        mean, sd, intercept, slope = self.model(*seen)
        mu = intercept[:, None] + slope * known.GRID
        density = {"density_mean": mean, "density_sd": np.full(len(mean), sd)}
        return dosetrim.nuisances(self.a, self.y, known.GRID, mu, **density)

    def true_strength(self, dose: float, bandwidth: float) -> dict[str, float]:
        """Of U, for the effect against 0 with the plain kernel, from the definitions."""
        short, long = self.model(self.z), self.model(self.z, self.u)

        def kept(doses: Floats, mean: Floats) -> Floats:
            return norm.cdf(np.log(norm.pdf(doses, mean, short[1]) / known.THRESHOLD) / 0.5)

        nodes, weights = np.polynomial.hermite_e.hermegauss(25)
        s1, s0 = (kept(at + bandwidth * nodes, short[0][:, None]) @ weights for at in (dose, 0))
        top = norm.pdf(self.a, dose, bandwidth) * s0 - norm.pdf(self.a, 0, bandwidth) * s1
        alpha = [top * kept(self.a, short[0]) / norm.pdf(self.a, *m[:2]) for m in (short, long)]
        mu = [intercept + slope * self.a for _, _, intercept, slope in (short, long)]
        return {
            "outcome_share": np.mean((mu[1] - mu[0]) ** 2) / np.mean((self.y - mu[0]) ** 2),
            "dose_share": 1 - np.mean(alpha[0] ** 2) / np.mean(alpha[1] ** 2),
            "correlation": np.corrcoef(mu[1] - mu[0], alpha[1] - alpha[0])[0, 1],
        }


def hidden_confounder(rows: int, dose: float) -> dict[str, float]:
    data = Hidden(rows, 0)
    settings = {"at": dose, "reference": 0, "threshold": known.THRESHOLD, "softness": 0.5}
    effect = dosetrim.estimate_effect(data.nuisances(data.z), bandwidth=0.3, **settings)
    strength = data.true_strength(dose, 0.3)
    worst = dosetrim.confounding_bounds(effect, **strength | {"correlation": 1}).iloc[0]
    benchmark = dosetrim.confounding_bounds(effect, benchmark=data.nuisances()).iloc[0]
    # With U seen, the outcome's slope is 1 and not this.
    truth = worst["estimate"] / data.model(data.z)[3]
    return strength | {
        "real bias": worst["estimate"] - truth,
        "bias": dosetrim.confounding_bounds(effect, **strength)["bias"][0],
        "truth": truth,
        "bound_low": worst["bound_low"],
        "benchmark outcome_share": benchmark["outcome_share"],
        "benchmark dose_share": benchmark["dose_share"],
        "benchmark bound_low": benchmark["bound_low"],
    }


def against_doubleml() -> str:
    import doubleml
    from doubleml.utils import DMLDummyClassifier, DMLDummyRegressor

    random = np.random.default_rng(0)
    x, error = random.normal(size=(2, 20_000))
    p = expit(0.8 * x)
    a = random.binomial(1, p)
    y, mu = 0.5 * a + x + error, np.c_[x, x + 0.5]
    fitted = dosetrim.nuisances(a, y, [0, 1], mu, np.c_[1 - p, p], treatment_type="discrete")
    ours = dosetrim.confounding_bounds(dosetrim.estimate_effect(fitted, 1, threshold=1e-6)).iloc[0]
    data = doubleml.DoubleMLData.from_arrays(x[:, None], y, a)
    model = doubleml.DoubleMLIRM(data, DMLDummyRegressor(), DMLDummyClassifier())
    given = {"ml_g0": mu[:, :1], "ml_g1": mu[:, 1:], "ml_m": p[:, None]}
    model.fit(external_predictions={"d": given}).sensitivity_analysis(0.03, 0.03, 1.0)
    found = model.sensitivity_params
    bias = found["theta"]["upper"][0] - model.coef[0]
    nu2 = np.mean((a / p - (1 - a) / (1 - p)) ** 2) / model.sensitivity_elements["nu2"].item()
    return (
        f"bias {ours['bias']:.6f}, DoubleML {bias:.6f}, and with our nu2 {bias * nu2**0.5:.6f}; "
        f"robustness value {ours['robustness_value']:.5f}, DoubleML {found['rv'][0]:.5f}"
    )


def main(count: int) -> None:
    print("groups that agree differ:", share(each_sample("groups", count, groups_differ)))
    for intercept in (-3.3, -0.3):
        for contrast in ("ratio", "odds_ratio"):
            work = partial(ratio_covers, intercept, contrast)
            covered = share(each_sample(f"{contrast}{intercept}", count, work))
            base = known.draw(10**5, 0, partial(risk, intercept), binary=True)["y"].mean()
            print(f"{contrast} covers at a risk of {base:.2f}: {covered}", flush=True)
    for left_out in (False, True):
        named = each_sample(f"balance-{left_out}", count // 2, partial(names_a_covariate, left_out))
        print(f"balance names a covariate, confounder left out {left_out}: {share(named)}")
    for dose in (1.0, 2.0):
        print(f"dose {dose}:", pd.Series(hidden_confounder(400_000, dose)).round(4).to_dict())
    print(against_doubleml())


if __name__ == "__main__":
    main(int(sys.argv[1]))
