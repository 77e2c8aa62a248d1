"""Times parsrec's modes as whole processes, beside a python-crfsuite baseline, on one core each.

The yardstick folder holds dev.jsonl, score.py and baseline.py. Needs Linux and `pip install python-crfsuite`.
"""

import argparse
import importlib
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
MODES = ["fast", "field", "accurate", "best", "ref", "document", "corpus", "field --select before", "hybrid", "vote"]
TRAINING_EPOCHS = 2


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


def adapters(config: Path | None) -> dict[str, list[str]]:
    def names(*options: str) -> list[str]:
        return subprocess.check_output([PARSREC, "parsers", "--names", *options], text=True).split()

    if config is None:
        return {}
    declared = [name for name in names("--config", str(config)) if name not in names()]
    return {name: [*parse(f"--parser {name}"), "--config", str(config)] for name in declared}


def compare(commands: dict[str, list[str]], yardstick: Path, references: Path, rounds: int) -> None:
    """Each round runs every command once, so that a ratio compares runs that met the same machine."""
    outputs = {name: references.with_name(f"output-{index}") for index, name in enumerate(commands)}
    runs = [
        {name: timed(command, references, outputs[name]) for name, command in commands.items()} for _ in range(rounds)
    ]
    count = len(references.read_bytes().splitlines())
    print(f"{'':24}{'refs/s':>8}{'ratio':>8}{'(range)':>16}{'peak MB':>9}{'F1':>8}{'wholly right':>14}")
    for name in commands:
        scorer = [
            sys.executable,
            str(yardstick / "score.py"),
            str(yardstick / "dev.jsonl"),
            str(outputs[name]),
            "--json",
        ]
        score = json.loads(subprocess.check_output(scorer))
        ratios = [each["baseline"].seconds / each[name].seconds for each in runs]
        speed = count / statistics.median(each[name].seconds for each in runs)
        spread, peak = f"({min(ratios):.1f}-{max(ratios):.1f})", max(each[name].megabytes for each in runs)
        print(
            f"{name:24}{speed:8.0f}{statistics.median(ratios):8.1f}{spread:>16}{peak:9.0f}{score['f1']:8.4f}{score['wholly_right']:14.1%}"
        )


def scaling(references: Path, rounds: int) -> None:
    """These need more references than there are, so they repeat; parsrec keeps no results to reuse."""
    longer, first, nowhere = references.with_name("longer"), references.with_name("first"), Path(os.devnull)
    first.write_bytes(references.read_bytes().splitlines(keepends=True)[0])
    start_up = statistics.median(timed(parse(""), first, nowhere).seconds for _ in range(9))
    print(f"start-up to the first result: {1000 * start_up:.0f} ms")
    for mode, copies in [("fast", 30), ("field", 6)]:
        longer.write_bytes(references.read_bytes() * copies)
        pairs = [
            [timed(parse(f"--mode {mode} {longer}", cores), nowhere, nowhere, cores).seconds for cores in (1, 2)]
            for _ in range(rounds)
        ]
        print(f"{mode}: two threads give {statistics.median(one / two for one, two in pairs):.2f} times one")


def training(yardstick: Path, data: Path, scratch: Path) -> None:
    """Stochastic gradient descent on every real corpus. CRFsuite is not charged for reading or for its features."""
    sys.path.insert(0, str(yardstick))
    baseline, crfsuite = importlib.import_module("baseline"), importlib.import_module("pycrfsuite")
    labels = scratch / "labels.jsonl"
    with labels.open("wb") as output:
        subprocess.run([LAB, "export", "--data", str(data), "--work", str(WORK)], stdout=output, check=True)
    train = [PARSREC, "train", str(labels), "--from-scratch", "--epochs", str(TRAINING_EPOCHS), "--threads", "1"]
    ours = timed([*train, "-o", str(scratch / "own.model")], Path(os.devnull), Path(os.devnull))
    trainer = crfsuite.Trainer("l2sgd", {"max_iterations": TRAINING_EPOCHS, "calibration_max_trials": 1}, verbose=False)
    for line in labels.read_bytes().splitlines():
        example = json.loads(line)
        tokens, rows = baseline.features(example["text"])
        spans = [span for span in example["spans"] if isinstance(span["field"], str)]
        starts = [len(example["text"][: token.start()].encode()) for token in tokens]
        trainer.append(
            rows, [next((span["field"] for span in spans if span["start"] <= at < span["end"]), "o") for at in starts]
        )
    started = time.perf_counter()
    trainer.train(str(scratch / "crfsuite.model"))
    theirs = time.perf_counter() - started
    print(f"training, {TRAINING_EPOCHS} epochs: parsrec {ours.seconds:.0f} s, CRFsuite {theirs:.0f} s")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--data", type=Path, default=PROJECT.parent / "shared", help="holds corpora/ and yardstick/")
    options.add_argument("--config", type=Path, help="also time the external parsers of this TOML file")
    options.add_argument("--rounds", type=int, default=5)
    options.add_argument("--training", action="store_true", help="compare training, and not parsing")
    arguments = options.parse_args()
    data = arguments.data.resolve()
    yardstick, model = data / "yardstick", WORK / "baseline.crfsuite"
    subprocess.run(["cargo", "build", "--release", "--workspace", "--quiet"], cwd=PROJECT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        if arguments.training:
            training(yardstick, data, Path(folder))
            return
        baseline = [sys.executable, str(yardstick / "baseline.py")]
        if not model.exists():
            subprocess.run(
                [LAB, "export", "--data", str(data), "--work", str(WORK)], stdout=subprocess.DEVNULL, check=True
            )
            subprocess.run([*baseline, "train", str(model), str(WORK / "corpora")], check=True)
        references = Path(folder) / "references.txt"
        lines = (yardstick / "dev.jsonl").read_bytes().splitlines()
        references.write_text("".join(json.loads(line)["text"] + "\n" for line in lines), encoding="utf-8")
        modes = {mode: parse(f"--mode {mode} {references}") for mode in MODES}
        compare(
            {"baseline": [*baseline, "parse", str(model)], **modes, **adapters(arguments.config)},
            yardstick,
            references,
            arguments.rounds,
        )
        scaling(references, arguments.rounds)


if __name__ == "__main__":
    main()
