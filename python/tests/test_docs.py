"""Runs the Python in the README and the docs."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PYTHON_BLOCK = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)


def python_in(page):
    return "\n".join(PYTHON_BLOCK.findall(page.read_text(encoding="utf-8")))


PAGES = [page for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")] if python_in(page)]


def test_the_pages_with_python_are_found():
    assert {"README.md", "python.md"} <= {page.name for page in PAGES}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_blocks_of_a_page_run_as_one_program(page, examples, index, tmp_path):
    (tmp_path / "examples").symlink_to(examples)
    (tmp_path / "catalogue.index").symlink_to(index)
    spark = {"PYSPARK_PYTHON": sys.executable, "SPARK_LOCAL_IP": "127.0.0.1"}
    program = [sys.executable, "-c", python_in(page)]
    subprocess.run(program, cwd=tmp_path, env=os.environ | spark, check=True)
