"""Graphs that hide linear equations are solved by the tower, within a small search budget."""

import networkx as nx
import numpy as np
import pytest

from pyiso.families.catalog import build
from pyiso.graphs import solver
from tests.support import samples
from tests.support.colored import canonical_description, colored, shuffled

NODES = 3000
"""Search alone would need millions on these graphs."""


def check_pair(plain, twisted):
    rng = np.random.default_rng(0)
    other = shuffled(plain, rng)
    assert solver.isomorphism(plain, other, NODES) is not None
    assert solver.isomorphism(other, twisted, NODES) is None
    assert canonical_description(plain) == canonical_description(other)
    assert solver.preserves(other, solver.automorphisms(other, NODES))


@pytest.mark.parametrize(
    ("family", "size", "transforms"),
    [
        ("z2", 2640, []),
        ("z2", 2640, ["subdivide"]),
        ("z2", 1320, ["complement"]),
        ("z2", 2640, ["line-graph"]),
        ("z2", 2640, ["copies"]),
        ("z2", 2640, ["joined"]),
        ("z3", 2640, ["subdivide", "subdivide"]),
        ("z5", 5000, []),
        ("z7", 8000, []),
        ("s2", 2640, []),
        ("s3", 2640, []),
        ("cfi2", 3000, []),
        ("cfi3", 3000, []),
    ],
)
def test_a_twist_is_seen_through_any_disguise(family, size, transforms):
    check_pair(
        *(build(family, size, seed=1, twisted=t, transforms=transforms) for t in (False, True))
    )


@pytest.mark.parametrize(
    "decorate",
    [
        lambda graph: nx.lexicographic_product(graph, nx.empty_graph(3)),
        lambda graph: nx.corona_product(graph, nx.cycle_graph(5)),
        lambda graph: nx.cartesian_product(graph, nx.cycle_graph(5)),
    ],
    ids=["twins", "a cycle on each vertex", "product"],
)
def test_local_symmetry_does_not_stop_the_tower(decorate):
    graphs = (build("z2", 880, seed=1, twisted=twisted) for twisted in (False, True))
    check_pair(*(samples.from_networkx(decorate(nx.Graph(g.edges.tolist()))) for g in graphs))


@pytest.mark.parametrize("prime", [2, 3, 5, 7, 11])
def test_the_order_is_that_of_the_solution_space(prime):
    """A chain of equations x[i] + x[i+1] + y[i] = 0 has free x, and one common scalar."""
    count = 30
    colors = np.repeat(np.arange(2 * count + 1), prime).tolist()
    edges = []
    for i in range(count):
        for x in range(prime):
            for x_next in range(prime):
                feet = (i, x), (i + 1, x_next), (count + 1 + i, -(x + x_next) % prime)
                edges += [(len(colors), variable * prime + value) for variable, value in feet]
                colors.append(2 * count + 1 + i)
    graph = shuffled(colored(len(colors), edges, colors), np.random.default_rng(0))
    symmetry = solver.automorphisms(graph, budget=0)
    assert symmetry.order == prime ** (count + 1) * (prime - 1)
    assert solver.preserves(graph, symmetry)
