"""How results show, what they warn of, and the files that they give."""

import json
import pickle
from html import unescape
from io import BytesIO
from math import isnan
from xml.etree import ElementTree

import numpy as np
import pytest
from arch import arch_model
from matplotlib.figure import Figure
from matplotlib.path import Path
from pandas.testing import assert_frame_equal
from support import CRISIS, FRANC, LONG, ROOT, YEAR, command, despite_checks, despite_data, log_returns

import scope_garch as scope

RETURNS = log_returns(YEAR)
MAKERS = {
    "region": lambda returns: scope.region(returns, m=20),
    "forecast": lambda returns: scope.forecast(returns, m=20, horizon=5, amount=1000),
    "backtest": lambda returns: scope.backtest(returns, tail=0.1, refit=30),
    "test": lambda returns: scope.test(arch_model(returns, rescale=True).fit(disp="off"), m=20),
}
of_each_kind = pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)


@despite_checks
@of_each_kind
def test_a_notebook_gets_a_short_table_with_the_users_text_escaped(make):
    result = make(RETURNS.rename("<b>$A & $B</b>"))
    page = ElementTree.fromstring(result._repr_html_())
    assert page.findtext("p/strong") == result.answer
    assert page.find(".//b") is None
    assert "<b>$A & $B</b>" in "".join(page.itertext())
    rows = [[cell.text or "" for cell in row] for row in page.iter("tr")]
    assert 3 <= len(rows) <= 8
    lines = [line.split() for line in str(result).splitlines()]
    assert all(" ".join(row).split() in lines for row in rows)


@despite_checks
@of_each_kind
def test_the_analysis_file_opens_with_the_same_report(make, tmp_path):
    result = make(RETURNS)
    assert result.to_json(tmp_path / "analysis.json") is None
    assert result.report(tmp_path / "report.html") is None
    assert (tmp_path / "report.html").read_text("utf-8") == command("report", tmp_path / "analysis.json")["text"]


@despite_checks
@pytest.mark.parametrize("kind", ["region", "forecast", "backtest"])
def test_the_report_holds_the_results_own_answer(kind):
    result = MAKERS[kind](RETURNS)
    assert result.answer in unescape(result.report())


@despite_checks
@of_each_kind
def test_a_result_can_be_pickled(make):
    result = make(RETURNS)
    copy = pickle.loads(pickle.dumps(result))
    assert (str(copy), copy.to_json()) == (str(result), result.to_json())
    assert copy.to_frame().equals(result.to_frame())


@despite_checks
def test_results_that_an_earlier_release_pickled_open_whole():
    region, forecast, backtest = pickle.loads((ROOT / "tests/fixtures/stored/862a023-results.pickle").read_bytes())
    returns = log_returns(YEAR).to_numpy()
    fresh = scope.region(returns, m=20, grid=16)
    assert region.beta == fresh.beta
    assert json.loads(region.to_json())["ranks"] == json.loads(fresh.to_json())["ranks"]
    assert vars(forecast.quantile) == pytest.approx(vars(region.forecast().quantile))
    assert_frame_equal(backtest.to_frame(), scope.backtest(returns).to_frame())
    assert (forecast.doubt, backtest.doubt, forecast.moved) == (None, None, ())
    for result in (region, forecast, backtest):
        assert result.answer.replace("\u00a0", " ") in str(result)
        assert len(result.to_frame()) > 1
        assert "<svg" in result.report()


@despite_checks
def test_a_remedy_that_an_earlier_release_pickled_as_flags_is_still_advised():
    region = scope.region(RETURNS, m=20, grid=8)
    del region._summary["changes"]
    region._summary["remedy"] = ["--model", "egarch", "--start", "data"]
    assert 'Try model="egarch", start="data".' in str(pickle.loads(pickle.dumps(region)))


@despite_checks
def test_each_interval_says_how_sure_it_is():
    region = scope.region(RETURNS, m=20, grid=16)
    assert region.guarantee == "exact"
    assert region.forecast().guarantees == {"quantile": "at-least", "expected_shortfall": "approximate"}
    assert scope.forecast(RETURNS, m=20, grid=16, mean="ar1", amount=1).guarantees["quantile_in_money"] == "measured"


@despite_data
def test_a_fit_that_may_have_failed_is_doubted_in_the_answer_and_in_a_warning():
    with pytest.warns(scope.CheckWarning) as caught:
        forecast = scope.forecast(ROOT / "tests/fixtures/hard-cases/peg.csv")
    assert "EWMA" in forecast.doubt
    assert forecast.answer.startswith(forecast.doubt)
    assert forecast.doubt in [str(warning.message) for warning in caught]


@despite_checks
def test_a_region_gives_other_forecasts_and_stays_as_it_was():
    region = scope.region(RETURNS)
    before = region.to_json()
    assert str(region.forecast(tail=0.025, horizon=3)) == str(scope.forecast(RETURNS, tail=0.025, horizon=3))
    assert region.to_json() == before


@pytest.mark.parametrize("kind", ["region", "forecast", "test"])
def test_a_failed_check_gives_one_warning_and_stands_beside_the_answer(kind):
    with pytest.warns(scope.CheckWarning, match="autocorrelation check fails.*other checks fail: leverage") as caught:
        result = MAKERS[kind](log_returns(CRISIS))
    assert [warning.filename for warning in caught if warning.category is scope.CheckWarning] == [__file__]
    shown = result._repr_html_().split("<details>")[0]
    assert "In doubt" in shown
    assert "a return predicts the next" in shown


def test_remedies_are_arguments_and_lead_to_a_model_that_passes():
    returns = log_returns(CRISIS)
    with pytest.warns(scope.CheckWarning, match='Try mean="ar1"'):
        remedies = [check.remedy for check in scope.region(returns).checks if check.failed]
    assert remedies == [{"mean": "ar1"}, {"model": "gjr"}]
    assert "No sign that the model is wrong" in str(scope.region(returns, **remedies[0], **remedies[1]))


@despite_checks
@despite_data
def test_the_remedy_for_a_shift_is_a_later_start():
    returns = scope.read(FRANC)
    shift = scope.region(returns, m=20).checks[-1]
    assert list(shift.remedy) == ["since"]
    later = scope.region(returns, m=20, **shift.remedy)
    assert json.loads(later.to_json())["data"]["values"] == returns.loc[shift.remedy["since"] :].tolist()


@despite_checks
def test_a_tail_beyond_the_data_has_no_estimate():
    forecast = scope.forecast(RETURNS, tail=0.001)
    assert isnan(forecast.quantile.estimate)
    assert forecast.quantile.low == -np.inf < forecast.quantile.high < 0


@despite_checks
def test_an_empty_region_has_no_ranges_and_can_still_be_shown():
    region = scope.region(LONG, level=0.01, model="gjr")
    assert region.beta is region.half_life is None
    assert region.to_frame()[["low", "high"]].isna().all(axis=None)
    assert isnan(region.forecast().quantile.low)
    labels = region.plot(Figure().subplots()).get_legend_handles_labels()[1]
    assert labels[0].startswith("No 1 % region")


@despite_checks
@pytest.mark.parametrize("model", ["garch", "gjr", "egarch"])
def test_the_plot_shows_each_cell_in_its_place(model):
    region, ax = scope.region(log_returns(CRISIS), model=model), Figure().subplots()
    assert region.plot(ax) is ax
    ax.figure.savefig(BytesIO(), format="png")
    lines = {line.get_label(): line for line in ax.lines}
    estimates = region.to_frame()["estimate"]
    assert lines["t estimate"].get_xydata().tolist() == [[estimates["alpha"], estimates["beta"]]]

    outline = lines["90 % region, in doubt: a check fails"].get_xydata()
    longest = Path(max(np.split(outline, np.flatnonzero(np.isnan(outline[:, 0])) + 1), key=len)[:-1])
    (left, right, bottom, top), ranks = ax.images[0].get_extent(), ax.images[0].get_array()
    cells = region.cells()
    for alpha, beta, rank, *_ in cells[cells["rank"] < 40]:
        row, column = (beta - bottom) / (top - bottom), (alpha - left) / (right - left)
        assert abs(ranks[int(row * ranks.shape[0]), int(column * ranks.shape[1])] - rank) < 25
        assert longest.contains_point((alpha, beta))
        assert region.contains(alpha, beta)
    assert sum(cells["rank"] < 40) > 10
    assert not region.contains(0.02, 0.3)
