"""Comparison of answers: between solvers, and between two results files."""

from collections.abc import Iterator
from decimal import MAX_EMAX, Context, Decimal, InvalidOperation
from itertools import combinations

from pyiso.experiments.results import Results
from pyiso.experiments.rows import Answer

_ARITHMETIC = Context(Emax=MAX_EMAX)
_TRUSTED_DIGITS = 9


def agree(first: Answer | None, second: Answer | None) -> bool:
    """Return whether two answers are equal, up to the digits that a rounded number shows.

    >>> agree("1.235e6", "1234567"), agree("1234568", "1234567"), agree(True, "1")
    (True, False, False)
    """
    if first == second:
        return True
    if not (isinstance(first, str) and isinstance(second, str)):
        return False
    try:
        shown = [len(Decimal(text).as_tuple().digits) for text in (first, second) if "e" in text]
        ratio = _ARITHMETIC.divide(Decimal(first), Decimal(second))
    except (InvalidOperation, ZeroDivisionError):
        return False
    return bool(shown) and abs(float(ratio) - 1) <= 10.0 ** (1 - min(*shown, _TRUSTED_DIGITS))


def disagreements(results: Results) -> Iterator[str]:
    """Describe each instance on which two solvers differ, or one differs from the known answer."""
    for row in results.rows.values():
        runs = [run for solver in row.solvers for run in results.of(row, solver)]
        for seed in range(1, row.seeds + 1):
            given = {r.solver: r.answer for r in runs if r.seed == seed and r.status == "done"}
            if row.expected is not None:
                given["expected"] = row.expected
            if not all(agree(*pair) for pair in combinations(given.values(), 2)):
                listed = ", ".join(f"{name} {brief(answer)}" for name, answer in given.items())
                yield f"{row.name}, seed {seed}: {listed}"


def differences(first: Results, second: Results) -> tuple[int, list[str]]:
    """Return how many runs finished in both files, and those whose answers or steps differ."""
    shared = [
        (run, other)
        for key, run in first.runs.items()
        if (other := second.runs.get(key)) and run.status == other.status == "done"
    ]
    return len(shared), [
        f"{run.row}, seed {run.seed}, {run.solver}: {brief(run.answer)} with steps {run.steps}, "
        f"then {brief(other.answer)} with steps {other.steps}"
        for run, other in shared
        if not agree(run.answer, other.answer) or run.steps != other.steps
    ]


def brief(answer: Answer | None) -> str:
    """Return an answer in a few characters.

    >>> brief(True), brief("9" * 30)
    ('yes', '999999…999999 (30 digits)')
    """
    if isinstance(answer, bool):
        return "yes" if answer else "no"
    text = str(answer)
    if text.isdecimal() and len(text) > 20:
        return f"{text[:6]}…{text[-6:]} ({len(text):,} digits)"
    return text
