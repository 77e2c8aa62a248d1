"""The shapes of results, for type checkers. A key is absent where there is no value."""

from typing import Any, Literal, TypedDict

Name = TypedDict(
    "Name",
    {"family": str, "given": str, "non-dropping-particle": str, "suffix": str, "literal": str},
    total=False,
)
Date = TypedDict("Date", {"date-parts": list[list[int]], "literal": str, "raw": str}, total=False)


class Origin(TypedDict):
    parser: str
    confidence: float
    span: list[int]
    """The start and the end in `raw`, in characters."""


Link = TypedDict(
    "Link",
    {
        "status": Literal["linked", "ambiguous", "mismatch", "not-found", "unchecked"],
        "DOI": str,
        "ids": dict[str, str],
        "probability": float,
        "sources": list[str],
        "record": str,
        "retracted": bool,
        "differences": list[dict[str, str]],
        "nearest": dict[str, Any],
        "runners-up": list[dict[str, Any]],
        "enriched": list[str],
        "reason": str,
    },
    total=False,
)


Place = TypedDict("Place", {"file": str, "page": int, "in-note": bool, "written": str}, total=False)


class Found(Place):
    text: str
    document: str


_HyphenatedKeys = TypedDict(
    "_HyphenatedKeys", {"type-confidence": float, "et-al": bool}, total=False
)


class Custom(Place, _HyphenatedKeys, total=False):
    raw: str
    confidence: float
    academic: float
    fields: dict[str, Origin]
    arxiv: str
    unclaimed: list[str]
    columns: dict[str, Any]
    link: Link
    error: str


Item = TypedDict(
    "Item",
    {
        "id": str,
        "type": str,
        "author": list[Name],
        "editor": list[Name],
        "translator": list[Name],
        "title": str,
        "container-title": str,
        "collection-title": str,
        "issued": Date,
        "year-suffix": str,
        "volume": str,
        "issue": str,
        "page": str,
        "edition": str,
        "publisher": str,
        "publisher-place": str,
        "genre": str,
        "DOI": str,
        "PMID": str,
        "ISBN": str,
        "URL": str,
        "accessed": Date,
        "citation-number": str,
        "note": str,
        "number": str,
        "event-title": str,
        "event-place": str,
        "event-date": Date,
        "original-date": Date,
        "original-title": str,
        "container-author": list[Name],
        "version": str,
        "medium": str,
        "number-of-volumes": str,
        "number-of-pages": str,
        "authority": str,
        "section": str,
        "locator": str,
        "status": str,
        "archive": str,
        "archive_location": str,
        "language": str,
        "ISSN": str,
        "PMCID": str,
        "custom": Custom,
    },
    total=False,
)
