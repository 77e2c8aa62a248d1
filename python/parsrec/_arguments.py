"""Checks what callers pass, and converts it to what the engine takes."""

import numbers
import os
from collections.abc import Iterable, Sequence
from typing import Any

File = str | os.PathLike[str]
Document = File | bytes
"""A file by its name, or its content."""

# One more than any reader takes, so that a larger file is refused without being read whole.
_MAX_DOCUMENT_BYTES = (200 << 20) + 1


def as_list(values: Any) -> list[Any]:
    """A single name or path is a list of one."""
    if isinstance(values, str | os.PathLike):
        return [values]
    return list(values)


def absolute(file: File | None) -> str | None:
    """Paths are kept absolute, because a pickled recommender may be opened in another folder."""
    return None if file is None else os.path.abspath(file)


def panel_settings(
    only: Sequence[str], models: Sequence[File], config: File | None
) -> dict[str, Any]:
    """The engine's settings that choose the parsers."""
    return {
        "only": as_list(only),
        "models": [absolute(model) for model in as_list(models)],
        "config": absolute(config),
    }


def content_and_name(document: Document) -> tuple[bytes, str]:
    if isinstance(document, bytes):
        return document, "document"
    with open(os.fspath(document), "rb") as file:
        return file.read(_MAX_DOCUMENT_BYTES), os.fsdecode(document)


def check_column(values: object) -> None:
    if isinstance(values, str | bytes):
        raise TypeError("expected a list of references; parse() takes a single one")
    if hasattr(values, "columns"):
        raise TypeError("expected one column of references, and not a whole table")


def as_texts(values: Iterable[object]) -> list[str | None]:
    """The strings of a column, with `None` for each missing value."""
    check_column(values)
    if hasattr(values, "to_pylist"):
        values = values.to_pylist()
    return [_as_text(value) for value in values]


def _as_text(value: object) -> str | None:
    if isinstance(value, str) or value is None:
        return value
    is_nan = isinstance(value, numbers.Real) and value != value
    is_pandas_missing = type(value).__name__ in ("NAType", "NaTType")
    if is_nan or is_pandas_missing:
        return None
    raise TypeError(f"a reference must be a string, not {type(value).__name__}")
