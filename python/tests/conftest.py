"""The tests use the installed package, and the `parsrec` command that it brings."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

COMMAND = str(Path(sys.executable).with_name("parsrec"))
EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="session")
def examples():
    return EXAMPLES


@pytest.fixture(scope="session")
def command():
    def run(*arguments):
        finished = subprocess.run([COMMAND, *arguments], check=True, capture_output=True, text=True)
        return finished.stdout

    return run


@pytest.fixture(scope="session")
def items(command):
    return json.loads(command("parse", EXAMPLES / "references.txt"))


@pytest.fixture(scope="session")
def texts(items):
    return [item["custom"]["raw"] for item in items]


@pytest.fixture(scope="session")
def index(command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("catalogue") / "index"
    command("index", EXAMPLES / "catalogue.bib", "--out", folder)
    return folder


@pytest.fixture(scope="session")
def server(index):
    with subprocess.Popen(
        [COMMAND, "serve", "--port", "0", "--index", index], stderr=subprocess.PIPE, text=True
    ) as run:
        yield run.stderr.readline().split()[-1]
        run.terminate()
