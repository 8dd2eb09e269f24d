"""The questions of the public corpus that have a known answer."""

import csv
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pyiso.experiments.inputs import read_graphs
from pyiso.experiments.rows import Answer
from pyiso.structures.graph import Graph


class Question(NamedTuple):
    """One graph with the order of its group, or two with whether they are isomorphic."""

    name: str
    graphs: list[Graph]
    answer: Answer


def questions(corpus: Path, part: str) -> Iterator[Question]:
    """Yield the questions of ``orders``, ``pairs``, ``brec``, or a folder with its own orders."""
    if part == "pairs":
        for entry in _table(corpus / "pairs.tsv"):
            pair = [_graphs(corpus / entry[side])[0] for side in ("first", "second")]
            yield Question(entry["first"], pair, entry["isomorphic"] == "yes")
    elif part == "brec":
        for path in sorted(corpus.glob("brec/*.g6")):
            for index in range(0, len(_graphs(path)), 2):
                yield Question(f"{path.name}:{index + 1}", _graphs(path)[index : index + 2], False)
    else:
        folder = corpus if part == "orders" else corpus / part
        for entry in _table(folder / "orders.tsv"):
            if entry["aut_order"] != "?":
                line = int(entry.get("line", 1))
                graph = _graphs(folder / entry["file"])[line - 1]
                yield Question(f"{entry['file']}:{line}", [graph], entry["aut_order"])


def _table(path: Path) -> Iterator[dict[str, str]]:
    return csv.DictReader(path.read_text().splitlines(), delimiter="\t")


@cache
def _graphs(path: Path) -> list[Graph]:
    return list(read_graphs(path))
