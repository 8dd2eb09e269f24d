"""Sort graphs, hypergraphs or structures into isomorphism classes.

Prints the first item of each class as it stood in the input. The input is
streamed, and only one key for each class stays in memory. With --json, prints
for every item its index, file, line and class, and whether the class is new.

examples:
  geng 8 | pyiso classify --count
  pyiso classify --jobs 4 graphs.g6 -o distinct.g6
  pyiso classify --json --node-attr element *.graphml
"""

import argparse
from collections.abc import Iterable, Iterator
from functools import partial

from pyiso._api import keys
from pyiso._api.canonical import CanonicalForm
from pyiso.cli import status
from pyiso.cli.collection import Job, PlainBatch, Results, add_collection_arguments, results_of
from pyiso.cli.printing import json_line, object_text, output, text_lines
from pyiso.formats.reading import Chunk, Item
from pyiso.formats.registry import WRITABLE

TAKES_FILES = True


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    parser.add_argument("--count", action="store_true", help="print only the number of classes")
    add_collection_arguments(parser)


def run(args: argparse.Namespace) -> int:
    """Print the classes."""
    report = _count if args.count else _memberships if args.json else _representatives
    job = Job(_key, _keys, None if args.count or args.json else partial(_text, len(args.files) > 1))
    with output(args.output) as write, results_of(job, args) as stream:
        for text in report(stream, args):
            write(text)
    return status.DONE


def _representatives(stream: Iterable[Results], args: argparse.Namespace) -> Iterator[bytes]:
    seen: set[bytes] = set()
    for results in stream:
        texts = []
        for key, text in zip(results.values, results.texts, strict=True):
            if key not in seen:
                seen.add(key)
                texts.append(text)
        yield b"\n".join([*texts, b""])


def _count(stream: Iterable[Results], args: argparse.Namespace) -> Iterator[bytes]:
    seen: set[bytes] = set()
    items = 0
    for results in stream:
        seen.update(results.values)
        items += len(results.values)
    yield json_line({"items": items, "classes": len(seen)}) if args.json else b"%d\n" % len(seen)


def _memberships(stream: Iterable[Results], args: argparse.Namespace) -> Iterator[bytes]:
    numbers: dict[bytes, int] = {}
    index = 0
    for results in stream:
        texts = []
        for key, line in zip(results.values, results.lines, strict=True):
            new, number = key not in numbers, numbers.setdefault(key, len(numbers))
            place = {"index": index, "file": results.name, "line": line}
            texts.append(json_line({**place, "class": number, "new": new}))
            index += 1
        yield b"".join(texts)


def _key(item: Item, form: CanonicalForm, name: str) -> bytes:
    return form.key


def _keys(chunk: Chunk, batch: PlainBatch) -> list[bytes]:
    return keys.write_plain_keys(*batch)


def _text(many_files: bool, item: Item, name: str) -> bytes:
    """Head the text with its file's name where two texts would read as one, as edge lists do."""
    headed = item.text and many_files and item.format not in WRITABLE
    head = text_lines([f"==> {name} <=="] if headed else [])
    return head + (item.text or object_text(item.value, item.format)).removesuffix(b"\n")
