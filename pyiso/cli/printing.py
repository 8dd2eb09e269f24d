"""Where results go, and how vertex names are written."""

import json
import re
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from typing import Any

from pyiso._runtime.errors import InputError
from pyiso.formats.parsing import paced
from pyiso.formats.writing import atomic_output, dumps

_BARE = re.compile(r"[^\W\d][\w.+/-]*")


@contextmanager
def output(path: str | None) -> Iterator[Callable[[bytes], object]]:
    """Give a function that writes to standard output, or to a file that appears when done."""
    if path is None or path == "-":
        yield _write_now
    else:
        with atomic_output(path) as stream:
            yield stream.write


def _write_now(data: bytes) -> None:
    """Write and flush, with any progress line out of the way."""
    tqdm = sys.modules.get("tqdm") if sys.stdout.isatty() else None
    with tqdm.tqdm.external_write_mode() if tqdm else nullcontext():
        rest = memoryview(data)
        while rest:  # An unbuffered stream may take only a part.
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()


def text_lines(lines: Iterable[str]) -> bytes:
    """Return the lines as UTF-8."""
    return "\n".join([*paced(lines), ""]).encode("utf-8", "backslashreplace")


def json_line(data: Mapping[str, Any]) -> bytes:
    """Return one object on one line."""
    return json.dumps(data, default=str).encode() + b"\n"


def verdict(isomorphic: bool) -> str:
    """Return the first line of an answer."""
    return "isomorphic" if isomorphic else "not isomorphic"


def object_text(item: object, format: str) -> bytes:
    """Write an object in the given format if that is possible, and else as JSON."""
    try:
        return dumps(item, format)
    except InputError:
        return dumps(item, "json")


def name_text(name: object) -> str:
    """Write a name as it is, or as JSON if it could be misread or could steer a terminal.

    >>> print(*map(name_text, [7, "7", "café", "New York", "\\x1b[2J"]))
    7 "7" café "New York" "\\u001b[2J"
    """
    if type(name) is int or (isinstance(name, str) and _BARE.fullmatch(name)):
        return str(name)
    text = json.dumps(name, ensure_ascii=False, default=str)
    return text if text.isprintable() else json.dumps(name, default=str)


def json_key_maker(names: Iterable[Hashable]) -> Callable[[Any], str]:
    """Return a function that turns each of these names into a distinct key of a JSON object.

    A string stays as it is and any other name becomes its JSON text. If two names would then
    collide, as 1 and "1" do, the strings become their JSON text too.
    """

    def quoted(name: Any) -> str:
        return json.dumps(name, ensure_ascii=False, default=str)

    def plain(name: Any) -> str:
        return str(name) if type(name) in (int, str) else quoted(name)

    if isinstance(names, range):
        return str
    texts = list(map(plain, names))
    return plain if len(set(texts)) == len(texts) else quoted


def json_mapping(mapping: Mapping[Any, Any]) -> dict[str, Any]:
    """Return a mapping of vertices as a JSON object."""
    return dict(zip(map(json_key_maker(mapping), mapping), mapping.values(), strict=True))
