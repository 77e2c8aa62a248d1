"""Parses a column of pandas, Polars or Arrow into Arrow, with no Python object for each field."""

from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.json

from . import Recommender, _default
from ._arguments import check_column

__all__ = ["ITEM", "parse", "parse_table"]

# Bounds the JSON that is held at a time.
_ROWS_PER_CHUNK = 10_000

_NAME_PARTS = ["family", "given", "non-dropping-particle", "suffix", "literal"]
_NAMES = pa.list_(pa.struct([(part, pa.string()) for part in _NAME_PARTS]))
_NAME_VARIABLES = ["author", "editor", "translator"]
_TEXT_VARIABLES = [
    "type",
    "title",
    "container-title",
    "collection-title",
    "volume",
    "issue",
    "page",
    "edition",
    "publisher",
    "publisher-place",
    "genre",
    "DOI",
    "PMID",
    "ISBN",
    "URL",
    "note",
]
_VARIABLES = [
    *((variable, _NAMES) for variable in _NAME_VARIABLES),
    *((variable, pa.string()) for variable in _TEXT_VARIABLES),
]
_LINK = pa.struct([("status", pa.string()), ("DOI", pa.string()), ("probability", pa.float64())])
_CUSTOM = [
    ("arxiv", pa.string()),
    ("confidence", pa.float64()),
    ("academic", pa.float64()),
    ("link", _LINK),
    ("error", pa.string()),
]
_ISSUED = pa.struct([("date-parts", pa.list_(pa.list_(pa.int32())))])
_DATE = pa.struct([*_ISSUED, ("literal", pa.string()), ("raw", pa.string())])

# Programs may read the columns by position, so a new one goes at the end of the last list.
_LATER_CUSTOM = [("type-confidence", pa.float64()), ("et-al", pa.bool_())]
_LATER_VARIABLES = [
    ("accessed", _DATE),
    ("citation-number", pa.string()),
    ("number", pa.string()),
    ("event-title", pa.string()),
    ("event-place", pa.string()),
    ("event-date", _DATE),
    ("original-date", _DATE),
    ("original-title", pa.string()),
    ("container-author", _NAMES),
    ("version", pa.string()),
    ("medium", pa.string()),
    ("number-of-volumes", pa.string()),
    ("number-of-pages", pa.string()),
    ("authority", pa.string()),
    ("section", pa.string()),
    ("locator", pa.string()),
    ("status", pa.string()),
    ("archive", pa.string()),
    ("archive_location", pa.string()),
    ("language", pa.string()),
    ("ISSN", pa.string()),
    ("PMCID", pa.string()),
]
_JSON = pa.schema(
    [
        *_VARIABLES,
        *_LATER_VARIABLES,
        ("issued", _ISSUED),
        ("custom", pa.struct([*_CUSTOM, *_LATER_CUSTOM])),
    ]
)

ITEM = pa.struct([*_VARIABLES, ("year", pa.int32()), *_CUSTOM, *_LATER_CUSTOM, *_LATER_VARIABLES])
"""The type of a result: CSL's variables, the year, and what CSL-JSON has under `custom`."""


def _strings(column: Any) -> Any:
    check_column(column)
    if hasattr(column, "to_arrow"):
        column = column.to_arrow()
    elif not isinstance(column, pa.Array | pa.ChunkedArray):
        column = pa.array(column, from_pandas=True)
    value_type = column.type.value_type if pa.types.is_dictionary(column.type) else column.type
    holds_strings = value_type in (pa.string(), pa.large_string(), pa.string_view())
    is_all_null = column.null_count == len(column)
    if not holds_strings and not is_all_null:
        raise TypeError(f"a reference must be a string, not {value_type}")
    return column


def _parse_chunk(texts: list[str | None], recommender: Recommender, link: bool) -> Any:
    lines = recommender._json_lines(texts, link)
    table = pyarrow.json.read_json(
        pa.BufferReader(lines),
        pyarrow.json.ReadOptions(use_threads=False, block_size=len(lines) + 1),
        pyarrow.json.ParseOptions(explicit_schema=_JSON, unexpected_field_behavior="ignore"),
    )
    columns = {name: table[name].combine_chunks() for name in table.column_names}
    custom = columns["custom"]
    columns.update(zip((field.name for field in custom.type), custom.flatten(), strict=True))
    columns["et-al"] = columns["et-al"].fill_null(False)
    (date_parts,) = columns["issued"].flatten()
    first_date = pc.list_element(date_parts, 0)
    columns["year"] = pc.list_element(first_date, 0)

    is_missing = pa.array([text is None for text in texts])
    return pa.StructArray.from_arrays(
        [columns[field.name] for field in ITEM], fields=list(ITEM), mask=is_missing
    )


def parse(
    column: Any, recommender: Recommender | None = None, *, link: bool = False
) -> pa.ChunkedArray:
    """An array of `ITEM`, with a null for each missing text.

    `link` needs a recommender with an index or a source.
    """
    strings = _strings(column)
    recommender = recommender or _default()
    chunks = []
    for start in range(0, len(strings), _ROWS_PER_CHUNK):
        texts = strings.slice(start, _ROWS_PER_CHUNK).to_pylist()
        chunks.append(_parse_chunk(texts, recommender, link))
    return pa.chunked_array(chunks, ITEM)


def parse_table(
    column: Any, recommender: Recommender | None = None, *, link: bool = False
) -> pa.Table:
    """The same as a table, with a column for each field."""
    items = parse(column, recommender, link=link)
    return pa.table(items.flatten(), names=[field.name for field in ITEM])
