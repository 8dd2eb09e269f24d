"""Print the canonical form of each graph, hypergraph or structure.

Isomorphic items give the same text. It is in the input's format if pyiso writes
that format and it can hold the item, and else in JSON. With --key, prints each
canonical key in hexadecimal. With --json, prints the key and the labeling from
the file's vertex names to the canonical positions, counted from 0.

examples:
  pyiso canon graph.dimacs
  geng 7 | pyiso canon | sort
  pyiso canon --key --node-attr element molecule.graphml
"""

import argparse

from pyiso._api import keys
from pyiso._api.canonical import CanonicalForm
from pyiso.cli import status
from pyiso.cli.collection import Job, PlainBatch, add_collection_arguments, results_of
from pyiso.cli.printing import json_line, json_mapping, object_text, output
from pyiso.formats import graph6
from pyiso.formats.reading import Chunk, Item

TAKES_FILES = True


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    parser.add_argument("--key", action="store_true", help="print keys instead of objects")
    add_collection_arguments(parser)


def run(args: argparse.Namespace) -> int:
    """Print the forms."""
    job = Job(_json) if args.json else Job(_key, _keys) if args.key else Job(_object, _objects)
    with output(args.output) as write, results_of(job, args) as stream:
        for results in stream:
            write(b"".join(results.values))
    return status.DONE


def _json(item: Item, form: CanonicalForm, name: str) -> bytes:
    labeling = json_mapping(form.labeling)
    return json_line({"file": name, "line": item.line, "key": form.key.hex(), "labeling": labeling})


def _key(item: Item, form: CanonicalForm, name: str) -> bytes:
    return f"{form.key.hex()}\n".encode()


def _keys(chunk: Chunk, batch: PlainBatch) -> list[bytes]:
    return [f"{key.hex()}\n".encode() for key in keys.write_plain_keys(*batch)]


def _object(item: Item, form: CanonicalForm, name: str) -> bytes:
    return object_text(form.decode(), item.format)


def _objects(chunk: Chunk, batch: PlainBatch) -> list[bytes]:
    formats = list(map(graph6.format_of, chunk.records))
    if set(formats) == {"graph6"}:
        return [text + b"\n" for text in graph6.encode_graph6_batch(*batch)]
    found = map(keys.read_key, keys.write_plain_keys(*batch))
    return list(map(object_text, found, formats))
