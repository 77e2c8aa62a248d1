"""Sets test papers with LaTeX and LibreOffice, each NAME.pdf beside a NAME.txt of its references.

The finder has seen none of their prose, records or citation styles. Needs pandoc, pdflatex, soffice
and Debian's citation-style-language-styles.
"""

import argparse
import html
import json
import lzma
import random
import re
import subprocess
import tarfile
import tempfile
from pathlib import Path

from data_option import add_data_option
from typesetting import Paper, to_flat_odt, to_latex

STYLES_FOLDER = Path("/usr/share/citation-style-language/styles")
# How the names of the styles that hayagriva embeds begin. The finder is trained on those.
EMBEDDED_STYLE = re.compile(
    "american|annual-rev|apa|association|biomed|bristol|british|cell|chicago|china|copernicus|"
    "council|current-op|deutsche|elsevier|frontiers|future|gost|harvard-cite|ieee|institute|"
    "iso690|karger|mary-ann|modern|multidisc|nature|pensoft|plos|royal|sage|sist|spie|springer|"
    "taylor|the-inst|the-lancet|thieme|trends|turabian|vancouver"
)
# The finder is trained on all but every fifth article.
HELD_OUT_ARTICLE_STEP = 5
# A character that pdflatex may be unable to set.
UNPRINTABLE = re.compile("[^ -~À-ÖØ-öø-ÿ–—‘’“”«»„]")

PARAGRAPH_CHARACTERS = range(151, 2500)
MIN_ARTICLE_PARAGRAPHS = 16
MAX_PROSE_PARAGRAPHS = 25
APPENDIX_PARAGRAPHS = 3
MIN_REFERENCES = 8
MAX_REFERENCES = 60
# "References" stands twice, so that it is twice as likely.
HEADINGS = ["References", "References", "Literature cited", ""]

# The share of the catalogue that the papers may cite.
CITABLE_SHARE = 0.1
# The share of the papers that have each trait.
APPENDIX_SHARE = 0.3
HANGING_INDENT_SHARE = 0.75
LINE_NUMBERS_SHARE = 0.15
# Among the papers whose references are numbered. The others all have two columns.
TWO_COLUMNS_SHARE = 0.6


def plain_text(markup: str) -> str:
    """The text of a piece of HTML or XML."""
    return html.unescape(re.sub("<[^>]*>", "", markup))


def collapse_spaces(text: str) -> str:
    return " ".join(text.split())


def body_paragraphs(jats: str) -> list[str]:
    """The paragraphs of an article that stand before its references and have a usual length."""
    body = jats.split("<ref-list")[0]
    paragraphs = []
    for markup in re.findall(r"<p[ >].*?</p>", body, re.DOTALL):
        text = UNPRINTABLE.sub(" ", plain_text(markup))
        if len(text) in PARAGRAPH_CHARACTERS:
            paragraphs.append(collapse_spaces(text))
    return paragraphs


def held_out_articles(data: Path) -> list[list[str]]:
    """The paragraphs of each long article that the finder is not trained on."""
    contents = {}
    with tarfile.open(data / "corpora/jats-articles.tar.xz") as archive:
        for member in archive:
            file = archive.extractfile(member)
            if file is not None:
                contents[member.name] = file.read()

    articles = []
    for name in sorted(contents)[::HELD_OUT_ARTICLE_STEP]:
        paragraphs = body_paragraphs(contents[name].decode())
        if len(paragraphs) >= MIN_ARTICLE_PARAGRAPHS:
            articles.append(paragraphs)
    return articles


def citable_records(data: Path, generator: random.Random) -> list[str]:
    """A sample of the catalogue's lines, each of which is a CSL-JSON item."""
    records = []
    with lzma.open(data / "linking/catalogue.jsonl.xz", "rt", encoding="utf-8") as catalogue:
        for line in catalogue:
            is_sampled = generator.random() < CITABLE_SHARE
            if is_sampled and not UNPRINTABLE.search(line.strip()):
                records.append(line)
    return records


def held_out_styles() -> list[Path]:
    """The citation styles that the finder is not trained on."""
    styles = sorted(STYLES_FOLDER.glob("*.csl"))
    return [style for style in styles if not EMBEDDED_STYLE.match(style.name)]


def render_references(records: list[str], style: Path, scratch: Path) -> list[str] | None:
    """One reference for each record, as pandoc writes it. `None` if the style is of no use."""
    items = [{**json.loads(record), "id": f"r{index}"} for index, record in enumerate(records)]
    bibliography = scratch / "items.json"
    bibliography.write_text(json.dumps(items))

    options = ["-C", "-t", "html", "--wrap=none"]
    pandoc = ["pandoc", *options, f"--csl={style}", f"--bibliography={bibliography}"]
    cite_everything = "---\nnocite: '@*'\n---\n"
    page = subprocess.run(pandoc, input=cite_everything, text=True, capture_output=True).stdout
    entries = re.split('<div id="ref-[^>]*>', page)[1:]
    references = [collapse_spaces(plain_text(entry)) for entry in entries]

    is_complete = len(references) == len(records) and all(references)
    if not is_complete or UNPRINTABLE.search("".join(references)):
        return None
    return references


def random_paper(paragraphs: list[str], references: list[str], generator: random.Random) -> Paper:
    """A paper of these paragraphs and references, with a layout chosen at random."""
    heading = generator.choice(HEADINGS)
    has_appendix = generator.random() < APPENDIX_SHARE
    is_numbered = references[1].lstrip("[(")[0] == "2"
    return Paper(
        prose=paragraphs[:-APPENDIX_PARAGRAPHS][:MAX_PROSE_PARAGRAPHS],
        heading=heading,
        references=references,
        appendix=paragraphs[-APPENDIX_PARAGRAPHS:] if has_appendix else [],
        has_two_columns=not is_numbered or generator.random() < TWO_COLUMNS_SHARE,
        has_hanging_indent=generator.random() < HANGING_INDENT_SHARE,
        has_line_numbers=generator.random() < LINE_NUMBERS_SHARE,
    )


def run_quietly(command: list[str], folder: Path) -> None:
    subprocess.run(command, cwd=folder, capture_output=True, check=True)


def make_papers(data: Path, count: int, generator: random.Random, scratch: Path, out: Path) -> None:
    """Writes `count` papers to `out`, each in another style. LaTeX and LibreOffice take turns."""
    articles = held_out_articles(data)
    records = citable_records(data, generator)
    styles = held_out_styles()
    generator.shuffle(styles)
    out.mkdir(parents=True, exist_ok=True)

    papers_made = 0
    while papers_made < count:
        style = styles.pop()
        paragraphs = generator.choice(articles)
        cited = generator.sample(records, generator.randint(MIN_REFERENCES, MAX_REFERENCES))
        references = render_references(cited, style, scratch)
        if references is None:
            continue

        paper = random_paper(paragraphs, references, generator)
        if papers_made % 2 == 0:
            name = f"latex-{style.stem}"
            (scratch / f"{name}.tex").write_text(to_latex(paper, generator))
            run_quietly(["pdflatex", "-interaction=batchmode", name], scratch)
        else:
            name = f"office-{style.stem}"
            (scratch / f"{name}.fodt").write_text(to_flat_odt(paper, generator))
        (out / f"{name}.txt").write_text("".join(f"{reference}\n" for reference in references))
        papers_made += 1

    office_files = [str(path) for path in scratch.glob("*.fodt")]
    run_quietly(["soffice", "--headless", "--convert-to", "pdf", *office_files], scratch)
    for pdf in scratch.glob("*.pdf"):
        (out / pdf.name).write_bytes(pdf.read_bytes())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="the folder to write")
    add_data_option(parser, "corpora/ and linking/")
    parser.add_argument("--count", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()

    generator = random.Random(arguments.seed)
    with tempfile.TemporaryDirectory() as folder:
        make_papers(arguments.data, arguments.count, generator, Path(folder), arguments.out)


if __name__ == "__main__":
    main()
