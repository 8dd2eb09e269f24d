"""Right cosets on integer arrays. The empty set is written None."""

from collections.abc import Iterable
from dataclasses import dataclass

from pyiso._runtime.arrays import IntArray
from pyiso.groups import perms
from pyiso.groups.group import Group


@dataclass(frozen=True, slots=True, eq=False)
class RightCoset:
    """All permutations that apply an element of the group and then the representative."""

    group: Group
    representative: IntArray

    @staticmethod
    def of(group: Group) -> "RightCoset":
        """Return the group as a coset."""
        return RightCoset(group, perms.identity(group.degree))

    def __contains__(self, perm: IntArray) -> bool:
        return perms.multiply(perm, perms.inverse(self.representative)) in self.group

    def times(self, perm: IntArray) -> "RightCoset":
        """Return the coset with every element followed by ``perm``."""
        return RightCoset(self.group, perms.multiply(self.representative, perm))


def union(cosets: Iterable[RightCoset | None]) -> RightCoset | None:
    """Return the smallest coset that holds all of these: their union, if that is a coset."""
    parts = [coset for coset in cosets if coset is not None]
    if not parts:
        return None
    first, *others = parts
    back = perms.inverse(first.representative)
    elements = [perms.multiply(other.representative, back) for other in others]
    for other in others:
        if other.group is not first.group:
            elements.extend(other.group.generators)
    return RightCoset(first.group.closure(elements), first.representative)
