"""Each kind of group that the search treats in its own way, at sizes past brute force."""

import math
import pickle
import random
from unittest import mock

import pytest

import pyiso
from pyiso import PermGroup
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
from pyiso.graphs import solver
from pyiso.groups.group import Group
from tests.support import gap
from tests.support.groups import (
    moved,
    random_element,
    random_string,
    random_subgroup,
    regenerated,
    relabelled,
    rows,
    symmetric_string,
    wreath_power,
)


def named(code):
    return PermGroup(gap.group(code).generators)


def derived(group):
    return PermGroup(gap.group(f"DerivedSubgroup({group.to_gap()})").generators, group.degree)


def sampled(group, count):
    return random_subgroup(group, random.Random(0), count)


GROUPS = {
    "Sylow subgroup": lambda: wreath_power(symmetric(2), 6),
    "inside a Sylow subgroup": lambda: sampled(wreath_power(symmetric(2), 6), 3),
    "inside a wreath power": lambda: sampled(wreath_power(symmetric(4), 3), 2),
    "Klein groups": lambda: sampled(
        direct_product(*[named("Group((1,2)(3,4),(1,3)(2,4))")] * 12), 14
    ),
    "translations mod 3": lambda: sampled(
        direct_product(*[direct_product(cyclic(3), cyclic(3), action="product"), cyclic(3)] * 4), 8
    ),
    "subdirect product": lambda: sampled(direct_product(*[symmetric(3), dihedral(4)] * 6), 4),
    "symmetric factors": lambda: direct_product(symmetric(15), symmetric(9), symmetric(1)),
    "even part": lambda: PermGroup._of(Group.symmetric(25, [range(16), range(16, 25)], even=True)),
    "alternating": lambda: alternating(25),
    "giant beside another group": lambda: direct_product(alternating(16), dihedral(12)),
    "Sym on pairs": lambda: on_subsets(symmetric(9), 2),
    "Alt on pairs": lambda: on_subsets(alternating(8), 2),
    "Alt on triples": lambda: on_subsets(alternating(8), 3),
    "pairs beside points": lambda: direct_product(on_subsets(alternating(8), 2), cyclic(4)),
    "matrices": lambda: on_tuples(symmetric(8), 2),
    "grid": lambda: direct_product(symmetric(7), symmetric(8), action="product"),
    "alternating grid": lambda: direct_product(alternating(7), alternating(7), action="product"),
    "product action": lambda: wreath_product(symmetric(7), symmetric(2), action="product"),
    "alternating product": lambda: wreath_product(alternating(7), cyclic(2), action="product"),
    "inside a product action": lambda: derived(
        wreath_product(symmetric(7), symmetric(3), action="product")
    ),
    "product action below blocks": lambda: wreath_product(GROUPS["product action"](), cyclic(2)),
    "cube": lambda: wreath_product(symmetric(2), symmetric(6), action="product"),
    "even signs": lambda: derived(wreath_product(symmetric(2), symmetric(14))),
    "alternating blocks": lambda: wreath_product(alternating(4), alternating(10)),
    "Fano blocks": lambda: wreath_product(named("PSL(3,2)"), symmetric(9)),
    "M24": lambda: named("MathieuGroup(24)"),
    "M12 on blocks": lambda: wreath_product(symmetric(2), named("MathieuGroup(12)")),
    "projective line": lambda: named("PGL(2,31)"),
    "projective space": lambda: named("PGL(5,2)"),
}


def strings(group, rng):
    degree = group.degree
    yield random_string(degree, rng)
    yield symmetric_string(group, rng)
    yield symmetric_string(group, rng)
    yield [int(rng.random() < 0.1) for _ in range(degree)]
    yield [rng.randrange(2 * degree) for _ in range(degree)]


@pytest.mark.parametrize("name", GROUPS)
def test_images_ignore_generators_and_stabilizers_equal_gap(name):
    rng = random.Random(name)
    group = relabelled(GROUPS[name](), rng)
    other = regenerated(PermGroup(group), rng)
    for x in strings(other, rng):
        y = moved(x, random_element(other, rng))
        form = pyiso.canonical_string(group, x)
        assert form.element in other
        assert pyiso.canonical_string(other, y).string == form.string
        found = pyiso.string_automorphisms(group, x)
        assert found.order() == gap.stabilizer(rows(group), x).order
        assert PermGroup(rows(found), group.degree).order() == found.order()
        assert all(generator in other for generator in found.generators)


@pytest.mark.parametrize("group", [alternating(30), on_subsets(alternating(9), 2)])
def test_an_odd_image_of_a_rigid_string_is_another_orbit(group):
    x = list(range(group.degree))
    swap = symmetric(30) if group.degree == 30 else on_subsets(symmetric(9), 2)
    y = moved(x, list(swap.generators[0]))
    assert not pyiso.string_isomorphisms(group, x, y)
    assert pyiso.canonical_string(group, x) != pyiso.canonical_string(group, y)


@pytest.mark.parametrize(
    ("name", "rule", "fact", "value"),
    [
        ("Klein groups", "orbits", "branch", "elimination"),
        ("symmetric factors", "orbits", "branch", "sorting"),
        ("Alt on triples", "primitive", "primitive", "Johnson (8, 3, 1)"),
    ],
)
def test_the_trace_names_the_shortcut(name, rule, fact, value):
    group, trace = GROUPS[name](), pyiso.Trace()
    pyiso.string_automorphisms(group, random_string(group.degree, random.Random(0)), trace=trace)
    assert [(step.rule, step.facts[fact]) for step in trace.steps] == [(rule, value)]


def test_a_graph_on_many_points_needs_no_chain():
    pairs = [(a, b) for a in range(60) for b in range(a + 1, 60)]
    group = PermGroup(rows(on_subsets(symmetric(60), 2)))
    cycle = [(b - a) in (1, 59) for a, b in pairs]
    assert pyiso.string_automorphisms(group, cycle).order() == 120
    assert not group._group.has_chain


def test_a_product_action_needs_no_chain():
    """A chain on these 27,000 points would pass the limit on bytes."""
    group = PermGroup(rows(wreath_product(alternating(30), cyclic(3), action="product")))
    diagonal = [931 * k for k in range(30)]
    assert pyiso.set_stabilizer(group, diagonal).order() == 3 * alternating(30).order()
    assert not group._group.has_chain


def test_a_product_action_tells_the_cosets_of_its_wreath_product_apart():
    rng = random.Random(0)
    whole = wreath_product(symmetric(7), symmetric(2), action="product")
    group, x = wreath_product(alternating(7), cyclic(2), action="product"), list(range(49))
    for _ in range(20):
        element = random_element(whole, rng)
        assert bool(pyiso.string_isomorphisms(group, x, moved(x, element))) == (element in group)


@pytest.mark.parametrize("name", ["Alt on triples", "alternating product"])
def test_membership_after_a_johnson_action_is_recognized(name):
    rng = random.Random(0)
    whole = {
        "Alt on triples": on_subsets(symmetric(8), 3),
        "alternating product": GROUPS["product action"](),
    }[name]
    group, reference = PermGroup(rows(GROUPS[name]())), GROUPS[name]()
    x = [point == 0 for point in range(group.degree)]
    found = pyiso.string_automorphisms(group, x)
    copy = pickle.loads(pickle.dumps(found))
    fixing = pyiso.string_automorphisms(whole, x, method="luks")
    elements = [random_element(source, rng) for source in (whole, fixing) * 20]
    for element in [*elements, rng.sample(range(group.degree), group.degree)]:
        assert (element in group) == (element in reference)
        assert (element in found) == (element in copy) == (element in reference and not element[0])
    assert group.order() == reference.order()
    assert not group._group.has_chain
    assert not found._group.has_chain


def test_a_sparse_set_on_a_grid_is_drawn_with_rows_and_columns():
    group = direct_product(symmetric(20), symmetric(20), action="product")
    with mock.patch.object(solver, "canonical_labeling", wraps=solver.canonical_labeling) as label:
        found = pyiso.set_stabilizer(group, [21 * k for k in range(8)])
    assert found.order() == math.factorial(8) * math.factorial(12) ** 2
    assert len(label.call_args.args[0].edges) <= 3 * group.degree
