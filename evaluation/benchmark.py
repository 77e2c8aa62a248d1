"""Times parsrec's modes as whole processes, beside a python-crfsuite baseline, on one core each.

The yardstick folder holds dev.jsonl, score.py and baseline.py. Needs Linux and `pip install python-crfsuite`.
"""

import argparse
import importlib
import itertools
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from timing import (
    LAB,
    NOWHERE,
    PARSREC,
    PROJECT,
    WORK,
    build,
    distinct_references,
    parse,
    spread,
    texts_of,
    timed,
    trained_baseline,
    write_lines,
)

MODES = ["fast", "field", "accurate", "best", "ref", "document", "corpus", "field --select before", "hybrid", "vote"]
TRAINING_EPOCHS = 2
LONG_RUN = 50_000

# The speed ratio and the F1 of each command.
Points = dict[str, tuple[float, float]]


def adapters(config: Path | None) -> dict[str, list[str]]:
    def names(*options: str) -> list[str]:
        return subprocess.check_output([PARSREC, "parsers", "--names", *options], text=True).split()

    if config is None:
        return {}
    declared = [name for name in names("--config", str(config)) if name not in names()]
    return {name: [*parse(f"--parser {name}"), "--config", str(config)] for name in declared}


def compare(commands: dict[str, list[str]], yardstick: Path, references: Path, rounds: int) -> Points:
    """Each round runs every command once, so that a ratio compares runs that met the same machine."""
    points = {}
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
        points[name] = (statistics.median(ratios), score["f1"])
    return points


def plot(points: Points, path: Path) -> None:
    pyplot = importlib.import_module("matplotlib.pyplot")
    pyplot.rcParams["svg.fonttype"] = "none"
    figure, axes = pyplot.subplots(figsize=(7.5, 4), layout="constrained")
    for (name, point), marker in zip(points.items(), itertools.cycle("xo*sDv^<>Pp")):
        axes.plot(*point, marker, label=name, markersize=8)
    axes.set(xscale="log", xlabel="speed, as a multiple of the baseline's", ylabel="field F1")
    axes.set_xticks([1, 2, 5, 10, 20, 40], ["1", "2", "5", "10", "20", "40"])
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def scaling(baseline: list[str], texts: list[str], scratch: Path, rounds: int) -> None:
    """Start-up alone, and a run so long that start-up does not count."""
    longer, first = write_lines(scratch / "longer", texts), write_lines(scratch / "first", texts[:1])
    start_up = statistics.median(timed(parse(""), first, NOWHERE).seconds for _ in range(9))
    print(f"start-up to the first result: {1000 * start_up:.0f} ms")
    ratios: dict[str, list[float]] = defaultdict(list)
    for _ in range(rounds):
        unit = timed(baseline, longer, NOWHERE).seconds
        for mode in ["fast", "field"]:
            one, two = (timed(parse(f"--mode {mode} {longer}", n), NOWHERE, NOWHERE, n).seconds for n in (1, 2))
            ratios[f"{mode}, against the baseline"].append(unit / one)
            ratios[f"{mode}, two threads against one"].append(one / two)
    for name, values in ratios.items():
        print(f"{len(texts):,} references, {name}: {spread(values)}")


def growth(references: Path) -> None:
    """Time and memory against the number of references, on two cores, and time against the length of one."""
    text, longer = references.read_bytes(), references.with_name("longer")
    for mode, count in [("fast", 10**5), ("fast", 10**7), ("field", 10**5), ("field", 10**7)]:
        with longer.open("wb") as output:
            output.writelines(text for _ in range(round(count / text.count(b"\n"))))
        run = timed(parse(f"--mode {mode} {longer}", 2), NOWHERE, NOWHERE, 2)
        print(f"{mode}, {count:,} references: {1e6 * run.seconds / count:.1f} µs each, {run.megabytes:.0f} MB")
    words = " ".join(text.decode().split())
    for length in [1000, 10_000, 90_000]:
        lines = [words[start : start + length] + "\n" for start in range(0, 450_000, length)]
        longer.write_text("".join(lines), encoding="utf-8")
        run = timed(parse(f"--mode accurate --split lines {longer}"), NOWHERE, NOWHERE)
        print(f"accurate, the same text in lines of {length:,} characters: {run.seconds:.1f} s, {run.megabytes:.0f} MB")


def training(yardstick: Path, data: Path, scratch: Path) -> None:
    """Stochastic gradient descent on every real corpus. CRFsuite is not charged for reading or for its features."""
    sys.path.insert(0, str(yardstick))
    baseline, crfsuite = importlib.import_module("baseline"), importlib.import_module("pycrfsuite")
    labels = scratch / "labels.jsonl"
    with labels.open("wb") as output:
        subprocess.run([LAB, "export", "--data", str(data), "--work", str(WORK)], stdout=output, check=True)
    train = [PARSREC, "train", str(labels), "--from-scratch", "--epochs", str(TRAINING_EPOCHS), "--threads", "1"]
    ours = timed([*train, "-o", str(scratch / "own.model")], NOWHERE, NOWHERE)
    trainer = crfsuite.Trainer("l2sgd", {"max_iterations": TRAINING_EPOCHS, "calibration.max_trials": 1}, verbose=False)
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
    options.add_argument("--growth", action="store_true", help="measure very many and very long references")
    options.add_argument("--plot", type=Path, help="draw the modes into this SVG file; needs matplotlib")
    arguments = options.parse_args()
    data = arguments.data.resolve()
    yardstick = data / "yardstick"
    build()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.training:
            training(yardstick, data, Path(folder))
            return
        references = write_lines(Path(folder) / "references.txt", texts_of(yardstick / "dev.jsonl"))
        if arguments.growth:
            growth(references)
            return
        modes = {mode: parse(f"--mode {mode} {references}") for mode in MODES}
        commands = {"baseline": trained_baseline(data), **modes, **adapters(arguments.config)}
        points = compare(commands, yardstick, references, arguments.rounds)
        scaling(commands["baseline"], distinct_references(data, LONG_RUN), Path(folder), arguments.rounds)
        if arguments.plot:
            plot(points, arguments.plot)


if __name__ == "__main__":
    main()
