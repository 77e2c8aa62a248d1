"""The records that the native engine takes. It reads them by the names of their fields."""

from collections.abc import Callable
from typing import NamedTuple


class Span(NamedTuple):
    """Where a field stands in the reference, in bytes of UTF-8."""

    field: str
    start: int
    end: int


class Function(NamedTuple):
    """A parser as the engine calls it. `call` gives `None` for a text on which it failed."""

    name: str
    call: Callable[[list[str]], list[list[Span] | None]]


class Linking(NamedTuple):
    """What is wanted of links."""

    top: int = 0
    enrich: bool = False


class Launcher(NamedTuple):
    """How to start the command line in a new process."""

    program: str
    arguments: list[str]
