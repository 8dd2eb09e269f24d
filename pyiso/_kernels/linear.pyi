import numpy as np
from numpy.typing import NDArray

def eliminate(matrix: NDArray[np.int16], prime: int, rows: int, columns: int) -> int: ...
