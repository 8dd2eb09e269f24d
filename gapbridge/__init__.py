"""A GAP child process, and typed calls into the GAP package that ships beside this one.

Points are 0-based on this side. Every call takes an optional ``poll`` function, which is called
several times a second while the call waits; whatever it raises stops GAP and is passed on.
"""

from gapbridge.calls import (
    LibraryEntry,
    SimpleGroup,
    Socle,
    composition_factors,
    library_entry,
    socle,
)
from gapbridge.errors import BridgeError
from gapbridge.session import Gap

__all__ = [
    "BridgeError",
    "Gap",
    "LibraryEntry",
    "SimpleGroup",
    "Socle",
    "composition_factors",
    "library_entry",
    "socle",
]
