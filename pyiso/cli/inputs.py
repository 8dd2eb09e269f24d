"""The options that say how to read files, and the reading."""

import argparse
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from pyiso._runtime.errors import InputError
from pyiso.formats.reading import Chunk, read_chunks
from pyiso.formats.registry import FORMAT_NAMES
from pyiso.formats.source import name_of
from pyiso.structures.adapters import Native


def add_input_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that settle what a file cannot."""
    group = parser.add_argument_group("input")
    group.add_argument(
        "--format", metavar="NAME", help=f"one of {', '.join(FORMAT_NAMES)} (default: detected)"
    )
    group.add_argument(
        "--directed",
        action=argparse.BooleanOptionalAction,
        help="whether pairs are arcs, where the file does not say",
    )
    group.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether a table's first row names its columns",
    )
    group.add_argument("--encoding", metavar="NAME", help="the text encoding (default: detected)")
    for option, owner in ("--node-attr", "a vertex"), ("--edge-attr", "an edge"):
        group.add_argument(
            option,
            action="append",
            metavar="NAME",
            help=f"{owner} attribute that isomorphisms must keep; repeat for several",
        )


def attribute_keywords(args: argparse.Namespace) -> dict[str, Any]:
    """Return ``node_attr`` and ``edge_attr``."""
    return {"node_attr": args.node_attr, "edge_attr": args.edge_attr}


def chunks_of(path: str, args: argparse.Namespace, size: int = 1000) -> Iterator[Chunk]:
    """Split a file into chunks of at most ``size`` records, as the options say."""
    names = "format", "directed", "header", "encoding"
    return read_chunks(path, size=size, **{name: getattr(args, name) for name in names})


def objects_in(chunks: Iterable[Chunk], path: str) -> Iterator[tuple[Native, int]]:
    """Yield each object of a file, which must hold at least one, with its line."""
    empty = True
    for chunk in chunks:
        for item in chunk.items():
            if isinstance(item.value, Exception):
                raise item.value
            empty = False
            yield item.value, item.line
    if empty:
        raise InputError(f"{name_of(path)}: the file holds no graph")


def at_most(count: int, chunks: Iterable[Chunk], path: str) -> list[Native]:
    """Return the objects of a file that must not hold more than ``count``."""
    found = list(islice(objects_in(chunks, path), count + 1))
    if len(found) > count:
        raise InputError(
            f"{name_of(path)}, line {found[count][1]}: one object too many starts here; "
            "'pyiso classify' compares whole collections"
        )
    return [value for value, _ in found]


def read_pair(first: str, second: str | None, args: argparse.Namespace) -> list[Native]:
    """Return the objects of two files, or the two objects of one file."""
    if second is not None and not first == second == "-":
        return [at_most(1, chunks_of(path, args), path)[0] for path in (first, second)]
    found = at_most(2, chunks_of(first, args), first)
    if len(found) < 2:
        raise InputError(f"{name_of(first)} holds one object; give a second file to compare with")
    return found
