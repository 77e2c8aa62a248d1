"""Scores a command's output on the two measuring sets, with their own scripts."""

import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from references import read_texts


@dataclass
class Scores:
    """Each is a mean over the corpora of its set."""

    dev_f1: float
    unseen_whole_records: float


def measuring_texts(yardstick: Path) -> list[str]:
    """The references of dev.jsonl and then those of unseen.jsonl, each as one line."""
    texts = read_texts(yardstick / "dev.jsonl") + read_texts(yardstick / "unseen.jsonl")
    return [" ".join(text.split()) for text in texts]


def score(yardstick: Path, output: Path) -> Scores:
    """Scores CSL-JSON, as an array or as lines, with one item for each of `measuring_texts`."""
    written = output.read_bytes()
    if written.lstrip().startswith(b"["):
        items = json.loads(written)
    else:
        items = [json.loads(line) for line in written.splitlines()]

    def report(script: str, gold: str, predicted: list[Any], *options: str) -> dict[str, float]:
        command = [sys.executable, str(yardstick / script), str(yardstick / gold), "-", *options]
        printed = subprocess.check_output(command, input=json.dumps(predicted), text=True)
        figures: dict[str, float] = json.loads(printed)
        return figures

    dev_count = len(read_texts(yardstick / "dev.jsonl"))
    dev = report("score.py", "dev.jsonl", items[:dev_count], "--json")
    unseen = report("score_record.py", "unseen.jsonl", items[dev_count:])
    return Scores(dev_f1=dev["f1"], unseen_whole_records=unseen["right"])
