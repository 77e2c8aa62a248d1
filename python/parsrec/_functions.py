"""A Python function as a parser in the panel."""

import re
import warnings
from collections.abc import Callable, Mapping

from ._parsrec import FIELDS

ParserFunction = Callable[[str], Mapping[str, str | tuple[int, int] | None] | None]
"""Takes a reference. Gives, by CSL name, each field's text or its start and end in characters; or `None` to abstain."""

Spans = list[tuple[str, int, int]]


def _place(value: str, text: str, taken: list[tuple[int, int]]) -> tuple[int, int]:
    """Where the value stands: in no other field, and as whole words, if that can be."""

    def faults(place: tuple[int, int]) -> tuple[bool, bool]:
        start, end = place
        is_cut = any(at > 0 and text[at - 1 : at + 1].isalnum() and at < len(text) for at in place)
        return any(start < until and end > since for since, until in taken), is_cut

    return min((match.span() for match in re.finditer(re.escape(value), text)), key=faults, default=(-1, -1))


def _spans(function: ParserFunction, text: str) -> Spans:
    given = [(field, value) for field, value in (function(text) or {}).items() if value]
    spans: Spans = []
    taken: list[tuple[int, int]] = []
    # A short value may also stand inside a long one, so the long ones choose first.
    for field, value in sorted(given, key=lambda pair: -len(pair[1] if isinstance(pair[1], str) else text)):
        if field not in FIELDS:
            raise ValueError(f"there is no field named {field!r}; choose from {', '.join(FIELDS)}")
        start, end = _place(value, text, taken) if isinstance(value, str) else value
        if not 0 <= start <= end <= len(text):
            raise ValueError(f"its {field} is not a part of the reference")
        taken.append((start, end))
        spans.append((field, len(text[:start].encode()), len(text[:end].encode())))
    return spans


def batched(name: str, function: ParserFunction) -> Callable[[list[str]], list[Spans | None]]:
    """The function as the engine calls it. An exception costs only that answer, and gives one warning."""
    has_warned = False

    def answer(text: str) -> Spans | None:
        nonlocal has_warned
        try:
            return _spans(function, text)
        except Exception as error:
            if not has_warned:
                has_warned = True
                warnings.warn(f"the parser {name} failed on {text[:80]!r}: {error!r}", RuntimeWarning, stacklevel=1)
            return None

    return lambda texts: [answer(text) for text in texts]
