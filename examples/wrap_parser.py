"""Puts a reference parser behind parsrec's `command` adapter or, given a port, its `http` adapter.

Replace `parse` with a call to the parser that you want in the panel.
"""

import json
import re
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer

AUTHOR_YEAR_TITLE = re.compile(r"(?P<author>.+?) \((?P<issued>\d{4})\)\. (?P<title>[^.]+)")


def parse(reference: str) -> dict[str, str]:
    """The fields of one reference under their CSL keys. Names may be one plain string."""
    found = AUTHOR_YEAR_TITLE.match(reference)
    return found.groupdict() if found else {}


def answer(request: bytes) -> bytes:
    """Exactly one item for each line, in order."""
    return json.dumps([parse(line.decode("utf-8")) for line in request.splitlines()]).encode()


class Handler(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        reply = answer(self.rfile.read(int(self.headers["Content-Length"])))
        self.send_response(200)
        self.send_header("Content-Length", str(len(reply)))
        self.end_headers()
        self.wfile.write(reply)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        HTTPServer(("127.0.0.1", int(sys.argv[1])), Handler).serve_forever()
    else:
        sys.stdout.buffer.write(answer(sys.stdin.buffer.read()))
