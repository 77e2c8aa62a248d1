"""Fails if accuracy on the two measuring sets falls below its floor.

usage: floors.py PARSREC YARDSTICK

YARDSTICK is the folder with the sets and their scoring scripts: see docs/data.md.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple


class Floor(NamedTuple):
    gold: str
    script: str
    script_options: list[str]
    figure: str
    lowest: float


# Raise a floor when its figure rises. Each is just below the figure in docs/accuracy.md.
FLOORS = [
    Floor("dev.jsonl", "score.py", ["--json"], "f1", 0.969),
    Floor("unseen.jsonl", "score_record.py", [], "right", 0.925),
]


def without_answers(gold: Path) -> str:
    """The gold as the parser may see it: each text, and the list that it belongs to."""
    lines = []
    with gold.open(encoding="utf-8") as rows:
        for row in map(json.loads, rows):
            visible = {key: row[key] for key in ("document", "text") if key in row}
            lines.append(json.dumps(visible) + "\n")
    return "".join(lines)


def measure(floor: Floor, parsrec: str, yardstick: Path) -> float:
    gold = yardstick / floor.gold
    with tempfile.TemporaryDirectory() as scratch:
        parsed = Path(scratch, "parsed.jsonl")
        parse = [parsrec, "parse", "-", "-o", str(parsed)]
        subprocess.run(parse, input=without_answers(gold), text=True, check=True)
        score = [sys.executable, "-B", str(yardstick / floor.script), str(gold), str(parsed)]
        scores = json.loads(subprocess.check_output([*score, *floor.script_options]))
    return float(scores[floor.figure])


def main() -> None:
    parsrec, yardstick = sys.argv[1:]
    has_fallen = False
    for floor in FLOORS:
        measured = measure(floor, parsrec, Path(yardstick))
        print(f"{floor.gold}: {floor.figure} is {measured}, and its floor {floor.lowest}")
        has_fallen |= measured < floor.lowest
    if has_fallen:
        sys.exit("error: accuracy has fallen below a floor")


if __name__ == "__main__":
    main()
