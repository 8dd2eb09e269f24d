"""The peers that are Python libraries: bliss inside igraph, and VF2++ inside networkx."""

import sys

from pyiso.experiments import inputs
from pyiso.experiments.job import Job, Outcome, Solve


def prepare_bliss(job: Job) -> Solve:
    """Ask for the group's order, or decide a pair, which bliss does by two canonical forms."""
    # igraph would otherwise spend half a second of every run on importing matplotlib.
    sys.modules.setdefault("matplotlib", None)  # type: ignore[arg-type]
    import igraph  # type: ignore[import-untyped]

    first, *others = (igraph.Graph(graph.n, graph.edges.tolist()) for graph in inputs.graphs(job))
    if job.row.task == "aut":
        return lambda: Outcome(str(first.count_automorphisms()))
    return lambda: Outcome(first.isomorphic_bliss(others[0]))


def prepare_vf2pp(job: Job) -> Solve:
    """Decide a pair."""
    import networkx

    first, second = (graph.to_networkx() for graph in inputs.graphs(job))
    return lambda: Outcome(networkx.vf2pp_is_isomorphic(first, second))
