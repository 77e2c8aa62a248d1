"""How the engine starts the command line in a new process.

A PDF is read in a process of its own, so that a hostile one cannot take the interpreter with it.
"""

import sys
from os import path

from ._engine_types import Launcher

_RUN_MAIN = (
    "import sys; sys.path.append(sys.argv.pop(1)); from parsrec.__main__ import main; main()"
)
_PACKAGE_PARENT = path.dirname(path.dirname(path.abspath(__file__)))

LAUNCHER = Launcher(sys.executable, ["-I", "-S", "-c", _RUN_MAIN, _PACKAGE_PARENT])
