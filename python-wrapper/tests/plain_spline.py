"""The spline, step by step on whole arrays. It shares no code or algebra with the engine."""

from types import SimpleNamespace

import numpy as np
from scipy import stats
from scipy.linalg import null_space
from scipy.special import logsumexp, ndtr, ndtri, softmax

BANDWIDTHS = np.geomspace(0.02, 5, 70)
THRESHOLD, ZERO_THRESHOLD, SOFTNESS = 0.04, 0.08, 0.5


def quantile_place(shares, share):
    return np.argmax(np.cumsum(shares) >= share * (1 - 1e-9))


def newton(gradient_and_information, start):
    for _ in range(60):
        gradient, information = gradient_and_information(start)
        step = np.linalg.solve(information, gradient)
        start = start + step / max(1, np.abs(step).max())
    return start


class PlainLevels:
    """The levels and the axis of some doses, whose weights sum to 1."""

    def __init__(self, a, w):
        values, index, counts = np.unique(a, return_inverse=True, return_counts=True)
        shares = np.bincount(index, w)
        q01, q05, q50, q99 = (values[quantile_place(shares, q)] for q in (0.01, 0.05, 0.5, 0.99))

        def stands(start, end):
            return counts[start:end].sum() >= 5 and shares[start:end].sum() >= 0.003

        starts = [0]
        for k in range(1, len(values)):
            full = max(shares[starts[-1] : k].sum(), shares[k]) >= (1 - 1e-9) / 40
            wide = values[k] - values[starts[-1]] > (q99 - q01) / 20 * (1 + 1e-9)
            if full or (wide and stands(starts[-1], k)):
                starts.append(k)
        starts = starts if stands(starts[-1], None) else starts[:-1]
        self.low, self.high = values[starts], values[np.r_[starts[1:], 0] - 1]
        own = self.of(a)
        self.share = np.bincount(own, w)
        self.node = np.bincount(own, w * a) / self.share
        spread = np.sqrt(w @ (a - w @ a) ** 2)
        self.sd = spread * np.sqrt(len(a) / (len(a) - 1))
        h = 0.25 * self.sd
        inside = ndtr((a.max() - self.node) / h) - ndtr((a.min() - self.node) / h)
        marginal = w @ stats.norm.pdf(a[:, None], self.node, h) / inside.clip(min=0.5)
        self.width = self.share / marginal
        long_tail = w @ ((a - w @ a) / spread) ** 3 > 1.25
        bend = (lambda u: np.arcsinh((u - q05) / ((q50 - q05) / 2))) if long_tail else np.asarray
        scale = np.sqrt(w @ (bend(a) - w @ bend(a)) ** 2)
        self.axis = lambda u: bend(u) / scale

    def of(self, a):
        return np.searchsorted(self.low, a, "right") - 1

    def window(self, dose):
        weights = self.share * stats.norm.pdf(self.axis(self.node), self.axis(dose), 0.25)
        return weights / weights.sum()

    def probabilities(self, shape, fitted, own, w):
        """A conditional logit, with an indicator of each level and then the shape as its terms."""
        rows, count = shape.shape
        terms = np.dstack([np.tile(np.eye(count), (rows, 1, 1)), shape])
        prior, precision = np.r_[np.log(self.share), 1], np.r_[np.full(count, 1e-4), 1]

        def derivatives(theta):
            p = softmax(terms[fitted] @ theta, axis=1)
            centred = terms[fitted] - np.einsum("ij,ijk->ik", p, terms[fitted])[:, None]
            flat = (centred * np.sqrt(w[:, None] * p)[:, :, None]).reshape(-1, count + 1)
            gradient = w @ centred[np.arange(len(own)), own] - precision * (theta - prior)
            return gradient, flat.T @ flat + np.diag(precision)

        return softmax(terms @ newton(derivatives, prior), axis=1)


def indicator(density, threshold):
    z = np.log(density / threshold) / SOFTNESS
    return ndtr(z), stats.norm.pdf(z) / (SOFTNESS * density)


def level_values(parts, levels, w):
    """Theorem 1 for each subject and level. Any zero comes last."""
    a, y, grid = parts["treatment"], parts["outcome"], parts["grid"]
    zero = parts.get("zero_probability")
    positive = np.full(len(a), True) if zero is None else a != 0
    if "density" in parts:
        shape = np.log([np.interp(levels.node, grid, row) for row in parts["density"]])
    else:
        z = np.abs(levels.node - parts["density_mean"][:, None]) / parts["density_sd"][:, None]
        shape = np.where(z <= 4, -(z**2) / 2, -8 - 16 * np.log(z / 4))
    own = np.where(positive, levels.of(a), len(levels.node))
    p = levels.probabilities(shape, positive, own[positive], w[positive])
    mu = np.array([np.interp(levels.node, grid, row) for row in parts["mu"]])
    own_mu = np.array([np.interp(u, grid, row) for u, row in zip(a, parts["mu"], strict=True)])
    least = THRESHOLD * levels.width
    if zero is not None:
        p, mu = np.c_[p * (1 - zero[:, None]), zero], np.c_[mu, parts["mu_zero"]]
        own_mu, least = np.where(positive, own_mu, parts["mu_zero"]), np.r_[least, ZERO_THRESHOLD]
    s, slope = indicator(p, least)
    here = np.eye(p.shape[1])[own]
    seen = ~np.isnan(y) / np.maximum(1 - parts.get("missing_probability", 0), 0.05)
    weight = here * s / p * seen[:, None]
    num = (s - slope * p) * mu + here * slope * own_mu[:, None]
    num += weight * np.nan_to_num(y - own_mu)[:, None]
    return {"s": s, "m": s * mu, "den": s + slope * (here - p), "num": num, "weight": weight}


class PlainSpline:
    def __init__(self, parts, target, reference=None, censored=0):
        self.censored = censored
        a = parts["treatment"]
        w = parts.get("weights", np.ones(len(a)))
        self.w, self.target, self.reference = w / w.mean(), target, reference
        self.unit = np.unique(parts.get("cluster", np.arange(len(a))), return_inverse=True)[1]
        self.has_zero = "mu_zero" in parts
        positive = a != 0 if self.has_zero else slice(None)
        self.levels = PlainLevels(a[positive], w[positive] / w[positive].sum())
        self._make_table(SimpleNamespace(**level_values(parts, self.levels, self.w)))
        self.x = self.levels.axis(self.levels.node)[self.fitted]
        self.y = self.entries[self.fitted]
        self._fit_noise()
        self.taus = 1 / (0.28 * (1 / self.variances).sum() * BANDWIDTHS**4)
        self.log_prior = -2 * np.log(BANDWIDTHS)
        self.posterior = softmax(self.log_prior + [self._log_likelihood(t) for t in self.taus])
        place = quantile_place(self.posterior, 0.5)
        within = (0.5 - self.posterior[:place].sum()) / self.posterior[place]
        self.bandwidth = BANDWIDTHS[place] * (BANDWIDTHS[1] / BANDWIDTHS[0]) ** (within - 0.5)
        self.tau = self.taus[0] * (BANDWIDTHS[0] / self.bandwidth) ** 4

    def _mean(self, values):
        return self.w @ values / len(self.w)

    def _one_step(self, m, num, s, den):
        plug = self._mean(m) / self._mean(s)
        steps = (num - plug * den) / self._mean(s)
        return plug + self._mean(steps), steps - self._mean(steps)

    def _make_table(self, v):
        count, on_axis = v.s.shape[1], len(self.levels.node)
        s, weight = v.s, v.weight
        if self.target == "curve":
            self.entries, self.values = self._one_step(v.m, v.num, v.s, v.den)
        else:
            self.bases = np.zeros((count, count))
            if self.target == "slope":
                self.bases[np.maximum(np.arange(count) - 1, 0), np.arange(count)] = 1
            elif self.has_zero and self.reference == 0:
                self.bases[-1] = 1
            else:
                self.bases[:on_axis] = self.levels.window(self.reference)[:, None]
            b = SimpleNamespace(**{name: each @ self.bases for name, each in vars(v).items()})
            s, weight = v.s * b.s, v.weight * b.s
            den = v.den * b.s + v.s * b.den - s
            own = self._one_step(v.m * b.s, v.num * b.s + v.m * (b.den - b.s), s, den)
            self.base = self._one_step(b.m * v.s, b.num * v.s + b.m * (v.den - v.s), s, den)
            self.entries, self.values = own[0] - self.base[0], own[1] - self.base[1]
        if self.target == "slope":
            self.entries, self.values = self.entries.cumsum(), self.values.cumsum(axis=1)
        due = self._mean(weight) / self._mean(s)
        self.fitted = np.flatnonzero(((self._mean(s) >= 0.01) & (due >= 0.05))[:on_axis])
        weight = (self.w[:, None] * weight)[:, self.fitted]
        self.effective = weight.sum(axis=0) ** 2 / (weight**2).sum(axis=0)
        self.per_subject = np.maximum(1, due[self.fitted]) ** 2 / self.effective

    def totals(self, influence):
        return np.array([np.bincount(self.unit, self.w * column) for column in influence.T]).T

    def sampling_covariance(self, influence):
        totals = self.totals(influence)
        return totals.T @ totals * len(totals) / (len(totals) - 1) / len(self.w) ** 2

    def df(self, influence):
        squares = self.totals(influence) ** 2
        excess = (squares**2).sum(axis=0) / squares.sum(axis=0) ** 2 - 1 / len(squares)
        return np.minimum(len(squares) - 1, 2 / excess)

    def _fit_noise(self):
        share = self.levels.share
        scores = ndtri(share.cumsum() - share / 2)[self.fitted]
        both = self.per_subject[1:] + self.per_subject[:-1]
        rough = np.diag(self.sampling_covariance(np.diff(self.values[:, self.fitted]))) / both
        upper = self.per_subject[1:] / both
        worth = 0.5 / (upper**2 / self.effective[1:] + (1 - upper) ** 2 / self.effective[:-1])
        self.noise = np.average(rough, weights=worth)
        between = upper * scores[1:] + (1 - upper) * scores[:-1]
        terms, penalty = np.c_[between**0, between, between**2 - 1], np.array([0, 20, 20])

        def derivatives(beta):
            ratio = rough / self.noise / np.exp(terms @ beta)
            gradient = (worth * (ratio - 1)) @ terms - penalty * beta
            return gradient, terms.T * worth * ratio @ terms + np.diag(penalty)

        logs = np.c_[scores**0, scores, scores**2 - 1] @ newton(derivatives, np.zeros(3))
        self.variances = self.noise * np.exp(logs) * self.per_subject

    def _covariance(self, tau):
        return tau * np.abs(self.x[:, None] - self.x) ** 3 / 12 + np.diag(self.variances)

    def _log_likelihood(self, tau, added=0):
        contrasts = null_space(np.array([self.x**0, self.x]))
        covariance = contrasts.T @ (self._covariance(tau) + added) @ contrasts
        z = contrasts.T @ self.y
        return -(np.linalg.slogdet(covariance)[1] + z @ np.linalg.solve(covariance, z)) / 2

    def _solve(self, tau, with_entries, with_line, added=0):
        """Universal kriging."""
        line = np.array([self.x**0, self.x])
        system = np.block([[self._covariance(tau) + added, line.T], [line, np.zeros((2, 2))]])
        return np.linalg.solve(system, np.r_[with_entries, with_line])[:-2].T

    def sharp_features(self):
        """Each one's values and derivatives as functions of x, and its posterior mean square."""
        levels, found = self.levels, []
        steps = levels.axis((levels.high[self.fitted[:-1]] + levels.low[self.fitted[1:]]) / 2)
        for step in steps:
            found.append(
                (lambda x, c=step: 1.0 * (x > c - 1e-9), np.zeros_like, 0.25 / len(steps), 0.7)
            )
        for j, node in zip(self.fitted[1:-1], self.x[1:-1], strict=True):
            kink = (
                lambda x, c=node: np.abs(x - c) / 2,
                lambda x, c=node: np.sign((x - c).round(9)) / 2,
            )
            found.append((*kink, 0.3 / (len(steps) - 1), 2))
            if levels.low[j] == levels.high[j]:
                heap = (lambda x, c=node: 1.0 * np.isclose(x, c), np.zeros_like)
                found.append((*heap, 0.05 * levels.share[j], 0.7))
        smooth = logsumexp(self.log_prior + [self._log_likelihood(t) for t in self.taus])
        logs, squares = np.zeros((2, len(found), len(self.taus)))
        for f, (value, _, prior, size) in enumerate(found):
            variance, shape = size**2 * self.noise, value(self.x)
            added = variance * np.outer(shape, shape)
            for k, tau in enumerate(self.taus):
                logs[f, k] = np.log(prior) + self.log_prior[k] + self._log_likelihood(tau, added)
                weights = self._solve(tau, variance * shape, np.zeros(2), added)
                squares[f, k] = (weights @ self.y) ** 2 + variance * (1 - weights @ shape)
        none = smooth + np.log(1 - sum(each[2] for each in found))
        joint = np.exp(logs - logsumexp(np.r_[none, logs.ravel()]))
        return zip(found, (joint * squares).sum(axis=1), strict=True)

    def reach(self, doses):
        """The weights on every level at some doses, and the covariance of what they miss."""
        doses = np.asarray(doses, float)
        x, slope = self.levels.axis(doses), self.target == "slope"
        d, between = x - self.x[:, None], x - x[:, None]
        cross = np.abs(d) * d / 4 if slope else np.abs(d) ** 3 / 12
        own = -np.abs(between) / 2 if slope else np.abs(between) ** 3 / 12
        weights = self._solve(self.tau, self.tau * cross, [0 * x, x**0] if slope else [x**0, x])
        prior = self._covariance(self.tau) - np.diag(self.variances)
        errors = weights @ prior @ weights.T + self.tau * (
            own - weights @ cross - cross.T @ weights.T
        )
        mean_over_median = min(4, self.posterior @ self.taus / self.tau)
        of_effect = np.interp(self.censored, [0, 1 / 3], [0.6, mean_over_median])
        errors *= {"curve": mean_over_median, "effect": of_effect, "slope": 0.25}[self.target]
        for (value, derivative, _, _), square in self.sharp_features():
            bias = weights @ value(self.x) - (derivative(x) if slope else value(x))
            errors += square * np.outer(bias, bias)
        smoothed = ~(self.has_zero & (doses == 0))
        on_levels = np.zeros((len(doses), len(self.entries)))
        on_levels[:, self.fitted] = weights * smoothed[:, None]
        on_levels[~smoothed, -1] = 1
        return on_levels, errors * np.outer(smoothed, smoothed)

    def rows(self, doses):
        """As `reach`, for the rows of the table."""
        if self.target == "effect":
            weights, errors = self.reach([*doses, self.reference])
            less = np.c_[np.eye(len(doses)), -np.ones(len(doses))]
            return less @ weights, less @ errors @ less.T
        weights, errors = self.reach(doses)
        # A complex step gives the axis's derivative to the last digit.
        stretch = np.imag(self.levels.axis(np.asarray(doses) + 1e-20j)) / 1e-20
        stretch = np.diag(stretch if self.target == "slope" else stretch**0)
        return stretch @ weights, stretch @ errors @ stretch

    def p_values(self):
        """Those of a flat curve and of a straight one. Only the terms' span and order matter."""
        nodes, share = self.levels.node[self.fitted], self.levels.share[self.fitted]
        places = [quantile_place(share / share.sum(), q) for q in (0.05, 0.35, 0.65, 0.95)]
        knots = nodes[places]
        cubes = (nodes[:, None] - knots).clip(min=0) ** 3
        bends = (cubes[:, :3] - cubes[:, 3:]) / (knots[3] - knots[:3])
        design = np.c_[nodes**0, nodes, bends[:, :2] - bends[:, 2:]]
        design = np.linalg.qr(design * np.sqrt(share)[:, None])[0] / np.sqrt(share)[:, None]
        roots = self.variances**-0.5
        terms = np.zeros((3 + self.has_zero, len(self.entries)))
        terms[:3, self.fitted] = (np.linalg.pinv(design * roots[:, None]) * roots)[1:]
        if self.has_zero:
            terms[3, self.fitted], terms[3, -1] = roots**2 / (roots**2).sum(), -1
        return [self._hotelling(tested) for tested in (terms, terms[1:3])]

    def _hotelling(self, terms):
        found, influence = terms @ self.entries, self.values @ terms.T
        wald = found @ np.linalg.solve(self.sampling_covariance(influence), found)
        units, count = self.unit.max() + 1, len(terms)
        df = min(units - count, self.df(influence).sum())
        return stats.f.sf(wald / count * (units - count) / (units - 1), count, df)
