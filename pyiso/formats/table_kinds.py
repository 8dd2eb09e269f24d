"""Decide whether a table is an edge list, an adjacency matrix or an hMETIS file."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from pyiso._runtime.errors import InputError
from pyiso.formats import edgelist, hmetis
from pyiso.formats.headers import ambiguous, has_named_columns, is_number
from pyiso.formats.matrix import Matrix, find_matrix
from pyiso.formats.parsing import Malformed, Options, Part
from pyiso.formats.table import Table, split


def parts(record: bytes, options: Options) -> Iterator[Part]:
    """Yield the one object of a file, or refuse a file that has two readings."""
    table = split(record)
    if options.header is None and _is_hmetis(table, record):
        yield from hmetis.parts(record, "hmetis", options)
    elif (matrix := _matrix(table)) is not None:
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


def _is_hmetis(table: Table, record: bytes) -> bool:
    """Whether the first row of numbers announces exactly what follows it."""
    start = next((i for i, row in enumerate(table.rows[:12]) if is_number(row[0])), 0)
    body = table.below(start)
    if len(body) < 2 or not hmetis.announces(body.rows[0], len(body) - 1):
        return False
    widths = set(map(len, body.rows))
    if len(widths) > 1:
        return True
    if has_named_columns(table) or len(body) < 4 or not hmetis.is_valid(record):
        return False
    raise _either(body, "an hMETIS hypergraph", "hmetis")


def _matrix(table: Table) -> Matrix | None:
    """Return the table's matrix, or None if it is better read as an edge list."""
    if not len(table) or has_named_columns(table):
        return None
    try:
        matrix = find_matrix(table)
    except InputError:
        if _is_all_bits(table):
            raise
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


def _is_all_bits(table: Table) -> bool:
    """Whether the last rows are nothing but 0 and 1, as in a matrix with a row lost or damaged."""
    rows = table.rows[-50:][len(table.rows) > 3 :]
    cells = [cell for row in rows for cell in row[len(row) > 3 :]]
    wide = len(rows) > 1 and max(map(len, rows)) > 2
    return wide and 10 * sum(cell in ("0", "1") for cell in cells) > 9 * len(cells)


def _check_no_counts(table: Table) -> None:
    """Refuse a first row that may be the numbers of vertices and of edges."""
    if len(table) < 4 or table.rows[0][1:] != [str(len(table) - 1)]:
        return
    body = table.below(1)
    sources, targets = body.column(0), body.column(1)
    if isinstance(sources, np.ndarray) and isinstance(targets, np.ndarray):
        largest = max(sources.max(), targets.max())
        if table.rows[0][0] in (str(largest), str(largest + 1)):
            raise ambiguous(table, 0, "the numbers of vertices and edges")
