"""Options that several commands share."""

import argparse
import math
import sys


def positive_integer(text: str) -> int:
    """Parse an option that counts something."""
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number, 1 or more, not {text!r}")
    return int(text)


def seconds(text: str) -> float:
    """Parse an option that gives a time."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not value >= 0:
        raise argparse.ArgumentTypeError(f"must be a number of seconds, 0 or more, not {text!r}")
    return value


def add_executor_options(parser: argparse.ArgumentParser) -> None:
    """Add ``--jobs`` and ``--scheduler``, the two arguments of ``open_executor``."""
    choice = parser.add_argument_group("parallel work").add_mutually_exclusive_group()
    choice.add_argument(
        "-j", "--jobs", type=positive_integer, default=1, metavar="N", help="use N local processes"
    )
    choice.add_argument(
        "--scheduler", metavar="ADDRESS", help="use the workers of this Dask scheduler"
    )


def on_terminal() -> bool:
    """Return whether progress can be shown."""
    return sys.stderr.isatty()
