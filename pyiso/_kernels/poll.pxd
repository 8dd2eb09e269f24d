"""Lets a loop that holds no GIL be stopped by a timeout or by Ctrl-C."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t


cdef extern from "Python.h":
    object PyImport_ImportModule(const char *name)


cdef inline int poll() except -1 with gil:
    PyErr_CheckSignals()
    PyImport_ImportModule("pyiso._runtime.control").checkpoint()
    return 0


cdef inline int spend(int64_t *meter, int64_t work) except -1 nogil:
    """Add work, counted in array accesses, to a meter; poll every few milliseconds of it."""
    meter[0] += work
    if meter[0] > 2_000_000:
        meter[0] = 0
        poll()
    return 0
