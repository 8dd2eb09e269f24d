"""Known orders and pairs from the public corpus, under random relabelling."""

import csv
import functools

import numpy as np
import pytest

import pyiso
from pyiso.families.transforms import relabel
from pyiso.structures.encoding import encode

STRIDES = [7, pytest.param(1, marks=pytest.mark.slow)]
pytestmark = pytest.mark.parametrize("stride", STRIDES)


def table(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.fixture
def renamed():
    rng = np.random.default_rng(0)

    def rename(graph):
        result = relabel(encode(graph).graph, rng)
        return pyiso.Graph(result.n, result.edges, colors=result.colors)

    return rename


def test_known_orders(corpus, stride, renamed):
    for row in table(corpus / "orders.tsv")[::stride]:
        order = pyiso.automorphism_group(renamed(pyiso.read(corpus / row["file"]))).order()
        assert row["aut_order"] in ("?", str(order)), row["file"]


def test_known_pairs(corpus, stride, renamed):
    for row in table(corpus / "pairs.tsv")[::stride]:
        a, b = (renamed(pyiso.read(corpus / row[key])) for key in ("first", "second"))
        expected = row["isomorphic"] == "yes"
        assert pyiso.is_isomorphic(a, b) == expected, row["first"]
        assert (pyiso.canonical_form(a) == pyiso.canonical_form(b)) == expected, row["first"]
        assert pyiso.is_isomorphic(a, renamed(a)), row["first"]


@pytest.mark.parametrize("folder", ["cubic-vt", "srg"])
def test_censuses(corpus, stride, renamed, folder):
    graphs_in = functools.cache(lambda name: list(pyiso.read_all(corpus / folder / name)))
    for row in table(corpus / folder / "orders.tsv")[:: stride**2]:
        graphs, index = graphs_in(row["file"]), int(row["line"]) - 1
        graph = renamed(graphs[index])
        assert pyiso.automorphism_group(graph).order() == int(row["aut_order"]), row
        assert pyiso.is_isomorphic(graph, graphs[index]), row
        assert pyiso.is_isomorphic(graph, graphs[index - 1]) == (len(graphs) == 1), row


def test_brec_pairs_differ(corpus, stride, renamed):
    files = sorted((corpus / "brec").glob("*.g6"))
    graphs = [graph for path in files for graph in pyiso.read_all(path)]
    assert len(graphs) == 800
    for a, b in list(zip(graphs[::2], graphs[1::2], strict=True))[::stride]:
        assert not pyiso.is_isomorphic(renamed(a), renamed(b))
        assert pyiso.is_isomorphic(renamed(a), a)
