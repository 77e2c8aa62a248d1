"""The `parsrec` command."""

import signal
import sys

from ._launcher import LAUNCHER
from ._parsrec import run_command_line


def main() -> None:
    # Python's own handler would only run once the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(run_command_line(LAUNCHER, ["parsrec", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
