"""graph6, sparse6 and digraph6: nauty's formats, with one graph on each line."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from pyiso._kernels import graph6 as kernel
from pyiso._runtime.arrays import IntArray, ints
from pyiso._runtime.errors import InputError
from pyiso._runtime.limits import limits
from pyiso.formats.parsing import Options, Part, shown
from pyiso.structures.adapters import Native
from pyiso.structures.graph import Graph
from pyiso.structures.palette import all_zero

_MARKED = {b":": "sparse6", b"&": "digraph6", b"+": "digraph6"}
_ALPHABET = bytes(range(63, 127))
_HEADER = re.compile(rb">>(?:graph6|sparse6|digraph6)<<", re.IGNORECASE)
_NOT_GRAPHS = (b"#", b"%", b"//", b">A ", b">Z ")
_PADDING = b" \t\f\v\xc2\xa0\"'"


def records(block: bytes, first_line: int) -> tuple[list[bytes], Sequence[int]]:
    """Return the graphs among whole lines, without headers and comments, and their line numbers."""
    lines = block.split(b"\n")[:-1]
    if not block.translate(None, _ALPHABET + b":&\n") and b"" not in lines:
        return lines, range(first_line, first_line + len(lines))
    trimmed = [_HEADER.sub(b"", line).rstrip(_PADDING + b",;").lstrip(_PADDING) for line in lines]
    kept = [i for i, line in enumerate(trimmed) if line and not line.startswith(_NOT_GRAPHS)]
    return [trimmed[i] for i in kept], [first_line + i for i in kept]


def format_of(record: bytes) -> str:
    """Return the member of the family that a record is in."""
    return _MARKED.get(record[:1], "graph6")


def in_alphabet(record: bytes) -> bool:
    """Whether a record has only the characters of the family."""
    return not _unmarked(record).translate(None, _ALPHABET)


def is_well_formed(record: bytes) -> bool:
    """Whether a record has the right characters, and the right length for its size."""
    n, body = _split(record)
    return in_alphabet(record) and n is not None and _length(record, n) in (None, len(body))


def parts(record: bytes, format: str, options: Options) -> Iterator[Part]:
    """Yield the one graph of a line. A file may mix the three formats."""
    yield Part(1, format_of(record), partial(_graph, record))


def plain_graphs(lines: Sequence[bytes]) -> tuple[IntArray, IntArray, IntArray] | None:
    """Decode simple undirected graphs in one call; give None if any line is something else."""
    return kernel.decode(lines, limits.vertices, True)


def dump(graph: Native, format: str) -> bytes:
    """Return the line of a graph.

    >>> dump(Graph(2, [(0, 1)]), "sparse6")
    b':An\\n'
    """
    if not isinstance(graph, Graph):
        raise InputError(f"{format} cannot hold a {type(graph).__name__}")
    if graph.directed != (format == "digraph6"):
        kind, fix = ("a directed", "digraph6") if graph.directed else ("an undirected", "sparse6")
        raise InputError(f"{format} cannot hold {kind} graph; use {fix}")
    if not all_zero(graph.colors) or not all_zero(graph.edge_colors):
        raise InputError(f"{format} cannot hold colours; use dimacs or json")
    if format == "sparse6":
        ends = np.sort(graph.edges, axis=1)
        return kernel.encode_sparse(graph.n, ends[np.lexsort(ends.T)]) + b"\n"
    limits.check("bytes", graph.n**2 // (6 if graph.directed else 12), f"the size in {format}")
    batch = ints([graph.n]), ints([0, graph.m]), graph.edges
    try:
        return kernel.encode_matrices(*batch, None, graph.directed)[0] + b"\n"
    except ValueError as error:
        fix = "dimacs" if graph.directed else "sparse6"
        raise InputError(f"{format} cannot hold {error}; use {fix}") from None


def encode_graph6_batch(
    sizes: IntArray, edge_starts: IntArray, edges: IntArray, labelings: IntArray | None = None
) -> list[bytes]:
    """Return the graph6 of each graph of a batch, relabelled if asked, without line ends."""
    return kernel.encode_matrices(sizes, edge_starts, edges, labelings, False)


def _graph(record: bytes) -> Graph:
    decoded = kernel.decode([record], limits.vertices, False)
    if decoded is None:
        raise InputError(_fault(record))
    sizes, _, edges = decoded
    return Graph(int(sizes[0]), edges, format_of(record) == "digraph6")


def _fault(record: bytes) -> str:
    """Say why the kernel refused a record."""
    format = format_of(record)
    if record.startswith(b";"):
        return "incremental sparse6 is not supported; convert it with nauty's copyg -s"
    if stray := _unmarked(record).translate(None, _ALPHABET):
        column = record.index(stray[:1], len(record) - len(_unmarked(record))) + 1
        return f"the character {shown(stray[:1])} in column {column} cannot occur in {format}"
    n, body = _split(record)
    if n is None:
        return f"the {format} line ends before its number of vertices does"
    limits.check("vertices", n, "the number of vertices")
    length = _length(record, n)
    if length not in (None, len(body)):
        return f"{format} on {n:,} vertices has {length:,} characters of edges, not {len(body):,}"
    return f"the {format} line has edges past its last vertex"


def _unmarked(record: bytes) -> bytes:
    return record[1:] if record[:1] in _MARKED else record


def _split(record: bytes) -> tuple[int | None, bytes]:
    """Return the number of vertices, or None if it is cut short, and the rest."""
    text = _unmarked(record)
    first, end = (2, 8) if text.startswith(b"~~") else (1, 4) if text.startswith(b"~") else (0, 1)
    n = sum((byte - 63) << 6 * place for place, byte in enumerate(reversed(text[first:end])))
    return (n if len(text) >= end else None), text[end:]


def _length(record: bytes, n: int) -> int | None:
    bits = {"graph6": n * (n - 1) // 2, "digraph6": n * n}.get(format_of(record))
    return None if bits is None else (bits + 5) // 6
