"""Generators from lists, GAP's notation, sympy, Sage and libgap. None of those is imported."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from pyiso._runtime.arrays import IntArray
from pyiso._runtime.control import checkpoint
from pyiso._runtime.errors import InputError
from pyiso.groups import notation, perms
from pyiso.groups.building import check_chain_size
from pyiso.groups.domain import Domain
from pyiso.groups.permutation import Permutation, own_domain, read_images


def read_group(
    group: Any, degree: int | None, labels: Iterable[Hashable] | None
) -> tuple[Domain, IntArray]:
    """Check a group in any accepted form; return its domain, and its generators as rows."""
    domain = _given_domain(degree, labels)
    if (cycles := _gap_cycles(group)) is not None:
        return _from_cycles(cycles, domain)
    generators, implied = _generators(group)
    if domain is None:
        domain = _common_domain(generators) if implied is None else implied
    check_chain_size(len(generators) * len(domain))
    rows = []
    for number, generator in enumerate(generators):
        checkpoint()
        rows.append(read_images(generator, domain, domain, f"generator {number}"))
    return domain, perms.stack(rows, len(domain))


def has_no_degree(group: Any) -> bool:
    """Tell whether the group comes from GAP or has no generators, so that any degree may suit."""
    return isinstance(group, str) or _is_libgap(group) or _is_text_list(group)


def _given_domain(degree: int | None, labels: Iterable[Hashable] | None) -> Domain | None:
    if labels is None:
        return None if degree is None else Domain.of_degree(degree)
    domain = Domain.of_labels(labels)
    if degree is not None and degree != len(domain):
        raise InputError(f"the degree is {degree!r}, but the domain has {len(domain)} points")
    return domain


def _is_libgap(group: Any) -> bool:
    return hasattr(group, "IsPermGroup")


def _is_text_list(group: Any) -> bool:
    return isinstance(group, list | tuple) and all(isinstance(text, str) for text in group)


def _gap_cycles(group: Any) -> list[notation.Cycles] | None:
    if _is_libgap(group):
        if not group.IsPermGroup():
            raise InputError("the libgap object is not a permutation group")
        generators = [
            Permutation([int(image) - 1 for image in generator.ListPerm()])
            for generator in group.GeneratorsOfGroup()
        ]
        return [generator._cycles() for generator in generators]
    if _is_text_list(group):
        return [cycles for text in group for cycles in notation.parse_generators(text)]
    return notation.parse_generators(group) if isinstance(group, str) else None


def _from_cycles(
    generators: list[notation.Cycles], domain: Domain | None
) -> tuple[Domain, IntArray]:
    needed = 1 + max((max(cycle) for cycles in generators for cycle in cycles), default=-1)
    if domain is None:
        domain = Domain.of_degree(needed)
    if needed > len(domain):
        raise InputError(f"the group has GAP's point {needed}, but there are {len(domain)} points")
    check_chain_size(len(generators) * len(domain))
    rows = [perms.from_cycles(len(domain), *cycles) for cycles in generators]
    return domain, perms.stack(rows, len(domain))


def _generators(group: Any) -> tuple[list[Any], Domain | None]:
    """Return the generators, and the domain if the group has one of its own."""
    if hasattr(group, "gens") and hasattr(group, "domain"):
        return _sage_generators(group)
    if hasattr(group, "generators") and hasattr(group, "degree"):
        return list(group.generators), Domain.of_degree(group.degree)
    if not isinstance(group, Iterable) or isinstance(group, Mapping | Permutation | bytes):
        raise InputError(
            "a group must be a list of generators, GAP's cycle notation, or a pyiso, sympy, Sage "
            f"or libgap permutation group, not {type(group).__name__}"
        )
    return list(group), None


def _sage_generators(group: Any) -> tuple[list[Any], Domain]:
    """Sage's default points ``1..n`` become ``0..n-1``, like GAP's. Other labels stay."""
    points = list(group.domain())
    images = [[generator(point) for point in points] for generator in group.gens()]
    if points != list(range(1, len(points) + 1)):
        return images, Domain.of_labels(points)
    return [[int(image) - 1 for image in row] for row in images], Domain.of_degree(len(points))


def _common_domain(generators: list[Any]) -> Domain:
    domains = [own_domain(g, f"generator {number}") for number, g in enumerate(generators)]
    if not domains:
        return Domain.of_degree(0)
    if all(domain.renaming(domains[0]) is not None for domain in domains):
        return domains[0]
    if all(isinstance(generator, Mapping) for generator in generators):
        return Domain.of_labels({point for generator in generators for point in generator})
    raise InputError(
        "the generators act on different sets of points; "
        "pass degree= or domain= if the points that one leaves out are fixed"
    )
