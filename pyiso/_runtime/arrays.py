"""The array type that kernels take and return."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

IntArray: TypeAlias = NDArray[np.int32]


def ints(values: ArrayLike) -> IntArray:
    """Return trusted integers as a contiguous int32 array, copying only if needed."""
    return np.ascontiguousarray(values, dtype=np.int32)
