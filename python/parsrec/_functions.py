"""A Python function as a parser in the panel."""

import re
import warnings
from collections.abc import Callable, Mapping

from ._engine_types import Function, Span
from ._parsrec import FIELDS

ParserFunction = Callable[[str], Mapping[str, str | tuple[int, int] | None] | None]
"""Takes a reference. Gives, by CSL name, each field's text or its start and end in characters; or
`None` to abstain."""


def for_engine(parsers: Mapping[str, ParserFunction]) -> list[Function]:
    return [_batched(name, function) for name, function in parsers.items()]


def _batched(name: str, function: ParserFunction) -> Function:
    """An exception costs only that answer. The first gives a warning."""
    has_warned = False

    def answer(text: str) -> list[Span] | None:
        nonlocal has_warned
        try:
            return _spans(function, text)
        except Exception as error:
            if not has_warned:
                has_warned = True
                message = f"the parser {name} failed on {text[:80]!r}: {error!r}"
                warnings.warn(message, RuntimeWarning, stacklevel=1)
            return None

    return Function(name, lambda texts: [answer(text) for text in texts])


def _spans(function: ParserFunction, text: str) -> list[Span]:
    answer = function(text) or {}
    values = {field: value for field, value in answer.items() if value}

    def length(field: str) -> int:
        value = values[field]
        return len(value) if isinstance(value, str) else len(text)

    spans = []
    taken: list[tuple[int, int]] = []
    # A short value may also stand inside a long one, so offsets and long values are placed first.
    for field in sorted(values, key=length, reverse=True):
        if field not in FIELDS:
            raise ValueError(f"there is no field named {field!r}; choose from {', '.join(FIELDS)}")
        value = values[field]
        place = _locate(value, text, taken) if isinstance(value, str) else value
        if place is None or not 0 <= place[0] <= place[1] <= len(text):
            raise ValueError(f"its {field} is not a part of the reference")
        start, end = place
        taken.append((start, end))
        spans.append(Span(field, _byte_offset(text, start), _byte_offset(text, end)))
    return spans


def _locate(value: str, text: str, taken: list[tuple[int, int]]) -> tuple[int, int] | None:
    """Where the value stands: outside other fields and as whole words, if that is possible."""

    def faults(place: tuple[int, int]) -> tuple[bool, bool]:
        start, end = place
        overlaps = any(start < other_end and end > other_start for other_start, other_end in taken)
        cuts_a_word = _is_inside_word(text, start) or _is_inside_word(text, end)
        return overlaps, cuts_a_word

    places = (match.span() for match in re.finditer(re.escape(value), text))
    return min(places, key=faults, default=None)


def _is_inside_word(text: str, offset: int) -> bool:
    return 0 < offset < len(text) and text[offset - 1 : offset + 1].isalnum()


def _byte_offset(text: str, characters: int) -> int:
    return len(text[:characters].encode())
