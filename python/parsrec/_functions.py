"""A Python function as a parser in the panel."""

import warnings
from collections.abc import Callable, Mapping

from ._parsrec import FIELDS

ParserFunction = Callable[[str], Mapping[str, str | tuple[int, int] | None] | None]
"""Takes a reference. Gives, by CSL name, each field's text or its start and end in characters; or `None` to abstain."""

Spans = list[tuple[str, int, int]]


def _spans(function: ParserFunction, text: str) -> Spans:
    spans = []
    for field, value in (function(text) or {}).items():
        if field not in FIELDS:
            raise ValueError(f"there is no field named {field!r}; choose from {', '.join(FIELDS)}")
        if not value:
            continue
        start, end = (text.find(value), text.find(value) + len(value)) if isinstance(value, str) else value
        if not 0 <= start <= end <= len(text):
            raise ValueError(f"its {field} is not a part of the reference")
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
