"""`test`, on real fits from `arch`."""

import json
from math import sqrt

import numpy as np
import pytest
from arch import arch_model
from arch.univariate import APARCH, EGARCH, GARCH, ARCHInMean, ConstantMean, EWMAVariance, ZeroMean
from support import CRISIS, command, despite_checks, despite_data, log_returns, prices, printed, saved

import scope_garch as scope

pytestmark = despite_checks
RETURNS = log_returns(CRISIS)

MODELS = [
    {},
    {"dist": "t"},
    {"o": 1, "mean": "Zero"},
    {"vol": "EGARCH", "o": 1},
    {"vol": "EGARCH", "o": 1, "dist": "skewt", "mean": "AR", "lags": 1},
    {"vol": "EGARCH"},
    {"p": 2, "q": 2},
    {"vol": "ARCH", "p": 3},
    {"p": 0, "o": 1},
]


def fit(returns=RETURNS, **model):
    return arch_model(returns, rescale=True, **model).fit(disp="off")


def next_variances(theta, is_egarch, residuals, variances):
    """One step of the equations in docs/models.md, from each of `arch`'s own variances."""
    if is_egarch:
        noise = residuals / np.sqrt(variances)
        news = theta["alpha"] * abs(noise) + theta["gamma"] * noise
        return np.exp(theta["omega"] + news + theta["beta"] * np.log(variances)).shift()
    total = theta["omega"] + theta.get("gamma", 0) * (residuals.clip(upper=0) ** 2).shift()
    for name, weight in theta.items():
        lagged = {"alpha": residuals**2, "beta": variances}.get(name.rstrip("2345"))
        if lagged is not None:
            total += weight * lagged.shift(int(name[-1]) if name[-1].isdigit() else 1)
    return total


@pytest.mark.parametrize("model", MODELS, ids=str)
@pytest.mark.parametrize("unit", [1, 100, 0.01])
def test_the_converted_theta_gives_archs_variances(model, unit):
    result = fit(unit * RETURNS, **model)
    assert (result.scale == 1) == (unit == 100)
    residuals, variances = result.resid / result.scale, (result.conditional_volatility / result.scale) ** 2
    ours = next_variances(scope.test(result).theta, model.get("vol") == "EGARCH", residuals, variances)
    np.testing.assert_allclose(ours.iloc[6:], variances.iloc[6:], rtol=1e-9)


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_the_verdict_is_the_commands_on_the_fits_own_residuals(model, tmp_path):
    result = fit(**model)
    ours = scope.test(result, level=0.95, m=200, seed=3)
    kind = "egarch" if model.get("vol") == "EGARCH" else "gjr" if "o" in model else "garch"
    order = ",".join(str(sum(name.startswith(term) for name in ours.theta)) for term in ["alpha", "beta"])
    theta = ",".join(map(repr, ours.theta.values()))
    flags = f"--raw --statistic likelihood -m 200 -r 10 --seed 3 --model {kind} --order {order} --theta {theta}"
    path = saved(result.resid.dropna() / result.scale, tmp_path)
    theirs = command("test", path, flags)
    assert (ours.rank, ours.p_value, ours.inside) == (theirs["rank"], theirs["p_value"], theirs["inside"])
    assert ours.answer.replace("\u00a0", " ") in printed("test", path, flags)
    assert ours.to_frame().loc[0].to_dict() == ours.theta | {
        name: theirs[name] for name in ["rank", "p_value", "inside"]
    }


@pytest.mark.parametrize("model", [{}, {"o": 1}, {"vol": "EGARCH", "o": 1}], ids=str)
def test_rescaling_by_arch_or_by_hand_gives_one_rank(model):
    by_arch, by_hand = fit(**model), fit(100 * RETURNS, **model)
    assert (by_arch.scale, by_hand.scale) == (100, 1)
    assert scope.test(by_arch).rank == scope.test(by_hand).rank


@despite_data
@pytest.mark.parametrize(
    ("process", "truth"),
    [
        (GARCH(), [0.1, 0.15, 0.75]),
        (GARCH(o=1), [0.1, 0.05, 0.2, 0.75]),
        (EGARCH(o=1), [0.02, 0.25, -0.1, 0.9]),
    ],
    ids=["garch", "gjr", "egarch"],
)
def test_the_truth_of_archs_own_simulation_is_inside_nine_times_in_ten(process, truth):
    trials, random = 400, np.random.default_rng(1)

    def is_inside(seed):
        # The mean is as large as the volatility, so a test that passed it over would fail.
        returns = 1.0 + process.simulate(np.array(truth), 200, random.standard_normal, burn=200)[0]
        return scope.test(ConstantMean(returns, volatility=process).fix([1.0, *truth]), m=20, seed=seed).inside

    share = np.mean([is_inside(seed) for seed in range(trials)])
    assert abs(share - 0.9) < 4 * sqrt(0.9 * 0.1 / trials)


def test_a_wrong_theta_is_outside():
    verdict = scope.test(arch_model(100 * RETURNS).fix([0.0, 3.0, 0.02, 0.2]))
    assert (verdict.inside, verdict.rank, verdict.p_value) == (False, 100, 0.01)


def test_a_mean_that_is_far_off_is_rejected_and_not_taken_for_prices():
    assert not scope.test(arch_model(100 * RETURNS).fix([-50, 0.04, 0.1, 0.88])).inside


@pytest.mark.parametrize("values", [100 * RETURNS, 100 * RETURNS.to_numpy()], ids=["series", "array"])
def test_only_the_fits_own_sample_is_tested(values):
    result = arch_model(values).fit(disp="off", first_obs=100, last_obs=400)
    data = json.loads(scope.test(result, m=20).to_json())["data"]
    np.testing.assert_array_equal(data["values"], np.asarray(values)[100:400] - result.params["mu"])
    assert len(data["dates_ms"]) == (0 if isinstance(values, np.ndarray) else 300)


@pytest.mark.parametrize("model", [{}, {"o": 1}, {"vol": "EGARCH", "o": 1}], ids=str)
@pytest.mark.parametrize("unit", [1, 100])
def test_the_report_and_the_analysis_file_mark_the_fit_with_its_rank(model, unit, tmp_path):
    verdict = scope.test(fit(unit * RETURNS, **model), m=20)
    verdict.to_json(tmp_path / "fit.json")
    for report in [verdict.report(), command("report", tmp_path / "fit.json")["text"]]:
        line = report.split("Fit A: ")[1].split("</li>")[0]
        assert f"Rank {verdict.rank} of 20" in line
        assert "Rounding" not in line


@pytest.mark.parametrize(
    ("model", "name"),
    [
        ({"mean": "Zero"}, "Close"),
        ({}, "Close less the fit's mean"),
        ({"mean": "AR", "lags": 1}, "Close less the fit's AR(1) mean"),
    ],
)
def test_the_files_say_what_was_taken_off_the_returns(model, name):
    data = json.loads(scope.test(fit(**model), m=20, kind="returns-percent").to_json())["data"]
    assert (data["name"], data["kind"]) == (name, "returns-percent")


def test_a_fit_that_stopped_early_is_warned_of():
    def stopped(returns, **options):
        start = [0, returns.var(), 0.01, 0.01]
        return arch_model(returns, rescale=False).fit(disp="off", show_warning=False, starting_values=start, **options)

    with pytest.warns(scope.DataWarning, match="did not converge.*best fit.$"):
        assert "Warning: The optimiser" in str(scope.test(stopped(100 * RETURNS, options={"maxiter": 1})))
    with pytest.warns(scope.DataWarning, match="far from the best fit. Fit again with rescale=True"):
        assert not scope.test(stopped(RETURNS, tol=1e9)).inside


class Derived(GARCH):
    pass


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (arch_model(100 * RETURNS, o=1, power=1.0), "TARCH"),
        (arch_model(100 * RETURNS, p=2, o=1), r"GJR-GARCH\(p: 2, o: 1, q: 1\)"),
        (arch_model(100 * RETURNS, vol="EGARCH", p=2), r"EGARCH\(p: 2"),
        (arch_model(100 * RETURNS, vol="FIGARCH"), "FIGARCH"),
        (arch_model(100 * RETURNS, vol="HARCH", p=[1, 5]), "HARCH"),
        (arch_model(100 * RETURNS, vol="Constant"), "Constant Variance"),
        (arch_model(100 * RETURNS, p=6), "found.* 6"),
        (ZeroMean(100 * RETURNS, volatility=APARCH()), "APARCH"),
        (ZeroMean(100 * RETURNS, volatility=EWMAVariance()), "EWMA"),
        (ZeroMean(100 * RETURNS, volatility=Derived()), "cannot be tested"),
        (arch_model(100 * RETURNS, mean="AR", lags=2), r"mean must be .*Close\[2\]"),
        (arch_model(100 * RETURNS, mean="HAR", lags=[1, 5]), "mean must be .*HAR"),
        (arch_model(100 * RETURNS, mean="LS", x=RETURNS.abs().rename("size").to_frame()), "mean must be .*size"),
        (ARCHInMean(100 * RETURNS, volatility=GARCH()), "mean must be .*kappa"),
        (arch_model(prices(CRISIS), rescale=False), "look like prices"),
        (arch_model(prices(CRISIS), mean="AR", lags=1, rescale=False), "look like prices"),
    ],
)
def test_a_model_that_we_do_not_have_is_refused_by_name(model, cause):
    result = model.fit(disp="off", show_warning=False)
    with pytest.raises(ValueError, match=cause):
        scope.test(result)


def test_ngarch_is_refused_by_name():
    process = pytest.importorskip("arch", minversion="9").univariate.NGARCH()
    with pytest.raises(ValueError, match="NGARCH"):
        scope.test(ZeroMean(100 * RETURNS, volatility=process).fit(disp="off", show_warning=False))


def test_a_bound_may_be_overstepped_by_rounding_and_no_more():
    model = arch_model(100 * RETURNS, mean="Zero", o=1)
    assert scope.test(model.fix([0.04, 0.1, -0.1 - 1e-10, 0.9])).theta["gamma"] == -0.1
    with pytest.raises(ValueError, match="outside the model .* α must not be negative"):
        scope.test(arch_model(100 * RETURNS, mean="Zero", vol="EGARCH", o=1).fix([0.03, -0.01, -0.2, 0.97]))


@pytest.mark.parametrize("other", [RETURNS, arch_model(RETURNS), None])
def test_anything_but_a_result_is_refused(other):
    with pytest.raises(TypeError, match=f"result of arch_model.* found {type(other).__name__}"):
        scope.test(other)
