"""The ``pyiso`` command. Each subcommand is a module that is imported only when it is run."""

from pyiso.cli.frame import main

__all__ = ["main"]
