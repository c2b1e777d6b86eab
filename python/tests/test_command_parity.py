"""The package against the `scope` command with the same settings."""

import json
from math import inf

import numpy as np
import pandas as pd
import pytest
from support import CRISIS, FRANC, SHARP, YEAR, command, despite_checks, despite_data, log_returns, printed, saved

import scope_garch as scope

pytestmark = despite_checks


def as_range(ends):
    return ends and tuple(inf if end is None else end for end in ends)


def as_figure(figure):
    low, high = figure["low"], figure["high"]
    return scope.Figure(figure["estimate"], -inf if low is None else low, inf if high is None else high)


@pytest.mark.parametrize(
    ("settings", "flags"),
    [
        ({}, SHARP),
        ({"model": "gjr", "m": 40, "seed": 7}, f"{SHARP} --model gjr -m 40 -r 4 --seed 7"),
        ({"model": "egarch", "level": 0.95}, f"{SHARP} --model egarch -r 5"),
        ({"mean": "ar1", "clock": "weekday"}, f"{SHARP} --mean ar1 --clock weekday"),
        ({"statistic": "paper", "beyond": False, "grid": 24, "level": 0.975}, "--grid 24 -m 120 -r 3"),
    ],
)
def test_a_series_gets_the_commands_ranks_ranges_and_sentences(settings, flags, tmp_path):
    returns = log_returns(CRISIS)
    region, path = scope.region(returns, **settings), saved(returns, tmp_path)
    theirs = command("field", path, flags)

    ours = json.loads(region.to_json())
    assert ours["data"].pop("name") == ours["data"].pop("column") == "Close"
    del theirs["data"]["name"], theirs["data"]["column"]
    assert ours == theirs

    for name in ["alpha", "beta", "tilt", "gamma"]:
        assert getattr(region, name) == as_range(theirs["ranges"].get(name))
    for name in ["persistence", "half_life"]:
        assert getattr(region, name) == as_range(theirs["long_run"][name])
    for name in ["answer", "promise", "relative_area", "best_p_value", "warnings"]:
        assert getattr(region, name) == theirs[name]
    for check, their in zip(region.checks, theirs["checks"], strict=True):
        # Python's remedy is the command's changes, and not its flags.
        assert vars(check) | {"changes": check.remedy, "remedy": their["remedy"]} == their
    text = printed("field", path, flags)
    assert all(finding.replace("\u00a0", " ") in text for finding in region.findings)


def test_the_cells_are_the_commands():
    ours = pd.DataFrame(scope.region(YEAR, m=20).cells())
    lines = printed("field", YEAR, SHARP, "-m 20 -r 2 --csv").splitlines()
    theirs = np.array([[float(cell) for cell in line.split(",")[1:]] for line in lines[1:]])
    np.testing.assert_array_equal(ours.to_numpy(float), theirs)


def test_the_frame_has_the_numbers_of_the_commands_table():
    frame = scope.region(YEAR, model="gjr", m=20).to_frame()
    rows = [line.split("\t") for line in printed("report", YEAR, "--model gjr -m 20 -r 2 --table cells").splitlines()]
    theirs = [[float(cell.replace("unbounded", "inf") or "nan") for cell in row[1:5]] for row in rows[1:]]
    np.testing.assert_array_equal(frame[["low", "high", "estimate", "std_error"]], theirs)
    assert frame.index.is_unique
    assert {"beta", "tilt", "half_life", "in_sample_half_life"} < set(frame.index)


@despite_data
@pytest.mark.parametrize("path", [YEAR, FRANC])
def test_a_file_gives_the_commands_own_analysis_file_and_report(path):
    forecast = scope.forecast(path, tail=0.025, horizon=5, m=20)
    flags = "-m 20 -r 2 --tail 0.025 --horizon 5 --page https://example.org/ --embed"
    assert forecast.report(page="https://example.org/", embed=True) == command("report", path, flags)["text"]
    assert scope.region(path, m=20).to_json() == printed("field", path, SHARP, "-m 20 -r 2 --json").strip()


@pytest.mark.parametrize(
    ("settings", "flags"),
    [
        ({"tail": 0.01}, "--tail 0.01"),
        ({"tail": 0.01, "horizon": 10, "amount": 250_000}, "--tail 0.01 --horizon 10 --amount 250000"),
        (
            {"side": "gain", "model": "egarch", "mean": "ar1", "m": 20},
            "--side gain --model egarch --mean ar1 -m 20 -r 2",
        ),
    ],
)
def test_the_forecast_is_the_commands(settings, flags, tmp_path):
    returns = log_returns(CRISIS)
    ours, theirs = scope.forecast(returns, **settings), command("forecast", saved(returns, tmp_path), flags)
    for name in ["answer", "promise", "mean", "volatility", "gaussian_quantile"]:
        assert getattr(ours, name) == theirs[name]
    for name in ["quantile", "expected_shortfall"]:
        assert getattr(ours, name) == as_figure(theirs[name])
        assert getattr(ours, f"{name}_in_money") == (theirs["money"] and as_figure(theirs["money"][name]))
        assert ours.to_frame().loc[name].to_dict() == vars(as_figure(theirs[name]))
        assert (name in ours.moved) == theirs[name]["moved"]
    assert {ours.promise, ours.notes, *ours.findings} == set(theirs["sentences"].values()) - {""}


@pytest.mark.parametrize(
    ("settings", "flags"),
    [
        ({"tail": 0.01}, "--tail 0.01"),
        (
            {"side": "gain", "model": "gjr", "window": 300, "refit": 50},
            "--side gain --model gjr --window 300 --refit 50",
        ),
    ],
)
def test_the_backtest_is_the_commands(settings, flags, tmp_path):
    returns = log_returns(CRISIS)
    path = saved(returns, tmp_path)
    ours, theirs = scope.backtest(returns, **settings), command("backtest", path, flags)
    for name in ["answer", "window", "expected", "too_few_days"]:
        assert getattr(ours, name) == theirs[name]
    assert ("on the side of gains" in str(ours)) == ("side" in settings)
    assert list(ours.expected_band) == theirs["expected_band"]
    for method, their in theirs["methods"].items():
        for name in ["breaches", "count_p_value", "bunching_p_value", "loss", "traffic_light"]:
            assert getattr(ours.methods[method], name) == their[name]

    path.write_text(printed("backtest", path, flags, "--csv"))
    days = pd.read_csv(path, index_col=0, parse_dates=True, dtype=str).astype(float)
    pd.testing.assert_frame_equal(ours.to_frame(), days, check_dtype=False, check_names=False, check_exact=True)


def test_the_version_is_the_commands():
    assert printed("--version").split() == ["scope", scope.__version__]
