"""Timeouts, Ctrl-C, progress and threads. Delays are in CPU time, which a busy machine keeps."""

import os
import random
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat

import networkx as nx
import pytest

import pyiso
from pyiso import families
from pyiso._api.executors import bounded_map, open_executor
from pyiso._runtime import control
from tests.support import objects

CALLS = {
    "is_isomorphic": lambda graph, **keywords: pyiso.is_isomorphic(graph, graph, **keywords),
    "find_isomorphism": lambda graph, **keywords: pyiso.find_isomorphism(graph, graph, **keywords),
    "isomorphisms": lambda graph, **keywords: pyiso.isomorphisms(graph, graph, **keywords),
    "automorphism_group": pyiso.automorphism_group,
    "canonical_form": pyiso.canonical_form,
    "classify": lambda graph, **keywords: pyiso.classify(repeat(graph), **keywords),
    "luks": lambda graph, **keywords: pyiso.automorphism_group(graph, method="luks", **keywords),
    "gns": lambda graph, **keywords: pyiso.automorphism_group(graph, method="gns", **keywords),
}


@pytest.fixture(scope="module")
def slow_graph():
    """A random cubic graph so large that each call spends seconds in the kernels."""
    return families.graph("cubic", 600_000, seed=1)


def assert_next_call_works():
    assert pyiso.automorphism_group(nx.petersen_graph()).order() == 120


@pytest.mark.parametrize("call", CALLS)
def test_a_timeout_stops_the_call(call, slow_graph):
    started = time.process_time()
    with pytest.raises(pyiso.Timeout, match=r"0\.3 s"):
        CALLS[call](slow_graph, timeout=0.3)
    assert time.process_time() - started < 1.3
    assert_next_call_works()


@pytest.mark.parametrize("call", ["is_isomorphic", "canonical_form", "luks"])
def test_ctrl_c_stops_the_call(call, slow_graph):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    started = time.process_time()
    try:
        timer.start()
        with pytest.raises(KeyboardInterrupt):
            CALLS[call](slow_graph)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert time.process_time() - started < 1.3
    assert_next_call_works()


def test_a_timeout_stops_the_workers_too(slow_graph):
    started = time.process_time()
    with ThreadPoolExecutor(1) as pool, pytest.raises(pyiso.Timeout):
        pyiso.classify(repeat(slow_graph), pool, timeout=0.3)
    assert time.process_time() - started < 1.6


def test_a_timeout_belongs_to_its_own_thread(slow_graph):
    with ThreadPoolExecutor(1) as pool:
        stopped = pool.submit(pyiso.canonical_form, slow_graph, timeout=0.1)
        while not stopped.done():
            assert_next_call_works()
    assert isinstance(stopped.exception(), pyiso.Timeout)


def test_progress_is_reported_only_for_long_work(monkeypatch, slow_graph):
    reports = []
    pyiso.automorphism_group(nx.petersen_graph(), progress=lambda *report: reports.append(report))
    assert not reports
    monkeypatch.setattr("pyiso._runtime.progress.QUIET_SECONDS", 0.05)

    def stop(activity, seconds):
        raise RuntimeError(f"{activity} for {seconds}")

    with pytest.raises(RuntimeError, match=r"\w+ for \d"):
        pyiso.automorphism_group(slow_graph, progress=stop)


def test_calls_from_eight_threads_agree_with_one_thread():
    shared = [nx.frucht_graph(), objects.fano_plane(), nx.heawood_graph()]

    def answers(seed):
        item, method = shared[seed % 3], ["auto", "auto", "luks", "gns"][seed % 4]
        copy = objects.relabelled(item, random.Random(seed))
        coset = pyiso.isomorphisms(item, copy, method=method)
        return coset.size(), dict(coset.representative.items()), pyiso.canonical_form(copy).key

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(answers, range(12))) == list(map(answers, range(12)))


def test_local_workers_are_interrupted_when_the_caller_fails():
    started = time.monotonic()
    with pytest.raises(pyiso.Timeout), control.running(0.3), open_executor(jobs=2) as pool:
        list(bounded_map(time.sleep, repeat(60), pool))
    assert time.monotonic() - started < 30


def test_a_dead_worker_is_reported():
    with pytest.raises(pyiso.PyisoError, match="worker process died"), open_executor(2) as pool:
        list(bounded_map(os._exit, [1], pool))
