"""Right cosets on integer arrays. The empty set is written None."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from pyiso._runtime.arrays import IntArray
from pyiso._runtime.control import checkpoint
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


def subgroup_of_small_index(
    group: Group, is_member: Callable[[IntArray], bool], limit: int
) -> tuple[Group, list[IntArray]] | None:
    """Return the subgroup that passes a test, and a right transversal, by Schreier's lemma.

    This needs no chain. Return None if there are more than ``limit`` cosets.

    >>> subgroup_of_small_index(Group.symmetric(4), perms.is_even, 2)[0].order
    12
    """
    transversal = [perms.identity(group.degree)]
    inverses, generators = transversal.copy(), {}
    for representative in transversal:
        for product in group.generators.take(representative, axis=1):
            checkpoint()
            member = next(filter(is_member, (back[product] for back in inverses)), None)
            if member is not None:
                generators[member.tobytes()] = member
            elif len(transversal) == limit:
                return None
            else:
                transversal.append(product)
                inverses.append(perms.inverse(product))
    generators.pop(transversal[0].tobytes(), None)
    return Group(group.degree, generators.values(), group.order // len(transversal)), transversal
