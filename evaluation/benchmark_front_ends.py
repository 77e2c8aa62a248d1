"""Times batches through Python and HTTP beside the command line, then puts the server under load.

Needs Linux and the wheel.
"""

import argparse
import importlib
import json
import re
import subprocess
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from http import HTTPStatus
from http.client import HTTPConnection
from pathlib import Path

from data_option import add_data_option
from programs import PARSREC, build, parse_command
from references import distinct_references, write_lines
from timing import KILOBYTES_PER_MEGABYTE, median_and_range, timed

REFERENCE_COUNT = 50_000
BATCH_SIZE = 1000

LOAD_CLIENTS = 64
LOAD_SECONDS = 60
MAX_REFERENCES_PER_REQUEST = 60
# Two primes, so that each client, and each of its requests, starts at another reference.
CLIENT_STRIDE = 7919
REQUEST_STRIDE = 61

BatchParser = Callable[[list[str]], object]


@dataclass
class Server:
    """A running `parsrec serve`."""

    # The host and the port.
    address: str
    process_id: int

    def peak_megabytes(self) -> int:
        """The most memory that the server has held since it started."""
        status = Path(f"/proc/{self.process_id}/status").read_text()
        kilobytes = int(re.findall(r"VmHWM:\s*(\d+)", status)[0])
        return kilobytes // KILOBYTES_PER_MEGABYTE


@contextmanager
def running_server() -> Iterator[Server]:
    """Runs the server on a free port."""
    command = [PARSREC, "serve", "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr is not None
            # The server's first message ends with its URL.
            greeting = next(process.stderr).strip()
            yield Server(address=greeting.split("//")[-1], process_id=process.pid)
        finally:
            process.terminate()


def post(connection: HTTPConnection, texts: list[str]) -> bytes:
    """Has the server parse `texts`, and returns the body of its reply."""
    connection.request("POST", "/v1/parse", json.dumps(texts), {"Content-Type": "application/json"})
    reply = connection.getresponse()
    body = reply.read()
    if reply.status != HTTPStatus.OK:
        raise RuntimeError(f"{reply.status}: {body!r}")
    return body


def time_batches(parse_batch: BatchParser, texts: list[str]) -> float:
    """The seconds that it takes to parse all of `texts`, one batch at a time."""
    started = time.perf_counter()
    for start in range(0, len(texts), BATCH_SIZE):
        parse_batch(texts[start : start + BATCH_SIZE])
    return time.perf_counter() - started


def compare_front_ends(texts: list[str], server: Server, scratch: Path, rounds: int) -> None:
    """Prints the speed of each front end, as a share of the command line's on two cores."""
    package = importlib.import_module("parsrec")
    arrow = importlib.import_module("parsrec.arrow")
    connection = HTTPConnection(server.address)
    front_ends: dict[str, BatchParser] = {
        "Python, to dictionaries": package.parse_batch,
        "Python, to Arrow": arrow.parse,
        "HTTP": lambda batch: post(connection, batch),
    }
    references = write_lines(scratch / "texts", texts)
    command = parse_command("--split", "lines", references, threads=2)

    ratios: dict[str, list[float]] = defaultdict(list)
    for _ in range(rounds):
        command_seconds = timed(command, cores=2).seconds
        for name, parse_batch in front_ends.items():
            ratios[name].append(command_seconds / time_batches(parse_batch, texts))
        connection.close()

    for name, values in ratios.items():
        print(f"{name}, as a share of the command line's speed: {median_and_range(values)}")


def run_client(client: int, texts: list[str], server: Server, deadline: float) -> int:
    """Sends requests until `deadline`, checks each reply, and returns how many it sent."""
    connection = HTTPConnection(server.address)
    possible_starts = len(texts) - MAX_REFERENCES_PER_REQUEST
    request_count = 0
    while time.monotonic() < deadline:
        start = (client * CLIENT_STRIDE + request_count * REQUEST_STRIDE) % possible_starts
        length = 1 + request_count % MAX_REFERENCES_PER_REQUEST
        sent = texts[start : start + length]

        items = json.loads(post(connection, sent))
        if [item["custom"]["raw"] for item in items] != sent:
            raise RuntimeError(f"client {client} got another's reply")
        request_count += 1
    return request_count


def load_server(texts: list[str], server: Server) -> None:
    """Runs many clients at once. Any error, or a reply to another's request, ends the run."""
    deadline = time.monotonic() + LOAD_SECONDS
    with ThreadPoolExecutor(LOAD_CLIENTS) as pool:
        clients = [
            pool.submit(run_client, client, texts, server, deadline)
            for client in range(LOAD_CLIENTS)
        ]

    request_count = sum(client.result() for client in clients)
    print(
        f"{LOAD_CLIENTS} clients, {LOAD_SECONDS} s: {request_count:,} requests, "
        f"all answered rightly; peak memory: {server.peak_megabytes()} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_option(parser, "corpora/")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()

    build()
    texts = distinct_references(arguments.data.resolve(), REFERENCE_COUNT)
    with tempfile.TemporaryDirectory() as folder, running_server() as server:
        compare_front_ends(texts, server, Path(folder), arguments.rounds)
        load_server(texts, server)


if __name__ == "__main__":
    main()
