"""Graphs on integer arrays, and bliss as an oracle for them."""

import itertools
from collections import Counter, defaultdict

import igraph
import numpy as np

import pyiso
from pyiso._runtime.arrays import ints
from pyiso.graphs.solver import canonical_labeling
from pyiso.structures.colored import ColoredGraph


def colored(n, edges, colors=None, edge_colors=None, directed=False):
    return ColoredGraph(
        ints(np.zeros(n) if colors is None else colors),
        ints(edges).reshape(-1, 2),
        None if edge_colors is None else ints(edge_colors),
        directed,
    )


def permuted(graph, images):
    colors = np.empty_like(graph.colors)
    colors[images] = graph.colors
    return ColoredGraph(colors, ints(images)[graph.edges], graph.edge_colors, graph.directed)


def shuffled(graph, rng):
    """The same graph with its vertices renamed, and its edges reordered and turned."""
    graph = permuted(graph, rng.permutation(graph.n))
    order = rng.permutation(len(graph.edges))
    edges = graph.edges[order]
    if not graph.directed:
        edges = rng.permuted(edges, axis=1)
    edge_colors = None if graph.edge_colors is None else graph.edge_colors[order]
    return colored(graph.n, edges, graph.colors, edge_colors, graph.directed)


def colored_edges(graph):
    colors = [0] * len(graph.edges) if graph.edge_colors is None else graph.edge_colors.tolist()
    pairs = graph.edges.tolist() if graph.directed else np.sort(graph.edges).tolist()
    return [(u, v, color) for (u, v), color in zip(pairs, colors, strict=True)]


def description(graph):
    """Equal for two graphs exactly when they are the same labelled graph."""
    return tuple(graph.colors.tolist()), tuple(sorted(colored_edges(graph)))


def canonical_description(graph):
    return description(permuted(graph, canonical_labeling(graph)))


def generated_order(n, symmetry):
    """The order of the group that the generators really generate."""
    generators = []
    for start, end in itertools.pairwise(symmetry.starts):
        generators.append(np.arange(n))
        generators[-1][symmetry.points[start:end]] = symmetry.images[start:end]
    return pyiso.PermGroup(generators, degree=n).order()


def _as_simple(graph, palette):
    """A vertex-coloured simple graph with the same isomorphisms, for bliss."""
    colors = [palette["vertex", color] for color in graph.colors.tolist()]
    bundles = Counter(colored_edges(graph))
    edges = []
    for (u, v, color), count in bundles.items():
        new = len(colors)
        if (color, count) == (0, 1) and u != v and not graph.directed:
            edges.append((u, v))
        elif u == v:
            colors.append(palette["loop", color, count])
            edges.append((u, new))
        else:
            colors += [palette["tail", color, count], palette["head", color, count]]
            edges += [(u, new), (new, new + 1), (new + 1, v)]
            if not graph.directed:
                colors[-1] = colors[-2]
    return igraph.Graph(len(colors), edges), colors


def _palette():
    palette = defaultdict(lambda: len(palette))
    return palette


def bliss_order(graph):
    simple, colors = _as_simple(graph, _palette())
    return int(simple.count_automorphisms(color=colors))


def bliss_isomorphic(a, b):
    palette = _palette()
    (first, first_colors), (second, second_colors) = (_as_simple(g, palette) for g in (a, b))
    return sorted(first_colors) == sorted(second_colors) and first.isomorphic_bliss(
        second, color1=first_colors, color2=second_colors
    )
