"""Parses a column of a Spark DataFrame.

As a job: `python -m parsrec.spark INPUT OUTPUT --column NAME`.
"""

import argparse
import pickle
from collections.abc import Iterable, Iterator
from functools import lru_cache

import pyarrow as pa
from pyspark import cloudpickle
from pyspark.errors import AnalysisException
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.pandas.types import from_arrow_type
from pyspark.sql.types import StringType, StructField, StructType

from . import Recommender, arrow

__all__ = ["parse"]


@lru_cache(maxsize=4)
def _loaded(pickled: bytes) -> Recommender:
    """Spark keeps its Python workers between tasks, so each loads the models once."""
    recommender: Recommender = pickle.loads(pickled)
    return recommender


def parse(
    frame: DataFrame,
    column: str,
    output: str = "parsed",
    *,
    recommender: Recommender | None = None,
    link: bool = False,
) -> DataFrame:
    """The frame with one more column, of the type `parsrec.arrow.ITEM`.

    A recommender's files must have the same names on every worker. Give it `threads=1`: Spark
    runs a task on each core.
    """
    if column not in frame.columns:
        choices = ", ".join(frame.columns)
        raise ValueError(f"there is no column named {column!r}; choose from {choices}")
    if not isinstance(frame.schema[column].dataType, StringType):
        raise TypeError(f"the column {column!r} must hold strings")
    if output in frame.columns:
        raise ValueError(f"there is a column named {output!r} already")
    recommender = recommender or Recommender(threads=1)
    pickled = cloudpickle.dumps(recommender)  # type: ignore[no-untyped-call, unused-ignore]

    def parse_batches(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            items = arrow.parse(batch.column(column), _loaded(pickled), link=link).combine_chunks()
            yield pa.RecordBatch.from_arrays([*batch.columns, items], [*batch.schema.names, output])

    output_field = StructField(output, from_arrow_type(arrow.ITEM))
    return frame.mapInArrow(parse_batches, StructType([*frame.schema, output_field]))


def _options() -> argparse.ArgumentParser:
    options = argparse.ArgumentParser(
        "python -m parsrec.spark", description="Parses a column of a Parquet table."
    )
    options.add_argument("input", help="the Parquet table to read")
    options.add_argument("output", help="the Parquet table to write, which must not exist")
    options.add_argument(
        "--column", default="text", help="the column of references (default: text)"
    )
    options.add_argument("--mode", default="field", help="as for `parsrec parse` (default: field)")
    options.add_argument(
        "--select", default="after", help="as for `parsrec parse` (default: after)"
    )
    options.add_argument(
        "--model", action="append", default=[], help="a model file, on every worker"
    )
    options.add_argument("--index", help="a catalogue to link to, on every worker")
    options.add_argument("--master", help="Spark's master, unless spark-submit gives it")
    return options


def main() -> None:
    options = _options()
    given = options.parse_args()
    builder = SparkSession.builder.appName("parsrec")
    if given.master:
        builder = builder.master(given.master)
    try:
        recommender = Recommender(
            given.mode, select=given.select, models=given.model, index=given.index, threads=1
        )
        with builder.getOrCreate() as spark:
            frame = spark.read.parquet(given.input)
            parsed = parse(frame, given.column, recommender=recommender, link=bool(given.index))
            parsed.write.parquet(given.output)
    except (ValueError, TypeError, AnalysisException) as error:
        options.exit(1, f"error: {error}\n")


if __name__ == "__main__":
    # Run under the module's name, so that the workers import `_loaded` and keep its cache. From
    # `__main__` they would get a copy for each task.
    from parsrec import spark

    spark.main()
