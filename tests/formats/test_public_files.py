"""Other people's files, against other people's readers."""

import json

import igraph
import networkx as nx
import pytest

import pyiso
from tests.support.files import named_edges, read

INVALID = {
    "badgraph.graphml": "'n10', which is not a node",
    "graph2.gml": "'directed' must be 0 or 1",
    "pajek_bip2.net": "10 × 5 entries",
}
COUNTS = {
    "kinship.net": [(6, 8)],
    "graph1.gml": [(3, 2), (1, 0)],
    "twographs-10-28.gml": [(10, 28)] * 2,
    "twounnamedgraphs.gml": [(4, 6), (4, 9)],
    "twographs.graphml": [(4, 12), (5, 6)],
    "twographs.g6": [(6, 5), (6, 6)],
    "graph5.g6.gz": sorted((5, g.size()) for g in nx.graph_atlas_g() if len(g) == 5),
    "test-1.d6": [(1000, 100_368)],
    "ellinghamHorton78Graph.s6": [(78, 117)],
    "myciel3.col": [(11, 20)],
    "myciel3_weighted.col": [(11, 20)],
    "sat_cfi_base_0100_a.dre": [(30, 60)],
    "sat_cfi_base_0200_a.dre": [(60, 120)],
    "sat_cfi_mult_0100_a.dre": [(100, 240)],
    "sat_cfi_mult_0200_a.dre": [(200, 480)],
}


def edge_set(edges, directed):
    return sorted(tuple(edge if directed else sorted(edge)) for edge in edges)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_graph_files(corpus):
    paths = list((corpus / "formats").rglob("*.*"))
    assert len(paths) > 30
    for path in paths:
        if path.name in INVALID:
            with pytest.raises(pyiso.InputError, match=INVALID[path.name]):
                pyiso.read(path)
        elif path.name in COUNTS:
            assert sorted((g.n, g.m) for g in pyiso.read_all(path)) == sorted(COUNTS[path.name])
        else:
            ours = read(path.read_bytes())
            if path.suffix == ".elist":
                theirs = igraph.Graph.Read_Edgelist(str(path), directed=False)
                assert named_edges(ours) == edge_set(theirs.get_edgelist(), False)
                continue
            theirs = igraph.Graph.Read(str(path))
            assert (ours.n, ours.directed) == (theirs.vcount(), theirs.is_directed()), path
            found, expected = ours.edges.tolist(), theirs.get_edgelist()
            assert edge_set(found, ours.directed) == edge_set(expected, ours.directed), path


def test_repeated_headers(corpus):
    assert [graph.m for graph in pyiso.read_all(corpus / "srg" / "sr16622.g6")] == [48, 48]


def test_hmetis_files(corpus):
    paths = list((corpus / "hmetis").glob("*.hgr"))
    assert paths
    for path in paths:
        lines = [line.split() for line in path.read_text().splitlines() if line[:1] != "%"]
        m, n, code = [*map(int, lines[0]), 0][:3]
        edges = tuple(tuple(sorted(map(int, line[code % 10 :]))) for line in lines[1 : m + 1])
        hypergraph = pyiso.read(path)
        assert (hypergraph.n, hypergraph.edges) == (n, edges)


def test_hif_files(corpus):
    paths = [*(corpus / "hif" / "compliant").iterdir(), *(corpus / "hif" / "real").iterdir()]
    assert paths
    for path in paths:
        document, hypergraph = json.loads(path.read_bytes()), pyiso.read(path)
        members = {entry["edge"]: set() for entry in document.get("edges", [])}
        for entry in document["incidences"]:
            members.setdefault(entry["edge"], set()).add(entry["node"])
        nodes = {entry["node"] for entry in document.get("nodes", []) + document["incidences"]}
        edges = [{*e[0], *e[1]} if hypergraph.directed else set(e) for e in hypergraph.edges]
        assert (set(hypergraph.vertices), edges) == (nodes, list(members.values())), path


@pytest.mark.parametrize("folder", ["hif/non-compliant", "hmetis/malformed"])
def test_invalid_hypergraph_files(corpus, folder):
    paths = list((corpus / folder).iterdir())
    assert paths
    for path in paths:
        with pytest.raises(pyiso.InputError, match=f"{path.name}, line"):
            pyiso.read(path)
