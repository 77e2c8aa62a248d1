"""Reads one of parsrec's outputs with an independent library, and prints the titles as JSON."""

import csv
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import bibtexparser
import rispy
from pylatexenc import latex2text, latexwalker, macrospec

TEI = "{http://www.tei-c.org/ns/1.0}"


def plain(latex):
    """pylatexenc does not know three of LaTeX's standard commands."""
    syntax = latexwalker.get_default_latex_context_db()
    syntax.add_context_category("more", macros=[macrospec.MacroSpec("vphantom", "{")])
    meanings = latex2text.get_default_latex_context_db()
    more = [latex2text.MacroTextSpec(*pair) for pair in [("textless", "<"), ("textgreater", ">"), ("vphantom", "")]]
    meanings.add_context_category("more", macros=more)
    return latex2text.LatexNodes2Text(meanings).latex_to_text(latex, latex_context=syntax)


def titles(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".json":
        return [item.get("title") for item in json.loads(text)]
    if path.suffix in (".bib", ".biblatex"):
        parser = bibtexparser.bparser.BibTexParser(ignore_nonstandard_types=False)
        entries = bibtexparser.loads(text, parser).entries
        return [plain(entry.get("title", "")) for entry in entries]
    if path.suffix == ".ris":
        return [record.get("title") for record in rispy.loads(text)]
    if path.suffix == ".csv":
        return [row["title"] for row in csv.DictReader(text.splitlines())]
    root = ElementTree.fromstring(text)
    if path.suffix == ".tei":
        return [entry.findtext(f".//{TEI}title[@type='main']") for entry in root.iter(f"{TEI}biblStruct")]
    references = list(root.iter("mixed-citation"))
    lines = Path("list.txt").read_text(encoding="utf-8").splitlines()
    assert ["".join(reference.itertext()) for reference in references] == lines, "the text has changed"
    return [
        reference.findtext("article-title")
        or reference.findtext("chapter-title")
        or (reference.findtext("source") if reference.get("publication-type") != "journal" else None)
        for reference in references
    ]


print(json.dumps([{"title": title} for title in titles(Path(sys.argv[1]))]))
