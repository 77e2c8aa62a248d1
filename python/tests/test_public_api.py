"""A snapshot of the package's public names and arguments.

A line that goes is a broken promise. After adding to the API, run with UPDATE_SNAPSHOTS=1.
"""

import inspect
import os
from pathlib import Path

import parsrec
import parsrec.arrow
import parsrec.spark

SNAPSHOT = Path(__file__).with_name("public_api.txt")


def arguments(function):
    """Without annotations, which each version of Python prints in its own way."""
    parameters = inspect.signature(function).parameters.values()
    bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters]
    return str(inspect.Signature(bare))


def describe(name, item):
    if inspect.isfunction(item):
        return [f"{name}{arguments(item)}"]
    lines = [name]
    if inspect.isclass(item):
        for method_name, method in vars(item).items():
            is_public = method_name == "__init__" or not method_name.startswith("_")
            if is_public and inspect.isfunction(method):
                lines.append(f"{name}.{method_name}{arguments(method)}")
    return lines


def test_the_public_api_is_as_in_its_snapshot():
    lines = []
    for module in [parsrec, parsrec.arrow, parsrec.spark]:
        for name in module.__all__:
            lines += describe(f"{module.__name__}.{name}", getattr(module, name))
    lines.sort()
    if os.environ.get("UPDATE_SNAPSHOTS"):
        SNAPSHOT.write_text("\n".join(lines) + "\n")
    assert lines == SNAPSHOT.read_text().splitlines()
