"""GAP's backtrack, ferret, and pyiso as GAP users call it. ``backtrack.g`` has the GAP side."""

import time
from pathlib import Path

import gapbridge
from pyiso.experiments import group_inputs
from pyiso.experiments.job import Job, Missing, Outcome, Solve

_FUNCTIONS = Path(__file__).with_name("backtrack.g")
_SMALL_CALLS = 200


def prepare(job: Job) -> Solve:
    """Start a GAP of its own for the run, since loading ferret changes GAP's own methods."""
    gap = gapbridge.Gap(files=[_FUNCTIONS])
    gap.call("BENCH_Prepare", job.solver, *group_inputs.strings_in_group(job))
    if job.row.task == "stabilizer":
        return lambda: Outcome(str(gap.call("BENCH_StabilizerSize")))
    if job.row.task == "transporter":
        return lambda: Outcome(gap.call("BENCH_HasTransporter"))

    def small_call() -> Outcome:
        started = time.perf_counter()
        size = gap.call("BENCH_RepeatStabilizer", _SMALL_CALLS)
        return Outcome(str(size), (time.perf_counter() - started) / _SMALL_CALLS)

    return small_call


def version(solver: str) -> str:
    """Return the version of GAP or of ferret."""
    try:
        with gapbridge.Gap(files=[_FUNCTIONS]) as gap:
            found = gap.call("BENCH_Version", solver)
    except gapbridge.BridgeError:
        found = None
    if found is None:
        raise Missing(solver)
    return str(found)
