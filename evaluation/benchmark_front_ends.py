"""Times batches through Python and HTTP beside the command line, then loads the server. Needs Linux and the wheel."""

import argparse
import importlib
import json
import re
import subprocess
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path

from timing import NOWHERE, PARSREC, PROJECT, build, distinct_references, parse, spread, timed, write_lines

REFERENCES, BATCH = 50_000, 1000
CLIENTS, SECONDS = 64, 60


def post(connection: HTTPConnection, texts: list[str]) -> bytes:
    connection.request("POST", "/v1/parse", json.dumps(texts), {"Content-Type": "application/json"})
    reply = connection.getresponse()
    body = reply.read()
    if reply.status != 200:
        raise RuntimeError(f"{reply.status}: {body!r}")
    return body


def batches(texts: list[str], address: str, scratch: Path, rounds: int) -> None:
    package, arrow = importlib.import_module("parsrec"), importlib.import_module("parsrec.arrow")
    command, connection = parse(f"--split lines {write_lines(scratch / 'texts', texts)}", 2), HTTPConnection(address)
    ways: dict[str, Callable[[list[str]], object]] = {
        "Python, to dictionaries": package.parse_batch,
        "Python, to Arrow": arrow.parse,
        "HTTP": lambda batch: post(connection, batch),
    }
    ratios = defaultdict(list)
    for _ in range(rounds):
        unit = timed(command, NOWHERE, NOWHERE, 2).seconds
        for name, way in ways.items():
            started = time.perf_counter()
            for start in range(0, len(texts), BATCH):
                way(texts[start : start + BATCH])
            ratios[name].append(unit / (time.perf_counter() - started))
        connection.close()
    for name, values in ratios.items():
        print(f"{name}, as a share of the command line's speed: {spread(values)}")


def load(texts: list[str], address: str, process: int) -> None:
    """Any error, and any reply that is not the request's own, ends the run."""

    def client(number: int) -> int:
        connection, requests = HTTPConnection(address), 0
        while time.monotonic() < end:
            start = (number * 7919 + requests * 61) % (len(texts) - 60)
            sent = texts[start : start + 1 + requests % 60]
            if [item["custom"]["raw"] for item in json.loads(post(connection, sent))] != sent:
                raise RuntimeError(f"client {number} got another's reply")
            requests += 1
        return requests

    end, megabytes = time.monotonic() + SECONDS, []
    with ThreadPoolExecutor(CLIENTS) as pool:
        counts = pool.map(client, range(CLIENTS))
        for _ in range(6):
            time.sleep(SECONDS / 6 - 0.1)
            megabytes.append(int(re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{process}/status").read_text())[0]) >> 10)
    print(f"{CLIENTS} clients, {SECONDS} s: {sum(counts):,} requests, all answered rightly; memory in MB: {megabytes}")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--data", type=Path, default=PROJECT.parent / "shared", help="holds corpora/")
    options.add_argument("--rounds", type=int, default=5)
    given = options.parse_args()
    build()
    texts = distinct_references(given.data.resolve(), REFERENCES)
    serve = [PARSREC, "serve", "--port", "0"]
    with tempfile.TemporaryDirectory() as folder, subprocess.Popen(serve, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = next(server.stderr or iter([""])).strip().split("//")[-1]
            batches(texts, address, Path(folder), given.rounds)
            load(texts, address, server.pid)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
