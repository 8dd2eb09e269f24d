"""Decide whether a table is an edge list, an adjacency matrix or an hMETIS file."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from pyiso.formats import edgelist, hmetis
from pyiso.formats.headers import ambiguous, has_named_columns, is_number
from pyiso.formats.matrix import Matrix, find_matrix
from pyiso.formats.parsing import Malformed, Options, Part
from pyiso.formats.table import Table, split


def parts(record: bytes, options: Options) -> Iterator[Part]:
    """Yield the one object of a file, or refuse a file that has two readings."""
    widths = hmetis.row_widths(record) if options.header is None else set()
    if len(widths) > 1:
        yield from hmetis.parts(record, "hmetis", options)
        return
    table = split(record)
    is_plain = table.separator is None and b"\t" not in record and not has_named_columns(table)
    if widths and is_plain and len(table) > 3 and hmetis.is_valid(record):
        raise _either(table, "an hMETIS hypergraph", "hmetis")
    if (matrix := _matrix(table)) is not None:
        yield Part(1, "matrix", partial(matrix.graph, options))
    else:
        if options.header is None:
            _check_no_counts(table)
        yield Part(1, "edgelist", partial(edgelist.from_table, table, options))


def _either(table: Table, what: str, format: str) -> Malformed:
    return Malformed(
        table.lines[0],
        f"this could be an edge list or {what}; say which with --format edgelist or "
        f"--format {format} (format=...)",
    )


def _matrix(table: Table) -> Matrix | None:
    """Return the table's matrix, or None if it is better read as an edge list."""
    if not len(table) or has_named_columns(table):
        return None
    try:
        matrix = find_matrix(table)
    except Malformed as error:
        if _resembles_matrix(table):
            raise Malformed(
                error.line, f"{error} (for an edge list, pass --format edgelist)"
            ) from None
        return None
    entries = matrix.entries
    size, bits = len(entries), np.isin(entries, (0, 1)).all()
    symmetric, loopless = np.array_equal(entries, entries.T), not entries.diagonal().any()
    if matrix.labelled or (size > 2 and (bits or (symmetric and loopless))):
        return matrix
    if len(table.rows[-1]) == 1 or (size > 3 and (symmetric or loopless)):
        return matrix
    if size > 3 or (size == 3 and (symmetric or loopless)) or (size == 2 and bits):
        raise _either(table, "an adjacency matrix", "matrix")
    return None


def _resembles_matrix(table: Table) -> bool:
    """Whether the rows are nearly all 0 and 1, or many numbers, as in a damaged matrix."""
    rows = table.rows[-50:][len(table.rows) > 3 :]
    width = sorted(map(len, rows))[len(rows) // 2]
    cells = [cell for row in rows for cell in row[width > 3 : 100]]
    fitting = map(is_number, cells) if width > 4 else (cell in ("0", "1") for cell in cells)
    return len(rows) > 1 and width > 2 and 10 * sum(fitting) > (7 if width > 4 else 9) * len(cells)


def _check_no_counts(table: Table) -> None:
    """Refuse a first row that may be the numbers of vertices and of edges."""
    if len(table) < 4 or table.rows[0][1:] != (str(len(table) - 1),):
        return
    body = table.below(1)
    sources, targets = body.column(0), body.column(1)
    if isinstance(sources, np.ndarray) and isinstance(targets, np.ndarray):
        largest = max(sources.max(), targets.max())
        if table.rows[0][0] in (str(largest), str(largest + 1)):
            raise ambiguous(table, 0, "the numbers of vertices and edges")
