"""What surrounds the solver: reading, starting, refusing and stopping."""

from pyiso.experiments.inputs import HOSTILE_FILES
from pyiso.experiments.rows import Row


def rows(full: bool, corpus: bool) -> list[Row]:
    """Return the rows; all but the largest are in both profiles."""
    small = {"family": "cubic", "vertices": 20}
    result = [
        Row("interface", "command", "start", 20, small, expected=True, tags=["start"], alone=True)
    ]
    result += [
        Row("interface", name, "refuse", 1, {}, axis="", expected=True, tags=["refuse"], alone=True)
        for name in HOSTILE_FILES
    ]
    for edges in (10**5, 10**6) if full else (10**4, 10**5):
        recipe, tags = {"family": "sparse", "vertices": edges // 2}, ["read"] * full
        result += [Row("interface", "dimacs", "read", edges, recipe, axis="edges", tags=tags)]
    if full:
        large = {"family": "z2", "vertices": 1_100_000}
        result += [Row("interface", "z2", "stop", 1_100_000, large, expected=True, tags=["stop"])]
    return result
