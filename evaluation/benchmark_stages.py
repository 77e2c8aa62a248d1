"""Times finding, linking and indexing. Needs Linux, pdftotext, qpdf and `pip install python-crfsuite`."""

import argparse
import json
import lzma
import random
import subprocess
import tempfile
from pathlib import Path

from timing import NOWHERE, PARSREC, PROJECT, build, spread, texts_of, timed, trained_baseline, write_lines

BOOK_PAGES = 1000


def find(data: Path, scratch: Path, rounds: int) -> None:
    papers = [str(paper) for paper in sorted((data / "yardstick/pdf").glob("*.pdf"))]
    theirs = ["sh", "-c", 'for paper; do pdftotext -q "$paper" -; done', "sh", *papers]
    ours = [PARSREC, "find", "--threads", "1", *papers]
    ratios = [timed(ours, NOWHERE, NOWHERE).seconds / timed(theirs, NOWHERE, NOWHERE).seconds for _ in range(rounds)]
    print(f"find, as a multiple of pdftotext's time: {spread(ratios)}")
    pages, book = str(scratch / "pages.pdf"), str(scratch / "book.pdf")
    qpdf = ["qpdf", "--no-warn", "--warning-exit-0", "--empty", "--pages"]
    subprocess.run([*qpdf, *papers, *papers, "--", pages], check=True)
    subprocess.run([*qpdf, pages, f"1-{BOOK_PAGES}", "--", book], check=True)
    whole, reader = timed([PARSREC, "find", book], NOWHERE, NOWHERE), timed([PARSREC, "read-pdf"], Path(book), NOWHERE)
    print(f"{BOOK_PAGES} pages: {whole.seconds:.1f} s; {whole.megabytes:.0f} MB in the larger process,", end=" ")
    print(f"{reader.megabytes:.0f} MB in the reader")


def grown_catalogue(catalogue: Path, copies: int, path: Path) -> Path:
    """Each copy has other DOIs and years, and its titles' words in another order, so that it adds new keys."""
    with lzma.open(catalogue) as lines:
        works, chance = [json.loads(line) for line in lines], random.Random(1)
    with path.open("w") as out:
        for copy in range(copies):
            for work in works:
                words = work.get("title", "").split()
                other = {
                    "DOI": f"{work['DOI']}.{copy}",
                    "title": " ".join(chance.sample(words, len(words))),
                    "author": chance.choice(works).get("author", []),
                    "volume": str(chance.randint(1, 200)),
                    "page": str(chance.randint(1, 3000)),
                    "issued": {"date-parts": [[chance.randint(1960, 2025)]]},
                }
                print(json.dumps(work | other if copy else work), file=out)
    return path


def link(data: Path, scratch: Path, rounds: int) -> None:
    texts = texts_of(data / "linking/dev.jsonl") + texts_of(data / "linking/dev-hard.jsonl")
    references, baseline = write_lines(scratch / "references.txt", texts), trained_baseline(data)
    for copies in (1, 10):
        index = scratch / f"{copies}.index"
        works = grown_catalogue(data / "linking/catalogue.jsonl.xz", copies, scratch / "works.jsonl")
        run = timed([PARSREC, "index", str(works), "--out", str(index)], NOWHERE, NOWHERE, 2)
        size = sum(file.stat().st_size for file in index.iterdir()) / 2**20
        print(
            f"index, {copies} times the catalogue: {run.seconds:.0f} s, {run.megabytes:.0f} MB; {size:.0f} MB on disk"
        )
        ours = [PARSREC, "link", str(references), "--split", "lines", "--index", str(index), "--threads", "2"]
        pairs = [(timed(baseline, references, NOWHERE), timed(ours, NOWHERE, NOWHERE, 2)) for _ in range(rounds)]
        print(f"  link, as a multiple of the baseline's speed: {spread([a.seconds / b.seconds for a, b in pairs])}")
        print(f"  link, references a second: {spread([len(texts) / run.seconds for _, run in pairs])}")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("stage", choices=["find", "link"])
    options.add_argument("--data", type=Path, default=PROJECT.parent / "shared", help="holds yardstick/ and linking/")
    options.add_argument("--rounds", type=int, default=5)
    given = options.parse_args()
    build()
    with tempfile.TemporaryDirectory() as folder:
        (find if given.stage == "find" else link)(given.data.resolve(), Path(folder), given.rounds)


if __name__ == "__main__":
    main()
