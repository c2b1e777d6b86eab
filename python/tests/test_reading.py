"""`read`."""

import numpy as np
import pandas as pd
import pytest
from support import FRANC, ROOT, YEAR, command, despite_data, log_returns, prices

import scope_garch as scope


def written(folder, frame, **options):
    frame.to_csv(folder / "prices.csv", **options)
    return folder / "prices.csv"


def test_prices_become_dated_log_returns():
    pd.testing.assert_series_equal(scope.read(YEAR), log_returns(YEAR), check_index_type=False, check_names=False)
    assert scope.read(str(YEAR)).name == "Close"


@despite_data
@pytest.mark.parametrize("name", ["price-files/workbook.xlsx", "awkward-files/hidden-sheet.ods"])
def test_a_workbook_is_read_as_the_command_reads_it(name):
    path = ROOT / "tests/fixtures" / name
    theirs, ours = command("read", path), scope.read(path)
    np.testing.assert_allclose(ours, np.diff(np.log(theirs["values"])), atol=1e-14)
    assert ours.index.strftime("%Y-%m-%d").tolist() == theirs["dates"][1:]


def test_the_options_reach_the_reader(tmp_path):
    path = written(tmp_path, pd.DataFrame({"A": prices(YEAR), "B": prices(YEAR) ** 2}), sep=";", decimal=",")
    with pytest.raises(ValueError, match=r'Answer with column="A" or column="B" in read\(\)'):
        scope.read(path)
    returns = scope.read(path, column="B", decimal="comma", since="2014-03-03", until=pd.Timestamp("2014-10-31"))
    np.testing.assert_allclose(returns, 2 * log_returns(YEAR).loc["2014-03-04":"2014-10-31"], atol=1e-14)
    assert scope.read(path, column=3).name == "B"


def test_a_refusal_has_its_line(tmp_path):
    with pytest.raises(ValueError, match="Line 6: The price -17.5"):
        scope.read(written(tmp_path, prices(YEAR).mask(np.arange(253) == 4, -17.5)))


def test_jumps_and_skipped_rows_are_warned_of(tmp_path):
    with pytest.warns(scope.DataWarning, match="jumps .* at 2015-01-15"):
        scope.read(FRANC)
    with pytest.warns(scope.DataWarning, match=r"Skipped: missing value \(1 row, from line 6\)"):
        scope.read(written(tmp_path, prices(YEAR).mask(np.arange(253) == 4)))


def test_a_unit_that_the_values_would_lose_is_warned_of(tmp_path):
    with pytest.warns(scope.DataWarning, match='give kind="returns-percent"'):
        scope.read(written(tmp_path, log_returns(YEAR).map("{:.6f}%".format).rename("Return")))
    with pytest.warns(scope.DataWarning, match='pass the prices .* kind="differences"'):
        scope.read(YEAR, kind="differences")
