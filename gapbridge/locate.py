"""Where GAP and the GAP package are."""

import os
import shutil
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from gapbridge.errors import BridgeError

PACKAGE = Path(__file__).resolve().parent.parent / "gap_pkg"
LOADER = PACKAGE / "load.g"
"""The file that loads this copy of the package into any GAP that reads it."""


def gap_command(program: str | None = None) -> list[str]:
    """Return the command that starts ``program``, else ``PYISO_GAP``, else the bundled GAP."""
    chosen = program or os.environ.get("PYISO_GAP")
    if not chosen:
        return bundled_command()
    found = shutil.which(os.path.expanduser(chosen))
    if found is None:
        source = "the GAP asked for" if program else "PYISO_GAP"
        raise BridgeError(f"{source} is {chosen!r}, which is not an executable program")
    return [os.path.abspath(found)]


def bundled_command() -> list[str]:
    """Return the command that starts the GAP inside the passagemath-gap distribution."""
    try:
        binary = Path(str(metadata.distribution("passagemath-gap").locate_file("gap/gap")))
        if binary.is_file():
            # Without -A, GAP loads packages whose data is in wheels that may not be installed.
            return [str(binary), "-A", "-l", str(binary.parent)]
    except metadata.PackageNotFoundError:
        pass
    raise BridgeError(
        "GAP was not found: install it with 'pip install passagemath-gap', "
        "or set PYISO_GAP to a GAP that you have"
    )


def with_arguments(command: Sequence[str], arguments: Sequence[str]) -> list[str]:
    """Add arguments to a command. GAP's -A is a toggle, so theirs replaces the command's.

    >>> with_arguments(["gap", "-A"], ["-q", "-A"])
    ['gap', '-q', '-A']
    """
    if "-A" in arguments:
        command = [word for word in command if word != "-A"]
    return [*command, *arguments]
