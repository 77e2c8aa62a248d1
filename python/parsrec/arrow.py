"""Parses a column of pandas, Polars or Arrow into Arrow, with no Python object for each field."""

from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.json

from . import Recommender, _default
from ._recommender import check_column

__all__ = ["ITEM", "parse", "parse_table"]

# Bounds the JSON that is held at a time.
_CHUNK = 10_000
_NAMES = pa.list_(
    pa.struct([(part, pa.string()) for part in ("family", "given", "non-dropping-particle", "suffix", "literal")])
)
_TEXTS = (
    *("type", "title", "container-title", "collection-title", "volume", "issue", "page", "edition", "publisher"),
    *("publisher-place", "genre", "DOI", "PMID", "ISBN", "URL", "note"),
)
_VARIABLES = [("author", _NAMES), ("editor", _NAMES), ("translator", _NAMES), *((key, pa.string()) for key in _TEXTS)]
_LINK = pa.struct([("status", pa.string()), ("DOI", pa.string()), ("probability", pa.float64())])
_CUSTOM = [
    ("arxiv", pa.string()),
    ("confidence", pa.float64()),
    ("academic", pa.float64()),
    ("link", _LINK),
    ("error", pa.string()),
]
_ISSUED = pa.struct([("date-parts", pa.list_(pa.list_(pa.int32())))])
_JSON = pa.schema([*_VARIABLES, ("issued", _ISSUED), ("custom", pa.struct(_CUSTOM))])

ITEM = pa.struct([*_VARIABLES, ("year", pa.int32()), *_CUSTOM])
"""The type of a result: CSL's variables, the year, and what the command line gives under `custom`."""


def _strings(column: Any) -> Any:
    check_column(column)
    if hasattr(column, "to_arrow"):
        column = column.to_arrow()
    elif not isinstance(column, pa.Array | pa.ChunkedArray):
        column = pa.array(column, from_pandas=True)
    kind = column.type.value_type if pa.types.is_dictionary(column.type) else column.type
    if kind not in (pa.string(), pa.large_string(), pa.string_view()) and column.null_count < len(column):
        raise TypeError(f"a reference must be a string, not {kind}")
    return column


def _parse_chunk(texts: list[str | None], recommender: Recommender, link: bool) -> Any:
    lines = recommender._render(texts, link, format="jsonl")
    table = pyarrow.json.read_json(
        pa.BufferReader(lines),
        pyarrow.json.ReadOptions(use_threads=False, block_size=len(lines) + 1),
        pyarrow.json.ParseOptions(explicit_schema=_JSON, unexpected_field_behavior="ignore"),
    )
    *variables, issued, custom = (column.combine_chunks() for column in table.columns)
    year = pc.list_element(pc.list_element(issued.flatten()[0], 0), 0)
    is_missing = pa.array([text is None for text in texts])
    return pa.StructArray.from_arrays([*variables, year, *custom.flatten()], fields=list(ITEM), mask=is_missing)


def parse(column: Any, recommender: Recommender | None = None, *, link: bool = False) -> pa.ChunkedArray:
    """An array of `ITEM`, with a null for each missing text. `link` needs a recommender with an index or a source."""
    strings, recommender = _strings(column), recommender or _default()
    chunks = (strings.slice(start, _CHUNK).to_pylist() for start in range(0, len(strings), _CHUNK))
    return pa.chunked_array([_parse_chunk(texts, recommender, link) for texts in chunks], ITEM)


def parse_table(column: Any, recommender: Recommender | None = None, *, link: bool = False) -> pa.Table:
    """The same as a table, with a column for each field."""
    return pa.table(parse(column, recommender, link=link).flatten(), names=[field.name for field in ITEM])
