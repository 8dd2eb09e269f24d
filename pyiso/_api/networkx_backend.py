"""The networkx backend: ``nx.is_isomorphic(G, H, backend="pyiso")`` and the ``vf2pp`` functions.

networkx imports this module whenever it starts, so the solver is reached only through the lazy
names of ``pyiso``. The functions have the signatures of their namesakes in networkx.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any

import pyiso

_Match = Callable[[Any, Any], bool]
_Color = Callable[[Any], object]
_HELPERS = "networkx.algorithms.isomorphism.matchhelpers"
_FUNCTIONS = ("is_isomorphic", "vf2pp_is_isomorphic", "vf2pp_isomorphism", "vf2pp_all_isomorphisms")


def get_info() -> dict[str, Any]:
    """Describe the backend to networkx."""
    return {
        "backend_name": "pyiso",
        "project": "pyiso-gap",
        "package": "pyiso",
        "short_summary": "Exact isomorphism by refinement, search and group theory.",
        "functions": {name: {} for name in _FUNCTIONS},
    }


def convert_from_nx(graph: Any, *_: object, **__: object) -> Any:
    """Return the graph itself, and keep it out of networkx's cache: nothing can go stale."""
    cache = getattr(graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("pyiso", None)
    return graph


def convert_to_nx(result: Any, **_: object) -> Any:
    """Return a result as it is."""
    return result


def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    """Return True, or the reason why a call is declined."""
    if name == "is_isomorphic":
        try:
            _colorings(*args, **{key: kwargs[key] for key in kwargs if key != "backend"})
        except NotImplementedError as reason:
            return str(reason)
    return True


def is_isomorphic(
    G1: Any, G2: Any, node_match: _Match | None = None, edge_match: _Match | None = None
) -> bool:
    """Decide isomorphism. Of all callbacks, only networkx's categorical ones are honoured."""
    return pyiso.is_isomorphic(*_colored(G1, G2, *_colorings(G1, G2, node_match, edge_match)))


def vf2pp_is_isomorphic(
    G1: Any, G2: Any, node_label: Hashable = None, default_label: object = None
) -> bool:
    """Decide isomorphism."""
    return pyiso.is_isomorphic(*_labelled(G1, G2, node_label, default_label))


def vf2pp_isomorphism(
    G1: Any, G2: Any, node_label: Hashable = None, default_label: object = None
) -> dict[Any, Any] | None:
    """Return one isomorphism, or None."""
    return pyiso.find_isomorphism(*_labelled(G1, G2, node_label, default_label))


def vf2pp_all_isomorphisms(
    G1: Any, G2: Any, node_label: Hashable = None, default_label: object = None
) -> Iterator[dict[Any, Any]]:
    """Yield every isomorphism."""
    for element in pyiso.isomorphisms(*_labelled(G1, G2, node_label, default_label)):
        yield dict(element.items())


def _labelled(first: Any, second: Any, label: Hashable, default: object) -> tuple[Any, Any]:
    node_color = None if label is None else lambda data: data.get(label, default)
    return _colored(first, second, node_color, None)


def _colorings(
    G1: Any, G2: Any, node_match: _Match | None = None, edge_match: _Match | None = None
) -> tuple[_Color | None, _Color | None]:
    """Return the functions whose values the two callbacks compare."""
    node_color = None if node_match is None else _categories(node_match, "node")
    if edge_match is None:
        return node_color, None
    if G1.is_multigraph() != G2.is_multigraph():
        raise NotImplementedError("edge_match cannot compare a graph with a multigraph")
    if not G1.is_multigraph():
        return node_color, _categories(edge_match, "node")
    color = _categories(edge_match, "multiedge")
    return node_color, lambda bundle: frozenset(map(color, bundle.values()))


def _categories(match: Any, helper: str) -> _Color:
    """Read the attribute names and defaults out of a callback that networkx's helper made.

    ``categorical_edge_match`` is a copy of ``categorical_node_match``, and makes the same ones.
    """
    origin = getattr(match, "__module__", None), getattr(match, "__qualname__", None)
    if origin != (_HELPERS, f"categorical_{helper}_match.<locals>.match"):
        raise NotImplementedError("pyiso honours only networkx's categorical match functions")
    values = [cell.cell_contents for cell in match.__closure__]
    held = dict(zip(match.__code__.co_freevars, values, strict=True))
    wanted = held["attrs"] if "attrs" in held else [(held["attr"], held["default"])]

    def color(data: Any) -> object:
        found = tuple([data.get(name, default) for name, default in wanted])
        if any(isinstance(value, float) and value != value for value in found):
            raise NotImplementedError("under this callback NaN differs from itself")
        return found

    return color


def _colored(
    first: Any, second: Any, node_color: _Color | None, edge_color: _Color | None
) -> tuple[Any, Any]:
    if first.is_directed() != second.is_directed():
        from networkx import NetworkXError

        raise NetworkXError("cannot compare a directed graph with an undirected one")
    if node_color is None and edge_color is None:
        return first, second
    return _graph(first, node_color, edge_color), _graph(second, node_color, edge_color)


def _graph(graph: Any, node_color: _Color | None, edge_color: _Color | None) -> "pyiso.Graph":
    edges = list(graph.edges())
    colors = None if node_color is None else list(map(node_color, graph.nodes.values()))
    edge_colors = None
    if edge_color is not None:
        edge_colors = [edge_color(graph.get_edge_data(u, v)) for u, v in edges]
    return pyiso.Graph(list(graph), edges, graph.is_directed(), colors, edge_colors=edge_colors)
