import subprocess
import sys

import pandas
import parsrec
import parsrec.arrow
import parsrec.spark
import polars
import pyarrow
import pyarrow.parquet
import pytest
from parsrec._parsrec import FIELDS
from pyspark.sql import SparkSession


@pytest.mark.parametrize("column", [list, pyarrow.array, pandas.Series, polars.Series])
def test_a_column_gives_the_fields_and_a_null_for_a_null(column, texts):
    given = [None, *texts, ""]
    rows = parsrec.arrow.parse(column(given)).to_pylist()
    assert [row and row["title"] for row in rows] == [
        item and item.get("title") for item in parsrec.parse_batch(given)
    ]
    assert rows[0] is None and rows[-1]["year"] is None
    assert (rows[1]["year"], rows[1]["author"][1]["family"]) == (1999, "Ito")


def test_every_field_has_a_column_and_the_first_columns_keep_their_places():
    names = [field.name for field in parsrec.arrow.ITEM]
    assert set(FIELDS) - set(names) == {"issued"}
    assert names[:4] == ["author", "editor", "translator", "type"]
    assert names[18:25] == ["note", "year", "arxiv", "confidence", "academic", "link", "error"]


def test_a_number_an_event_and_et_al_have_columns():
    def marked(text):
        return {
            "author": "Orr, K. et al.",
            "number": "TR-7",
            "event-title": "Moat Days",
            "event-date": "3 May 1999",
        }

    recommender = parsrec.Recommender(parsers={"marked": marked}, only=["marked"])
    text = "Orr, K. et al. TR-7. Moat Days, 3 May 1999."
    (row,) = parsrec.arrow.parse([text], recommender).to_pylist()
    assert (row["number"], row["event-title"], row["et-al"]) == ("TR-7", "Moat Days", True)
    assert row["event-date"]["date-parts"] == [[1999, 5, 3]]


def test_a_table_goes_into_pandas_and_polars(texts, index):
    table = parsrec.arrow.parse_table([texts[0], None], parsrec.Recommender(index=index), link=True)
    assert polars.from_arrow(table)["volume"].to_list() == ["4", None]
    assert table.to_pandas()["link"][0]["status"] == "linked"
    assert parsrec.arrow.parse_table([]).num_rows == 0
    with pytest.raises(TypeError, match="must be a string"):
        parsrec.arrow.parse([1, 2])


def test_two_spark_executors_load_the_models_once_each(texts, tmp_path, monkeypatch):
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")

    class Witness:
        """A parser that leaves a file each time that a recommender with it is loaded."""

        def __call__(self, text):
            return None

        def __getstate__(self):
            return str(tmp_path)

        def __setstate__(self, folder):
            import os
            import tempfile

            tempfile.mkstemp(dir=folder, prefix=f"{os.getpid()}.", suffix=".loaded")

    builder = SparkSession.builder.master("local-cluster[2,1,1024]").config(
        "spark.ui.enabled", "false"
    )
    with (
        builder.config("spark.scheduler.minRegisteredResourcesRatio", "1")
        .config("spark.cores.max", "2")
        .getOrCreate() as spark
    ):
        frame = spark.createDataFrame(
            list(enumerate([None, *texts] * 4)), "id int, text string"
        ).repartition(8)
        recommender = parsrec.Recommender(parsers={"witness": Witness()}, threads=1)
        rows = parsrec.spark.parse(frame, "text", recommender=recommender).collect()
    wanted = [item and item.get("title") for item in recommender.parse_batch([None, *texts] * 4)]
    assert [row.parsed and row.parsed.title for row in sorted(rows)] == wanted
    workers = [file.name.split(".")[0] for file in tmp_path.glob("*.loaded")]
    assert len(workers) == len(set(workers)) >= 2


def test_the_spark_job_reads_and_writes_parquet(texts, tmp_path, monkeypatch):
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    pyarrow.parquet.write_table(pyarrow.table({"cited": [*texts, None]}), tmp_path / "in.parquet")
    job = [
        sys.executable,
        "-m",
        "parsrec.spark",
        "in.parquet",
        "out",
        "--column",
        "cited",
        "--master",
        "local[1]",
    ]
    subprocess.run(job, cwd=tmp_path, check=True)
    written = pyarrow.parquet.read_table(tmp_path / "out")
    assert written["parsed"].to_pylist() == parsrec.arrow.parse([*texts, None]).to_pylist()
