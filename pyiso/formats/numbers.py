"""Lines of whole numbers, scanned by a kernel, for the formats that must be read fast."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pyiso._kernels import integer_rows
from pyiso.formats.parsing import Malformed, to_text

Longs: TypeAlias = NDArray[np.int64]

_AS_BLANKS = bytes.maketrans(b',;"\xc2\xa0', b"     ")


@dataclass(frozen=True, slots=True)
class Rows:
    """The lines that are not blank. Each is an optional letter, numbers, and any other text."""

    data: bytes
    values: Longs
    starts: Longs
    """Row ``i`` has the numbers ``values[starts[i]:starts[i + 1]]``."""
    lines: Longs
    tags: Longs
    """The code of the letter in lower case, or 0."""
    rests: Longs
    """Where in ``data`` the other text starts, or -1."""

    def counts(self, rows: NDArray[Any]) -> Longs:
        """Return how many numbers each of the rows starts with."""
        return np.asarray(self.starts[rows + 1] - self.starts[rows])

    def numbers(self, row: int) -> list[int]:
        """Return the numbers that a row starts with."""
        return list(self.values[self.starts[row] : self.starts[row + 1]].tolist())

    def rest(self, row: int) -> str:
        """Return the text after a row's numbers."""
        start = self.rests[row]
        return "" if start < 0 else to_text(self.data[start : self.data.find(b"\n", start)]).strip()

    def require(self, rows: NDArray[Any], valid: NDArray[np.bool_], cause: str) -> None:
        """Fail at the first of the rows that is not valid."""
        if not valid.all():
            raise Malformed(self.lines[rows[valid.argmin()]], cause)


def scan(data: bytes, separator: str | None) -> Rows:
    """Scan a table whose numbers are plain decimals, between blanks or the given separator."""
    return Rows(data, *integer_rows.scan(data, ord(separator) if separator else -1, False))


def scan_loosely(data: bytes) -> Rows:
    """Scan a format of blank-separated numbers, in spite of what a spreadsheet may have added."""
    data = data.translate(_AS_BLANKS)
    return Rows(data, *integer_rows.scan(data, -1, True))


def check_vertices(vertices: Longs, n: int, lines: Longs) -> None:
    """Fail unless all vertices lie in ``1..n``; ``lines`` goes with the first axis."""
    if vertices.size and not 1 <= vertices.min() <= vertices.max() <= n:
        place = tuple(np.argwhere((vertices < 1) | (vertices > n))[0])
        raise Malformed(lines[place[0]], f"vertex {vertices[place]} is outside 1..{n}")
