import os
import random
import subprocess
import sys
import tomllib
from importlib.metadata import entry_points
from pathlib import Path

import networkx as nx
import pytest
from networkx.algorithms import isomorphism as helpers

from pyiso._api import networkx_backend as backend
from tests.support import objects

SESSION = """
import sys, warnings
warnings.simplefilter("error")
import networkx as nx
assert "pyiso._api.networkx_backend" in sys.modules and "numpy" not in sys.modules
G, H = nx.petersen_graph(), nx.kneser_graph(5, 2)
assert nx.is_isomorphic(G, H, backend="pyiso") and "pyiso.graphs.solver" in sys.modules
assert nx.vf2pp_is_isomorphic(G, H, backend="pyiso")
mapping = nx.vf2pp_isomorphism(G, H, backend="pyiso")
assert all(H.has_edge(mapping[u], mapping[v]) for u, v in G.edges)
assert len(list(nx.vf2pp_all_isomorphisms(G, H, backend="pyiso"))) == 120
G.nodes[0]["atom"] = "N"
match = nx.isomorphism.categorical_node_match("atom", "C")
assert not nx.is_isomorphic(G, H, node_match=match, backend="pyiso")
try:
    nx.is_isomorphic(G, H, node_match=lambda a, b: True, backend="pyiso")
except NotImplementedError:
    nx.config.backend_priority = ["pyiso"]
    print(nx.is_isomorphic(G, H, node_match=lambda a, b: True))
"""


def register(folder):
    """Declare the entry points as an installation would, if pyiso runs from its source tree."""
    if entry_points(group="networkx.backends", name="pyiso"):
        return
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    info = folder / "pyiso_gap-0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: pyiso-gap\nVersion: 0\n")
    groups = project["entry-points"].items()
    (info / "entry_points.txt").write_text(
        "".join(f"[{group}]\npyiso = {entries['pyiso']}\n" for group, entries in groups)
    )


def test_networkx_dispatches_to_the_backend_and_falls_back_when_it_declines(tmp_path):
    register(tmp_path)
    path = os.pathsep.join([str(tmp_path), *sys.path])
    printed = subprocess.check_output(
        [sys.executable, "-c", SESSION], env=os.environ | {"PYTHONPATH": path}
    )
    assert printed == b"True\n"


@pytest.mark.parametrize("kind", objects.NETWORKX_CLASSES)
def test_categorical_callbacks_mean_what_they_mean_in_networkx(kind):
    rng, verdicts = random.Random(1), set()
    multi = kind().is_multigraph()
    edge_helper = helpers.categorical_multiedge_match if multi else helpers.categorical_edge_match
    for _ in range(150):
        a = objects.random_networkx(kind, rng)
        b = objects.relabelled(a, rng)
        rng.choice(list(b.nodes.values())).clear()
        rng.choice([{}, *(data for _, _, data in b.edges(data=True))]).clear()
        matches = (
            rng.choice([None, helpers.categorical_node_match("atom", "C")]),
            rng.choice([None, edge_helper("bond", 1), edge_helper(["bond", "other"], [2, 0])]),
        )
        expected = nx.is_isomorphic(a, b, *matches)
        assert backend.is_isomorphic(a, b, *matches) == expected
        verdicts.add(expected)
    assert verdicts == {True, False}


def test_vf2pp_labels_and_defaults():
    a, b = nx.cycle_graph(6), nx.cycle_graph("abcdef")
    a.add_nodes_from([(0, {"atom": "N"}), (1, {"atom": "C"})])
    b.nodes["c"]["atom"] = "N"
    found = list(backend.vf2pp_all_isomorphisms(a, b, "atom", "C"))
    expected = list(nx.vf2pp_all_isomorphisms(a, b, "atom", "C"))
    assert len(found) == len(expected) == 2
    assert all(mapping in expected for mapping in found)
    assert backend.vf2pp_isomorphism(a, b, "atom") is None


@pytest.mark.parametrize(
    ("graph", "keywords"),
    [
        (nx.Graph(), {"node_match": lambda a, b: a == b}),
        (nx.Graph(), {"edge_match": helpers.numerical_edge_match("weight", 1)}),
        (nx.Graph(), {"edge_match": helpers.categorical_multiedge_match("bond", 1)}),
        (nx.MultiGraph(), {"edge_match": helpers.categorical_edge_match("bond", 1)}),
    ],
)
def test_other_callbacks_are_declined(graph, keywords):
    assert "categorical" in backend.can_run("is_isomorphic", (graph, graph), keywords)


def test_mixed_kinds_raise_networkx_own_error():
    with pytest.raises(nx.NetworkXError, match="directed"):
        backend.is_isomorphic(nx.Graph(), nx.DiGraph())
