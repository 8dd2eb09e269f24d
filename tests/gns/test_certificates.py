"""Affected points, Theorems 5.8 and 5.9, and Algorithms 2 and 3."""

import dataclasses
import pickle
import random

import networkx as nx
import pytest

import pyiso
from pyiso import PermGroup, gns
from pyiso.families import alternating, cyclic, symmetric
from pyiso.groups.group import Group
from pyiso.groups.homomorphism import Homomorphism
from tests.support.gns import blocks_of_two, cliques, graph_string, on_pairs, shuffled
from tests.support.groups import moved, rows, symmetric_string


def random_representation(k, rng):
    """A subdirect product that maps onto a giant, with an almost k-ary sequence.

    Its orbits are single points, pairs and blocks over the giant's points, the sign, and the points
    of a second giant, which moves along with the first or by itself.
    """
    kinds = rng.choices(["points", "pairs", "blocks", "sign", "free", "cycle"], k=rng.randint(1, 4))
    kinds += [rng.choice(["points", "pairs", "blocks"])]
    images = rows(rng.choice([symmetric, alternating])(k)) * 2
    pairs = [(a, b) for a in range(k) for b in range(k) if a != b]
    generators = []
    for g in images:
        flips = rng.choices([0, 1], k=k)
        odd = sum(len(cycle) - 1 for cycle in pyiso.Permutation(g).cycles()) % 2
        parts = {
            "points": g,
            "pairs": [pairs.index((g[a], g[b])) for a, b in pairs],
            "blocks": [
                2 * g[point // 2] + (point + flips[point // 2]) % 2 for point in range(2 * k)
            ],
            "sign": [odd, 1 - odd],
            "free": rng.sample(range(k), k),
            "cycle": rows(cyclic(k + 2))[0],
        }
        generator = []
        for kind in kinds:
            generator += [len(generator) + image for image in parts[kind]]
        generators.append(generator)
    return PermGroup(generators), images


def homomorphism(group, images):
    return Homomorphism.by_images(Group(group.degree, rows(group)), images, len(images[0]))


@pytest.mark.parametrize("k", [3, 4, 5, 9])
def test_affected_points_follow_the_definition(k):
    rng = random.Random(k)
    for _ in range(6):
        group, images = random_representation(k, rng)
        action = homomorphism(group, images)
        expected = set()
        for orbit in group.orbits():
            stabilizer = action.source.pointwise_stabilizer(orbit[:1])
            if not Group(k, map(action, stabilizer.generators)).is_giant():
                expected.update(orbit)
        assert set(gns.affected_points(group, images)) == expected


@pytest.mark.parametrize("k", [9, 10])
def test_unaffected_stabilisers_and_affected_orbits(k):
    """Theorems 5.8 and 5.9."""
    rng, unaffected_seen = random.Random(k), 0
    for _ in range(10):
        group, images = random_representation(k, rng)
        action, affected = homomorphism(group, images), gns.affected_points(group, images)
        unaffected = sorted(set(group.domain) - set(affected))
        unaffected_seen += len(unaffected)
        stabilizer = action.source.pointwise_stabilizer(unaffected)
        assert Group(k, map(action, stabilizer.generators)).is_giant()
        for orbit in action.source.orbits(affected):
            assert k * max(map(len, action.kernel.orbits(orbit))) <= len(orbit)
    assert unaffected_seen


@pytest.mark.parametrize(("k", "branch"), [(12, "large window"), (30, "small window")])
def test_both_outcomes_and_both_windows_at_the_papers_test_size(k, branch):
    group, images = blocks_of_two(k)
    string = ["a", "b"] * 10 + ["a", "a"] * (k - 10)
    for test_set, full in ((range(9), True), (range(3, 12), False)):
        found = gns.local_certificate(group, images, string, test_set)
        assert (found.full, found.branches) == (full, [branch])
        assert found.group.order() == (362880 if full else 5040 * 2)
        assert pickle.loads(pickle.dumps(found)).verify()


def induced_on(group, images, x, y, x_set, y_set):
    """All bijections between two test sets that come from isomorphisms, by the default method."""
    k, n = len(images[0]), group.degree
    joint = [
        g + [n + point for point in image] for g, image in zip(rows(group), images, strict=True)
    ]
    x, y = ([*s, *(p in t for p in range(k))] for s, t in ((x, x_set), (y, y_set)))
    coset = pyiso.string_isomorphisms(joint, x, y)
    if not coset:
        return pyiso.Coset()
    local = [{p: g[n + p] - n for p in x_set} for g in coset.group.generators]
    bijection = [sorted(y_set).index(coset.representative[n + p] - n) for p in sorted(x_set)]
    return pyiso.Coset._of(
        PermGroup(local, domain=sorted(x_set)), pyiso.Permutation(bijection)._dense(), sorted(y_set)
    )


@pytest.mark.parametrize("alternating", [False, True])
def test_certificates_and_comparisons_bound_the_truth(alternating):
    rng, outcomes = random.Random(alternating), set()
    group, images = on_pairs(8, alternating)
    for _ in range(25):
        x = rng.choice([symmetric_string(group, rng), graph_string(cliques(6, 2))])
        y = shuffled(group, x, rng)
        size = rng.choice([3, 5])
        x_set, y_set = (sorted(rng.sample(range(8), size)) for _ in range(2))
        found = gns.local_certificate(group, images, x, x_set)
        truth = induced_on(group, images, x, x, x_set, x_set).group
        assert found.verify()
        assert found.full == truth._group.is_giant()
        if found.full:
            outcomes.add("full")
            continue
        assert all(generator in found.group for generator in truth.generators)
        compared = gns.compare_local_certificates(group, images, x, y, x_set, y_set)
        assert all(g in compared for g in induced_on(group, images, x, y, x_set, y_set))
        outcomes.add(bool(compared))
    assert outcomes == {"full", True, False}


def test_the_comparison_is_canonical():
    rng = random.Random(5)
    group, images = on_pairs(9)
    cycle = nx.cycle_graph(9)
    for _ in range(5):
        renaming, test_set = rng.sample(range(9), 9), rng.sample(range(9), 4)
        other = nx.empty_graph(9)
        other.add_edges_from((renaming[a], renaming[b]) for a, b in cycle.edges)
        x, y = graph_string(cycle), graph_string(other)
        own = gns.compare_local_certificates(group, images, x, x, test_set, test_set)
        new_set = [renaming[point] for point in test_set]
        found = gns.compare_local_certificates(group, images, x, y, test_set, new_set)
        assert found.group == own.group
        assert {point: renaming[point] for point in test_set} in found


def test_a_window_grows_in_rounds():
    group, images = on_pairs(9)
    found = gns.local_certificate(group, images, graph_string(nx.cycle_graph(9)), [0, 3, 6])
    assert len(found.windows) > 1
    assert found.full and found.group.order() == 6 and found.verify()


def test_a_set_below_the_theorems_size_can_stay_undecided():
    """Sym(3) is a quotient of Sym(4), although it moves none of its four points alone."""
    images = [[1, 0, 2], [0, 2, 1], [1, 0, 2]]
    group = PermGroup([[1, 0, 2, 3], [0, 2, 1, 3], [0, 1, 3, 2]])
    found = gns.local_certificate(group, images, "aaaa", range(3))
    assert found.full is None and not found.verify()
    with pytest.raises(pyiso.InputError, match="undecided"):
        gns.compare_local_certificates(group, images, "aaaa", "aaaa", range(3), range(3))


def test_forged_certificates_fail():
    group, string = symmetric(6), "aaaabb"
    full = gns.local_certificate(group, group.generators, string, [0, 1, 2])
    other = gns.local_certificate(group, group.generators, string, [2, 3, 4])
    assert full.verify() and other.verify()
    forgeries = [
        dataclasses.replace(full, test_set=(2, 3, 4)),
        dataclasses.replace(full, group=PermGroup([moved(range(6), [1, 0, 2, 3, 4, 5])])),
        dataclasses.replace(full, group=PermGroup([[1, 2, 0, 4, 3, 5]])),
        dataclasses.replace(full, full=False, group=PermGroup([[1, 0, 2]])),
        dataclasses.replace(other, full=True),
        dataclasses.replace(other, group=PermGroup([], domain=[2, 3, 4])),
        dataclasses.replace(other, group=symmetric([2, 3, 4])),
        dataclasses.replace(other, windows=[[2, 4]]),
    ]
    assert [forgery.verify() for forgery in forgeries] == [False] * len(forgeries)


def test_bad_arguments_are_errors():
    group, string = symmetric(5), "aaaab"
    images = group.generators
    calls = {
        "one image for each": lambda: gns.affected_points(group, images[:1]),
        "homomorphism": lambda: gns.affected_points(group, images[::-1]),
        "must generate": lambda: gns.affected_points(cyclic(5), cyclic(5).generators),
        "all different": lambda: gns.local_certificate(group, images, string, [0, 1, 1, 2]),
        "not one of the points": lambda: gns.local_certificate(group, images, string, [0, 1, 5]),
        "3 and 4 points": lambda: gns.compare_local_certificates(
            group, images, string, string, range(3), range(4)
        ),
        "is full": lambda: gns.compare_local_certificates(
            group, images, string, string, range(3), range(3)
        ),
    }
    for message, call in calls.items():
        with pytest.raises(pyiso.InputError, match=message):
            call()
