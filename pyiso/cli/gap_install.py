"""Register the pyiso package with a GAP that you already have.

The package is copied into your own GAP root, with a note of this Python. After that,
LoadPackage("pyiso") works in every GAP session. Run the command again after upgrading pyiso.
A package that this command did not install is never replaced.

examples:
  pyiso gap-install
  pyiso gap-install --gap /opt/gap/gap
  pyiso gap-install --directory /opt/gap/pkg
"""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

from gapbridge import BridgeError, Gap
from gapbridge.locate import PACKAGE, gap_command
from pyiso._runtime.errors import InputError
from pyiso.cli import status

_RECORD = "installed-by-pyiso"
"""The file that names the Python to use, and marks the folder as ours to replace."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--gap", metavar="PROGRAM", help="the GAP to ask for its root (default: PYISO_GAP or gap)"
    )
    where.add_argument(
        "--directory", type=Path, metavar="PKG", help="the pkg folder of a GAP root to install into"
    )


def run(args: argparse.Namespace) -> int:
    """Install the package, or replace an earlier copy of it."""
    folder = args.directory or _user_root(args.gap or os.environ.get("PYISO_GAP") or "gap") / "pkg"
    target = folder.expanduser().absolute() / "pyiso"
    if target.is_symlink() or (target.exists() and not (target / _RECORD).is_file()):
        raise InputError(
            f"{target} was not installed by this command and is left as it is; "
            "move it away, or choose another --directory"
        )
    _install(target)
    print(f'Installed {target}, which uses {sys.executable}\nIn GAP: LoadPackage("pyiso");')
    return status.DONE


def _user_root(program: str) -> Path:
    try:
        with Gap(gap_command(program)) as gap:
            root = gap.call("PYISO_UserRoot")
    except BridgeError as error:
        raise InputError(
            f"{error}\nName GAP 4.12 or later with --gap, or use the bundled one: pyiso gap"
        ) from None
    if not root:
        raise InputError(f"{program} has no root for this user; name a folder with --directory")
    return Path(root)


def _install(target: Path) -> None:
    """Build the copy beside the target and swap it in, so that a failure keeps the old one."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".pyiso-") as scratch:
        new, old = Path(scratch, "new"), Path(scratch, "old")
        for source in filter(Path.is_file, PACKAGE.rglob("*")):
            copy = new / source.relative_to(PACKAGE)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)  # Without its modes: the source may be read-only.
        (new / _RECORD).write_bytes(os.fsencode(sys.executable) + b"\n")
        try:
            if target.exists():
                target.rename(old)
            new.rename(target)
        finally:
            if old.exists() and not target.exists():
                old.rename(target)
