"""The report's tables against pandas and plain least squares, and the page in a browser."""

import html
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from conftest import LINEAR, allowing, make_frame, require
from matplotlib.text import Text
from sklearn.linear_model import Ridge

import dosetrim

pytestmark = allowing("checks_warn")

HOSTILE = "<script>window.ran = 1</script> & $x_{$ é"
COVARIATE = '"><img src=http://x.invalid>'
LABELS = {"y": "<b onload=ran()>Blood</b> %s {0}", "smoker": "</table>Smokes", "region": "Area"}


@pytest.fixture(scope="module")
def analysis():
    data = make_frame(800).rename(columns={"a": HOSTILE, "age": COVARIATE})
    return dosetrim.dose_analysis(data, "y", HOSTILE, "all", labels=LABELS, **LINEAR)


@pytest.fixture(scope="module")
def survey():
    data = make_frame(900).assign(w=1.0 + np.arange(900) % 4, home=np.arange(900) // 3)
    data.loc[:59, "smoker"] = np.nan
    return data


@pytest.fixture(scope="module")
def of_survey(survey):
    return dosetrim.dose_analysis(
        survey,
        "y ~ a | age + smoker + region",
        **LINEAR | {"outcome_learner": Ridge(alpha=3)},
        weights="w",
        cluster="home",
        subset="age < 65",
        missing="drop",
        folds=4,
        labels={"a": "Dose (mg)", "y": "Pulse", "age": "Age (years)"},
    )


@pytest.fixture(scope="module")
def page(of_survey, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    dosetrim.write_report(of_survey, path)
    return re.sub(r'src="data:[^"]*"', "", path.read_text("utf-8"))


def analysed(survey):
    return survey[survey["age"] < 65].dropna()


def table_after(page, caption):
    """Its rows by their first cell."""
    markup = page.split(caption, 1)[1].split("</table>")[0]
    rows = [re.findall(r"<t[dh]\b[^>]*>(.*?)</t[dh]>", row) for row in markup.split("<tr")[1:]]
    return {html.unescape(row[0]): row[1:] for row in rows}


def assert_rounds(written, exact):
    decimals = len(written.partition(".")[2])
    assert abs(float(written) - exact) <= 0.5001 * 10.0**-decimals


def test_it_leads_with_the_finding_and_ends_with_the_tables(page):
    assert re.findall("<h2>(.*?)</h2>", page) == [
        *("The finding", "Warnings", "Who was studied", "Before and after adjustment", "Checks"),
        *("Hidden confounding", "Methods", "Full tables", "Settings and versions"),
    ]
    lead = page.split("<h2>Who was")[0]
    assert (lead.count("<img"), lead.count("<table")) == (1, 1)
    assert lead.count("<tr") <= 9


def test_every_row_is_accounted_for(page, survey):
    older = survey["age"] >= 65
    missing = survey["smoker"][~older].isna().sum()
    assert table_after(page, "The rows that were analysed") == {
        "": ["Number"],
        "Rows in the data": ["900"],
        "Left out: outside the subset age < 65": [str(older.sum())],
        f"Left out: with missing values in 'smoker' ({missing})": [str(missing)],
        "Analysed": [str(len(analysed(survey)))],
    }


def test_the_sample_is_described_by_weighted_thirds(page, survey):
    table = table_after(page, "The sample by Dose (mg)")
    data = analysed(survey).sort_values("a")
    sizes = [int(cell) for cell in table["Subjects"]]
    assert sizes[0] == sum(sizes[1:]) == len(data)
    thirds = [data.iloc[rows] for rows in np.split(np.arange(len(data)), np.cumsum(sizes[1:3]))]
    for place, part in enumerate([data, *thirds]):
        share = part["w"].sum() / data["w"].sum()
        assert share == pytest.approx(1 / 3 if place else 1, abs=0.01)
        for name, column in {"Pulse": "y", "Age (years)": "age"}.items():
            mean, sd = table[name][place].rstrip(")").split(" (")
            assert_rounds(mean, np.average(part[column], weights=part["w"]))
            spread = np.cov(part[column], aweights=part["w"], ddof=0) ** 0.5
            assert float(sd) == pytest.approx(spread, rel=0.015)
        east = part["region"] == "east"
        count, percent = table["region: east"][place].rstrip("%)").split(" (")
        assert int(count) == east.sum()
        assert_rounds(percent, 100 * np.average(east, weights=part["w"]))


def test_the_unadjusted_curve_is_a_local_line_with_a_sandwich_error(of_survey, survey):
    data = analysed(survey)
    bandwidth = np.cov(data["a"], aweights=data["w"], ddof=0) ** 0.5 * len(data) ** -0.2
    found = dosetrim._result.to_frame(of_survey._reply["unadjusted"])
    for row in found.iloc[::6].itertuples():
        design = np.c_[np.ones(len(data)), data["a"] - row.dose]
        weights = (data["w"] * np.exp(-0.5 * (design[:, 1] / bandwidth) ** 2)).to_numpy()
        solver = np.linalg.solve(design.T * weights @ design, design.T * weights)
        line = solver @ data["y"]
        totals = (solver[0] * (data["y"] - design @ line)).groupby(data["home"]).sum()
        assert row.estimate == pytest.approx(line[0], rel=1e-3)
        assert row.std_error == pytest.approx(np.sqrt(len(totals) * totals.var()), rel=2e-3)


def test_the_methods_name_the_design_the_learners_and_the_software(page, survey):
    methods = html.unescape(page.split("<h2>Methods")[1].split("<h2>")[0])
    data = analysed(survey)
    for words in (
        f"of Dose (mg) on Pulse in {len(data)} subjects in {data['home'].nunique()} clusters",
        "adjusting for Age (years), smoker, region.",
        "Survey weights entered",
        "Of 900 rows, we dropped",
        "the outcome with Ridge(alpha=3)",
        "the dose's mean and the dose's variance with LinearRegression()",
        "cross-fitted in 4 folds, and their predictions averaged over 3",
        "cubic spline",
        f"dosetrim {dosetrim.__version__}, Python",
        "<li>Branson Z",
    ):
        assert words in methods


def test_labels_reach_every_sentence_table_and_picture():
    data = make_frame(400).rename(columns=lambda name: f"raw_{name}")
    labels = {name: name[4:].upper() + " $" for name in data}
    analysis = dosetrim.dose_analysis(
        data, "raw_y ~ raw_a | .", by="raw_smoker", labels=labels, **LINEAR
    )
    figures = [analysis.plot(), analysis.trend.plot().figure, analysis.slope.plot().figure]
    figures += [analysis.effect.plot(kind).figure for kind in ("profile", "balance", "confounding")]
    for figure in figures:
        figure.canvas.draw()
        words = " ".join(text.get_text() for text in figure.findobj(Text))
        assert "$" in words
        assert "raw_" not in words
    assert "raw_" not in analysis.summary() + analysis._repr_html_()
    assert "AGE $" in analysis.summary()


def test_only_the_settings_give_the_columns_own_names(page):
    body, settings = page.split("<h2>Settings")
    assert not re.search(
        r"\b(y|age)\b", body.replace("subset age &lt; 65", "").split("</style>")[1]
    )
    assert "age: Age (years)" in settings


def test_a_count_has_a_bar_at_each_of_its_values(frame):
    frame["a"] = np.round(4 * frame["a"] + 20)
    axes = dosetrim.dose_analysis(frame, "y ~ a | age", **LINEAR).effect.plot()
    low, high = axes.get_xlim()
    counts = frame["a"][frame["a"].between(low, high)].value_counts()
    strip = axes.collections[-1]
    points = np.vstack([path.vertices for path in strip.get_paths()])
    corners = pd.DataFrame(points, columns=["x", "top"]).query("top > 0")
    assert (corners["x"] - corners["x"].round()).abs().max() < 0.4
    heights = corners.groupby(corners["x"].round())["top"].max()
    assert set(heights.index) == set(counts.index)
    np.testing.assert_allclose(heights / heights.max(), counts[heights.index] / counts.max())


@pytest.mark.parametrize("by", [None, "region"])
def test_legends_fit_at_the_default_size(analysis, by):
    figure = analysis.update(by=by).plot()
    figure.canvas.draw()
    boxes = [axes.get_legend().get_window_extent() for axes in figure.axes if axes.get_legend()]
    assert boxes
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


@pytest.mark.slow
def test_a_notebook_shows_each_figure_once():
    import nbclient
    import nbformat

    cells = [
        "import dosetrim\nx = dosetrim.dose_analysis(dosetrim.simulate_data(300), 'y ~ a | x')",
        *("x.plot()", "x.plot();", "x.effect.plot()"),
    ]
    book = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code) for code in cells])
    nbclient.execute(book, timeout=120)
    shown = [["image/png" in out.get("data", {}) for out in cell.outputs] for cell in book.cells]
    assert [sum(pictures) for pictures in shown] == [0, 1, 1, 1]


def test_a_failed_report_leaves_nothing_behind(analysis, tmp_path):
    with pytest.raises(dosetrim.InputError, match="its folder does not exist"):
        dosetrim.write_report(analysis, tmp_path / "absent" / "report.html")
    with pytest.raises(dosetrim.InputError, match="must come from dose_analysis"):
        dosetrim.write_report(analysis.effect, tmp_path / "report.html")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_the_report_in_a_browser(analysis, tmp_path):
    from playwright.sync_api import sync_playwright

    require(shutil.which("chromium"), "chromium is not installed")
    path = tmp_path / "report.html"
    dosetrim.write_report(analysis, path, title=f"</title></h1>{HOSTILE}")
    requests, messages = [], []
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 375, "height": 700})
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: messages.append(message.text))
        page.on("pageerror", messages.append)
        page.goto(path.as_uri())
        pictures = page.evaluate("[...document.images].map(i => [i.naturalWidth, i.alt])")
        assert [width for width, _ in pictures] == [1050] * 7
        assert all(len(alt) > 30 for _, alt in pictures)
        assert page.title() == page.inner_text("h1") == f"</title></h1>{HOSTILE}"
        assert all(text in page.inner_text("main") for text in (COVARIATE, *LABELS.values()))
        assert page.evaluate("[document.scripts.length, window.ran]") == [0, None]
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        browser.close()
    assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
    assert messages == []
