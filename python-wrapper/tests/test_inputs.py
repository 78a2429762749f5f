import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from conftest import FIXED, assert_same, linear_curve
from sklearn.linear_model import LinearRegression, LogisticRegression

import dosetrim

FORMS = {
    "shuffled index": lambda f: f.set_axis(np.random.default_rng(0).permutation(len(f))),
    "repeated index": lambda f: f.set_axis([7] * len(f)),
    "nullable": lambda f: f.convert_dtypes(),
    "arrow-backed": lambda f: f.convert_dtypes(dtype_backend="pyarrow"),
    "categorical": lambda f: f.astype(
        {"region": pd.CategoricalDtype(["west", "x", "north", "east"])}
    ),
    "objects": lambda f: f.astype(object),
    "integer and logical": lambda f: f.astype({"age": "int8", "smoker": bool}),
    "polars": lambda f: pl.from_pandas(f),
    "polars categorical": lambda f: pl.from_pandas(f).cast({"region": pl.Categorical}),
    "pyarrow": lambda f: pa.Table.from_pandas(f),
    "dict": lambda f: {name: list(values) for name, values in f.items()},
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_frame_gives_the_same_result(frame, form):
    data = FORMS[form](frame)
    assert_same(linear_curve(data), linear_curve(frame))
    if isinstance(data, pd.DataFrame):
        pd.testing.assert_frame_equal(data, FORMS[form](frame))


def test_any_column_name(frame):
    names = {"y": "coût ($) ~ 1", "a": 'dose "mg"\n`', "age": 3, "region": "a + b\\ 🌍"}
    assert_same(
        linear_curve(frame.rename(columns=names), names["y"], names["a"]), linear_curve(frame)
    )


@pytest.mark.parametrize(
    "form",
    [
        lambda m: m.astype(np.float32),
        lambda m: m.astype(np.int16),
        lambda m: m.astype(">f8"),
        np.asfortranarray,
        lambda m: np.repeat(np.repeat(m, 2, 0), 2, 1)[::2, ::2],
        lambda m: pd.DataFrame(m, index=np.arange(len(m))[::-1]).convert_dtypes(),
        np.ndarray.tolist,
    ],
)
def test_every_form_of_a_matrix_gives_the_same_result(arrays, form):
    arrays["mu"] = arrays["mu"].round()
    columns = {name: arrays[name][:, None] for name in ("treatment", "outcome")}
    other = dosetrim.nuisances(**{**arrays, **columns, "mu": form(arrays["mu"])})
    clean = dosetrim.nuisances(**arrays)
    assert_same(dosetrim.estimate_curve(other, **FIXED), dosetrim.estimate_curve(clean, **FIXED), 0)


class NeverFitted(LinearRegression):
    def fit(self, x, y):
        pytest.fail("a learner ran before the input was refused")


def spoil(values, value, rows=(4, 9)):
    values = np.array(values, dtype=None if np.isscalar(value) else object)
    values[list(rows)] = value
    return values


@pytest.mark.parametrize(
    ("change", "arguments", "message"),
    [
        (
            lambda f: f.assign(y=spoil(f["y"], np.nan)),
            {},
            "'y' has 2 missing values, the first in row 4",
        ),
        (lambda f: f.assign(region=spoil(f["region"], None)), {}, "'region' has 2 missing values"),
        (
            lambda f: f.assign(age=spoil(f["age"], np.inf)),
            {"missing": "drop"},
            "'age' has 2 infinite",
        ),
        (
            lambda f: f.assign(a=[f"{a:.1f}".replace(".", ",") for a in f["a"]]),
            {},
            "'a' has 300 text values, the first in row 0.*stored as text",
        ),
        (lambda f: f.astype({"age": str}), {}, "'age' has 300 text values.*stored as text"),
        (lambda f: f.assign(day=pd.Timestamp("2020-01-01")), {}, "'day' has 300 datetime"),
        (
            lambda f: f.assign(id=[f"p{i}" for i in f.index]),
            {},
            "'id' has 300 different.*identifier",
        ),
        (lambda f: f.assign(y=f["region"]), {}, "'y' has 300 text values"),
        (lambda f: f.assign(twin=f["a"]), {}, "'twin' is a copy of 'a'"),
        (lambda f: f.assign(w=spoil(f["age"], -1)), {"weights": "w"}, "'w' has 2 negative values"),
        (lambda f: f.assign(a=2), {}, "'a' is constant"),
        (lambda f: f.assign(a=f["a"] > 0), {}, "only two values.*'discrete'"),
        (lambda f: f.head(8), {}, "8 rows, too few for 5 `folds`"),
        (lambda f: f.head(0), {}, "0 rows"),
        (lambda f: pd.concat([f, f["age"]], axis=1), {}, "2 columns of that name"),
        (lambda f: {**f, "age": f["age"][:290]}, {"missing": "drop"}, "does not form a table"),
        (lambda f: f.to_numpy(), {}, "`data` is a ndarray"),
        (lambda f: f, {"covariates": ["age", "a"]}, "includes 'a', which is the `treatment`"),
        (lambda f: f, {"covariates": ["y"]}, "includes 'y', which is the `outcome`"),
        (lambda f: f.assign(age=[*map(str, f["age"][1:]), "#N/A"]), {}, "mixed with '#N/A'"),
        (lambda f: f, {"design": "region"}, "no argument `design`. Choose from"),
        (lambda f: f, {"covariates": ["regoin"]}, "Did you mean 'region'"),
        (lambda f: f, {"bandwith": 1}, "no argument `bandwith`. Did you mean 'bandwidth'"),
        (lambda f: f, {"folds": 1}, "`folds` gives 1 fold"),
        (lambda f: f, {"folds": [1, 2]}, "`folds` has 2 values"),
        (lambda f: f, {"folds": np.arange(300) % 2, "cluster": "age"}, "splits a cluster"),
        (lambda f: f, {"grid": [0, 2, 1]}, "`grid` must be sorted"),
        (lambda f: f, {"grid": range(2001)}, "`grid` has 2001 nodes, but the limit is 2000"),
        (lambda f: f, {"treatment_type": "discrete"}, "300 levels, but the limit is 100"),
        (lambda f: f, {"at": 40}, "`at` has 40, outside the range of `grid`"),
        (lambda f: f, {"at": np.zeros(1001)}, "`at` has 1001 doses, but the limit is 1000"),
        (lambda f: f, {"bandwidth": np.ones(10_001)}, "10001 candidates, but the limit is 10000"),
        (lambda f: f, {"trim": 0.1}, "Both `threshold` and `trim`"),
        (lambda f: f, {"softness": 0.1, "epsilon": 0.1}, "Both `softness` and `epsilon`"),
        (lambda f: f, {"threshold": [0.1, 0.2]}, "`threshold` has 2 values for 3 doses"),
        (lambda f: f, {"threshold": np.nan}, "`threshold` has a missing value"),
        (lambda f: f, {"bandwidth": -1}, "`bandwidth` has -1, but must be a positive"),
        (lambda f: f, {"bandwidth": "wide"}, "`bandwidth` is .wide., but must be a number"),
        (lambda f: f, {"level": 95}, "`level` is 95"),
        (lambda f: f, {"kernel": "box"}, "`kernel` is 'box'"),
        (lambda f: f, {"seed": 0.5}, "`seed` is 0.5"),
        (lambda f: f, {"outcome_learner": LinearRegression}, "`outcome_learner` is <class"),
    ],
)
def test_refused_before_any_learner_runs(frame, change, arguments, message):
    with pytest.raises(dosetrim.InputError, match=message):
        linear_curve(change(frame), treatment_learner=NeverFitted(), **arguments)


def test_a_learner_that_cannot_serve_is_named(frame):
    with pytest.raises(dosetrim.InputError, match="`treatment_learner` is a classifier"):
        linear_curve(frame, treatment_learner=LogisticRegression())
    with pytest.raises(dosetrim.InputError, match="`outcome_learner` failed"):
        linear_curve(frame, outcome_learner=LinearRegression(n_jobs="many"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda a: {"mu": a["mu"].T}, "`mu` has shape 17 x 400.*looks transposed"),
        (lambda a: {"outcome": a["outcome"][1:]}, "`outcome` has 399 values"),
        (lambda a: {"outcome": a["outcome"].astype(str)}, "`outcome` holds text"),
        (
            lambda a: {"mu": spoil(a["mu"], np.nan)},
            "`mu` has 34 missing values, the first in row 4",
        ),
        (lambda a: {"outcome": np.ma.masked_greater(a["outcome"], 0)}, "`outcome` has .* missing"),
        (lambda a: {"density": spoil(a["density"], -1, [3])}, "`density` has 17 negative.*row 3"),
        (lambda a: {"density": None}, "either `density`, or both"),
        (
            lambda a: {"density": None, "density_mean": a["outcome"], "density_sd": np.zeros(400)},
            "`density_sd`",
        ),
        (lambda a: {"weights": np.zeros(400)}, "`weights` is positive in 0 rows"),
        (lambda a: {"cluster": spoil(np.arange(400), None)}, "`cluster` has 2 missing"),
        (lambda a: {"fold": np.ma.masked_less(np.arange(400), 3)}, "`fold` has 3 missing"),
        (lambda a: {"grid": a["grid"][::-1]}, "`grid` must be sorted"),
        (lambda a: {"treatment_type": "discrete"}, "`treatment` has 400 unknown levels"),
        (lambda a: {"wieghts": 1}, "Did you mean 'weights'"),
    ],
)
def test_bad_nuisances(arrays, change, message):
    with pytest.raises(dosetrim.InputError, match=message):
        dosetrim.nuisances(**{**arrays, **change(arrays)})


def test_an_effect_refuses_trim_with_the_reason(fitted):
    with pytest.raises(ValueError, match="retained at both"):
        dosetrim.estimate_effect(fitted, trim=0.1)
