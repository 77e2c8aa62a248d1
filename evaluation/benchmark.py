"""Times parsrec's modes as whole processes, beside a python-crfsuite baseline, on one core each.

The yardstick folder holds dev.jsonl, unseen.jsonl, their scoring scripts and baseline.py.
Needs Linux and `pip install python-crfsuite`.
"""

import argparse
import importlib
import itertools
import statistics
import subprocess
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from data_option import add_data_option
from growth import time_long_references, time_many_references
from programs import PARSREC, build, parse_command, trained_baseline
from references import distinct_references, write_lines
from scores import Scores, measuring_texts, score
from timing import Run, median_and_range, timed
from training_speed import compare_training

# What follows `--mode`.
MODES = [
    "fast",
    "field",
    "accurate",
    "best",
    "ref",
    "document",
    "corpus",
    "field --select before",
    "hybrid",
    "vote",
]
# What follows `--parser`.
PARSERS = ["crf", "slim", "bilstm", "deep"]
BASELINE = "baseline"
START_UP_RUNS = 9
# So many that start-up does not count.
LONG_RUN_REFERENCES = 50_000

# In matplotlib's notation, one character for each shape.
PLOT_MARKERS = "xo*sDv^<>Pp+1h"
PLOT_SPEED_TICKS = [1, 2, 5, 10, 20, 40]


@dataclass
class Result:
    """How fast and how accurate one command was."""

    name: str
    references_per_second: float
    # Its speed as a multiple of the baseline's, in each round.
    speed_ratios: list[float]
    peak_megabytes: float
    scores: Scores


def line_command(*options: str | Path) -> list[str]:
    """Parses each line as one reference, so that the output lines up with the gold."""
    return parse_command("--split", "lines", *options)


def parser_names(*options: str) -> list[str]:
    """The names that `parsrec parsers` lists."""
    return subprocess.check_output([PARSREC, "parsers", "--names", *options], text=True).split()


def external_parser_commands(config: Path) -> dict[str, list[str]]:
    """The command for each parser that `config` declares, by the parser's name."""
    embedded = parser_names()
    commands = {}
    for name in parser_names("--config", str(config)):
        if name not in embedded:
            commands[name] = line_command("--parser", name, "--config", config)
    return commands


def measure(
    commands: dict[str, list[str]], yardstick: Path, references: Path, rounds: int
) -> list[Result]:
    """Times and scores each command. One of them must be named `BASELINE`."""
    outputs = {name: references.with_name(f"output-{index}") for index, name in enumerate(commands)}

    # Each round runs every command once, so that a ratio compares runs under the same load.
    runs: dict[str, list[Run]] = defaultdict(list)
    for _ in range(rounds):
        for name, command in commands.items():
            runs[name].append(timed(command, stdin=references, stdout=outputs[name]))

    reference_count = len(references.read_bytes().splitlines())
    results = []
    for name in commands:
        median_seconds = statistics.median(run.seconds for run in runs[name])
        pairs = zip(runs[BASELINE], runs[name], strict=True)
        result = Result(
            name=name,
            references_per_second=reference_count / median_seconds,
            speed_ratios=[baseline.seconds / run.seconds for baseline, run in pairs],
            peak_megabytes=max(run.peak_megabytes for run in runs[name]),
            scores=score(yardstick, outputs[name]),
        )
        results.append(result)
    return results


def print_table(results: list[Result]) -> None:
    """Prints one row for each command."""
    print(
        f"{'':24}{'refs/s':>8}{'ratio':>8}{'(range)':>16}{'peak MB':>9}{'dev F1':>8}"
        f"{'unseen, whole records':>23}"
    )
    for result in results:
        ratios = result.speed_ratios
        ratio_range = f"({min(ratios):.1f}-{max(ratios):.1f})"
        print(
            f"{result.name:24}"
            f"{result.references_per_second:8.0f}"
            f"{statistics.median(ratios):8.1f}"
            f"{ratio_range:>16}"
            f"{result.peak_megabytes:9.0f}"
            f"{result.scores.dev_f1:8.4f}"
            f"{result.scores.unseen_whole_records:23.4f}"
        )


def plot(results: list[Result], path: Path) -> None:
    """Draws the share of whole records against speed into an SVG file."""
    # Imported here, so that only `--plot` needs matplotlib.
    pyplot = importlib.import_module("matplotlib.pyplot")
    pyplot.rcParams["svg.fonttype"] = "none"
    figure, axes = pyplot.subplots(figsize=(7.5, 4), layout="constrained")
    for result, marker in zip(results, itertools.cycle(PLOT_MARKERS)):
        speed_ratio = statistics.median(result.speed_ratios)
        share = result.scores.unseen_whole_records
        axes.plot(speed_ratio, share, marker, label=result.name, markersize=8)

    axes.set(xscale="log", xlabel="speed, as a multiple of the baseline's")
    axes.set(ylabel="whole records right, on unseen sources")
    axes.set_xticks(PLOT_SPEED_TICKS, [str(tick) for tick in PLOT_SPEED_TICKS])
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def time_start_up(text: str, scratch: Path) -> None:
    """Prints how long a run on one reference takes."""
    one_reference = write_lines(scratch / "one-reference", [text])
    runs = [timed(parse_command(), stdin=one_reference) for _ in range(START_UP_RUNS)]
    milliseconds = 1000 * statistics.median(run.seconds for run in runs)
    print(f"start-up to the first result: {milliseconds:.0f} ms")


def time_long_run(baseline: list[str], texts: list[str], scratch: Path, rounds: int) -> None:
    """Prints the speed on `texts`: against the baseline's, and on two threads against one."""
    references = write_lines(scratch / "long-run", texts)
    ratios: dict[str, list[float]] = defaultdict(list)
    for _ in range(rounds):
        baseline_seconds = timed(baseline, stdin=references).seconds
        for mode in ["fast", "field"]:
            one_thread = timed(parse_command("--mode", mode, references))
            two_threads = timed(parse_command("--mode", mode, references, threads=2), cores=2)
            gain_from_threads = one_thread.seconds / two_threads.seconds
            ratios[f"{mode}, against the baseline"].append(baseline_seconds / one_thread.seconds)
            ratios[f"{mode}, two threads against one"].append(gain_from_threads)

    for name, values in ratios.items():
        print(f"{len(texts):,} references, {name}: {median_and_range(values)}")


def compare_parsing(
    arguments: argparse.Namespace, data: Path, references: Path, scratch: Path
) -> None:
    """Prints the table of modes, the start-up time and the speed of a long run."""
    commands = {BASELINE: trained_baseline(data)}
    for mode in MODES:
        commands[mode] = line_command("--mode", *mode.split(), references)
    for name in PARSERS:
        commands[f"parser {name}"] = line_command("--parser", name, references)
    if arguments.config:
        commands |= external_parser_commands(arguments.config)

    results = measure(commands, data / "yardstick", references, arguments.rounds)
    print_table(results)

    texts = distinct_references(data, LONG_RUN_REFERENCES)
    time_start_up(texts[0], scratch)
    time_long_run(commands[BASELINE], texts, scratch, arguments.rounds)
    if arguments.plot:
        # The baseline gives no types and only one author, so it would lie far below the rest.
        plot([result for result in results if result.name != BASELINE], arguments.plot)


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_option(parser, "corpora/ and yardstick/")
    parser.add_argument(
        "--config", type=Path, help="also time the external parsers of this TOML file"
    )
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--training", action="store_true", help="compare training, and not parsing")
    parser.add_argument(
        "--growth", action="store_true", help="measure very many and very long references"
    )
    parser.add_argument(
        "--plot", type=Path, help="draw the modes into this SVG file; needs matplotlib"
    )
    return parser.parse_args()


def main() -> None:
    arguments = read_arguments()
    data = arguments.data.resolve()
    build()

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        if arguments.training:
            compare_training(data, scratch)
            return

        references = write_lines(scratch / "references.txt", measuring_texts(data / "yardstick"))
        if arguments.growth:
            time_many_references(references, scratch)
            time_long_references(references, scratch)
        else:
            compare_parsing(arguments, data, references, scratch)


if __name__ == "__main__":
    main()
