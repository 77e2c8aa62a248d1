"""Fitting meta-models."""

import json
from collections.abc import Mapping, Sequence

from . import _parsrec
from ._arguments import File, as_list, panel_settings
from ._functions import ParserFunction, for_engine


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

    Writes a model to `output`, and returns the table of what it gains. Give a `Recommender` that
    model and the same `parsers`.
    """
    settings = json.dumps(panel_settings(only, models, config))
    functions = for_engine(parsers or {})
    return _parsrec.fit_meta(settings, functions, as_list(labels), records, output, cost)
