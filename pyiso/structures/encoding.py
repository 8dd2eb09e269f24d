"""Encode any supported object as the ``ColoredGraph`` that the solvers take, and decode it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, cast

from pyiso._runtime.arrays import IntArray, ints
from pyiso._runtime.errors import InputError
from pyiso.structures import incidence
from pyiso.structures.adapters import Native, adapt
from pyiso.structures.attributes import AttributeNames, Table, attribute_names, number_tables
from pyiso.structures.colored import ColoredGraph
from pyiso.structures.graph import Graph
from pyiso.structures.hypergraph import Hypergraph
from pyiso.structures.matrices import as_digraph
from pyiso.structures.palette import number_jointly
from pyiso.structures.structure import Structure

Kind: TypeAlias = Literal["graph", "digraph", "hypergraph", "directed hypergraph", "structure"]
_Parts: TypeAlias = tuple[list[ColoredGraph], list[Any], list[Any]]
_OWN, _ADDED = 0, 1


@dataclass(frozen=True, slots=True, eq=False)
class Encoded:
    """An object as a coloured graph, with all that is needed to translate results back."""

    kind: Kind
    graph: ColoredGraph
    labels: Sequence[Hashable]
    """The names of the object's own vertices, which are the first vertices of ``graph``."""
    palette: list[Any]
    """The value of each colour. In an incidence graph it is ``(0, value)`` for an own vertex,
    ``(1, values of the copies)`` for an edge, and ``(1, (relation, has tuples))`` for a tuple."""
    edge_palette: list[Any]
    """The value of each edge colour. Empty for an incidence graph, where they are places."""


def encode(
    item: object,
    node_attr: AttributeNames = None,
    edge_attr: AttributeNames = None,
    *,
    ordered: bool = False,
) -> Encoded:
    """Encode one object. With ``ordered``, colour numbers depend on the set of values alone.

    >>> encoded = encode(Graph(3, [(0, 1)], colors=["red", "blue", "red"]), ordered=True)
    >>> encoded.graph.colors.tolist(), encoded.palette
    ([1, 0, 1], ['blue', 'red'])
    """
    return _encode([item], node_attr, edge_attr, ordered)[0]


def encode_pair(
    a: object, b: object, node_attr: AttributeNames = None, edge_attr: AttributeNames = None
) -> tuple[Encoded, Encoded]:
    """Encode two objects of one kind with one palette."""
    first, second = _encode([a, b], node_attr, edge_attr, False)
    return first, second


def kind_of(item: Native) -> Kind:
    """Return the kind of an object. Only objects of one kind can be compared."""
    if isinstance(item, Structure):
        return "structure"
    if isinstance(item, Hypergraph):
        return "directed hypergraph" if item.directed else "hypergraph"
    return "digraph" if item.directed else "graph"


def decode(
    kind: Kind, graph: ColoredGraph, palette: Sequence[Any], edge_palette: Sequence[Any]
) -> Native:
    """Return the object on ``0..n-1`` that a graph encodes, with all values as colours.

    The graph may have been relabelled, as long as the object's own vertices still come first.
    """
    values = [palette[color] for color in graph.colors.tolist()]
    if kind in ("graph", "digraph"):
        numbers = (
            [0] * len(graph.edges) if graph.edge_colors is None else graph.edge_colors.tolist()
        )
        edge_colors = incidence.unless_plain([edge_palette[number] for number in numbers])
        colors = incidence.unless_plain(values)
        return Graph(graph.n, graph.edges, kind == "digraph", colors, edge_colors=edge_colors)
    own = [value for role, value in values if role == _OWN]
    n, colors = len(own), incidence.unless_plain(own)
    if kind == "structure":
        return incidence.to_structure(graph, values[n:], colors, n)
    return incidence.to_hypergraph(graph, values[n:], colors, n, kind != "hypergraph")


def _encode(
    given: Sequence[object], node_attr: AttributeNames, edge_attr: AttributeNames, ordered: bool
) -> list[Encoded]:
    node_names = attribute_names(node_attr, "node_attr")
    edge_names = attribute_names(edge_attr, "edge_attr")
    items = _of_one_kind([adapt(item, node_names, edge_names) for item in given])
    kind = kind_of(items[0])
    tables = [Table(item.n, item._colors, item._node_attrs) for item in items]
    colors, palette = number_tables(tables, node_names, "vertex", ordered)
    if kind == "structure":
        if edge_names:
            raise InputError(
                "edge_attr does not apply to a Structure: its tuples have no attributes"
            )
        graphs, palette, edge_palette = _structures(cast(Any, items), colors, palette, ordered)
    else:
        build = _graphs if isinstance(items[0], Graph) else _hypergraphs
        graphs, palette, edge_palette = build(
            cast(Any, items), colors, palette, edge_names, ordered
        )
    return [
        Encoded(kind, graph, item.vertices, palette, edge_palette)
        for graph, item in zip(graphs, items, strict=True)
    ]


def _of_one_kind(items: list[Native]) -> list[Native]:
    if {kind_of(item) for item in items} == {"graph", "digraph"}:
        items = [
            as_digraph(item) if item._from_matrix and not item.directed else item
            for item in cast(list[Graph], items)
        ]
    kinds = [kind_of(item) for item in items]
    if len(set(kinds)) > 1:
        words = {"graph": "an undirected graph", "digraph": "a directed graph (digraph)"}
        first, second = (words.get(kind, f"a {kind}") for kind in kinds)
        raise InputError(f"cannot compare {first} with {second}: the kinds differ")
    return items


def _graphs(
    items: Sequence[Graph],
    colors: list[IntArray],
    palette: list[Any],
    edge_names: Sequence[Hashable],
    ordered: bool,
) -> _Parts:
    tables = []
    for item in items:
        colors_repeat_weights = item._from_matrix and "weight" in edge_names
        own = None if colors_repeat_weights else item._edge_colors
        tables.append(Table(item.m, own, item._edge_attrs))
    edge_colors, edge_palette = number_tables(tables, edge_names, "edge", ordered)
    graphs = [
        ColoredGraph(numbers, item._edges, edges if len(edge_palette) > 1 else None, item.directed)
        for item, numbers, edges in zip(items, colors, edge_colors, strict=True)
    ]
    return graphs, palette, edge_palette


def _hypergraphs(
    items: Sequence[Hypergraph],
    colors: list[IntArray],
    palette: list[Any],
    edge_names: Sequence[Hashable],
    ordered: bool,
) -> _Parts:
    tables = [Table(item.m, item._edge_colors, item._edge_attrs) for item in items]
    edge_colors, edge_palette = number_tables(tables, edge_names, "edge", ordered)
    merged = list(map(incidence.merge_repeats, items, edge_colors))
    multisets = sorted({multiset for _, found in merged for multiset in found})
    color_of = {multiset: len(palette) + rank for rank, multiset in enumerate(multisets)}
    graphs = [
        incidence.of_hypergraph(item, numbers, kept, ints([color_of[each] for each in found]))
        for item, numbers, (kept, found) in zip(items, colors, merged, strict=True)
    ]
    added = [tuple(edge_palette[color] for color in multiset) for multiset in multisets]
    return graphs, _incidence_palette(palette, added), []


def _structures(
    items: Sequence[Structure], colors: list[IntArray], palette: list[Any], ordered: bool
) -> _Parts:
    relations = [
        [(name, len(rows) > 0) for name, rows in item._relations.items()] for item in items
    ]
    relation_colors, added = number_jointly(relations, ordered=ordered)
    graphs = [
        incidence.of_structure(item, numbers, own + len(palette))
        for item, numbers, own in zip(items, colors, relation_colors, strict=True)
    ]
    return graphs, _incidence_palette(palette, added), []


def _incidence_palette(own: list[Any], added: list[Any]) -> list[Any]:
    return [(_OWN, value) for value in own] + [(_ADDED, value) for value in added]
