"""The engine, with its models loaded once."""

import gc
import json
import numbers
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any, overload

from . import _parsrec
from ._functions import ParserFunction, batched
from ._items import Found, Item

File = str | os.PathLike[str]
Document = File | bytes
"""A file by its name, or its content."""

# One more than any reader takes, so that a larger file is refused without being read.
_MOST_BYTES = (200 << 20) + 1


def _listed(values: Any) -> list[Any]:
    return [values] if isinstance(values, str | os.PathLike) else list(values)


def _absolute(file: File | None) -> str | None:
    """A pickled recommender may be opened in another folder."""
    return None if file is None else os.path.abspath(file)


def _content(document: Document) -> tuple[bytes, str]:
    if isinstance(document, bytes):
        return document, "document"
    with open(os.fspath(document), "rb") as file:
        return file.read(_MOST_BYTES), os.fsdecode(document)


def _text(value: object) -> str | None:
    """Tables mark a missing value with None, NaN or pandas' NA."""
    if isinstance(value, str) or value is None:
        return value
    if isinstance(value, numbers.Real) and value != value or type(value).__name__ in ("NAType", "NaTType"):
        return None
    raise TypeError(f"a reference must be a string, not {type(value).__name__}")


def check_column(values: object) -> None:
    if isinstance(values, str | bytes):
        raise TypeError("expected a list of references; parse() takes a single one")
    if hasattr(values, "columns"):
        raise TypeError("expected one column of references, and not a whole table")


def _texts(values: Iterable[object]) -> list[str | None]:
    check_column(values)
    return [_text(value) for value in (values.to_pylist() if hasattr(values, "to_pylist") else values)]


@contextmanager
def _without_collector(count: int) -> Iterator[None]:
    """The collector would walk a long result again and again as it grows, and it holds no cycle."""
    pauses = gc.isenabled() and count > 100
    if pauses:
        gc.disable()
    try:
        yield
    finally:
        if pauses:
            gc.enable()


def _panel(only: Sequence[str], models: Sequence[File], config: File | None) -> dict[str, Any]:
    return {
        "only": _listed(only),
        "models": [_absolute(model) for model in _listed(models)],
        "config": _absolute(config),
    }


class Recommender:
    """Parsers, a finder and a linker. It can be shared between threads, and pickles as its arguments.

    `parsers` adds Python functions to the panel, by name. The other arguments are the command line's `--mode`,
    `--parser`, `--model`, `--config`, `--finder`, `--index`, `--source`, `--source-url`, `--mailto`, `--cache` and
    `--threads`.
    """

    def __init__(
        self,
        mode: str = "field",
        *,
        parsers: Mapping[str, ParserFunction] | None = None,
        only: Sequence[str] = (),
        models: Sequence[File] = (),
        config: File | None = None,
        finder: File | None = None,
        index: File | None = None,
        sources: Sequence[str] = (),
        source_urls: Mapping[str, str] | None = None,
        mailto: str | None = None,
        cache: File | None = None,
        threads: int = 0,
    ) -> None:
        settings = _panel(only, models, config) | {
            "finder": _absolute(finder),
            "index": _absolute(index),
            "sources": _listed(sources),
            "source_urls": [f"{name}={url}" for name, url in (source_urls or {}).items()],
            "mailto": mailto,
            "cache": _absolute(cache),
        }
        self.__setstate__((mode, json.dumps(settings), dict(parsers or {}), threads))

    def __getstate__(self) -> tuple[str, str, dict[str, ParserFunction], int]:
        return self._state

    def __setstate__(self, state: tuple[str, str, dict[str, ParserFunction], int]) -> None:
        self._state = state
        self._mode, settings, parsers, threads = state
        self._engine = _parsrec.Engine(
            settings, [(name, batched(name, call)) for name, call in parsers.items()], threads
        )
        # A wrong mode is reported here, and not at the first use.
        self._render([])

    def _options(self, options: Mapping[str, object]) -> str:
        return json.dumps({"mode": self._mode, **options})

    def _render(self, texts: Sequence[str | None], links: bool = False, **options: object) -> bytes:
        return self._engine.render([text or "" for text in texts], self._options(options), links)

    def _items(self, values: Iterable[object], links: bool = False, **options: object) -> list[Item | None]:
        texts = _texts(values)
        with _without_collector(len(texts)):
            items = chain.from_iterable(
                self._engine.parse([text or "" for text in texts], self._options(options), links)
            )
            return [None if text is None else item for text, item in zip(texts, items, strict=True)]

    @overload
    def parse(self, text: str) -> Item: ...
    @overload
    def parse(self, text: None) -> None: ...
    def parse(self, text: str | None) -> Item | None:
        """Parses one reference."""
        return self._items([text])[0]

    def parse_batch(self, texts: Iterable[str | None], *, is_list: bool = False) -> list[Item | None]:
        """One result for each text, in order. If they are one list, a dash repeats the authors above."""
        return self._items(texts, list=is_list)

    def format(self, texts: Iterable[str], format: str = "bibtex", *, style: str | None = None) -> str:
        """The references as one list, in an output format or a citation style."""
        return self._render(_texts(texts), list=True, format=format, style=style).decode()

    def link(self, texts: Iterable[str | None], *, top: int = 0, enrich: bool = False) -> list[Item | None]:
        """Parses references, and adds `custom.link` from the index and the sources."""
        return self._items(texts, links=True, top=top, enrich=enrich)

    def parse_file(self, file: Document, *, link: bool = False, column: str | None = None) -> list[Item]:
        """Parses, and perhaps links, a list of references or a document. `column` picks one of a table."""
        return list(
            chain.from_iterable(self._engine.parse_file(*_content(file), self._options({"column": column}), link))
        )

    def find(self, document: Document) -> list[Found]:
        """The references in a document, each with its page."""
        found: list[Found] = json.loads(self._engine.find(*_content(document)))
        return found


def fit_meta(
    labels: File | Sequence[File],
    output: File,
    *,
    parsers: Mapping[str, ParserFunction] | None = None,
    only: Sequence[str] = (),
    models: Sequence[File] = (),
    config: File | None = None,
    records: File | None = None,
    cost: float | None = None,
) -> str:
    """Learns from labelled references which parser to trust, as `parsrec fit-meta` does.

    Writes a model to `output`, and returns the table of what it gains. Give a `Recommender` that model and the same
    `parsers`.
    """
    functions = [(name, batched(name, call)) for name, call in (parsers or {}).items()]
    return _parsrec.fit_meta(
        json.dumps(_panel(only, models, config)), functions, _listed(labels), records, output, cost
    )
