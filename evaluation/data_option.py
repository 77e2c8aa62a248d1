"""The `--data` option, which every script here takes."""

import argparse
import os
from pathlib import Path

DATA_VARIABLE = "PARSREC_DATA"
DEFAULT_DATA_FOLDER = "data"


def add_data_option(parser: argparse.ArgumentParser, contents: str) -> None:
    """Adds `--data DIR`. `contents` names what the script needs in that folder."""
    parser.add_argument(
        "--data",
        type=Path,
        metavar="DIR",
        default=os.environ.get(DATA_VARIABLE) or DEFAULT_DATA_FOLDER,
        help=f"holds {contents}; see docs/data.md. "
        f"The default is ${DATA_VARIABLE}, or else `{DEFAULT_DATA_FOLDER}`",
    )
