import numpy as np
from numpy.typing import NDArray

from pyiso._runtime.arrays import IntArray

def pack(
    edges: IntArray, edge_colors: IntArray | None, directed: bool, labeling: IntArray
) -> bytes: ...
def pack_many(
    prefix: bytes,
    sizes: IntArray,
    edge_starts: NDArray[np.int64],
    edges: IntArray,
    labelings: IntArray,
) -> list[bytes]: ...
def unpack(section: bytes, directed: bool) -> tuple[int, IntArray, IntArray | None]: ...
