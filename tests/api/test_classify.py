import csv
import itertools
import random
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import networkx as nx
import pytest

import pyiso
from pyiso._api.executors import bounded_map
from tests.support import objects


def labelled(n, directed=False):
    pairs = list((itertools.permutations if directed else itertools.combinations)(range(n), 2))
    for chosen in itertools.product([False, True], repeat=len(pairs)):
        yield pyiso.Graph(n, itertools.compress(pairs, chosen), directed)


@pytest.mark.parametrize(
    ("n", "directed", "count"),
    [(5, False, 34), (4, True, 218), pytest.param(6, False, 156, marks=pytest.mark.slow)],
)
def test_all_labelled_graphs(n, directed, count):
    classes = pyiso.classify(labelled(n, directed))
    assert len(classes) == count
    assert classes == sorted(map(sorted, classes))


def test_no_items():
    assert pyiso.classify([]) == []


@pytest.mark.parametrize(
    "executor",
    [lambda: ThreadPoolExecutor(3), lambda: ProcessPoolExecutor(2, get_context("spawn"))],
    ids=["threads", "processes"],
)
def test_the_result_is_the_same_for_every_executor(executor):
    rng = random.Random(1)
    items = [*labelled(5), *(objects.random_hypergraph(rng) for _ in range(100)), nx.path_graph(5)]
    with executor() as pool:
        assert pyiso.classify(items, pool) == pyiso.classify(items)


def test_a_bad_item_is_named_by_its_index():
    with pytest.raises(pyiso.InputError, match="item 1: expected"):
        pyiso.classify([nx.Graph(), 7])
    with pytest.raises(pyiso.InputError, match=r"item 1: .*no stable encoding"):
        pyiso.classify([nx.Graph(), pyiso.Graph(1, colors=[object()])])


def test_only_a_few_tasks_are_in_flight():
    drawn = itertools.count()
    with ThreadPoolExecutor(2) as pool:
        assert list(itertools.islice(bounded_map(str, drawn, pool), 3)) == ["0", "1", "2"]
    assert next(drawn) <= 3 + 4 * 2


def test_unordered_results_are_complete():
    with ThreadPoolExecutor(2) as pool:
        assert sorted(bounded_map(abs, range(50), pool, ordered=False)) == list(range(50))


def check_doubled(path):
    graphs, rng = list(pyiso.read_all(path)), random.Random(1)
    classes = pyiso.classify(graphs + [objects.relabelled(graph, rng) for graph in graphs])
    assert classes == [[index, index + len(graphs)] for index in range(len(graphs))], path


def test_a_census_file_doubled_by_relabelling_gives_its_own_count(corpus):
    check_doubled(corpus / "srg" / "sr291467.g6")


@pytest.mark.slow
def test_every_census_file_doubled_by_relabelling_gives_its_own_count(corpus):
    paths = [*corpus.glob("srg/*.g6"), *corpus.glob("cubic-vt/*.s6*")]
    assert len(paths) > 2
    for path in paths:
        check_doubled(path)


@pytest.mark.slow
def test_keys_agree_with_the_known_pairs(corpus):
    with (corpus / "pairs.tsv").open() as table:
        rows = list(csv.reader(table, delimiter="\t"))[1:]
    assert rows
    for first, second, answer, *_ in rows:
        a, b = (pyiso.canonical_form(pyiso.read(corpus / name)) for name in (first, second))
        assert (a == b) == (answer == "yes"), first
