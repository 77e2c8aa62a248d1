"""Reads one of parsrec's outputs with an independent library, and prints the titles as JSON.

The references that were parsed must be in list.txt, in the current folder.
"""

import csv
import json
import sys
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import bibtexparser
import rispy
from pylatexenc import latex2text, latexwalker, macrospec

TEI_NAMESPACE = "{http://www.tei-c.org/ns/1.0}"

# One for each reference.
Titles = list[str | None]


def latex_to_text(latex: str) -> str:
    """Decodes LaTeX with pylatexenc, after teaching it three standard commands that it lacks."""
    syntax = latexwalker.get_default_latex_context_db()
    syntax.add_context_category("more", macros=[macrospec.MacroSpec("vphantom", "{")])

    meanings = latex2text.get_default_latex_context_db()
    missing_macros = [
        latex2text.MacroTextSpec("textless", "<"),
        latex2text.MacroTextSpec("textgreater", ">"),
        latex2text.MacroTextSpec("vphantom", ""),
    ]
    meanings.add_context_category("more", macros=missing_macros)

    text: str = latex2text.LatexNodes2Text(meanings).latex_to_text(latex, latex_context=syntax)
    return text


def csl_titles(text: str) -> Titles:
    return [item.get("title") for item in json.loads(text)]


def bibtex_titles(text: str) -> Titles:
    parser = bibtexparser.bparser.BibTexParser(ignore_nonstandard_types=False)
    entries = bibtexparser.loads(text, parser).entries
    return [latex_to_text(entry.get("title", "")) for entry in entries]


def ris_titles(text: str) -> Titles:
    return [record.get("title") for record in rispy.loads(text)]


def csv_titles(text: str) -> Titles:
    return [row["title"] for row in csv.DictReader(text.splitlines())]


def tei_titles(text: str) -> Titles:
    entries = ElementTree.fromstring(text).iter(f"{TEI_NAMESPACE}biblStruct")
    return [entry.findtext(f".//{TEI_NAMESPACE}title[@type='main']") for entry in entries]


def jats_title(citation: ElementTree.Element) -> str | None:
    title = citation.findtext("article-title") or citation.findtext("chapter-title")
    if title:
        return title
    # The source is the title of a whole work, such as a book, but not if it names a journal.
    if citation.get("publication-type") == "journal":
        return None
    return citation.findtext("source")


def jats_titles(text: str) -> Titles:
    """Also checks that each citation, without its tags, is the reference as it was written."""
    citations = list(ElementTree.fromstring(text).iter("mixed-citation"))
    untagged = ["".join(citation.itertext()) for citation in citations]
    references = Path("list.txt").read_text(encoding="utf-8").splitlines()
    assert untagged == references, "the text has changed"
    return [jats_title(citation) for citation in citations]


READERS_BY_SUFFIX: dict[str, Callable[[str], Titles]] = {
    ".json": csl_titles,
    ".bib": bibtex_titles,
    ".biblatex": bibtex_titles,
    ".ris": ris_titles,
    ".csv": csv_titles,
    ".tei": tei_titles,
    ".jats": jats_titles,
}


def main() -> None:
    path = Path(sys.argv[1])
    read_titles = READERS_BY_SUFFIX[path.suffix]
    titles = read_titles(path.read_text(encoding="utf-8"))
    print(json.dumps([{"title": title} for title in titles]))


if __name__ == "__main__":
    main()
