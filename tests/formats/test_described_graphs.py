"""GraphML, GML, Pajek and dreadnaut."""

import io

import igraph
import networkx as nx
import pytest

import pyiso
from tests.support.files import named_edges, read, stream


def graphml(body, head="", default="undirected"):
    return f'<graphml>{head}<graph edgedefault="{default}">\n{body}\n</graph></graphml>'


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_pajek])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_what_networkx_writes(write, kind):
    graph = kind()
    graph.add_nodes_from(["a b", "Zoë & co", "c", "alone"], kind="x")
    graph.add_weighted_edges_from([("a b", "c", 1.5), ("c", "a b", 2.0), ("c", "c", -3.0)])
    graph.add_edge("Zoë & co", "c", weight=4.0)
    write(graph, output := io.BytesIO())
    back = read(output.getvalue())
    assert (list(back.vertices), back.directed) == (list(graph), graph.is_directed())
    assert list(back.node_attrs["kind"]) == ["x"] * 4
    found = back.to_networkx().edges(data="weight")
    assert sorted(found) == sorted(graph.edges(data="weight"))


@pytest.mark.parametrize("format", ["graphml", "graphmlz", "gml", "pajek", "edgelist", "adjacency"])
def test_what_igraph_writes(format, tmp_path):
    graph = igraph.Graph.Famous("Frucht")
    graph.write(str(tmp_path / "graph"), format)
    assert sorted(map(sorted, pyiso.read(tmp_path / "graph").edges.tolist())) == sorted(
        map(sorted, graph.get_edgelist())
    )


def test_graphml_defaults_types_and_nested_graphs():
    keys = '<key id="k" for="node" attr.name="ok" attr.type="boolean"><default>1</default></key>'
    body = (
        '<edge source="a" target="b"/><node id="a"><data key="k"> False </data>'
        '<graph><node id="b"><data key="y"><shape><text>B</text></shape></data></node>'
        "</graph></node>"
    )
    graph = read(graphml(body, keys))
    assert named_edges(graph) == [("a", "b")]
    assert dict(graph.node_attrs) == {"ok": (False, True), "y": (None, "B")}


def test_graphml_in_its_declared_encoding():
    text = '<?xml version="1.0" encoding="windows-1251"?>' + graphml('<node id="Юля"/>')
    assert read(text.encode("cp1251")).vertices == read(text).vertices == ("Юля",)


@pytest.mark.parametrize(
    "text",
    [
        graphml(
            '<node id="1"/><node id="2"/><node id="3"/><edge source="1" target="2"/>'
            '<edge source="2" target="3" directed="true"/>'
        ),
        "*Vertices 3\n*Edges\n1 2\n*Arcs\n2 3\n",
    ],
)
def test_an_edge_among_arcs_differs_from_two_arcs(text):
    graph = read(text)
    assert graph.directed
    assert graph.edges.tolist() == [[0, 1], [1, 2], [1, 0]]
    assert graph.edge_colors == ("undirected", 0, "undirected")


def test_gml_names_vertices_by_label_only_if_labels_tell_them_apart():
    text = 'graph [ node [ id 4 label "a" ] node [ id 5 label "{}" ] edge [ source 4 target 5 ] ]'
    assert named_edges(read(text.format("b"))) == [("a", "b")]
    assert named_edges(read(text.format("a"))) == [(4, 5)]


def test_gml_values():
    graph = read('graph [ node [ id 1 a 1 a -2.5 b [ c "x &amp; ]" ] ] ]', directed=True)
    assert graph.directed
    assert dict(graph.node_attrs) == {"a": ([1, -2.5],), "b": ({"c": "x & ]"},)}


def test_pajek_lists_matrices_and_projects():
    text = (
        "*Network a\n*Vertices 3\n*Edgeslist\n1 2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n"
        "*Network b\n*Vertices 2\n*Matrix\n0 2\n0 0\n*Network c\n*Vertices 3 1\n*Matrix\n0 1\n"
    )
    found = [(named_edges(graph), graph.directed) for graph in pyiso.read_all(stream(text))]
    assert found == [([(1, 2), (1, 3)], False), ([(1, 2)], True), ([(1, 3)], False)]
    assert read("*Vertices 2\n*Matrix\n0 1\n1 0\n", directed=False).m == 1


def test_dreadnaut_without_the_g():
    assert named_edges(read("n=3\n;2;.")) == [(1, 2)]


def test_dreadnaut_sessions():
    text = '"hello" As n=4 g 1,2 -2; 0 2 ! note\n; 3;; f=[1|2:3] c x @ $=1 n=2 d g 1 2. $$ x q r'
    first, second = pyiso.read_all(stream(text, "a.dre"))
    assert (named_edges(first), first.colors) == ([(0, 1), (1, 2), (2, 3)], (2, 0, 1, 1))
    assert (named_edges(second), second.directed, second.colors) == ([(1, 1), (1, 2)], True, None)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (graphml('<node id="a"/>\n<node id="a"/>'), 3, "declared twice"),
        (graphml('<edge source="a" target="b"/>'), 2, "'a', which is not a node"),
        (graphml("<node/>"), 2, "has no 'id'"),
        (graphml("<hyperedge/>"), 2, "not supported"),
        (graphml("<node>"), 3, "not well-formed"),
        (graphml("", default="sideways"), 1, "must be directed or undirected"),
        (
            graphml('<node id="a"><data key="k">x</data></node>', '<key id="k" attr.type="int"/>'),
            2,
            "not of the type int",
        ),
        ('<?xml version="1.0"?>\n<gexf/>', 2, "not 'gexf'"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", 3, "not a node"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 ]\n]", 3, "one 'target'"),
        ("graph [\nnode [ id 1\n", 2, "ends inside"),
        ('graph [\nnode [ label "x ]\n]', 2, "not closed"),
        ("graph [ directed 2 ]", 1, "0 or 1"),
        ("*Vertices 2\n*Edges\n1 3\n", 3, "outside 1..2"),
        ("*Vertices 2\n*Edges 2\n1 2\n", 2, "announced"),
        ("*Vertices 2\n1 a\n2 b\n1 2\n", 4, "described twice"),
        ("*Vertices 2\n*Matrix\n0 1 0\n", 2, "2 × 2 entries"),
        ("*Vertices 2\n*Events\n", 2, "not supported"),
        ("n=3 g\n1 2;\n3.\n", 3, "outside 0..2"),
        ("n=3 g\n1 2;\n", 3, "ends inside a graph"),
        ("n=3 g 1.\n_\n", 2, "'_' is not supported"),
        ("n=3 g 1.\n<other\n", 2, "'<' is not supported"),
        ("n=3 g 1.\nf=[0|0 1]\n", 2, "in two cells"),
    ],
)
def test_faults(text, line, cause):
    with pytest.raises(pyiso.InputError, match=f"input, line {line}: .*{cause}"):
        read(text)
