"""Parses bibliographic references into fields.

>>> import parsrec
>>> parsrec.parse("Orr, K. (1999). Deep moats. Journal of Earthworks, 4(2), 31-49.")["title"]
'Deep moats'

Results are the CSL-JSON items of the command line, as dictionaries, except that spans count
characters.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import overload

from . import _parsrec
from ._arguments import Document, File
from ._fitting import fit_meta
from ._functions import ParserFunction
from ._items import Found, Item
from ._parsrec import Error
from ._recommender import Recommender

__all__ = [
    "Error",
    "Found",
    "Item",
    "ParserFunction",
    "Recommender",
    "find",
    "fit_meta",
    "link",
    "parse",
    "parse_batch",
    "parse_file",
]
__version__ = _parsrec.VERSION


@cache
def _default() -> Recommender:
    return Recommender()


@overload
def parse(text: str) -> Item: ...
@overload
def parse(text: None) -> None: ...
def parse(text: str | None) -> Item | None:
    """Parses one reference with the embedded models."""
    return _default().parse(text)


def parse_batch(texts: Iterable[str | None]) -> list[Item | None]:
    """Parses on all cores, without the interpreter lock. A missing text gives `None`."""
    return _default().parse_batch(texts)


def parse_file(file: Document) -> list[Item]:
    """Parses a list of references or a document, as `parsrec parse FILE` does."""
    return _default().parse_file(file)


def find(document: Document) -> list[Found]:
    """The references in a PDF, DOCX, HTML, Markdown or text file."""
    return _default().find(document)


def link(
    texts: Iterable[str | None],
    *,
    index: File | None = None,
    sources: Sequence[str] = (),
    top: int = 0,
    enrich: bool = False,
) -> list[Item | None]:
    """Parses references and adds `custom.link`. To link many batches, keep a `Recommender`."""
    return Recommender(index=index, sources=sources).link(texts, top=top, enrich=enrich)
