"""Giant representations, graphs as strings, and walks through a trace."""

from itertools import combinations

import networkx as nx

import pyiso
from pyiso import families
from tests.support.groups import moved, random_element, rows


def on_pairs(k, alternating=False):
    """A giant on the pairs of k points, and the images of its generators on the points."""
    pairs = list(combinations(range(k), 2))
    place = {frozenset(pair): index for index, pair in enumerate(pairs)}
    images = rows((families.alternating if alternating else families.symmetric)(k))
    generators = [[place[frozenset((g[a], g[b]))] for a, b in pairs] for g in images]
    return pyiso.PermGroup(generators), images


def blocks_of_two(k):
    """C2 wr Sym(k), and the images of its generators on the blocks."""
    group = families.wreath_product(families.cyclic(2), families.symmetric(k))
    return group, [[g[2 * block] // 2 for block in range(k)] for g in rows(group)]


def graph_string(graph):
    graph = nx.convert_node_labels_to_integers(graph, ordering="sorted")
    return [int(graph.has_edge(*pair)) for pair in combinations(range(len(graph)), 2)]


def shuffled(group, string, rng):
    return moved(string, random_element(group, rng))


def walk(steps):
    for step in steps:
        yield step
        yield from walk(step.children)


def branches(trace, rule):
    return [step.facts["branch"] for step in walk(trace.steps) if step.rule == rule]


def cliques(*sizes):
    return nx.disjoint_union_all(map(nx.complete_graph, sizes))


ASYMMETRIC = nx.Graph([(0, 1), (1, 2), (2, 3), (3, 4), (2, 5), (3, 5)])

GRAPH_CASES = {
    "medium support": (nx.disjoint_union(nx.complete_graph(6), ASYMMETRIC), 720),
    "small orbits": (cliques(6, 6), 2 * 720**2),
    "giant orbit": (cliques(9, 1, 1), 2 * 362880),
    "orbital graph": (nx.line_graph(nx.complete_graph(6)), 720),
    "small support": (nx.paley_graph(13).to_undirected(), 78),
}
"""For each case of the aggregation at test size 5, a graph and the order of its group."""
