"""`benchmark.py --training`: how long parsrec and CRFsuite take to train a CRF."""

import importlib
import json
import subprocess
import sys
import time
from pathlib import Path
from types import ModuleType
from typing import Any

from programs import PARSREC, export_command
from timing import timed

EPOCHS = 2
# CRFsuite's label for a token that is in no field.
NO_FIELD = "o"


def compare_training(data: Path, scratch: Path) -> None:
    """Prints the time that each takes for stochastic gradient descent on every real corpus."""
    # Imported first, so that a missing package is reported before minutes of training.
    sys.path.insert(0, str(data / "yardstick"))
    baseline = importlib.import_module("baseline")

    labels = scratch / "labels.jsonl"
    with labels.open("wb") as output:
        subprocess.run(export_command(data), stdout=output, check=True)

    parsrec_seconds = time_parsrec(labels, scratch / "parsrec.model")
    crfsuite_seconds = time_crfsuite(baseline, labels, scratch / "crfsuite.model")
    print(
        f"training, {EPOCHS} epochs: "
        f"parsrec {parsrec_seconds:.0f} s, CRFsuite {crfsuite_seconds:.0f} s"
    )


def time_parsrec(labels: Path, model: Path) -> float:
    """The seconds that the whole process takes, on one thread."""
    options = ["--from-scratch", "--epochs", str(EPOCHS), "--threads", "1"]
    return timed([PARSREC, "train", str(labels), *options, "-o", str(model)]).seconds


def time_crfsuite(baseline: ModuleType, labels: Path, model: Path) -> float:
    """The seconds that training takes, without reading or computing the features of `baseline`."""
    crfsuite = importlib.import_module("pycrfsuite")
    settings = {"max_iterations": EPOCHS, "calibration.max_trials": 1}
    trainer = crfsuite.Trainer("l2sgd", settings, verbose=False)
    for line in labels.read_bytes().splitlines():
        example = json.loads(line)
        text = example["text"]
        tokens, features = baseline.features(text)
        byte_offsets = [len(text[: token.start()].encode()) for token in tokens]
        trainer.append(features, [field_at(offset, example["spans"]) for offset in byte_offsets])

    started = time.perf_counter()
    trainer.train(str(model))
    return time.perf_counter() - started


def field_at(byte_offset: int, spans: list[dict[str, Any]]) -> str:
    """The field of the span that holds this byte. A span counts only if it names one field."""
    for span in spans:
        field = span["field"]
        if isinstance(field, str) and span["start"] <= byte_offset < span["end"]:
            return field
    return NO_FIELD
