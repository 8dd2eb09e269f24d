"""The objects whose keys are on record.

``python -m tests.api.golden_keys`` records the keys of the current format version, and keeps those
of earlier versions. Once a version is released its keys must not change: raise the version first.
"""

import json
from pathlib import Path

import networkx as nx

import pyiso
from pyiso import families
from pyiso._api import keys
from tests.support import objects

RECORD = Path(__file__).with_suffix(".json")


def written_out():
    values = [None, -3, 2.5, "é", b"\0", ("C", 1), frozenset({1, "x"}), [2**70]]
    return {
        "null": pyiso.Graph(0),
        "path": nx.path_graph(4),
        "tree": nx.binomial_tree(5),
        "petersen": nx.petersen_graph(),
        "frucht": nx.frucht_graph(),
        "hoffman-singleton": nx.hoffman_singleton_graph(),
        "components": nx.disjoint_union_all([nx.cycle_graph(n) for n in (3, 3, 4, 7)]),
        "tournament": nx.paley_graph(7),
        "multigraph": nx.MultiGraph([(0, 0), (0, 1), (0, 1), (1, 2)]),
        "values": pyiso.Graph(8, nx.cycle_graph(8).edges, True, values, edge_colors="aabbccdd"),
        "hypergraph": objects.fano_plane(),
        "directed hypergraph": pyiso.Hypergraph(4, [([0, 1], [2]), ([2], []), ([2], [])], True),
        "structure": pyiso.Structure(4, {"R": [(0, 1, 1), (1, 2, 3)], "P": [(3,)], "none": []}),
    }


def generated():
    return {
        "cfi": families.graph("cfi2", 400, seed=1),
        "multipede": families.graph("z2", 660, seed=1),
        "shrunken multipede": families.graph("t2", 400, seed=1),
        "multipede over Z3": families.graph("z3", 540, seed=1),
        "latin square": families.graph("latin", 49, seed=1),
    }


def recorded():
    return json.loads(RECORD.read_text()) if RECORD.exists() else {}


if __name__ == "__main__":
    items = written_out() | generated()
    current = {name: pyiso.canonical_form(item).key.hex() for name, item in items.items()}
    RECORD.write_text(json.dumps(recorded() | {str(keys.VERSION): current}, indent=1) + "\n")
