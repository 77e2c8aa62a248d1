"""The programs that the benchmarks run: parsrec, its lab, and the python-crfsuite baseline."""

import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
PARSREC = str(PROJECT / "target/release/parsrec")
LAB = str(PROJECT / "target/release/parsrec-lab")
# Where the lab unpacks the corpora, and where the baseline's model is kept.
WORK_FOLDER = PROJECT / "target/lab"


def build() -> None:
    """Builds parsrec and the lab."""
    subprocess.run(
        ["cargo", "build", "--release", "--workspace", "--quiet"], cwd=PROJECT, check=True
    )


def parse_command(*options: str | Path, threads: int = 1) -> list[str]:
    """`parsrec parse` with `options`, writing CSL-JSON."""
    command = [PARSREC, "parse", "--format", "csl", "--threads", str(threads)]
    return command + [str(option) for option in options]


def export_command(data: Path) -> list[str]:
    """The command that prints every real corpus in the label format."""
    return [LAB, "export", "--data", str(data), "--work", str(WORK_FOLDER)]


def trained_baseline(data: Path) -> list[str]:
    """The command that parses its standard input with the baseline, which is trained once."""
    baseline = [sys.executable, str(data / "yardstick/baseline.py")]
    model = WORK_FOLDER / "baseline.crfsuite"
    if not model.exists():
        # Exporting unpacks the corpora, which the baseline reads.
        subprocess.run(export_command(data), stdout=subprocess.DEVNULL, check=True)
        subprocess.run([*baseline, "train", str(model), str(WORK_FOLDER / "corpora")], check=True)
    return [*baseline, "parse", str(model)]
