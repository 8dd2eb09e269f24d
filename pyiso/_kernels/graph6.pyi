from collections.abc import Sequence

from pyiso._runtime.arrays import IntArray

def decode(
    records: Sequence[bytes], max_vertices: int, plain: bool
) -> tuple[IntArray, IntArray, IntArray] | None:
    """Return ``(sizes, edge_starts, edges)``, or None if a record is invalid or too large.

    With ``plain``, a digraph, a loop or a parallel edge also gives None.
    """

def encode_matrices(
    sizes: IntArray,
    edge_starts: IntArray,
    edges: IntArray,
    labelings: IntArray | None,
    directed: bool,
) -> list[bytes]:
    """Return each graph in graph6 or digraph6; ``ValueError`` names what the format cannot hold."""

def encode_sparse(n: int, edges: IntArray) -> bytes:
    """Return sparse6 for edges ``(u, v)`` with ``u <= v``, sorted by ``v``."""
