"""Hands a kernel's C++ vectors to Python."""

from libc.stdint cimport int64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

ctypedef fused entry:
    int
    int64_t


cdef inline object to_array(vector[entry] &values):
    """Move the values into a NumPy array, which leaves the vector empty."""
    import numpy as np

    cdef vector[entry] nothing
    result = np.empty(values.size(), f"i{sizeof(entry)}")
    if values.size():
        memcpy(<void *> <size_t> result.ctypes.data, values.data(), values.size() * sizeof(entry))
    values.swap(nothing)
    return result
