"""Which runs are made, with scripted times in place of processes."""

from dataclasses import replace

import pytest

import pyiso
from pyiso.experiments import results, runner
from pyiso.experiments.rows import Row, Run


def row(size, **fields):
    return Row("hard", "z2", "iso", size, {"vertices": size}, ["pyiso", "bliss"], **fields)


@pytest.fixture
def experiment(tmp_path, monkeypatch):
    """Run rows on which each solver needs the seconds that a function gives; return the jobs."""
    path = tmp_path / "results.jsonl"

    def run(rows, seconds=lambda job: 0.1, again=(), **settings):
        jobs = []

        def execute(job):
            jobs.append(job)
            status = "done" if seconds(job) <= job.seconds else "timeout"
            return Run(job.row.name, job.seed, job.solver, status, min(seconds(job), job.seconds))

        monkeypatch.setattr(runner, "execute", execute)
        with results.open_log(path) as log:
            log.plan(rows)
            log.forget(rows, again)
            runner.run_rows(rows, log, runner.Settings(**settings))
        return jobs

    run.path = path
    return run


def slow_bliss(job):
    return 1000 if job.solver == "bliss" else 0.1


def test_a_second_run_repeats_nothing(experiment):
    rows = [row(10), row(20)]
    assert len(experiment(rows, slow_bliss)) == 8
    before = experiment.path.read_bytes()
    assert experiment(rows, slow_bliss) == []
    assert experiment.path.read_bytes() == before


def test_a_file_cut_anywhere_resumes_to_the_same_content(experiment):
    rows = [row(10, seeds=2)]
    experiment(rows)
    whole = experiment.path.read_bytes()
    for cut in range(0, len(whole), 23):
        experiment.path.write_bytes(whole[:cut])
        experiment(rows)
        assert experiment.path.read_bytes() == whole


def test_a_stopped_peer_is_skipped_above_but_not_where_a_target_needs_it(experiment):
    rows = [row(10), row(20), row(30, tags=["largest"])]
    experiment(rows, slow_bliss)
    kept = results.read(experiment.path)
    stopped = ["timeout", "timeout", "skipped"]
    statuses = [[run.status for run in kept.of(each, "bliss")] for each in rows]
    assert statuses == [stopped, ["skipped"] * 3, stopped]


def test_one_slow_seed_skips_nothing(experiment):
    assert len(experiment([row(10), row(20)], lambda job: 1000 if job.seed == 1 else 0.1)) == 12


@pytest.mark.parametrize(("own", "least", "most"), [(0.001, 3, 3), (0.5, 25, 40), (30, 60, 60)])
def test_peers_get_as_long_as_the_target_needs(experiment, own, least, most):
    jobs = experiment([row(10, lead=50)], lambda job: own)
    assert all(least <= job.seconds <= most for job in jobs if job.solver == "bliss")


def test_patience_reruns_only_the_stopped_peers(experiment):
    rows = [row(10, lead=50)]
    experiment(rows, slow_bliss)
    jobs = experiment(rows, slow_bliss, patient=True)
    assert [(job.solver, job.seconds) for job in jobs] == [("bliss", 60)] * 2


def test_again_keeps_the_peers(experiment):
    rows = [row(10, lead=50)]
    experiment(rows, slow_bliss)
    assert [job.solver for job in experiment(rows, slow_bliss, again=["pyiso"])] == ["pyiso"] * 3


def test_a_changed_input_is_measured_anew(experiment):
    experiment([row(10)])
    assert len(experiment([replace(row(10), input={"vertices": 11})])) == 6


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"my notes", "line 1: this is not a record"),
        (b'{"format": 1, "record": "run"}\n', "line 1: this is not a record"),
        (b'\n{"format": 2, "record": "run"}\n', "line 2: the results have format 2"),
    ],
)
def test_another_file_is_refused_and_left_alone(experiment, content, cause):
    experiment.path.write_bytes(content)
    with pytest.raises(pyiso.InputError, match=cause):
        experiment([row(10)])
    assert experiment.path.read_bytes() == content


def test_two_experiments_cannot_share_a_file(experiment):
    with results.open_log(experiment.path), pytest.raises(pyiso.InputError, match="another"):
        experiment([row(10)])
