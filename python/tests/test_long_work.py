"""Threads, progress and Ctrl-C. No test here depends on how long anything takes."""

import os
import signal
import subprocess
import sys
import threading
import time

import pytest
from support import CRISIS, LONG, despite_checks, log_returns

import scope_garch as scope
from scope_garch import _native
from scope_garch._options import Options

pytestmark = despite_checks
counts_threads = pytest.mark.skipif(sys.platform != "linux", reason="It counts the threads in /proc.")
# At this size a region takes hours, so a test ends only if the work is stopped.
ENDLESS = {"model": "egarch", "m": 3000, "grid": 1024}


class Stop(Exception):
    pass


def threads():
    return set(os.listdir("/proc/self/task"))


def test_python_runs_while_the_search_does():
    series, events = _native.Series.from_values("x", "returns", log_returns(LONG).tolist(), []), []

    def search():
        events.append("begun")
        _native.Region(series, Options(), None)
        events.append("ended")

    # With so long an interval, this thread gets the GIL back only if the other gives it up.
    usual, worker = sys.getswitchinterval(), threading.Thread(target=search)
    sys.setswitchinterval(1000)
    try:
        worker.start()
        events.append("meanwhile")
        worker.join()
    finally:
        sys.setswitchinterval(usual)
    assert events == ["begun", "meanwhile", "ended"]


def test_the_result_does_not_depend_on_the_threads():
    assert len({scope.region(CRISIS, model="gjr", m=20, threads=count).to_json() for count in [1, 3, None]}) == 1


@counts_threads
def test_the_work_is_shared_among_threads_and_an_exception_in_the_callback_ends_them_all():
    before, working = threads(), set()

    def stop(finished, total):
        working.update(threads() - before)
        raise Stop

    with pytest.raises(Stop):
        scope.region(CRISIS, **ENDLESS, progress=stop)
    # One more than the pool's own runs the search.
    assert len(working) > 2 or len(os.sched_getaffinity(0)) == 1
    for _ in range(600):
        if not working & threads():
            return
        time.sleep(0.1)
    pytest.fail("The work goes on.")


@pytest.mark.parametrize("function", [scope.region, scope.forecast, scope.backtest])
def test_progress_is_reported_to_the_end_on_the_callers_thread(function):
    reports = []
    function(CRISIS, progress=lambda *counts: reports.append((*counts, threading.get_ident())))
    assert all(0 < finished <= total and thread == threading.get_ident() for finished, total, thread in reports)
    assert reports[-1][0] == reports[-1][1]


def test_progress_is_shown_only_if_asked_for(capsys):
    region = scope.region(CRISIS)
    assert capsys.readouterr() == ("", "")
    region.report(progress=True)
    *lines, wiped, _ = capsys.readouterr().err.split("\r")
    assert lines[-1].startswith("Writing the report: ")
    assert wiped.isspace()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process.")
def test_ctrl_c_stops_the_work_and_leaves_the_package_usable():
    code = f"""
import signal, threading, scope_garch as scope
signal.signal(signal.SIGINT, signal.default_int_handler)
returns = scope.read({str(CRISIS)!r})
try:
    threading.Timer(0.5, print, ["working"], {{"flush": True}}).start()
    scope.region(returns, **{ENDLESS})
except KeyboardInterrupt:
    print("stopped", scope.backtest(returns).window)
"""
    with subprocess.Popen([sys.executable, "-I", "-c", code], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "working\n"
            child.send_signal(signal.SIGINT)
            assert (child.communicate(timeout=120)[0], child.returncode) == ("stopped 252\n", 0)
        finally:
            child.kill()
