"""Times a process, and summarises repeated measurements. Needs Linux."""

import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

NULL_DEVICE = Path(os.devnull)
KILOBYTES_PER_MEGABYTE = 1024


@dataclass
class Run:
    """What one run of a command cost."""

    seconds: float
    peak_megabytes: float


def timed(
    command: list[str], *, stdin: Path = NULL_DEVICE, stdout: Path = NULL_DEVICE, cores: int = 1
) -> Run:
    """Runs a command on `cores` cores, and measures it from its start to its end."""
    allowed_cores = sorted(os.sched_getaffinity(0))[:cores]
    pin_to_cores = ["taskset", "-c", ",".join(str(core) for core in allowed_cores)]

    with (
        stdin.open("rb") as input_file,
        stdout.open("wb") as output_file,
        tempfile.NamedTemporaryFile("r") as peak_file,
    ):
        # GNU time, because a direct child's peak memory would start from this process's own.
        record_peak = ["/usr/bin/time", "-f", "%M", "-o", peak_file.name]
        whole_command = [*pin_to_cores, *record_peak, *command]

        started = time.perf_counter()
        subprocess.run(whole_command, stdin=input_file, stdout=output_file, check=True)
        seconds = time.perf_counter() - started
        peak_kilobytes = int(peak_file.read())
    return Run(seconds, peak_kilobytes / KILOBYTES_PER_MEGABYTE)


def median_and_range(values: list[float]) -> str:
    """For example, "1.50 (1.20-1.90)"."""
    return f"{statistics.median(values):.2f} ({min(values):.2f}-{max(values):.2f})"
