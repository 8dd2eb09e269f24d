"""Theorem 7.4 gives the same coset as ``auto`` and as GAP, whatever its parameters."""

import functools
import pickle
import random

import pytest

import pyiso
from pyiso import GNS, gns
from pyiso.families import (
    alternating,
    cyclic,
    direct_product,
    on_subsets,
    on_tuples,
    symmetric,
    wreath_product,
)
from tests.support import gap
from tests.support.gns import branches, shuffled
from tests.support.groups import random_string, relabelled, rows, small_group, symmetric_string


def named(code):
    return pyiso.PermGroup(gap.group(code).generators)


def diagonal(index):
    groups = 'AllPrimitiveGroups(NrMovedPoints, 60, ONanScottType, ["3a", "3b"])'
    return named(f"{groups}[{index}]")


FAMILIES = {
    "wreath": [
        lambda: wreath_product(cyclic(2), symmetric(8)),
        lambda: wreath_product(cyclic(3), alternating(7)),
        lambda: wreath_product(symmetric(3), symmetric(6)),
        lambda: wreath_product(symmetric(7), cyclic(2)),
        lambda: wreath_product(on_subsets(symmetric(5), 2), cyclic(2)),
        lambda: wreath_product(cyclic(2), on_subsets(symmetric(7), 2)),
    ],
    "product": [
        lambda: wreath_product(symmetric(3), symmetric(3), action="product"),
        lambda: wreath_product(alternating(5), cyclic(2), action="product"),
        lambda: wreath_product(symmetric(7), symmetric(2), action="product"),
        lambda: direct_product(symmetric(6), symmetric(4), action="product"),
    ],
    "johnson": [
        lambda: on_subsets(symmetric(6), 2),
        lambda: on_subsets(symmetric(7), 2),
        lambda: on_subsets(alternating(8), 2),
        lambda: on_subsets(symmetric(7), 3),
        lambda: on_tuples(alternating(6), 2),
        lambda: alternating(9),
    ],
    "affine": [
        lambda: named("PrimitiveGroup(8, 3)"),
        lambda: named("PrimitiveGroup(9, 7)"),
        lambda: named("PrimitiveGroup(13, 6)"),
        lambda: named("PrimitiveGroup(16, 10)"),
        lambda: named("PrimitiveGroup(27, 9)"),
    ],
    "diagonal": [lambda: diagonal(1), lambda: diagonal(2)],
}
METHODS = [GNS(3, 4), GNS(4, 5), GNS(5, 6), GNS()]


@functools.cache
def family(name):
    return [build() for build in FAMILIES[name]]


def check(group, method, rng):
    x = symmetric_string(group, rng) if rng.random() < 0.7 else random_string(group.degree, rng)
    y = shuffled(group, x, rng)
    if rng.random() < 0.4:
        first, second = rng.choices(range(group.degree), k=2)
        y[first], y[second] = y[second], y[first]
        y = y if rng.random() < 0.5 else rng.sample(y, len(y))
    coset = pyiso.string_isomorphisms(group, x, y, method=method)
    assert coset == pyiso.string_isomorphisms(group, x, y)
    element = gap.transporter(rows(group), x, y)
    assert bool(coset) == (element is not None)
    if coset:
        assert element in coset
        assert coset.group == pyiso.PermGroup(gap.stabilizer(rows(group), x).generators, len(x))
        assert pyiso.PermGroup(rows(coset.group), len(x)).order() == coset.size()
    return bool(coset)


@pytest.mark.parametrize("count", [4, pytest.param(52, marks=pytest.mark.slow)])
@pytest.mark.parametrize("method", METHODS, ids=["3", "4", "5", "default"])
@pytest.mark.parametrize("name", FAMILIES)
def test_same_coset_as_auto_and_gap(name, method, count):
    rng = random.Random(f"{name} {method} {count}")
    answers = {check(relabelled(rng.choice(family(name)), rng), method, rng) for _ in range(count)}
    assert count < 52 or answers == {True, False}


@pytest.mark.parametrize("count", [15, pytest.param(300, marks=pytest.mark.slow)])
@pytest.mark.parametrize("method", [GNS(2, 3), GNS(3, 4)], ids=["2", "3"])
def test_small_groups_of_many_shapes(method, count):
    rng = random.Random(count)
    for _ in range(count):
        check(small_group(rng), method, rng)


def test_cosets_with_a_wrong_fingerprint_are_skipped():
    """Every row of the Fano plane's matrix has the same letters, so counting rules nothing out."""
    group, trace = direct_product(symmetric(7), symmetric(7), action="product"), pyiso.Trace()
    x = [(row - column) % 7 in (0, 1, 3) for row in range(7) for column in range(7)]
    y = shuffled(group, x, random.Random(0))
    found = pyiso.string_isomorphisms(group, x, y, method="gns", trace=trace)
    assert found.size() == 168 and found == pyiso.string_isomorphisms(group, x, y)
    assert trace.counts["luks"] < 200


def test_the_default_structure_solver_agrees():
    group, rng = on_subsets(alternating(7), 2), random.Random(0)
    for _ in range(4):
        x = symmetric_string(group, rng)
        y = shuffled(group, x, rng)
        found = gns.solve_strings(group, x, y, method=GNS(3))
        assert found == pyiso.string_isomorphisms(group, x, y)


@pytest.mark.parametrize(
    ("group", "string", "method", "reason"),
    [
        (symmetric(5), "aaaab", GNS(2, 3), "undecided test set"),
        (alternating(3), "abc", GNS(2, 3), "no smaller group"),
        (wreath_product(cyclic(2), symmetric(4)), "abababab", GNS(2, 3), "undecided test set"),
    ],
)
def test_test_sets_that_are_too_small_fall_back(group, string, method, reason):
    trace = pyiso.Trace()
    found = pyiso.string_automorphisms(group, string, method=method, trace=trace)
    assert found == pyiso.string_automorphisms(group, string)
    assert branches(trace, "fallback")[:1] == [reason]


def test_a_structure_that_does_not_shrink_the_group_falls_back():
    def careless(a, b):
        return pyiso.Coset(symmetric(8), list(range(8)))

    trace, group = pyiso.Trace(), symmetric(8)
    found = gns.solve_strings(
        group, "aaaabbcc", "ccbbaaaa", method=GNS(3), structure_solver=careless, trace=trace
    )
    assert found == pyiso.string_isomorphisms(group, "aaaabbcc", "ccbbaaaa")
    assert branches(trace, "fallback") == ["no smaller group"]


@pytest.mark.parametrize("bad", [{"test_size": 1}, {"test_size": 2.5}, {"min_giant": True}])
def test_bad_parameters_are_named(bad):
    with pytest.raises(pyiso.InputError, match=next(iter(bad))):
        GNS(**bad)


def test_the_default_constants_are_the_least_that_the_lemmas_allow():
    assert [GNS().constants(d)[0] for d in (2, 127, 128, 256)] == [9, 9, 10, 11]
    assert GNS(3, 1).constants(5) == (3, 4)
    assert pickle.loads(pickle.dumps(GNS(3, 7))) == GNS(3, 7)
