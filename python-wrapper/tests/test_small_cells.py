"""The report shows nothing that describes fewer than five subjects."""

import html
import re

import numpy as np
import pandas as pd
import pytest
from conftest import LINEAR, make_frame
from matplotlib.collections import PolyCollection
from matplotlib.text import Text

import dosetrim
from dosetrim import _plots

pytestmark = pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")


@pytest.fixture
def written(tmp_path, monkeypatch):
    """Gives a report's text, its tables' rows by their first cell, and its figures."""
    figures = []
    fallbacks = _plots.add_fallbacks
    monkeypatch.setattr(_plots, "add_fallbacks", lambda one: figures.append(one) or fallbacks(one))

    def write(*given, **named):
        analysis = dosetrim.dose_analysis(*given, repeats=1, **named)
        dosetrim.write_report(analysis, tmp_path / "report.html")
        page = re.sub(r'src="data:[^"]*"', "", (tmp_path / "report.html").read_text("utf-8"))
        cells = [re.findall(r">([^<]*)</t[dh]>", row) for row in page.split("<tr")[1:]]
        drawn = " ".join(text.get_text() for each in figures for text in each.findobj(Text))
        text = html.unescape(re.sub(r"<[^>]*>", " ", page.split("</style>")[1])) + drawn
        return text, [[html.unescape(cell) for cell in row] for row in cells], figures

    return write


def test_a_lone_subject_at_a_level_is_in_no_table_or_picture(written):
    random = np.random.default_rng(0)
    data = pd.DataFrame(
        {
            "tablets": random.integers(1, 4, 600),
            "income": random.lognormal(10, 1, 600).round(),
            "hiv": 1 * (random.random(600) < 0.1),
            "score": random.normal(50, 10, 600),
        }
    )
    data.loc[0] = 437, 19842, 1, 81.3
    text, rows, _ = written(data, "score ~ tablets | income + hiv")
    assert not re.search(r"437|19842|81\.3", text)
    assert "holds back whatever describes fewer than 5 subjects" in text
    # With the subject among them, the totals would give their values by subtraction.
    assert ["tablets", "All but rare doses", "1", "2", "3"] in rows
    counts = data["tablets"][1:].value_counts().sort_index()
    assert ["Subjects", "599", *map(str, counts)] in rows


@pytest.mark.parametrize("order", [["usual", "Overdose"], ["Overdose", "usual"]])
def test_a_rare_one_of_two_levels_is_in_no_sentence(written, order):
    data = make_frame().assign(a=pd.Categorical(["Overdose"] * 4 + ["usual"] * 296, order))
    text, _, _ = written(data, "y ~ a | age")
    assert "Overdose" not in text
    assert "The trend in mean y" not in text


def test_a_plain_risk_does_not_give_away_a_small_count(written):
    data = make_frame().assign(a=np.arange(300) % 3)
    data["y"] = 1 * (((data["a"] < 2) & (data.index % 4 == 0)) | data.index.isin([2, 5]))
    _, rows, _ = written(data, "y ~ a | age")
    plain = rows[next(k for k, row in enumerate(rows) if "Unadjusted" in row) + 1 :][:3]
    assert [row[1] for row in plain[:2]] == ["25.0", "25.0"]
    assert not re.search(r"\d", plain[2][1])


def test_rare_labels_and_extreme_values_are_held_back(written):
    data = make_frame(600).assign(id=np.arange(600), owed=0.0)
    data.loc[:1, "region"] = "Zanzibar"
    data.loc[2, "region"] = "WEST"
    data.loc[3, ["a", "y", "owed"]] = 61.73, 7319.0, 52000.0
    data.loc[4:5, "age"] = np.nan
    named = {"missing": "drop", "subset": "id != 583", "by": "region"}
    text, rows, _ = written(data, "y ~ a | age + region + owed", **named)
    assert not re.search(r"Zanzibar|WEST|61\.7|7319|id != 583|Dropped 2|'age' \(2\)", text)
    assert "[wild_dose]" in text
    assert "[wild_outcome]" in text
    assert "Dropped fewer than 5 rows" in text
    assert ["Rows in the data", "*"] in rows
    assert [row[1] for row in rows if row[0] in ("y", "owed")] == ["*", "*"]


def test_a_small_count_cannot_be_found_by_subtraction(written):
    data = make_frame(600).assign(a=np.arange(600) % 3)
    data["smoker"] = 1 * (data.index % 7 == 0) * ((data["a"] > 0) | (data.index < 50))
    data.loc[data["a"].eq(1) & (data.index > 9), "region"] = "east"
    _, rows, _ = written(data, "y ~ a | age + smoker + region", **LINEAR)
    sample = pd.DataFrame([row for row in rows if row[0].startswith(("smoker", "region: "))])
    hidden = sample.set_index(0) == "*"
    assert hidden.loc["smoker"].sum() == 2
    regions = hidden.drop("smoker")
    assert regions.any(axis=None)
    assert 1 not in {*regions.sum(axis=0), *regions.sum(axis=1)}
    shown = [int(cell.split()[0]) for cell in sample.iloc[:, 1:].to_numpy().ravel() if cell != "*"]
    assert not {1, 2, 3, 4} & set(shown)


def test_few_competing_events_are_not_counted(written):
    data = make_frame(600).assign(years=1.0 + np.arange(600) % 7, status=np.arange(600) % 2)
    data.loc[[0, 7], "status"] = 2
    text, rows, _ = written(data, "Surv(years, status) ~ a | age", horizon=5, cause=1)
    assert "2 competing" not in text
    assert ["With a competing event by 5 years", "*"] in rows
    assert sum(row[1:] == ["*"] for row in rows) == 2
    assert ["Censored before 5 years", "*"] in rows
    assert "Censored before the horizon: [held back] of 600" in text
    assert "Censored before then" not in text


def test_no_point_or_bar_of_a_picture_is_a_few_subjects(written):
    data = make_frame(600).assign(a=lambda own: np.round(4 * own["a"]).clip(-7, 7))
    data.loc[data["a"] == 3, "a"] = np.r_[3, 3, [2] * ((data["a"] == 3).sum() - 2)]
    _, _, figures = written(data, "y ~ a | age + region", **LINEAR)
    axes = [figure.axes[0] for figure in figures]
    overlap = next(ax for ax in axes if "received" in ax.get_ylabel())
    points = sum(len(line.get_xdata()) for line in overlap.lines if line.get_label() != "threshold")
    assert 100 <= points <= 600 / 5
    bars = [each for each in axes[0].findobj(PolyCollection) if each.get_zorder() == 2.2][-1]
    x, height = bars.get_paths()[0].vertices.T
    assert height[np.abs(x - 3) < 0.4].max() == 0 < height[np.abs(x - 2) < 0.4].max()


def test_a_report_is_not_passed_off_as_a_word_file(tmp_path):
    analysis = dosetrim.dose_analysis(make_frame(), "y ~ a | age", **LINEAR)
    with pytest.raises(dosetrim.InputError, match=r"ends in \.docx, but a report is an HTML page"):
        dosetrim.write_report(analysis, tmp_path / "report.docx")
    assert not list(tmp_path.iterdir())


def test_rows_that_are_shown_but_not_ok_are_shaded(written, tmp_path):
    data = make_frame().assign(a=np.arange(300) % 3)
    data.loc[:7, "a"] = 3
    text, _, _ = written(data, "y ~ a | age")
    page = (tmp_path / "report.html").read_text("utf-8")
    bounds = page.split("The bounds of the effect")[1].split("</table>")[0]
    assert bounds.count('<tr class="flagged">') == 1
    assert "Distrust a shaded row: sparse" in text
