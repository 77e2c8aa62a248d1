"""What the benchmarks share: timing a process, and the baseline."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
PARSREC = str(PROJECT / "target/release/parsrec")
LAB = str(PROJECT / "target/release/parsrec-lab")
WORK = PROJECT / "target/lab"
NOWHERE = Path(os.devnull)


@dataclass
class Run:
    seconds: float
    megabytes: float


def timed(command: list[str], source: Path, output: Path, cores: int = 1) -> Run:
    """Runs a command on `cores` cores, from its start to its end."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    with source.open("rb") as stdin, output.open("wb") as stdout, tempfile.NamedTemporaryFile("r") as peak:
        # GNU time, because the peak of a child of this process would start from this process's own.
        pinned = ["taskset", "-c", ",".join(map(str, allowed)), "/usr/bin/time", "-f", "%M", "-o", peak.name]
        started = time.perf_counter()
        subprocess.run(pinned + command, stdin=stdin, stdout=stdout, check=True)
        return Run(time.perf_counter() - started, int(peak.read()) / 1024)


def parse(options: str, threads: int = 1) -> list[str]:
    return [PARSREC, "parse", "--format", "csl", "--threads", str(threads), *options.split()]


def trained_baseline(data: Path) -> list[str]:
    baseline, model = [sys.executable, str(data / "yardstick/baseline.py")], WORK / "baseline.crfsuite"
    if not model.exists():
        # For its side effect: it unpacks the corpora.
        subprocess.run([LAB, "export", "--data", str(data), "--work", str(WORK)], stdout=subprocess.DEVNULL, check=True)
        subprocess.run([*baseline, "train", str(model), str(WORK / "corpora")], check=True)
    return [*baseline, "parse", str(model)]


def build() -> None:
    subprocess.run(["cargo", "build", "--release", "--workspace", "--quiet"], cwd=PROJECT, check=True)


def texts_of(json_lines: Path) -> list[str]:
    return [json.loads(line)["text"] for line in json_lines.read_bytes().splitlines()]


def write_lines(path: Path, texts: list[str]) -> Path:
    path.write_text("".join(f"{text}\n" for text in texts), encoding="utf-8")
    return path


def distinct_references(data: Path, count: int) -> list[str]:
    """Real references, drawn evenly from all the corpora."""
    export = subprocess.check_output([LAB, "export", "--data", str(data), "--work", str(WORK)])
    examples = [json.loads(line) for line in export.splitlines()]
    texts = list(dict.fromkeys(" ".join(example["text"].split()) for example in examples if example["spans"]))
    return [texts[at * len(texts) // count] for at in range(count)]


def spread(values: list[float]) -> str:
    return f"{statistics.median(values):.2f} ({min(values):.2f}-{max(values):.2f})"
