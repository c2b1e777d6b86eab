"""What people pass as returns and as settings."""

import datetime
import json
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from support import CRISIS, YEAR, command, despite_checks, despite_data, log_returns, prices

import scope_garch as scope

pytestmark = despite_checks
PRICES, RETURNS = prices(YEAR), log_returns(YEAR)


def understood(returns, **settings):
    """The analysis file's data."""
    return json.loads(scope.region(returns, m=20, grid=4, **settings).to_json())["data"]


def milliseconds(index):
    return [1000 * moment.timestamp() for moment in index]


def with_value(position, value):
    returns = RETURNS.copy()
    returns.iloc[position] = value
    return returns


@pytest.mark.parametrize(
    "returns",
    [
        RETURNS.tolist(),
        tuple(RETURNS),
        RETURNS.to_numpy(),
        RETURNS.to_numpy()[::-1].copy()[::-1],
        RETURNS.to_numpy().reshape(-1, 1),
        RETURNS.to_numpy().astype(">f8"),
        RETURNS.reset_index(drop=True),
        [None, *RETURNS],
        [Decimal(value) for value in RETURNS],
        np.ma.array([5.0, *RETURNS], mask=[True] + [False] * len(RETURNS)),
    ],
    ids=lambda returns: type(returns).__name__,
)
def test_any_sequence_of_numbers_will_do(returns):
    data = understood(returns)
    assert (data["values"], data["kind"], data["dates_ms"]) == (RETURNS.tolist(), "returns", [])


@pytest.mark.parametrize(
    "returns",
    [
        RETURNS,
        np.log(PRICES).diff(),
        np.log(PRICES).diff().astype("Float64"),
        RETURNS.to_frame(),
        RETURNS.to_period("D"),
        RETURNS.tz_localize("Asia/Tokyo"),
        RETURNS.set_axis(pd.DatetimeIndex(RETURNS.index.to_numpy().astype("datetime64[s]"))),
        RETURNS.set_axis(RETURNS.index.date),
        RETURNS.set_axis(RETURNS.index.tz_localize("America/New_York").astype(str)),
        RETURNS.set_axis(RETURNS.index.strftime("%Y-%m-%d")),
    ],
)
def test_dates_are_kept_on_their_own_clock_and_the_leading_nan_is_dropped(returns):
    data = understood(returns)
    assert (data["values"], data["dates_ms"]) == (RETURNS.tolist(), milliseconds(RETURNS.index))
    assert scope.backtest(returns).to_frame().index.equals(returns.index[-126:])


def test_dates_are_used():
    assert "1 day or longer" in scope.region(RETURNS).answer
    assert "1 step or longer" in scope.region(RETURNS.to_numpy()).answer
    with pytest.raises(ValueError, match="weekday clock cannot be used.*dates"):
        scope.region(RETURNS.to_numpy(), clock="weekday")


def test_an_hour_that_the_clock_repeats_is_no_repeated_date():
    hours = pd.date_range("2024-10-25", periods=len(RETURNS), freq="h", tz="Europe/London")
    assert understood(RETURNS.set_axis(hours))["dates_ms"] == milliseconds(hours.tz_localize(None))


def test_a_backtest_of_a_list_is_indexed_by_position():
    values = [np.nan, *RETURNS]
    days = scope.backtest(values).to_frame()
    assert [values[position] for position in days.index] == days["return"].tolist()


def test_the_unit_is_told_from_the_size_unless_it_is_given():
    in_percent, as_fractions = scope.forecast(100 * RETURNS), scope.forecast(RETURNS)
    assert in_percent.answer == as_fractions.answer
    assert in_percent.quantile.estimate == pytest.approx(100 * as_fractions.quantile.estimate)
    assert understood(RETURNS, kind="returns-percent")["kind"] == "returns-percent"


@pytest.mark.parametrize(
    ("returns", "taken", "other"),
    [
        (30 * RETURNS.set_axis(pd.date_range("1950", periods=252, freq="QS")), "fractions", "returns-percent"),
        (15 * RETURNS.to_numpy(), "fractions", "returns-percent"),
        (40 * RETURNS, "in per cent", "returns"),
    ],
    ids=["wild quarters", "no dates", "calm days"],
)
def test_a_unit_that_is_in_doubt_is_warned_of_until_it_is_given(returns, taken, other):
    with pytest.warns(scope.DataWarning, match=f'taken to be {taken}.*give kind="{other}"'):
        assert "Warning: These returns are taken" in str(scope.forecast(returns, m=20))
    assert scope.forecast(returns, m=20, kind=other).warnings == []


@despite_data
@pytest.mark.parametrize(
    ("values", "kind"),
    [
        (10 * RETURNS.set_axis(pd.date_range("2024", periods=252, freq="5min")), "returns-percent"),
        ((10 * RETURNS).rename("Return %"), "returns-percent"),
        ((100 * RETURNS).rename("PnL"), "amounts"),
        (1e6 * RETURNS, "amounts"),
        (RETURNS, "returns"),
    ],
)
def test_the_unit_is_told_as_the_command_tells_it(values, kind, tmp_path):
    values.rename_axis("date").to_csv(tmp_path / "values.csv")
    assert understood(values)["kind"] == command("read", tmp_path / "values.csv")["kind"] == kind


def test_amounts_give_figures_in_their_own_unit():
    of_amounts, of_returns = scope.forecast(1e6 * RETURNS, m=20), scope.forecast(RETURNS, m=20)
    assert of_amounts.quantile.estimate == pytest.approx(1e6 * of_returns.quantile.estimate)
    assert f"lose more than {-round(of_amounts.quantile.estimate, -2):,.0f};" in of_amounts.answer


def test_simple_returns_change_a_holding_by_themselves_and_the_assumption_is_stated():
    simple, assumed = (scope.forecast(RETURNS, m=20, amount=1000, return_type=told) for told in ("simple", None))
    assert simple.quantile == assumed.quantile
    assert simple.quantile_in_money.estimate == pytest.approx(1000 * simple.quantile.estimate)
    assert assumed.quantile_in_money.estimate == pytest.approx(1000 * np.expm1(simple.quantile.estimate))
    assert ['the return type "simple"' in str(forecast) for forecast in (simple, assumed)] == [False, True]


def test_a_forecast_gets_an_m_that_its_range_can_use_and_a_region_keeps_its_own():
    forecast, region = scope.forecast(RETURNS, level=0.99, grid=8), scope.region(RETURNS, level=0.99, grid=8)
    designs = [json.loads(result.to_json())["settings"] for result in (forecast, region)]
    assert [(design.get("m", "100"), design["r"]) for design in designs] == [("200", "2"), ("100", "1")]
    assert forecast.quantile.low < forecast.quantile.estimate < forecast.quantile.high < 0


def test_an_index_of_whole_numbers_that_spell_days_is_dates():
    spelled = RETURNS.set_axis(RETURNS.index.strftime("%Y%m%d").astype(int))
    assert understood(spelled)["dates_ms"] == milliseconds(RETURNS.index)
    with pytest.raises(ValueError, match="dates must rise"):
        scope.region(spelled[::-1])


def test_a_confidence_level_given_as_the_tail_is_warned_of():
    with pytest.warns(UserWarning, match="For the 99 % value at risk, give tail=0.01") as caught:
        scope.backtest(RETURNS, tail=0.99)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("function", [scope.region, scope.forecast, scope.backtest])
@pytest.mark.parametrize("levels", [PRICES, PRICES.tolist(), np.log(PRICES), PRICES - PRICES.mean(), 1 + RETURNS])
def test_prices_are_refused_with_what_to_do(function, levels):
    with pytest.raises(ValueError, match=r'look like prices.*np.log\(prices\).diff\(\).*kind="prices"'):
        function(levels)


def test_prices_can_be_declared():
    assert scope.region(PRICES, kind="prices").beta == scope.region(YEAR).beta
    with pytest.raises(ValueError, match='price at 2014-01-07 is 0.*"differences"'):
        scope.region(PRICES.mask(PRICES.index == "2014-01-07", 0), kind="prices")
    with pytest.warns(scope.DataWarning, match="look like levels"):
        understood(PRICES, kind="returns")


@pytest.mark.parametrize(
    "day", ["2014-06-02", datetime.date(2014, 6, 2), pd.Timestamp("2014-06-02"), np.datetime64("2014-06-02")]
)
def test_since_keeps_that_day_and_those_after_it(day):
    assert understood(RETURNS, since=day)["values"] == RETURNS.loc["2014-06-02":].tolist()
    assert understood(YEAR, since=day)["values"] == PRICES.loc["2014-06-02":].tolist()


def test_a_longer_gap_at_the_start_is_warned_of():
    with pytest.warns(scope.DataWarning, match="first 3 values are missing.*begins at 2014-01-07"):
        assert understood(with_value(slice(3), np.nan))["values"] == RETURNS.iloc[3:].tolist()


def test_an_index_that_may_be_misread_is_warned_of_and_not_used():
    with pytest.warns(scope.DataWarning, match="not understood as dates"):
        assert understood(RETURNS.set_axis(RETURNS.index.strftime("%d/%m/%Y")))["dates_ms"] == []


def test_the_librarys_warnings_point_to_the_callers_line_and_stay_with_the_result():
    with pytest.warns(scope.DataWarning, match="extreme at 2014-01-16") as caught:
        region = scope.region(with_value(10, -0.7), m=20)
    assert {warning.filename for warning in caught} == {__file__}
    assert f"Warning: {region.warnings[0]}" in str(region)


@pytest.mark.parametrize(
    ("returns", "error", "cause"),
    [
        (with_value(10, np.nan), ValueError, "at 2014-01-16 is nan, not a finite number. Drop"),
        (with_value([-1, -2, -3], np.nan), ValueError, "at 2014-12-29 is nan.* So are 2 more"),
        (with_value(0, -np.inf), ValueError, "at 2014-01-02 is -inf"),
        ([np.nan, *with_value(10, np.nan)], ValueError, "at index 11 is nan"),
        ([np.nan] * 50, ValueError, "at index 0 is nan.* So are 49 more"),
        (RETURNS[::-1], ValueError, "2014-12-30 follows 2014-12-31.*sort_index"),
        (pd.concat([RETURNS, RETURNS.tail(1)]), ValueError, "2014-12-31 comes twice"),
        (RETURNS.set_axis(RETURNS.index.where(np.arange(252) != 5)), ValueError, "date at position 5 is missing"),
        (pd.concat({"A": RETURNS, "B": RETURNS}), ValueError, "several levels"),
        (pd.concat([RETURNS, RETURNS], axis=1), ValueError, "one column.*has 2"),
        (np.zeros((30, 3)), ValueError, r"one column.*\(30, 3\)"),
        ([], ValueError, "Too few returns: 0 found"),
        ([0.01] * 5, ValueError, "Too few returns: 5 found"),
        ([0.01] * 50, ValueError, "never changes"),
        (np.resize(RETURNS, 100_001), ValueError, "Too many returns"),
        (1e200 * RETURNS, ValueError, "too large"),
        (RETURNS.astype(str), TypeError, "position 0 is '-0.0.*not a number"),
        (RETURNS > 0, TypeError, "not a number"),
        (RETURNS.to_numpy() * 1j, TypeError, "not a number"),
        (RETURNS.index, TypeError, "not a number"),
        (iter(RETURNS), TypeError, "a list, an array or a Series"),
        (None, TypeError, "found NoneType"),
        ("no-such-file.csv", FileNotFoundError, "no-such-file.csv"),
    ],
)
def test_bad_returns_are_refused_with_the_cause_and_the_place(returns, error, cause):
    with pytest.raises(error, match=cause):
        scope.region(returns)


@pytest.mark.parametrize(
    ("settings", "m", "r"),
    [({}, 100, 10), ({"level": 0.975}, 120, 3), ({"level": 2 / 3}, 102, 34), ({"m": np.int64(20)}, 20, 2)],
)
def test_the_level_sets_m_and_r(settings, m, r):
    found = json.loads(scope.region(RETURNS, grid=4, **settings).to_json())["settings"]
    assert (found["m"], found["r"]) == (str(m), str(r))


@pytest.mark.parametrize(
    ("function", "settings", "error", "cause"),
    [
        (scope.region, {"level": 90}, ValueError, "between 0 and 1, such as 0.9"),
        (scope.region, {"level": 0.95, "m": 50}, ValueError, "multiple of 20; found 50"),
        (scope.region, {"level": 0.99999}, ValueError, "1 − r/m"),
        (scope.region, {"m": 20_000}, ValueError, "m must be from 2 to 10,000"),
        (scope.region, {"m": 100.0}, TypeError, "m must be a whole number"),
        (scope.region, {"seed": -1}, ValueError, "seed must not be negative"),
        (scope.region, {"model": "figarch"}, ValueError, "expected one of garch, gjr, egarch"),
        (scope.region, {"clock": None}, TypeError, "clock must be a string"),
        (scope.region, {"kind": "percent"}, ValueError, "returns-percent"),
        (scope.region, {"threads": 0}, ValueError, "threads must be from 1 to 64"),
        (scope.region, {"since": "June"}, ValueError, "since must be a day"),
        (scope.forecast, {"tail": 5}, ValueError, "tail must be a share"),
        (scope.forecast, {"horizon": 0}, ValueError, "horizon must be from 1 to 250"),
        (scope.forecast, {"amount": -1}, ValueError, "amount must be"),
        (scope.backtest, {"window": 300}, ValueError, "window"),
        (scope.backtest, {"refit": 0}, ValueError, "refit must be at least 1"),
    ],
)
def test_a_bad_setting_is_refused_by_name(function, settings, error, cause):
    with pytest.raises(error, match=cause):
        function(RETURNS, **settings)


@despite_data
def test_odd_input_gives_a_result_or_a_value_error_and_never_a_panic():
    random, crisis = np.random.default_rng(1), log_returns(CRISIS)
    wholes, shares = [0, 1, 2, 19, 2**31, 2**63, 2**64 - 1], [0, 1e-300, 1e-9, 0.5, 1, np.nan, np.inf]
    choices = {
        scope.region: {"seed": wholes, "grid": [2, 3, 2**63], "level": [0.05, 0.5], "statistic": ["paper"]},
        scope.forecast: {"tail": shares, "horizon": wholes, "amount": [*shares, 1e15]},
        scope.backtest: {"tail": shares, "window": wholes, "refit": wholes},
    }
    shared = {"model": ["gjr", "egarch"], "mean": ["ar1"], "clock": ["weekday"], "kind": ["differences", "returns"]}
    answers = 0
    for trial in range(150):
        returns = crisis.iloc[: random.choice([20, 21, 60, 210])] * random.choice([1e-80, 1, 1, 1e80])
        returns.iloc[random.integers(20, size=random.choice([0, 1, 40]))] *= random.choice([0, 1e6])
        function = list(choices)[trial % 3]
        offered = (choices[function] | shared).items()
        settings = {name: values[random.integers(len(values))] for name, values in offered if random.random() < 0.3}
        try:
            result = function(returns, **settings, **({} if function is scope.backtest else {"m": 20}))
        except ValueError:
            continue
        answers += 1
        assert result.answer.replace("\u00a0", " ") in str(result)
        assert len(result.to_frame()) > 0
    assert answers > 30
