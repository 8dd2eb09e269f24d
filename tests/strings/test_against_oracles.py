import itertools
import random
from unittest import mock

import pytest

import pyiso
from pyiso import PermGroup
from pyiso.strings import placed
from tests.support import gap
from tests.support.groups import (
    closure,
    moved,
    random_element,
    random_string,
    rows,
    small_group,
    symmetric_string,
)


@pytest.fixture(params=["auto", "auto, always branching", "luks"])
def method(request, monkeypatch):
    """Small groups are settled in one pass, so one variant forbids that to reach the search."""
    if "branching" in request.param:
        monkeypatch.setattr(placed, "_ONE_PASS_LETTERS", 0)
    return request.param.partition(",")[0]


def string_pairs(group, rng):
    for x in random_string(group.degree, rng), symmetric_string(group, rng):
        yield x, moved(x, random_element(group, rng))
        yield x, rng.sample(x, len(x))


@pytest.mark.parametrize("seed", range(4))
def test_cosets_equal_brute_force(method, seed):
    rng = random.Random(seed)
    for _ in range(12):
        group = small_group(rng)
        elements = closure(rows(group), group.degree)
        for x, y in string_pairs(group, rng):
            expected = {g for g in elements if moved(x, g) == y}
            coset = pyiso.string_isomorphisms(group, x, y, method=method)
            assert coset.size() == len(expected)
            assert sorted(map(tuple, coset)) == sorted(expected)


def test_cosets_and_windows_equal_brute_force(method):
    rng = random.Random(5)
    for _ in range(25):
        group = small_group(rng)
        shift = rng.sample(range(group.degree), group.degree)
        window = [p for orbit in group.orbits() if rng.random() < 0.6 for p in orbit]
        elements = {tuple(shift[p] for p in g) for g in closure(rows(group), group.degree)}
        x = random_string(group.degree, rng)
        y = moved(x, rng.choice(sorted(elements)))
        y[rng.randrange(len(y))] = 0
        coset = pyiso.string_isomorphisms(
            pyiso.Coset(group, shift), x, y, window=window, method=method
        )
        assert set(map(tuple, coset)) == {
            g for g in elements if all(y[g[p]] == x[p] for p in window)
        }


def every_answer(group, x, y):
    yield pyiso.string_isomorphisms(group, x, y)
    with mock.patch.object(placed, "_ONE_PASS_LETTERS", 0):
        yield pyiso.string_isomorphisms(group, x, y)
    if group.order() < 10**6 or group.degree <= 12:
        yield pyiso.string_isomorphisms(group, x, y, method="luks")


def assert_equal_to_gap(library_groups, rng):
    for library_group in library_groups:
        generators = library_group.relabelled(rng).generators
        group = PermGroup(generators, library_group.degree)
        assert group.order() == library_group.order
        for x, y in string_pairs(group, rng):
            element, expected = gap.transporter(generators, x, y), pyiso.Coset()
            if element is not None:
                stabilizer = gap.stabilizer(generators, x)
                expected = pyiso.Coset(PermGroup(stabilizer.generators, group.degree), element)
                assert expected.size() == stabilizer.order
            assert all(coset == expected for coset in every_answer(group, x, y))


@pytest.mark.parametrize("degree", [6, 8, 12])
def test_sampled_transitive_groups_equal_gap(degree):
    rng = random.Random(degree)
    assert_equal_to_gap(rng.sample(gap.transitive_groups(degree), 8), rng)


@pytest.mark.parametrize("degree", [10, 11])
def test_primitive_groups_equal_gap(degree):
    assert_equal_to_gap(gap.primitive_groups(degree), random.Random(degree))


@pytest.mark.slow
@pytest.mark.parametrize("degree", range(2, 13))
def test_every_transitive_group_equals_gap(degree):
    assert_equal_to_gap(gap.transitive_groups(degree), random.Random(degree))


@pytest.mark.slow
@pytest.mark.parametrize("degree", range(2, 61))
def test_every_primitive_group_equals_gap(degree):
    assert_equal_to_gap(gap.primitive_groups(degree), random.Random(degree))


@pytest.mark.parametrize("method", ["auto", "auto, always branching"], indirect=True)
def test_canonical_strings_count_orbits_as_burnside_does(method):
    rng = random.Random(6)
    groups = (small_group(rng) for _ in itertools.count())
    for group in itertools.islice((g for g in groups if 3 < g.degree <= 9), 8):
        letters = "ab" if group.degree > 5 else "abc"
        elements = closure(rows(group), group.degree)
        strings = list(itertools.product(letters, repeat=group.degree))
        cycles = (len(PermGroup([g]).orbits()) for g in elements)
        orbits = sum(len(letters) ** count for count in cycles) // len(elements)
        forms = [pyiso.canonical_string(group, x, method=method) for x in strings]
        assert len(set(forms)) == orbits
        for x, form in zip(strings, forms, strict=True):
            assert tuple(form.element) in elements
            assert tuple(moved(x, form.element)) == form.string
