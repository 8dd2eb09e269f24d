"""Gaussian elimination over GF(p)."""

from libc.stdint cimport int16_t, int64_t
from libcpp.algorithm cimport swap_ranges
from libcpp.vector cimport vector

from pyiso._kernels.poll cimport spend


cdef void add_row(int16_t *row, const int16_t *other, int width, int16_t prime) noexcept nogil:
    cdef int16_t total
    cdef int k
    for k in range(width):
        total = row[k] + other[k] - prime
        row[k] = total + (prime & (total >> 15))


cdef int clear_column(
    int16_t[:, ::1] matrix, int pivot, int column, int prime, int64_t *meter
) except -1 nogil:
    """Add to each row below the pivot's the multiple of that row which makes its entry zero."""
    cdef int width = matrix.shape[1] - column, inverse = 1, entry, factor, row, k
    cdef vector[vector[int16_t]] multiples
    multiples.resize(prime)
    while inverse < prime and inverse * matrix[pivot, column] % prime != 1:
        inverse += 1
    for row in range(pivot + 1, matrix.shape[0]):
        entry = matrix[row, column]
        if not 0 < entry < prime:
            continue
        if multiples[entry].empty():
            factor = (prime - entry) * inverse % prime
            multiples[entry].resize(width)
            for k in range(width):
                multiples[entry][k] = factor * matrix[pivot, column + k] % prime
        add_row(&matrix[row, column], multiples[entry].data(), width, prime)
        spend(meter, width // 4 + 1)
    return 0


def eliminate(int16_t[:, ::1] matrix, int prime, int rows, int columns):
    """Bring the first rows and columns to echelon form in place, and return their rank.

    Later rows give no pivot but are reduced too, and later columns are carried along.
    """
    cdef int rank = 0, column, row
    cdef int64_t meter = 0
    if not (0 <= rows <= matrix.shape[0] and 0 <= columns <= matrix.shape[1]):
        raise ValueError("the matrix is smaller than the part to eliminate")
    if not 2 <= prime < 1 << 14:
        raise ValueError("the prime is out of range")
    with nogil:
        for column in range(columns):
            row = rank
            while row < rows and matrix[row, column] == 0:
                row += 1
            spend(&meter, rows)
            if row == rows:
                continue
            if row != rank:
                swap_ranges(&matrix[row, 0], &matrix[row, 0] + matrix.shape[1], &matrix[rank, 0])
            clear_column(matrix, rank, column, prime, &meter)
            rank += 1
    return rank
