"""The engine, with its models loaded once."""

import gc
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import overload

from . import _parsrec
from ._arguments import (
    Document,
    File,
    absolute,
    as_list,
    as_texts,
    content_and_name,
    panel_settings,
)
from ._engine_types import Linking
from ._functions import ParserFunction, for_engine
from ._items import Found, Item
from ._launcher import LAUNCHER

# The mode, the other settings as JSON, the functions and the number of threads. Stored pickles
# hold this tuple, so its order is fixed.
_State = tuple[str, str, dict[str, ParserFunction], int]

# Fewer results than this are made before the garbage collector runs.
_MIN_RESULTS_TO_PAUSE_COLLECTOR = 100


@contextmanager
def _without_collector(result_count: int) -> Iterator[None]:
    """Results hold no cycle, but the collector would walk them again and again as they grow."""
    pauses = gc.isenabled() and result_count > _MIN_RESULTS_TO_PAUSE_COLLECTOR
    if pauses:
        gc.disable()
    try:
        yield
    finally:
        if pauses:
            gc.enable()


def _blank_for_missing(texts: Sequence[str | None]) -> list[str]:
    return [text or "" for text in texts]


class Recommender:
    """Parsers, a finder and a linker. It can be shared by threads, and pickles as its arguments.

    `parsers` adds Python functions to the panel, by name. The other arguments are the command
    line's `--mode`, `--select`, `--parser`, `--model`, `--config`, `--finder`, `--index`,
    `--source`, `--source-url`, `--mailto`, `--cache` and `--threads`.
    """

    def __init__(
        self,
        mode: str = "field",
        *,
        select: str = "after",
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
        settings = panel_settings(only, models, config) | {
            "select": select,
            "finder": absolute(finder),
            "index": absolute(index),
            "sources": as_list(sources),
            "source_urls": [f"{name}={url}" for name, url in (source_urls or {}).items()],
            "mailto": mailto,
            "cache": absolute(cache),
        }
        self.__setstate__((mode, json.dumps(settings), dict(parsers or {}), threads))

    def __getstate__(self) -> _State:
        return self._state

    def __setstate__(self, state: _State) -> None:
        self._state = state
        mode, settings, parsers, threads = state
        self._engine = _parsrec.Engine(mode, settings, for_engine(parsers), threads, LAUNCHER)

    @overload
    def parse(self, text: str) -> Item: ...
    @overload
    def parse(self, text: None) -> None: ...
    def parse(self, text: str | None) -> Item | None:
        """Parses one reference."""
        return self._items([text])[0]

    def parse_batch(
        self, texts: Iterable[str | None], *, is_list: bool = False
    ) -> list[Item | None]:
        """One result for each text, in order.

        A list is read together, and a dash in it repeats the authors above.
        """
        return self._items(texts, is_list=is_list)

    def format(
        self, texts: Iterable[str], format: str = "bibtex", *, style: str | None = None
    ) -> str:
        """The references as one list, in an output format or a citation style."""
        strings = _blank_for_missing(as_texts(texts))
        rendered = self._engine.render(
            strings, is_list=True, linking=None, format=format, style=style
        )
        return rendered.decode()

    def link(
        self, texts: Iterable[str | None], *, top: int = 0, enrich: bool = False
    ) -> list[Item | None]:
        """Parses references, and adds `custom.link` from the index and the sources."""
        return self._items(texts, linking=Linking(top, enrich))

    def parse_file(
        self, file: Document, *, link: bool = False, column: str | None = None
    ) -> list[Item]:
        """Parses, and perhaps links, a list or a document. `column` picks one of a table."""
        content, name = content_and_name(file)
        linking = Linking() if link else None
        batches = self._engine.parse_file(content, name, column=column, linking=linking)
        return list(chain.from_iterable(batches))

    def find(self, document: Document) -> list[Found]:
        """The references in a document, each with its page."""
        content, name = content_and_name(document)
        return [json.loads(found) for found in self._engine.find(content, name)]

    def _items(
        self, values: Iterable[object], *, is_list: bool = False, linking: Linking | None = None
    ) -> list[Item | None]:
        texts = as_texts(values)
        with _without_collector(len(texts)):
            strings = _blank_for_missing(texts)
            batches = self._engine.parse(strings, is_list=is_list, linking=linking)
            pairs = zip(texts, chain.from_iterable(batches), strict=True)
            return [None if text is None else item for text, item in pairs]

    def _json_lines(self, texts: Sequence[str | None], link: bool) -> bytes:
        """One line of CSL-JSON for each text, for `parsrec.arrow`."""
        return self._engine.render(
            _blank_for_missing(texts),
            is_list=False,
            linking=Linking() if link else None,
            format="jsonl",
            style=None,
        )
