"""`benchmark.py --growth`: how time and memory grow with the input."""

from pathlib import Path

from programs import parse_command
from references import write_lines
from timing import timed

REFERENCE_COUNTS = [100_000, 10_000_000]
LINE_LENGTHS = [1000, 10_000, 90_000]
# How much text is cut into lines of each length.
TOTAL_CHARACTERS = 450_000


def time_many_references(references: Path, scratch: Path) -> None:
    """Prints time and memory against the number of references, on two cores."""
    content = references.read_bytes()
    repeated = scratch / "repeated"
    for mode in ["fast", "field"]:
        for count in REFERENCE_COUNTS:
            copies = round(count / content.count(b"\n"))
            with repeated.open("wb") as output:
                for _ in range(copies):
                    output.write(content)

            run = timed(parse_command("--mode", mode, repeated, threads=2), cores=2)
            microseconds_each = 1e6 * run.seconds / count
            print(
                f"{mode}, {count:,} references: "
                f"{microseconds_each:.1f} µs each, {run.peak_megabytes:.0f} MB"
            )


def time_long_references(references: Path, scratch: Path) -> None:
    """Prints time and memory against the length of one reference, on one core."""
    text = " ".join(references.read_text(encoding="utf-8").split())
    for length in LINE_LENGTHS:
        lines = [text[start : start + length] for start in range(0, TOTAL_CHARACTERS, length)]
        long_lines = write_lines(scratch / "long-lines", lines)

        run = timed(parse_command("--mode", "accurate", "--split", "lines", long_lines))
        print(
            f"accurate, the same text in lines of {length:,} characters: "
            f"{run.seconds:.1f} s, {run.peak_megabytes:.0f} MB"
        )
