"""The bridge against a real GAP: data, errors, deaths, threads and fork."""

import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from math import comb

import pytest

import gapbridge
from gapbridge import BridgeError, Gap
from tests.support import gap as oracle
from tests.support.processes import is_gone, wait_until

FOREVER = ("EvalString", "First([1 .. 2^59], ReturnFalse)")


class GaveUp(Exception):
    pass


def give_up():
    raise GaveUp


@pytest.fixture(scope="module")
def shared_gap():
    with Gap() as session:
        yield session


@pytest.fixture
def gap(shared_gap):
    assert shared_gap.call("Binomial", 5, 2) == 10
    return shared_gap


@pytest.mark.parametrize(
    "value",
    [
        [0, -1, 2**60 - 1, 2**60, -(2**60), True, False, None, [], "", [[], [""]]],
        {"a b": {"": []}, "if": 7**20000},
        'é\n\t\\ "); QUIT; # \0\1\2\3 @pyiso end\n@pyiso answer 3',
        "long " * 20000,
        list(range(50000)),
    ],
    ids=["atoms", "records", "text that looks like code", "long text", "long list"],
)
def test_data_crosses_intact(gap, value):
    assert gap.call("IdFunc", value) == value


def test_no_suggested_package_is_loaded(gap):
    assert gap.call("EvalString", "GAPInfo.CommandLineOptions.A") is True


def test_a_function_name_is_never_code(gap):
    pid = gap.pid
    with pytest.raises(BridgeError, match="QUIT"):
        gap.call('IdFunc",[1]);QUIT;')
    assert gap.pid == pid


def test_an_error_names_its_cause_and_keeps_the_process(gap):
    pid = gap.pid
    with pytest.raises(BridgeError, match="must not be zero"):
        gap.call("/", 1, 0)
    assert gap.call("/", 6, 3) == 2
    assert gap.pid == pid


def test_starts_on_first_use_without_noise_and_stops_on_close(capfd):
    with Gap() as gap:
        assert gap.pid is None
        assert gap.call("EvalString", 'CallFuncList(function() Print("noise"); return 1; end, [])')
        pid = gap.pid
    assert is_gone(pid)
    assert capfd.readouterr() == ("", "")


def test_a_cached_call_does_not_reach_gap(gap):
    first = gap.call("NanosecondsSinceEpoch", cached=True)
    assert gap.call("NanosecondsSinceEpoch", cached=True) == first
    assert gap.call("NanosecondsSinceEpoch") > first


def test_a_kill_in_mid_call_is_an_error_and_the_next_call_works(gap):
    pid = gap.pid
    with pytest.raises(BridgeError, match="killed by signal 9"):
        gap.call(*FOREVER, poll=lambda: is_gone(pid) or os.kill(pid, signal.SIGKILL))
    assert gap.call("Factorial", 5) == 120


def test_a_kill_between_calls_goes_unnoticed(gap):
    os.kill(gap.pid, signal.SIGKILL)
    wait_until(lambda: gap.pid is None)
    assert gap.call("Factorial", 5) == 120


@pytest.mark.parametrize("frozen", [False, True], ids=["computing", "not reading"])
def test_what_poll_raises_stops_gap_and_the_next_call_works(gap, frozen):
    pid = gap.pid
    if frozen:
        os.kill(pid, signal.SIGSTOP)
    with pytest.raises(GaveUp):
        gap.call(*(("IdFunc", range(10**5)) if frozen else FOREVER), poll=give_up)
    assert is_gone(pid)
    assert gap.call("Factorial", 5) == 120


def test_eight_threads_get_their_own_answers(gap):
    def work(thread):
        return [gap.call("Binomial", 100 + thread, k, cached=k % 2) for k in range(50)]

    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(work, range(8)))
    assert answers == [[comb(100 + thread, k) for k in range(50)] for thread in range(8)]


def test_forked_workers_start_their_own_gap_while_a_thread_is_in_mid_call(gap):
    busy, done = threading.Event(), threading.Event()
    fork = multiprocessing.get_context("fork")
    results = fork.Queue()

    def poll():
        busy.set()
        if done.is_set():
            raise GaveUp

    def work(number):
        results.put((gap.call("Factorial", number), gap.pid))

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(gap.call, *FOREVER, poll=poll)
        try:
            assert busy.wait(60)
            with pytest.raises(GaveUp):  # A caller that waits its turn can give up too.
                gap.call("Factorial", 3, poll=give_up)
            for number in (4, 5):
                fork.Process(target=work, args=(number,)).start()
            answers, pids = zip(*sorted(results.get(timeout=60) for _ in range(2)), strict=True)
            wait_until(lambda: all(map(is_gone, pids)))
            assert answers == (24, 120)
            assert len({gap.pid, *pids} - {None}) == 3
        finally:
            done.set()
        assert isinstance(running.exception(), GaveUp)


def test_a_busy_gap_dies_with_a_killed_python_whose_fork_lives_on():
    script = f"""
import os, sys
from gapbridge import Gap
gap = Gap()
gap.call("Factorial", 3)
if os.fork() == 0:
    sys.stdin.read()
    os._exit(0)
gap.call(*{FOREVER!r}, poll=lambda: print(gap.pid, flush=True))
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as python:
        pid = int(python.stdout.readline())
        python.kill()
        wait_until(lambda: is_gone(pid))


def test_gap_outlives_the_thread_that_started_it():
    with Gap() as gap:
        with ThreadPoolExecutor(1) as pool:
            pid = pool.submit(lambda: gap.call("Factorial", 3) and gap.pid).result()
        time.sleep(0.05)
        assert (gap.call("Factorial", 4), gap.pid) == (24, pid)


@pytest.mark.skipif(shutil.which("gap") is None, reason="no GAP on the search path")
def test_pyiso_gap_selects_another_gap(gap, monkeypatch):
    monkeypatch.setenv("PYISO_GAP", "gap")
    with Gap() as other:
        roots = other.call("EvalString", "GAPInfo.RootPaths")
    assert roots != gap.call("EvalString", "GAPInfo.RootPaths")


@pytest.mark.parametrize(
    ("program", "message"),
    [("no-such-gap", "PYISO_GAP is 'no-such-gap'"), ("false", "exited with status 1")],
)
def test_a_program_that_is_not_gap_is_named(monkeypatch, program, message):
    monkeypatch.setenv("PYISO_GAP", program)
    with pytest.raises(BridgeError, match=message):
        Gap().call("Factorial", 3)


def test_simple_groups_of_one_order_are_told_apart():

    for code, name in [("AlternatingGroup(8)", "A8"), ("PSL(3, 4)", "L3(4)")]:
        group = oracle.group(code)
        [factor] = gapbridge.composition_factors(group.generators, group.order)
        assert (factor.name, factor.order) == (name, 20160)
