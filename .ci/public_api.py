"""Compares the public API of the `parsrec` crate with its snapshot, tests/public_api.txt.

usage: public_api.py target/doc/parsrec

A line that goes is a broken promise. After adding to the API, run it with UPDATE_SNAPSHOTS=1.
It reads the pages of `cargo doc`, because rustdoc's JSON needs a nightly compiler.
"""

import difflib
import html
import os
import re
import sys
from pathlib import Path

SNAPSHOT = Path(__file__).resolve().parents[1] / "tests/public_api.txt"

DECLARATION = re.compile(r'<pre class="rust item-decl">(.*?)</pre>', re.DOTALL)
MEMBERS = re.compile(r"( \{|\(/\* private).*")
METHOD_OR_VARIANT = re.compile(
    r'<section id="(?:method|tymethod|associatedconstant|variant)\..*?class="code-header">(.*?)</h',
    re.DOTALL,
)
FIELD = re.compile(r'<span id="(?:structfield|variant\.(\w+)\.field)\..*?<code>(.*?)</code>')
IMPLEMENTATION = re.compile(r'<h3 class="code-header">(impl.*?)</h3>', re.DOTALL)
# Other marker traits, such as `Freeze`, differ between compilers.
PROMISED_AUTO_TRAIT = re.compile(r"impl\S* (Send|Sync|UnwindSafe|RefUnwindSafe) for")


def plain(markup: str) -> str:
    """The code without its tags, on one line."""
    markup = markup.replace('<div class="where">', " ").replace("</div>", " ")
    code = html.unescape(re.sub(r"<[^>]*>", "", markup)).replace("ⓘ", "")
    code = " ".join(code.split())
    return code.replace("( ", "(").replace(", )", ")").rstrip(",")


def part(page: str, heading_id: str) -> str:
    """What stands under one of rustdoc's headings, such as Fields."""
    heading = r'<h2 id="{}" class="[^"]*section-header'
    next_heading = heading.format(r"[\w-]+")
    found = re.search(rf"{heading.format(heading_id)}.*?(?={next_heading}|\Z)", page, re.DOTALL)
    return found[0] if found else ""


def promises(page: str) -> list[str]:
    """A line for the item of a page, and for each of its members and traits."""
    lines = [MEMBERS.sub("", plain(code)) for code in DECLARATION.findall(page)]
    for heading in ("variants", "implementations", "provided-methods"):
        lines += map(plain, METHOD_OR_VARIANT.findall(part(page, heading)))
    for code in METHOD_OR_VARIANT.findall(part(page, "required-methods")):
        lines.append(f"required {plain(code)}")
    for variant, code in FIELD.findall(page):
        lines.append(f"{variant}.{plain(code)}")

    traits = map(plain, IMPLEMENTATION.findall(part(page, "trait-implementations")))
    lines += (line for line in traits if "StructuralPartialEq" not in line)
    auto_traits = map(plain, IMPLEMENTATION.findall(part(page, "synthetic-implementations")))
    lines += filter(PROMISED_AUTO_TRAIT.match, auto_traits)
    return lines


def public_api(docs: Path) -> list[str]:
    lines = []
    for file in docs.glob("*.*.html"):
        _kind, name, _extension = file.name.split(".")
        page = file.read_text(encoding="utf-8")
        lines += [f"{name}: {promise}\n" for promise in promises(page)]
    return sorted(lines)


def main() -> None:
    current = public_api(Path(sys.argv[1]))
    if os.environ.get("UPDATE_SNAPSHOTS"):
        SNAPSHOT.write_text("".join(current), encoding="utf-8")
    stored = SNAPSHOT.read_text(encoding="utf-8").splitlines(keepends=True)
    if current != stored:
        sys.stdout.writelines(difflib.unified_diff(stored, current, "snapshot", "now", n=0))
        sys.exit("error: the public API differs from its snapshot; see .ci/public_api.py")
    print(f"the public API is as in its snapshot of {len(current)} lines")


if __name__ == "__main__":
    main()
