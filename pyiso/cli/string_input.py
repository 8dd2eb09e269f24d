"""A string problem, from a JSON file or from the command's arguments."""

import argparse
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from pyiso._runtime.errors import InputError
from pyiso.formats.source import Location, name_of
from pyiso.formats.string_problem import read_string_problem
from pyiso.groups.public import PermGroup


class Strings(NamedTuple):
    """A group with one string or two."""

    group: PermGroup
    x: Sequence[Hashable]
    y: Sequence[Hashable] | None


def add_group_option(parser: argparse.ArgumentParser) -> None:
    """Add ``--group``, with which the other arguments are strings and not files."""
    parser.add_argument(
        "--group",
        metavar="CYCLES",
        help="generators in GAP's cycle notation, counting from 1; the other arguments are then "
        "strings, of single characters or of letters with commas between them",
    )


def from_arguments(group: str, x: str, y: str | None) -> Strings:
    """Return the problem that ``--group`` and the strings after it state."""
    first = _letters(x)
    return Strings(PermGroup.from_gap(group, len(first)), first, None if y is None else _letters(y))


def from_file(path: Location, encoding: str | None) -> Strings:
    """Return the problem in a file."""
    problem = read_string_problem(path, encoding)
    generators = problem.generators if problem.gap is None else problem.gap
    try:
        return Strings(PermGroup(generators, problem.degree), problem.x, problem.y)
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from None


def _letters(text: str) -> list[str]:
    return [letter.strip() for letter in text.split(",")] if "," in text else list(text)
