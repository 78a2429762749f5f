import os
import pickle
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from conftest import (
    BRIEF_JVM,
    FIXED,
    LINEAR,
    ROOT,
    allowing,
    assert_same,
    make_arrays,
    make_frame,
    run_python,
)
from test_examples import run_help_examples

import dosetrim
import dosetrim.spark
from dosetrim.spark import _sample

pytestmark = allowing("dirty_labels excess_retained few_subjects oversmoothed")


def start(master, **more):
    from pyspark.sql import SparkSession

    options = {
        "spark.jars": dosetrim.spark.jar_path(),
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.executor.extraJavaOptions": BRIEF_JVM,
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.shuffle.partitions": "4",
    }
    return SparkSession.builder.master(master).config(map=options | more).getOrCreate()


@pytest.fixture(scope="module")
def spark():
    session = start("local[2]")
    yield session
    session.stop()


@pytest.mark.slow
def test_a_collation_and_the_zeros_of_sas_change_nothing(spark):
    from pyspark.sql import functions

    frame = make_frame(600).assign(a=lambda own: own["a"].clip(lower=0))
    frame["region"] = frame["region"].replace("north", "EAST")
    odd = spark.createDataFrame(frame.assign(a=frame["a"].replace(0, 2.0**-260)))
    odd = odd.withColumn("region", functions.collate("region", "UTF8_LCASE"))
    trends = []
    for df in (spark.createDataFrame(frame), odd):
        fitted = dosetrim.spark.cross_fit(
            df, "y ~ a | age + region", folds=2, treatment_type="auto"
        )
        trends.append(dosetrim.spark.estimate_trend(fitted, by="region"))
    assert_same(*trends, 1e-9)


def distribute(spark, parts, partitions):
    """Partitions by a column with few values, so that many of 64 are empty."""
    rows = {k: list(v) if v.ndim == 2 else v for k, v in parts.items() if k != "grid"}
    table = pa.table({**rows, "key": np.arange(len(parts["outcome"])) % 23})
    return spark.createDataFrame(table).repartition(partitions, "key").persist()


def cases():
    arrays = make_arrays(500)
    random = np.random.default_rng(1)
    grouped = {"weights": random.uniform(1, 3, 500), "cluster": random.integers(0, 70, 500)}
    spread = {k: v for k, v in arrays.items() if k != "density"} | {"fold": np.arange(500) % 3}
    spread |= {"density_mean": arrays["density"] @ arrays["grid"] / 2, "density_sd": np.ones(500)}
    levels = {**arrays, "grid": np.arange(3), "mu": arrays["mu"][:, :3]}
    levels |= {"treatment": random.integers(0, 3, 500), "density": random.dirichlet([2] * 3, 500)}
    return {
        "fixed": ("curve", arrays, {}, FIXED),
        "every default": ("curve", spread, {"density_shape": "kernel"}, {}),
        "trim": ("curve", spread | grouped, {}, {"at": [0, 1], "trim": 0.2, "bandwidth": 0.5}),
        "quantile": (
            "curve",
            arrays,
            {},
            {**FIXED, "threshold": None, "trim": 0.2, "estimator": "dr_subset"},
        ),
        "effect": ("effect", arrays | grouped, {}, {**FIXED, "epsilon": "auto", "reference": 0}),
        "spline": (
            "effect",
            spread | grouped | {"treatment": arrays["treatment"].round(1)},
            {},
            {"smoother": "spline", "interval": "t"},
        ),
        "strata": (
            "effect",
            arrays | grouped | {"strata": np.arange(500) % 37},
            {},
            {**FIXED, "reference": 0, "interval": "t"},
        ),
        "trend": ("trend", spread | {"strata": np.arange(500) // 200}, {}, {"interval": "t"}),
        "discrete": ("effect", levels, {"treatment_type": "discrete"}, {}),
    }


@pytest.mark.parametrize(
    "partitions", [7, *(pytest.param(count, marks=pytest.mark.slow) for count in (1, 64))]
)
@pytest.mark.parametrize("case", cases())
def test_equals_one_machine(spark, case, partitions):
    kind, parts, description, settings = cases()[case]
    local = getattr(dosetrim, f"estimate_{kind}")(
        dosetrim.nuisances(**parts, **description), **settings
    )
    df = distribute(spark, parts, partitions)
    estimate = getattr(dosetrim.spark, f"estimate_{kind}")
    assert_same(estimate(df, parts["grid"], **description, **settings), local, 1e-9)


def test_a_bad_row_gets_the_same_error(spark, arrays):
    arrays["density"][[333, 350], 2] = -1
    with pytest.raises(dosetrim.InputError) as local:
        dosetrim.nuisances(**arrays)
    rows = {k: v.tolist() for k, v in arrays.items() if k != "grid"}
    df = spark.createDataFrame(
        spark.sparkContext.parallelize(zip(*rows.values(), strict=True), 7), list(rows)
    )
    with pytest.raises(dosetrim.InputError) as remote:
        dosetrim.spark.estimate_curve(df, arrays["grid"])
    assert str(remote.value) == str(local.value)
    for bad, grid, message in [
        (df, [0, 1], "`mu` has 400 wrongly sized lists, the first in row 0"),
        (df.withColumn("outcome", df["outcome"].cast("string")), [0, 1], "`outcome` holds string"),
        (df.limit(0), arrays["grid"], "0 rows"),
        (df, None, "`grid` is absent"),
    ]:
        with pytest.raises(dosetrim.InputError, match=message):
            dosetrim.spark.estimate_curve(bad, grid)


@pytest.mark.slow
def test_a_fit_takes_strata_and_says_that_it_has_no_fixed_effects(spark):
    frame = make_frame(600).assign(stratum=np.arange(600) // 60, psu=np.arange(600) // 10 % 6)
    df = spark.createDataFrame(pa.table(frame.assign(home=[f"h{i // 3}" for i in range(600)])))
    analysis = dosetrim.spark.dose_analysis(df, "y", "a", ["age"], strata="stratum", cluster="psu")
    assert "60 clusters, 10 strata" in repr(analysis.trend)
    assert analysis.trend.table["df"][0] <= 50
    analysis.nuisances.unpersist()
    with pytest.raises(dosetrim.InputError, match="offers no `fixed_effects`"):
        dosetrim.spark.cross_fit(df, "y", "a", ["age"], fixed_effects="home")
    with pytest.raises(dosetrim.InputError, match="offers no time to an `event`"):
        dosetrim.spark.dose_analysis(df, "y", "a", ["age"], event="smoker", horizon=1)
    with pytest.warns(dosetrim.DosetrimWarning, match="a fit on Spark has none"):
        fitted = dosetrim.spark.cross_fit(df, "y", "a", ["age", "home"])
    with pytest.warns(dosetrim.DosetrimWarning, match="No row is ok"):
        assert dosetrim.spark.estimate_trend(fitted).table["status"][0] == "unadjusted"
    fitted.unpersist()


@pytest.mark.slow
def test_messy_confounding_is_removed_or_named(spark, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    from hard_designs import EFFECT, HARD

    df = spark.createDataFrame(pa.table(HARD["spatial"](np.random.default_rng(0), 3000)))
    default = dosetrim.spark.dose_analysis(df, "y", "a", ["east", "north"])
    with pytest.warns(dosetrim.DosetrimWarning, match="confounding left"):
        linear = dosetrim.spark.dose_analysis(df, "y", "a", ["east", "north"], **LINEAR)
    trend = default.trend.table.iloc[0]
    assert trend["status"] == "ok"
    assert abs(trend["estimate"] - EFFECT) < 3 * trend["std_error"] < 0.08
    assert linear.trend.table["status"][0] == "unadjusted"
    assert "confounding_left" in set(linear.notices["code"])
    default.nuisances.unpersist()
    linear.nuisances.unpersist()


def collected(df):
    return df.toArrow().to_pandas().sort_values("outcome", ignore_index=True)


@pytest.mark.slow
@pytest.mark.parametrize("discrete", [False, True])
def test_cross_fit_equals_one_machine_given_its_folds(spark, discrete):
    frame = make_frame(400).assign(home=[f"h{i % 80}" for i in range(400)], w=np.arange(400) + 99)
    frame = frame.rename(columns={"age": "age `in` years.x"}).sort_values("y", ignore_index=True)
    arguments = {"weights": "w", "cluster": "home", **LINEAR}
    if discrete:
        frame["a"] = np.where(frame["a"] > 0, "yes", "no")
        arguments["treatment_type"] = "discrete"
    df = spark.createDataFrame(pa.table(frame))
    fitted = dosetrim.spark.cross_fit(df.repartition(5), "y", "a", **arguments)
    folds = collected(fitted)["fold"]
    assert folds.groupby(frame["home"]).nunique().max() == 1
    assert folds.equals(collected(dosetrim.spark.cross_fit(df, "y", "a", **arguments))["fold"])
    local = dosetrim.cross_fit(frame, "y", "a", folds=folds, **arguments)
    assert_same(dosetrim.spark.estimate_effect(fitted), dosetrim.estimate_effect(local), 1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("own", [{}, {"treatment_learner": LINEAR["treatment_learner"]}])
def test_the_default_learner_predicts_as_on_one_machine(spark, own):
    frame = make_frame(600).sort_values("y", ignore_index=True)
    frame["a"] = frame["a"].clip(0)
    # A sample comes in the order of its hashes, which decides the learner's inner folds.
    fit = {"treatment_type": "semicontinuous", **own}
    df = spark.createDataFrame(pa.table(frame)).select("y", "a", "age", "smoker", "region")
    rows = collected(dosetrim.spark.cross_fit(df.repartition(3), "y", "a", **fit))
    sample = _sample.draw(
        _sample.randomise(df, None, None, 5, None), 1000, "y", "a", None
    ).to_pandas()
    local = dosetrim.cross_fit(sample[frame.columns], "y", "a", folds=sample[_sample.FOLD], **fit)
    order = np.argsort(local.outcome)
    for part in ("mu", "mu_zero", "zero_probability", "density_mean", "density_sd"):
        np.testing.assert_allclose(np.stack(rows[part]), getattr(local, part)[order], atol=1e-9)


@pytest.mark.slow
@pytest.mark.filterwarnings(r"ignore:(?s).*\[checks_warn]")
def test_an_analysis_has_the_checks_follow_ups_and_report_of_one_machine(spark, tmp_path):
    df = spark.createDataFrame(pa.table(make_frame(1500).assign(w=1 + np.arange(1500) % 3)))
    settings = {"at": [-1, 1], "reference": 0, "by": "region"}
    remote = dosetrim.spark.dose_analysis(df, "y", "a", "all", weights="w", **settings)
    table = remote.effect.table
    assert ((table["estimate"] - table["dose"]).abs() < 3.5 * table["std_error"]).all()

    rows = remote.nuisances.frame.toPandas()
    header = remote.nuisances._header
    parts = {name: np.stack(rows[name]) for name in rows}
    parts["covariates"] = pd.DataFrame(parts["covariates"], columns=header["covariates"])
    fitted = dosetrim.nuisances(**parts, grid=header["grid"], density_shape=header["density_shape"])
    local = dosetrim.estimate_effect(fitted, **remote.effect.settings)
    assert_same(remote.effect, local, 1e-8)
    assert_same(dosetrim.spark.estimate_effect(remote, **remote.effect.settings), local, 1e-8)
    for follow_up in ("covariate_balance", "covariate_profile", "confounding_bounds"):
        tables = (getattr(dosetrim, follow_up)(each) for each in (remote.effect, local))
        pd.testing.assert_frame_equal(*tables, rtol=1e-6, atol=1e-8)
    assert "fitted to 1500 of the rows" in " ".join(remote.summary().split())
    assert {"balance", "overlap"} <= set(remote.checks["check"])
    with pytest.raises(dosetrim.InputError, match="rows on Spark have none"):
        remote.effect.influence()
    with pytest.raises(dosetrim.InputError, match="`by` must be the name of a covariate"):
        dosetrim.estimate_effect(remote, by=np.arange(1500) % 2)
    with pytest.raises(dosetrim.InputError, match="rows on Spark have no order"):
        dosetrim.confounding_bounds(remote.effect, benchmark=remote.nuisances)

    for analysis, pictures in [(remote, 7), (pickle.loads(pickle.dumps(remote)), 3)]:
        dosetrim.write_report(analysis, tmp_path / "report.html")
        assert (tmp_path / "report.html").read_text("utf-8").count("<img") == pictures
    remote.nuisances.unpersist()


@pytest.mark.slow
def test_cross_fit_from_a_sample_with_the_default_learners(spark):
    frame = make_frame(3000)
    frame.loc[2500, "age"] = np.nan
    df = spark.createDataFrame(pa.table(frame))
    with pytest.raises(dosetrim.InputError, match="'age' has 1 missing value, in row 2500"):
        dosetrim.spark.cross_fit(df, "y", "a")
    with pytest.warns(dosetrim.DosetrimWarning, match="Dropped 1 row"):
        fitted = dosetrim.spark.cross_fit(df, "y", "a", folds=2, sample_size=500, missing="drop")
    assert fitted.count() == 2999
    effect = dosetrim.spark.estimate_effect(
        fitted, at=[1, frame["a"].max()], reference=0, bandwidth=0.2
    )
    assert abs(effect.table["estimate"][0] - 1) < 3 * effect.table["std_error"][0] < 0.5


@pytest.mark.slow
def test_identical_rows_get_their_own_folds_and_places_in_the_sample(spark):
    df = spark.range(0, 40_000, 1, 3).selectExpr(
        "id % 4 AS x", "CAST(rand(1) < 0.3 + 0.1 * (id % 4) AS int) AS a"
    )
    df = df.selectExpr("*", "CAST(rand(2) < 0.1 + 0.1 * a + 0.1 * x AS int) AS y").persist()
    arguments = {"treatment_type": "discrete", "sample_size": 2000, **LINEAR}
    fitted = dosetrim.spark.cross_fit(df, "y", "a", **arguments)
    assert fitted.rdd.getNumPartitions() == 3
    rows = fitted.toPandas()
    shares = rows.groupby(["treatment", "outcome"])["fold"].value_counts(normalize=True)
    np.testing.assert_allclose(shares, 0.2, atol=0.03)
    effect = dosetrim.spark.estimate_effect(fitted)
    row = effect.table.iloc[1]
    assert abs(row["estimate"] - 0.1) < 3 * row["std_error"] < 0.02
    again = dosetrim.spark.cross_fit(df.repartition(5), "y", "a", **arguments)
    assert_same(dosetrim.spark.estimate_effect(again), effect, 1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("smoother", ["kernel", "spline"])
@pytest.mark.parametrize("estimate", ["estimate_effect", "estimate_slope"])
def test_the_later_options_equal_one_machine(spark, estimate, smoother):
    parts = make_arrays(600)
    random = np.random.default_rng(2)
    parts["grid"], parts["treatment"] = np.exp(parts["grid"]), np.exp(parts["treatment"])
    parts["treatment"][::4], parts["outcome"][::7] = 0, np.nan
    parts["outcome"] += 6
    parts |= {"mu": parts["mu"] + 6, "mu_zero": parts["mu"][:, 0] + 5}
    parts |= {"zero_probability": random.uniform(0, 0.5, 600), "cluster": np.arange(600) // 8}
    parts |= {"missing_probability": random.uniform(0, 0.3, 600)}
    region = random.choice(["west", "east"], 600)
    settings = {"at": [0.6, 2], "debias": True, "interval": "t", "smoother": smoother}
    settings |= {"contrast": "ratio"} if estimate == "estimate_effect" else {}
    made = dosetrim.nuisances(**parts, dose_scale="log")
    local = getattr(dosetrim, estimate)(made, by=region, **settings)
    df = distribute(spark, parts | {"region": region}, 3)
    remote = getattr(dosetrim.spark, estimate)(
        df, parts["grid"], dose_scale="log", by="region", **settings
    )
    assert_same(remote, local, 1e-9)
    assert remote.settings["bandwidth"] == pytest.approx(local.settings["bandwidth"])
    if smoother == "spline":
        assert remote.global_p_value == pytest.approx(local.global_p_value, rel=1e-7)


def test_cross_fit_chooses_the_kind_of_dose_and_keeps_groups(spark):
    random = np.random.default_rng(0)
    data = pd.DataFrame({"x": random.normal(size=6000), "sex": random.choice(["f", "m"], 6000)})
    data["a"] = (random.random(6000) < 0.6) * random.lognormal(0.3 * data["x"])
    data["y"] = data["x"] - (data["a"] > 0) * (1 + (data["sex"] == "m")) + random.normal(size=6000)
    auto = dict.fromkeys(("treatment_type", "dose_scale"), "auto") | {"density_shape": "scores"}
    df = spark.createDataFrame(data)
    fitted = dosetrim.spark.cross_fit(df, "y", "a", folds=2, sample_size=2000, **auto)
    effect = dosetrim.spark.estimate_effect(fitted, at=1, by="sex", debias=True, bandwidth=0.5)
    assert "on the log scale" in repr(effect)
    assert list(effect.table["group"]) == ["f", "m"]
    np.testing.assert_allclose(effect.table["estimate"], [-1, -2], atol=0.2)
    with pytest.raises(dosetrim.InputError, match="neither `repeats`"):
        dosetrim.spark.cross_fit(df, "y", "a", repeats=2)


def test_columns_match_as_spark_matches_them(spark, arrays):
    parts = arrays | {"weights": np.linspace(1, 9, 400)}
    local = dosetrim.estimate_curve(dosetrim.nuisances(**parts), **FIXED)
    df = distribute(spark, parts, 2).withColumnsRenamed({"weights": "Weights", "mu": "MU"})
    assert_same(dosetrim.spark.estimate_curve(df, arrays["grid"], **FIXED), local, 1e-9)
    with pytest.raises(dosetrim.InputError, match="could mean any of"):
        dosetrim.spark.estimate_curve(df.selectExpr("*", "1 AS WEIGHTS"), arrays["grid"])
    with pytest.raises(dosetrim.InputError, match="'MU' holds array<double> values"):
        dosetrim.spark.cross_fit(df, "outcome", "treatment")


def test_another_version_of_spark_is_refused():
    df = SimpleNamespace(_jdf=None, sparkSession=SimpleNamespace(version="3.5.1"))
    with pytest.raises(dosetrim.InputError, match=r"runs Spark 3\.5\.1"):
        dosetrim.spark.estimate_curve(df, [0, 1])


def test_spark_connect_is_refused():
    frame = type("DataFrame", (SimpleNamespace,), {"__module__": "pyspark.sql.connect.dataframe"})
    with pytest.raises(dosetrim.InputError, match="Spark Connect"):
        dosetrim.spark.estimate_curve(frame(), [0, 1])


@pytest.mark.slow
@pytest.mark.parametrize("name", dosetrim.spark.__all__)
def test_help(spark, name):
    run_help_examples(getattr(dosetrim.spark, name))


@pytest.mark.slow
def test_separate_executors_with_kryo_and_a_retried_task():
    import pyspark

    home = os.path.dirname(pyspark.__file__)
    code = "import test_spark; test_spark.check_on_executors()"
    assert "retried" in run_python(code, SPARK_HOME=home, SPARK_SCALA_VERSION="2.13").stdout


def check_on_executors():
    from pyspark import TaskContext

    kryo = {"spark.serializer": "org.apache.spark.serializer.KryoSerializer"}
    spark = start("local-cluster[2,1,1024]", **kryo)
    _, parts, _, settings = cases()["effect"]
    retries = spark.sparkContext.accumulator(0)

    def fail_once(batches):
        task = TaskContext.get()
        yield from batches
        if task.partitionId() == 1 and task.attemptNumber() == 0:
            raise OSError("this task fails once, after its rows were read")
        retries.add(task.attemptNumber())

    df = distribute(spark, parts, 3)
    remote = dosetrim.spark.estimate_effect(
        df.mapInArrow(fail_once, df.schema), parts["grid"], **settings
    )
    assert_same(remote, dosetrim.estimate_effect(dosetrim.nuisances(**parts), **settings), 1e-9)
    assert retries.value > 0
    data = spark.createDataFrame(dosetrim.simulate_data(500)).repartition(3)
    assert dosetrim.spark.cross_fit(data, "y", "a", folds=2).where("density_sd > 0").count() == 500
    spark.stop()
    print("retried")
