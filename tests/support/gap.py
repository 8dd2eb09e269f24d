"""A real GAP as an oracle. Points are 0-based, and permutations are lists of images."""

from dataclasses import dataclass
from pathlib import Path

from gapbridge import Gap

session = Gap(files=[Path(__file__).with_name("oracle.g")])


@dataclass(frozen=True)
class GapGroup:
    degree: int
    generators: list
    order: int

    def relabelled(self, rng):
        """The same group after a shuffle of the points by a ``random.Random``."""
        new = rng.sample(range(self.degree), self.degree)
        old = sorted(range(self.degree), key=new.__getitem__)
        generators = [[new[images[point]] for point in old] for images in self.generators]
        return GapGroup(self.degree, generators, self.order)


def evaluate(code):
    """The value of a GAP expression made of integers, booleans, strings, lists and records."""
    return session.call("EvalString", code)


def group(code):
    """The permutation group that a GAP expression gives, such as ``MathieuGroup(24)``."""
    return GapGroup(**session.call("OracleNamed", code, cached=True))


def transitive_groups(degree):
    """GAP's library of transitive groups of one degree (2 or more), in its order."""
    return [GapGroup(**found) for found in session.call("OracleTransitive", degree, cached=True)]


def primitive_groups(degree):
    """GAP's library of primitive groups of one degree (2 or more), in its order."""
    return [GapGroup(**found) for found in session.call("OraclePrimitive", degree, cached=True)]


def order(generators):
    """GAP's ``Size``."""
    return session.call("OracleOrder", _plain(generators))


def stabilizer(generators, string):
    """The stabiliser of a string of hashable letters, by GAP's ``Stabilizer``."""
    return GapGroup(**session.call("OracleStabilizer", _plain(generators), *_numbered(string)))


def transporter(generators, x, y):
    """An element g with ``y[g[i]] == x[i]``, or None, by GAP's ``RepresentativeAction``."""
    return session.call("OracleTransporter", _plain(generators), *_numbered(x, y))


def _plain(generators):
    return [[int(image) for image in images] for images in generators]


def _numbered(*strings):
    numbers = {}
    return [[numbers.setdefault(letter, len(numbers)) for letter in string] for string in strings]
