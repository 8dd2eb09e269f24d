import random

import igraph
import pytest

import pyiso
from tests.support import objects


@pytest.mark.parametrize("method", ["auto", "luks", "gns"])
def test_fano_plane(method):
    assert pyiso.automorphism_group(objects.fano_plane(), method=method).order() == 168


def test_steiner_system_has_the_order_of_m24():
    design = objects.witt_design()
    coset = pyiso.isomorphisms(design, objects.relabelled(design, random.Random(1)))
    assert (design.m, coset.size(), coset.group.degree) == (759, 244823040, 24)


def rotated_rows(rng, n, count, size):
    """Random rows and their images under a rotation, so that there is symmetry to find."""
    step = rng.choice([d for d in range(1, n + 1) if n % d == 0])
    rows = [rng.choices(range(n), k=size) for _ in range(count)]
    return {tuple((v + shift) % n for v in row) for row in rows for shift in range(0, n, step)}


def hypergraph_and_incidence(rng, n):
    edges = {frozenset(row) for size in (2, 4) for row in rotated_rows(rng, n, 1, size)}
    pairs = [(v, n + index) for index, edge in enumerate(edges) for v in edge]
    colors = [0] * n + [1] * len(edges)
    return pyiso.Hypergraph(n, edges), igraph.Graph(len(colors), pairs), colors


def structure_and_incidence(rng, n):
    """Each tuple becomes a path whose colours give the relation and the place."""
    relations = {name: rotated_rows(rng, n, 1, arity) for name, arity in (("E", 2), ("T", 3))}
    pairs, colors = [], [0] * n
    for row in [*relations["E"], *relations["T"]]:
        for place, v in enumerate(row):
            pairs += [(v, len(colors))] + [(len(colors) - 1, len(colors))] * (place > 0)
            colors.append(3 * len(row) + place)
    return pyiso.Structure(n, relations), igraph.Graph(len(colors), pairs), colors


@pytest.mark.parametrize("make", [hypergraph_and_incidence, structure_and_incidence])
def test_agrees_with_bliss_on_the_incidence_graph(make):
    rng, verdicts = random.Random(4), set()
    for _ in range(300):
        n = rng.choice([3, 5, 7, 12, 30])
        (a, first, first_colors), (b, second, second_colors) = make(rng, n), make(rng, n)
        assert pyiso.automorphism_group(a).order() == first.count_automorphisms(color=first_colors)
        expected = sorted(first_colors) == sorted(second_colors) and first.isomorphic_bliss(
            second, color1=first_colors, color2=second_colors
        )
        assert pyiso.is_isomorphic(a, objects.relabelled(b, rng)) == expected
        assert (pyiso.canonical_form(a) == pyiso.canonical_form(b)) == expected
        verdicts.add(expected)
    assert verdicts == {True, False}
