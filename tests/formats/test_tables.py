import io
import random

import networkx as nx
import numpy as np
import pytest

import pyiso
from pyiso.formats.parsing import FileWarning
from tests.support.files import named_edges, read

NUMBERED = [(1, 2), (2, 3), (3, 4)]
NAMED = [("ann", "bob"), ("bob", "cy"), ("cy", "dee")]


@pytest.mark.parametrize(
    "text",
    [
        "source,target\n1,2\n2,3\n3,4\n",
        "Id;To;From\n1;2;1\n2;3;2\n3;4;3\n",
        "sep=;\nu;v\n1;2\n2;3\n3;4\n",
        "left right\n1 2\n2 3\n3 4\n",
        "A path on four vertices\n\nleft right\n1 2\n2 3\n3 4\n",
        "Edges\n1 2\n2 3\n3 4\n",
        "My path,,\n,,\nsource,target,\n1,2,\n2,3,\n3,4,\n",
        ",a,b\n0,2,1\n1,2,3\n2,3,4\n",
        '"from" "to"\n"1" 1 2\n"2" 2 3\n"3" 3 4\n',
        ",1,2\n,2,3\n,3,4\n",
        "source,target\n1,2\nsource,target\n2,3\n3,4\n",
        "# FromNodeId\tToNodeId\n1\t2\n2 3\t\n3\t\t4 # last\n",
        "1.0e+00 2.0e+00\n2.0 3\n3 4\n",
        "1 2 0,5\n2 3 1,5\n3 4 2\n",
        "1 -- 2\n2 -- 3\n3 -- 4\n",
        "1|2\n2|3\n3|4",
        "1 2\n2 1\n2 3\n3 2\n3 4\n4 3\n",
    ],
)
def test_layouts_of_a_numbered_edge_list(text):
    graph = read(text)
    assert (named_edges(graph), graph.n, graph.directed) == (NUMBERED, 4, False)


@pytest.mark.parametrize(
    "text",
    [
        "ann bob\nbob cy\ncy dee\n",
        "Friends\nSource Node,Target Node\nann,bob\nbob,cy\ncy,dee\n",
        "node1\tnode2\nann\tbob\nbob\tcy\ncy\tdee\n",
        "person,friend,years\nann,bob,1\nbob,cy,2\ncy,dee,3\n",
        '"ann" , "bob"\n bob ,cy\n"cy",dee\n',
        "ann bob {}\nbob cy {'a': [1, 2]}\ncy dee {'b': 'x; y'}\n",
    ],
)
def test_layouts_of_a_named_edge_list(text):
    assert named_edges(read(text)) == NAMED


@pytest.mark.parametrize(
    "text", ["a b\nc d\n", "v1 v2\nv3 v4\n", "u v\nv w\n", "hub 1\nhub 2\n1 2\n", "ann bob\n"]
)
def test_a_first_row_that_is_like_the_others_is_an_edge(text):
    assert read(text).m == text.count("\n")


@pytest.mark.parametrize(
    "text",
    [
        "person,friend\nann,bob\nbob,cy\n",
        "source,target\nsource,bob\nbob,cy\n",
        "a,b,unknown\nb,c,1\nc,d,2\n",
        "Graph 1\n1 2\n2 3\n",
        "4 3\n0 1\n1 2\n2 3\n",
        "4 3\n1 2\n2 3\n2 4\n",
    ],
)
def test_a_doubtful_first_row_is_refused_until_the_caller_decides(text):
    with pytest.raises(pyiso.InputError, match=r"line 1: .*could be an edge or .*--header"):
        read(text)
    assert read(text, header=False).m == text.count("\n")
    assert read(text, header=True).m == text.count("\n") - 1


def test_a_title_does_not_turn_tabs_into_blanks():
    graph = read("Edges of the test graph\nFay Li\tJo Li\t1\nHal Li\tFay Li\t4\n")
    assert graph.vertices == ("Fay Li", "Jo Li", "Hal Li")


def test_words_above_patterned_names_are_skipped_with_a_warning():
    with pytest.warns(FileWarning, match="'My network' was skipped"):
        assert read("My network\nv1 v2\nv2 v3\n").m == 2


def test_columns_become_attributes():
    graph = read("Source;Target;Weight;kind\na;b;0,5;007\nb;c;1.200,5\n")
    assert {name: list(column) for name, column in graph.edge_attrs.items()} == {
        "weight": [0.5, 1200.5],
        "kind": ["007", None],
    }


def test_names_are_kept_as_written():
    assert named_edges(read('"New York" b\nb "a ""c"""\n')) == [("New York", "b"), ('a "c"', "b")]
    assert read("01 1\n1 2\n").n == 3
    assert read('"1,000",1\n1,2\n').n == 3
    assert list(read("10 -5\n10 3000000000\n").vertices) == [-5, 10, 3000000000]


def test_direction_comes_from_the_caller_arrows_or_a_type_column():
    assert named_edges(read("2 1\n1 2\n2 3\n", directed=True)) == [(1, 2), (2, 1), (2, 3)]
    assert named_edges(read("b -> a\nb -> c\n")) == [("b", "a"), ("b", "c")]
    assert named_edges(read("Source,Target,Type\nb,a,Directed\n")) == [("b", "a")]


def test_a_list_with_only_some_edges_reversed_is_reported():
    with pytest.warns(FileWarning, match="--directed"):
        assert read("1 2\n2 1\n2 3\n").m == 2


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1 2\n2 3\n3\n", 3, "needs two vertices"),
        ("1 2\n2,3\n3,4\n", 1, "needs two vertices"),
        ("5\n0 1\n1 2\n", 1, "needs two vertices"),
        ("a,b\nb,\nb,c\n", 2, "needs two vertices"),
        ("a b\nb c d\nc d\n", 2, "has 3 cells"),
        ('a,b\nb,"c\nc,d\n', 2, "quotes"),
        ("1,2\n2,3\n3,4\nTotal,3\n", 4, "footer"),
        ("1,2\n#N/A,3\n3,4\n", 2, "a vertex is missing"),
        ("a #b\n#b c\na c\n", 2, "a comment or an edge"),
        ("a b {'w': f(1)}\n", 1, "not a dict"),
        ("0: 1 2\n1: 0 2\n2: 0 3\n3: 2 4\n", 1, "adjacency lists"),
        ("0 1\n1 0\n", 1, "edge list or an adjacency matrix"),
        ("3 4\n1 2\n2 3\n1 4\n", 1, "edge list or an hMETIS"),
        ("0 1 0 1\n1 0 1 0\n0 1 0 1\n", 3, "4 columns and 3 rows"),
        ("0 1 0 1\n1 0 1\n0 1 0 1\n1 0 1 0\n", 2, "3 entries, not 4"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nx,0,1,0\n", 1, "different names"),
    ],
)
def test_faults(text, line, cause):
    with pytest.raises(pyiso.InputError, match=f"input, line {line}: .*{cause}"):
        read(text)


@pytest.mark.parametrize("separator", [" ", "\t", ",", "; "])
@pytest.mark.parametrize("last", ["", "# end", "007{}1", "x{}1\nx{}2"])
def test_long_lists_read_as_short_ones_do(separator, last):
    rng = random.Random(0)
    pairs = [(u, rng.randrange(u)) for u in range(1, 600)]
    rows = [f"{u}{separator}{v}" for u, v in [("from", "to"), *pairs]]
    text = "\n".join([*rows, last.format(separator, separator)])
    extra = [tuple(row.split("{}")) for row in last.splitlines() if "{}" in row]
    expected = [tuple(map(str, pair)) for pair in pairs] + extra if extra else pairs
    assert named_edges(read(text, directed=True)) == sorted(expected)


def test_a_fault_far_down_has_its_line():
    rows = [f"{u} {u + 1}" for u in range(1000)]
    rows[700] = "700"
    with pytest.raises(pyiso.InputError, match="line 701"):
        read("\n".join(rows))


@pytest.mark.parametrize("data", [True, False, ["weight"]])
def test_what_networkx_writes(data):
    graph = nx.les_miserables_graph()
    nx.write_edgelist(graph, output := io.BytesIO(), data=data)
    back = read(output.getvalue()).to_networkx()
    assert set(map(frozenset, back.edges)) == set(map(frozenset, graph.edges))
    assert not data or nx.utils.graphs_equal(back, graph)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("0 1 0\n1 0 1\n0 1 0\n", [0, 1, 2]),
        ("Graph 1, order 3.\n010\n101\n010\n", [0, 1, 2]),
        ("3\n0 1 0\n1 0 1\n0 1 0\n", [0, 1, 2]),
        ("0,1,2\n0.0,1.0,0.0\n1.0,0.0,1.0\n0.0,1.0,0.0\n", [0, 1, 2]),
        (",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", [1, 2, 3]),
        ('"","V1","V2","V3"\n"1",0,1,0\n"2",1,0,1\n"3",0,1,0\n', [1, 2, 3]),
        ("a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", ["a", "b", "c"]),
        ("name;b;a;c\na;1;0;0\nb;0;1;1\nc;1;0;0\n", ["a", "b", "c"]),
        ("a,b,c\nFALSE,TRUE,FALSE\nTRUE,FALSE,TRUE\nFALSE,TRUE,FALSE\n", ["a", "b", "c"]),
        ("[[0, 1, 0], [1, 0, 1], [0, 1, 0]]", [0, 1, 2]),
    ],
)
def test_layouts_of_a_matrix(text, names):
    graph = read(text)
    assert (list(graph.vertices), graph.directed) == (names, False)
    assert graph.edges.tolist() == [[0, 1], [1, 2]]


@pytest.mark.parametrize(("n", "style"), [(5, "%.18e"), (250, "%d")])
def test_what_numpy_writes(n, style):
    matrix = np.random.default_rng(n).integers(0, 3, (n, n)) * (1 - np.eye(n, dtype=int))
    np.savetxt(output := io.BytesIO(), matrix, style)
    graph = read(output.getvalue())
    assert graph.directed
    assert np.array_equal(nx.to_numpy_array(graph.to_networkx()), matrix)


def test_the_format_settles_a_square_table():
    assert read("0 1\n0 0\n", format="edgelist").edges.tolist() == [[0, 1], [0, 0]]
    assert read("0 1\n0 0\n", format="matrix").edges.tolist() == [[0, 1]]
    assert read("0 1\n1 2\n").n == read("0 1 5\n1 2 3\n2 0 1\n").n == 3
    with pytest.raises(pyiso.InputError, match="not symmetric"):
        read("0 1\n0 0\n", format="matrix", directed=False)
