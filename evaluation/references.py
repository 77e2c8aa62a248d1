"""The references that the benchmarks parse."""

import json
import subprocess
from pathlib import Path

from programs import export_command


def read_texts(json_lines: Path) -> list[str]:
    """The `text` of each line of a JSON Lines file."""
    return [json.loads(line)["text"] for line in json_lines.read_bytes().splitlines()]


def write_lines(path: Path, texts: list[str]) -> Path:
    """Writes one text a line, and returns `path`."""
    path.write_text("".join(f"{text}\n" for text in texts), encoding="utf-8")
    return path


def distinct_references(data: Path, count: int) -> list[str]:
    """Real references, drawn evenly from all the corpora."""
    texts = []
    for line in subprocess.check_output(export_command(data)).splitlines():
        example = json.loads(line)
        if example["spans"]:
            texts.append(" ".join(example["text"].split()))

    distinct = list(dict.fromkeys(texts))
    return [distinct[index * len(distinct) // count] for index in range(count)]
