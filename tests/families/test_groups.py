import itertools

import pytest

from pyiso import InputError, LimitError
from pyiso.families import (
    alternating,
    cyclic,
    dihedral,
    direct_product,
    on_subsets,
    on_tuples,
    symmetric,
    wreath_product,
)
from tests.support.groups import closure, rows

INTRANSITIVE = direct_product(cyclic(2), cyclic(1))


@pytest.mark.parametrize(
    ("group", "degree", "order"),
    [
        *[(symmetric(n), n, order) for n, order in enumerate([1, 1, 2, 6, 24])],
        *[(alternating(n), n, order) for n, order in enumerate([1, 1, 1, 3, 12, 60, 360])],
        *[(cyclic(n), n, order) for n, order in enumerate([1, 1, 2, 3])],
        *[(dihedral(n), n, order) for n, order in enumerate([1, 1, 2, 6, 8])],
        (direct_product(), 0, 1),
        (direct_product(symmetric(3), "(1,2)"), 5, 12),
        (direct_product(symmetric(3), cyclic(4), cyclic(2), action="product"), 24, 48),
        (direct_product(symmetric(3), cyclic(0), action="product"), 0, 1),
        (wreath_product(cyclic(3), symmetric(3)), 9, 162),
        (wreath_product(cyclic(3), cyclic(3), action="product"), 27, 81),
        (wreath_product(INTRANSITIVE, INTRANSITIVE), 9, 16),
        (wreath_product(INTRANSITIVE, INTRANSITIVE, action="product"), 27, 16),
        (wreath_product(cyclic(1), symmetric(3)), 3, 6),
        (wreath_product(cyclic(1), symmetric(3), action="product"), 1, 1),
        (on_subsets(symmetric(2), 2), 1, 1),
        (on_subsets(symmetric(4), 0), 1, 1),
        (on_subsets(symmetric(4), 5), 0, 1),
        (on_subsets(alternating(5), 4), 5, 60),
        (on_tuples(cyclic(3), 3), 27, 3),
        (on_tuples(symmetric(4), 2, distinct=True), 12, 24),
    ],
)
def test_stated_orders_equal_brute_force(group, degree, order):
    assert group.degree == degree
    assert group.order() == order == len(closure(rows(group), degree))


def test_subsets_and_tuples_are_numbered_as_itertools_lists_them():
    base = dihedral(5)
    for action, listed, form in [
        (on_subsets(base, 3), itertools.combinations(range(5), 3), frozenset),
        (on_tuples(base, 2), itertools.product(range(5), repeat=2), tuple),
        (on_tuples(base, 3, distinct=True), itertools.permutations(range(5), 3), tuple),
    ]:
        points = list(map(form, listed))
        for g, h in zip(base.generators, action.generators, strict=True):
            assert [points[image] for image in h] == [form(map(g, point)) for point in points]


def test_bad_arguments():
    with pytest.raises(InputError, match="whole number"):
        symmetric(-1)
    with pytest.raises(InputError, match="twice"):
        symmetric("aba")
    with pytest.raises(InputError, match="action"):
        wreath_product(cyclic(2), cyclic(2), action="primitive")
    with pytest.raises(LimitError):
        on_subsets(symmetric(100), 50)
    with pytest.raises(LimitError):
        wreath_product(symmetric(10), symmetric(10), action="product")
