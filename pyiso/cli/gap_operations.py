"""What the GAP package can ask for (gap_pkg/gap/strings.gi and graphs.gi), on pyiso's public calls.

Points are 0-based, letters and colours are integers, and every result is plain data.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

import pyiso
from pyiso._runtime import control

Rows = list[list[int]]
GraphData = dict[str, Any]


def perform(
    operation: str, arguments: list[Any], method: str | None, milliseconds: int | None, trace: bool
) -> dict[str, Any]:
    """Answer one request with its value and the counts of its trace."""
    steps = pyiso.Trace()
    with control.running(
        None if milliseconds is None else milliseconds / 1000, steps if trace else None
    ):
        value = _OPERATIONS[operation](*arguments, method=method or "auto")
    return {"value": value, "counts": steps.counts}


def _string_automorphisms(generators: Rows, x: list[int], method: Any) -> object:
    return _group_data(pyiso.string_automorphisms(_group(generators), x, method=method))


def _string_isomorphisms(generators: Rows, x: list[int], y: list[int], method: Any) -> object:
    coset = pyiso.string_isomorphisms(_group(generators), x, y, method=method)
    if coset.group is None or coset.representative is None:
        return None
    return {"group": _group_data(coset.group), "element": list(coset.representative)}


def _string_transporter(generators: Rows, x: list[bool], y: list[bool], method: Any) -> object:
    coset = pyiso.string_isomorphisms(_group(generators), x, y, method=method)
    return None if coset.representative is None else list(coset.representative)


def _canonical_string(generators: Rows, x: list[int], method: Any) -> object:
    return list(pyiso.canonical_string(_group(generators), x).element)


def _automorphism_group(graph: GraphData, method: Any) -> object:
    return _group_data(pyiso.automorphism_group(*_graphs(graph), method=method))


def _isomorphism(a: GraphData, b: GraphData, method: Any) -> object:
    mapping = pyiso.find_isomorphism(*_graphs(a, b), method=method)
    return None if mapping is None else [mapping[vertex] for vertex in range(a["order"])]


def _canonical_labelling(graph: GraphData, method: Any) -> object:
    labeling = pyiso.canonical_form(*_graphs(graph), method=method).labeling
    return [labeling[vertex] for vertex in range(graph["order"])]


def _group(generators: Rows) -> pyiso.PermGroup:
    return _recent_group(tuple(map(tuple, generators)))


@lru_cache(maxsize=2)
def _recent_group(generators: tuple[tuple[int, ...], ...]) -> pyiso.PermGroup:
    """Keep the group's stabiliser chain, since GAP code often asks about one group in a loop."""
    return pyiso.PermGroup(generators)


def _group_data(group: pyiso.PermGroup) -> object:
    moves = [[points.tolist(), images.tolist()] for points, images in group._sparse_generators()]
    return {"generators": moves, "order": group.order()}


def _graphs(*graphs: GraphData) -> list[Any]:
    """Build graphs that can be compared: they are undirected only if all arcs come in pairs."""
    directed = not all(graph["hypergraph"] or _is_symmetric(_arcs(graph)) for graph in graphs)
    return [_hypergraph(g) if g["hypergraph"] else _graph(g, directed) for g in graphs]


def _arcs(graph: GraphData) -> Any:
    tails = np.repeat(np.arange(graph["order"]), np.array(graph["lengths"], dtype=np.int64))
    return np.column_stack([tails, np.array(graph["vertices"], dtype=np.int64)])


def _is_symmetric(arcs: Any) -> bool:
    tails, heads = arcs.T
    return np.array_equal(np.sort(tails << 32 | heads), np.sort(heads << 32 | tails))


def _graph(graph: GraphData, directed: bool) -> pyiso.Graph:
    arcs = _arcs(graph)
    edges = arcs if directed else arcs[arcs[:, 0] <= arcs[:, 1]]
    return pyiso.Graph(graph["order"], edges, directed, graph["colours"])


def _hypergraph(graph: GraphData) -> pyiso.Hypergraph:
    cuts = pairwise(accumulate(graph["lengths"], initial=0))
    edges = [graph["vertices"][start:stop] for start, stop in cuts]
    return pyiso.Hypergraph(range(graph["order"]), edges, colors=graph["colours"])


_OPERATIONS: dict[str, Callable[..., object]] = {
    "string_automorphisms": _string_automorphisms,
    "string_isomorphisms": _string_isomorphisms,
    "string_transporter": _string_transporter,
    "canonical_string": _canonical_string,
    "automorphism_group": _automorphism_group,
    "isomorphism": _isomorphism,
    "canonical_labelling": _canonical_labelling,
}
