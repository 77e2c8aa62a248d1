from os import PathLike

from ._engine_types import Function, Launcher, Linking
from ._items import Item

_Path = str | PathLike[str]

VERSION: str
FIELDS: list[str]

class Error(ValueError): ...

class Engine:
    def __init__(
        self, mode: str, settings: str, functions: list[Function], threads: int, launcher: Launcher
    ) -> None: ...
    def render(
        self,
        texts: list[str],
        *,
        is_list: bool,
        linking: Linking | None,
        format: str,
        style: str | None,
    ) -> bytes: ...
    def parse(
        self, texts: list[str], *, is_list: bool, linking: Linking | None
    ) -> list[list[Item]]: ...
    def parse_file(
        self, content: bytes, name: str, *, column: str | None, linking: Linking | None
    ) -> list[list[Item]]: ...
    def find(self, content: bytes, name: str) -> list[str]: ...

def fit_meta(
    settings: str,
    functions: list[Function],
    labels: list[_Path],
    records: _Path | None,
    output: _Path,
    cost: float | None,
) -> str: ...
def run_command_line(launcher: Launcher, arguments: list[str]) -> int: ...
