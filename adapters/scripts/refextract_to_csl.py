"""Reads one reference a line, and writes what refextract finds as one CSL-JSON item a line."""

import json
import re
import sys

# The exit code that tells parsrec that the tool is not installed.
NOT_INSTALLED = 127

try:
    from refextract import extract_references_from_string
except ImportError as error:
    print(error, file=sys.stderr)
    sys.exit(NOT_INSTALLED)

# refextract gives arXiv identifiers among the numbers of reports.
ARXIV = re.compile(r"arXiv:|[A-Za-z.-]+/\d{7}")

# The CSL key for each of refextract's keys.
CSL_KEYS = {
    "title": "title",
    "journal_title": "container-title",
    "journal_volume": "volume",
    "journal_page": "page",
    "year": "issued",
    "journal_year": "issued",
    "publisher": "publisher",
    "isbn": "ISBN",
    "doi": "DOI",
    "url": "URL",
    "linemarker": "citation-number",
}


def csl_item(reference: str) -> dict[str, object]:
    item: dict[str, object] = {}
    # refextract may cut one reference into several; the first value of each field counts.
    for part in extract_references_from_string(reference):
        for key, csl_key in CSL_KEYS.items():
            if part.get(key):
                item.setdefault(csl_key, part[key][0].removeprefix("doi:"))
        if part.get("author"):
            item.setdefault("author", [{"literal": part["author"][0]}])
        for number in part.get("reportnumber", []):
            if ARXIV.match(number):
                item.setdefault("arxiv", number.removeprefix("arXiv:").split()[0])
            else:
                item.setdefault("number", number)
    return item


def main() -> None:
    for line in sys.stdin.buffer:
        reference = line.decode("utf-8").strip()
        print(json.dumps(csl_item(reference)))


if __name__ == "__main__":
    main()
