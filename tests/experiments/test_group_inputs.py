from math import factorial

import pytest

from pyiso.experiments.group_inputs import strings_in_group
from pyiso.experiments.job import Job
from pyiso.experiments.rows import Row
from tests.support import gap


def problem(group, parameters, marks="half"):
    recipe = {"group": group, "parameters": parameters, "marks": marks}
    return strings_in_group(Job(Row("test", group, "stabilizer", 1, recipe), 1, "gap", 60, 2**32))


@pytest.mark.parametrize(
    ("group", "parameters", "degree", "order"),
    [
        ("sylow2", [4], 16, 2**15),
        ("wreath-power", [3, 2], 9, 6**4),
        ("m24", [], 24, 244823040),
        ("pgl2", [4], 15, 20160),
        ("grid", [4], 16, 24**2),
        ("subsets-squared", [5, 2], 100, 2 * 120**2),
        ("klein", [10], 40, 2**10),
    ],
)
def test_groups_are_what_their_names_say(group, parameters, degree, order):
    generators, x, y = problem(group, parameters)
    assert (len(x), sum(x), gap.order(generators)) == (degree, degree // 2, order)
    assert x != y and gap.transporter(generators, x, y) is not None


def test_random_tree_automorphisms_generate_a_2_group():
    order = gap.order(problem("sylow2-subgroup", [5]).generators)
    assert order > 2**10 and order.bit_count() == 1


@pytest.mark.parametrize(
    ("marks", "points", "order"),
    [
        ("clique-and-rigid", 12, 720),
        ("two-cliques", 12, 2 * 720**2),
        ("almost-complete", 12, factorial(11)),
        ("line-graph-k6", 15, 720),
        ("cycle", 12, 24),
    ],
)
def test_strings_on_pairs_are_the_named_graphs(marks, points, order):
    generators, x, _ = problem("subsets", [points, 2], marks)
    assert gap.stabilizer(generators, x).order == order
