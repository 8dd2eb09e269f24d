"""Groups and their elements as text."""

from collections.abc import Iterable, Iterator

from pyiso._runtime.integers import in_full
from pyiso.cli.printing import name_text
from pyiso.groups.permutation import Permutation
from pyiso.groups.public import PermGroup


def group_lines(group: PermGroup) -> Iterator[str]:
    """Yield the order, the orbits that are not fixed points, and the generators as cycles."""
    yield f"order {in_full(group.order())}"
    orbits = group.orbits()
    moved = [orbit for orbit in orbits if len(orbit) > 1]
    fixed = len(orbits) - len(moved)
    yield f"orbits {len(orbits)}" + f" (fixed points not listed: {fixed})" * (fixed > 0)
    yield from (f"  {_names(orbit)}" for orbit in moved)
    yield f"generators {len(group._sparse_generators())}"
    yield from (f"  {cycle_text(generator)}" for generator in group._each_generator())


def cycle_text(element: Permutation) -> str:
    """Return all cycles of a permutation."""
    return "".join(f"({_names(cycle)})" for cycle in element.cycles()) or "()"


def _names(names: Iterable[object]) -> str:
    return " ".join(map(name_text, names))
