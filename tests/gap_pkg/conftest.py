import os
import shutil
import sys

import pytest

from pyiso.cli import main


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty home folder with a space in its path, and none of pyiso's variables."""
    folder = tmp_path / "my home"
    folder.mkdir()
    monkeypatch.setenv("HOME", os.fspath(folder))
    monkeypatch.delenv("PYISO_GAP", raising=False)
    monkeypatch.delenv("PYISO_PYTHON", raising=False)
    return folder


@pytest.fixture
def system_gap(home):
    """The command of the system's GAP, such as Debian's."""
    if shutil.which("gap") is None:
        pytest.skip("no GAP on the search path")
    return ["gap", "-A"]


@pytest.fixture(params=["bundled", "system"])
def gap_command(request, home):
    """A command that starts GAP so that LoadPackage finds pyiso, in each of the two ways."""
    if request.param == "bundled":
        return [sys.executable, "-m", "pyiso", "gap"]
    command = request.getfixturevalue("system_gap")
    assert main(["gap-install"]) == 0
    return command
