from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Longs: TypeAlias = NDArray[np.int64]

def scan(
    data: bytes, separator: int, padded: bool
) -> tuple[_Longs, _Longs, _Longs, _Longs, _Longs]:
    """Return the fields of ``formats.numbers.Rows``.

    ``separator`` is the byte between numbers, or -1 for blanks; ``padded`` allows leading zeros.
    """
