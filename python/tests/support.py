import json
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

ROOT = Path(__file__).parents[2]
YEAR = ROOT / "www/samples/sp500-2014.csv"
CRISIS = ROOT / "www/samples/sp500-2007-2008.csv"
LONG = ROOT / "www/samples/sp500-1999-2018.csv"
FRANC = ROOT / "www/samples/eurchf-2014-2015.csv"

SHARP = "--statistic likelihood --beyond"

despite_checks = pytest.mark.filterwarnings("ignore::scope_garch.CheckWarning")
despite_data = pytest.mark.filterwarnings("ignore::scope_garch.DataWarning")


@cache
def _program():
    # With a test among its targets, this is the build that `cargo test` has already made.
    build = "cargo build --quiet --locked --bin scope --test wings --message-format=json".split()
    messages = map(json.loads, subprocess.run(build, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout.splitlines())
    return next(found["executable"] for found in messages if found.get("target", {}).get("name") == "scope")


def printed(*arguments):
    """What the `scope` command prints. A string is split into words, and a path is not."""
    words = [word for part in arguments for word in (part.split() if isinstance(part, str) else [part])]
    return subprocess.run([_program(), *words], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def command(*arguments):
    return json.loads(printed(*arguments, "--json"))


def prices(path):
    """As people load them, without our reader."""
    return pd.read_csv(path, index_col=0, parse_dates=True, converters={"Close": float})["Close"]


def log_returns(path):
    return np.log(prices(path)).diff().dropna()


def saved(returns, folder):
    """A file from which the command reads the very same numbers."""
    path = folder / "returns.csv"
    returns.rename("return").rename_axis("date").to_csv(path)
    return path
