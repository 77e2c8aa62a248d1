"""Times finding, linking and indexing.

Needs Linux, pdftotext, qpdf and `pip install python-crfsuite`.
"""

import argparse
import json
import lzma
import random
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from data_option import add_data_option
from programs import PARSREC, build, trained_baseline
from references import read_texts, write_lines
from timing import median_and_range, timed

BOOK_PAGES = 1000
CATALOGUE_COPIES = [1, 10]
BYTES_PER_MEGABYTE = 2**20

# A CSL-JSON item.
Work = dict[str, Any]


def compare_with_pdftotext(papers: list[str], rounds: int) -> None:
    """Prints the time of `find` on one core, as a multiple of pdftotext's."""
    find = [PARSREC, "find", "--threads", "1", *papers]
    pdftotext = ["sh", "-c", 'for paper; do pdftotext -q "$paper" -; done', "sh", *papers]
    ratios = [timed(find).seconds / timed(pdftotext).seconds for _ in range(rounds)]
    print(f"find, as a multiple of pdftotext's time: {median_and_range(ratios)}")


def make_book(papers: list[str], scratch: Path) -> Path:
    """One PDF of `BOOK_PAGES` pages, cut from two copies of the papers."""
    all_pages = scratch / "pages.pdf"
    book = scratch / "book.pdf"
    join_pages = ["qpdf", "--no-warn", "--warning-exit-0", "--empty", "--pages"]
    subprocess.run([*join_pages, *papers, *papers, "--", str(all_pages)], check=True)
    subprocess.run([*join_pages, str(all_pages), f"1-{BOOK_PAGES}", "--", str(book)], check=True)
    return book


def benchmark_find(data: Path, scratch: Path, rounds: int) -> None:
    """Times `find` on the yardstick's papers, and on a book that is made of them."""
    papers = [str(paper) for paper in sorted((data / "yardstick/pdf").glob("*.pdf"))]
    compare_with_pdftotext(papers, rounds)

    book = make_book(papers, scratch)
    finding = timed([PARSREC, "find", str(book)])
    # `find` reads a PDF in a child process, which is measured alone here.
    reading = timed([PARSREC, "read-pdf"], stdin=book)
    print(
        f"{BOOK_PAGES} pages: {finding.seconds:.1f} s; "
        f"{finding.peak_megabytes:.0f} MB in the larger process, "
        f"{reading.peak_megabytes:.0f} MB in the reader"
    )


def varied_fields(work: Work, copy: int, works: list[Work], generator: random.Random) -> Work:
    """New values for a copy of `work`, so that the copy adds new keys to an index."""
    title_words = work.get("title", "").split()
    return {
        "DOI": f"{work['DOI']}.{copy}",
        "title": " ".join(generator.sample(title_words, len(title_words))),
        "author": generator.choice(works).get("author", []),
        "volume": str(generator.randint(1, 200)),
        "page": str(generator.randint(1, 3000)),
        "issued": {"date-parts": [[generator.randint(1960, 2025)]]},
    }


def write_grown_catalogue(catalogue: Path, copies: int, path: Path) -> None:
    """Writes the catalogue `copies` times: once as it is, and then with varied fields."""
    with lzma.open(catalogue) as lines:
        works = [json.loads(line) for line in lines]

    generator = random.Random(1)
    with path.open("w") as output:
        for copy in range(copies):
            for work in works:
                changes = varied_fields(work, copy, works, generator)
                written = work if copy == 0 else work | changes
                print(json.dumps(written), file=output)


def time_indexing(catalogue: Path, copies: int, scratch: Path) -> Path:
    """Indexes `copies` times the catalogue on two cores, prints the cost, and returns the index."""
    works = scratch / "works.jsonl"
    write_grown_catalogue(catalogue, copies, works)

    index = scratch / f"{copies}.index"
    run = timed([PARSREC, "index", str(works), "--out", str(index)], cores=2)
    disk_megabytes = sum(file.stat().st_size for file in index.iterdir()) / BYTES_PER_MEGABYTE
    print(
        f"index, {copies} times the catalogue: {run.seconds:.0f} s, "
        f"{run.peak_megabytes:.0f} MB; {disk_megabytes:.0f} MB on disk"
    )
    return index


def benchmark_link(data: Path, scratch: Path, rounds: int) -> None:
    """Times `index` and `link` on two cores. The baseline, which only parses, runs on one."""
    texts = read_texts(data / "linking/dev.jsonl") + read_texts(data / "linking/dev-hard.jsonl")
    references = write_lines(scratch / "references.txt", texts)
    baseline = trained_baseline(data)

    for copies in CATALOGUE_COPIES:
        index = time_indexing(data / "linking/catalogue.jsonl.xz", copies, scratch)
        options = ["--split", "lines", "--index", str(index), "--threads", "2"]
        link = [PARSREC, "link", str(references), *options]

        ratios = []
        speeds = []
        for _ in range(rounds):
            baseline_seconds = timed(baseline, stdin=references).seconds
            link_seconds = timed(link, cores=2).seconds
            ratios.append(baseline_seconds / link_seconds)
            speeds.append(len(texts) / link_seconds)
        print(f"  link, as a multiple of the baseline's speed: {median_and_range(ratios)}")
        print(f"  link, references a second: {median_and_range(speeds)}")


def main() -> None:
    stages = {"find": benchmark_find, "link": benchmark_link}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stage", choices=stages)
    add_data_option(parser, "yardstick/ and linking/")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()

    build()
    benchmark = stages[arguments.stage]
    with tempfile.TemporaryDirectory() as folder:
        benchmark(arguments.data.resolve(), Path(folder), arguments.rounds)


if __name__ == "__main__":
    main()
