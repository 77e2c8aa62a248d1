"""Shows that a new field and a new kind of cue change nothing for stored models.

usage: new_field.py PARSREC

It builds a copy of the tree with one more row at the top of each table, which renumbers all the
others, and compares that program with PARSREC on every embedded and stored model.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
NEW_ROWS = [
    (
        "reference/src/field/table.rs",
        "\nfields! {\n",
        '/// A shelfmark.\nShelfmark = "call-number", tidy, Properties::TEXT;\n',
    ),
    (
        "reference/src/tokens/cues.rs",
        "\ncues! {\n",
        # Words of the examples, so that a model would see the new kind if it could.
        '/// Earthworks.\nEARTHWORK = "earthwork": "moats dykes ditches journal";\n',
    ),
]
LIST = "examples/references.txt"
PAPER = "examples/paper.pdf"


def copy_tree_with_new_rows(copy: Path) -> None:
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("target", "data", ".*"))
    for file, table_start, row in NEW_ROWS:
        source = (copy / file).read_text(encoding="utf-8")
        if table_start not in source:
            sys.exit(f"error: {file} has no table that starts with {table_start.strip()}")
        changed = source.replace(table_start, table_start + row)
        (copy / file).write_text(changed, encoding="utf-8")


def build(copy: Path) -> Path:
    """Reuses the dependencies of the release build, and compiles our crates without optimising."""
    lock = (copy / "Cargo.lock").read_text(encoding="utf-8")
    command = ["cargo", "build", "--locked", "--quiet", "--release", "--workspace"]
    # As an example, the program does not replace the real one in the shared target folder.
    shutil.copy(copy / "src/main.rs", copy / "examples/with_new_field.rs")
    command += ["--example", "with_new_field", "--target-dir", str(ROOT / "target")]
    for crate in re.findall(r'^name = "(parsrec.*)"', lock, re.MULTILINE):
        command += ["--config", f"profile.release.package.{crate}.opt-level=0"]
        command += ["--config", f"profile.release.package.{crate}.codegen-units=16"]
    subprocess.run(command, cwd=copy, check=True)
    return ROOT / "target/release/examples/with_new_field"


def output(program: Path, arguments: list[str]) -> bytes:
    return subprocess.check_output([str(program), *arguments], cwd=ROOT)


def runs(parsrec: Path) -> list[list[str]]:
    """The arguments of a run for each model."""
    runs = [["parse", LIST], ["parse", LIST, "--select", "before"], ["parse", PAPER]]
    for name in output(parsrec, ["parsers", "--names"]).decode().split():
        runs.append(["parse", LIST, "--parser", name])
    for model in sorted(ROOT.glob("tests/models/*.model")):
        runs.append(["parse", LIST, "--model", str(model), "--mode", "accurate", "--explain"])
        runs.append(["parse", LIST, "--model", str(model)])
    for finder in sorted(ROOT.glob("tests/models/*.finder")):
        runs.append(["find", PAPER, "--finder", str(finder)])
    return runs


def check_that_the_field_is_learned(program: Path, scratch: Path) -> None:
    """The embedded CRF, which lacks the field, is trained further on references that have it."""
    labels = scratch / "shelfmarks.labels.jsonl"
    with labels.open("w", encoding="utf-8") as lines:
        for number in range(10, 50):
            spans = [
                {"field": "title", "start": 0, "end": 10},
                {"field": "call-number", "start": 12, "end": 17},
            ]
            print(json.dumps({"text": f"Moat rolls. MS {number}", "spans": spans}), file=lines)
    model = scratch / "shelfmarks.model"
    output(program, ["train", str(labels), "-o", str(model)])

    items = json.loads(output(program, ["parse", str(labels), "--model", str(model)]))
    if items[0].get("call-number") != "MS 10":
        sys.exit(f"error: the new field was not learned: {items[0]}")


def main() -> None:
    parsrec = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "parsrec")
        copy_tree_with_new_rows(copy)
        widened = build(copy)
        for arguments in runs(parsrec):
            if output(widened, arguments) != output(parsrec, arguments):
                sys.exit(f"error: a new field changes the output of: {' '.join(arguments)}")
        check_that_the_field_is_learned(widened, Path(scratch))
    print("a new field and a new kind of cue change no model's output")


if __name__ == "__main__":
    main()
