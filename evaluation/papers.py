"""Sets test papers with LaTeX and LibreOffice, each NAME.pdf beside a NAME.txt of its references.

The finder has seen none of their prose, records or citation styles. Needs pandoc, pdflatex, soffice and Debian's
citation-style-language-styles.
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
from dataclasses import dataclass
from pathlib import Path

STYLES = Path("/usr/share/citation-style-language/styles")
# The finder is trained on the styles that hayagriva embeds, and on all but every fifth article.
EMBEDDED = re.compile(
    "american|annual-rev|apa|association|biomed|bristol|british|cell|chicago|china|copernicus|council|current-op|"
    "deutsche|elsevier|frontiers|future|gost|harvard-cite|ieee|institute|iso690|karger|mary-ann|modern|multidisc|"
    "nature|pensoft|plos|royal|sage|sist|spie|springer|taylor|the-inst|the-lancet|thieme|trends|turabian|vancouver"
)
ARTICLE_STEP = 5
UNPRINTABLE = re.compile("[^ -~À-ÖØ-öø-ÿ–—‘’“”«»„]")


@dataclass
class Paper:
    prose: list[str]
    references: list[str]
    appendix: list[str]
    heading: str
    has_columns: bool
    hangs: bool
    numbers_lines: bool


def held_out_prose(data: Path) -> list[list[str]]:
    with tarfile.open(data / "corpora/jats-articles.tar.xz") as archive:
        files = {member.name: file.read() for member in archive if (file := archive.extractfile(member))}
    articles = []
    for name in sorted(files)[::ARTICLE_STEP]:
        paragraphs = re.findall(r"<p[ >].*?</p>", files[name].decode().split("<ref-list")[0], re.DOTALL)
        texts = [UNPRINTABLE.sub(" ", html.unescape(re.sub("<[^>]*>", "", paragraph))) for paragraph in paragraphs]
        articles.append([" ".join(text.split()) for text in texts if 150 < len(text) < 2500])
    return [article for article in articles if len(article) > 15]


def rendered(records: list[str], style: Path, scratch: Path) -> list[str]:
    items = [{**json.loads(record), "id": f"r{at}"} for at, record in enumerate(records)]
    (scratch / "items.json").write_text(json.dumps(items))
    pandoc = ["pandoc", "-C", "-t", "html", "--wrap=none", f"--csl={style}", f"--bibliography={scratch}/items.json"]
    page = subprocess.run(pandoc, input="---\nnocite: '@*'\n---\n", text=True, capture_output=True).stdout
    entries = (re.sub("<[^>]*>", "", entry) for entry in re.split('<div id="ref-[^>]*>', page)[1:])
    return [" ".join(html.unescape(entry).split()) for entry in entries]


def latex(paper: Paper, chance: random.Random) -> str:
    def escaped(text: str) -> str:
        text = re.sub(r"[\\{}$&#^_%~<>|\"]", lambda mark: f"\\char{ord(mark[0])}{{}}", text)
        return re.sub(r"(?<=\w)/(?=\w)", r"/\\allowbreak{}", text)

    def item(text: str) -> str:
        return ("\\hangindent=1.5em" if paper.hangs else "\\smallskip") + "\\noindent{}" + escaped(text)

    columns = "twocolumn" if paper.has_columns else "onecolumn"
    blocks = [
        f"\\documentclass[{chance.choice([10, 11])}pt,{columns}]{{article}}\\usepackage[T1]{{fontenc}}",
        f"\\usepackage{{{chance.choice(['lmodern', 'mathptmx', 'mathpazo'])}}}",
        "\\usepackage[switch]{lineno}\\linenumbers" * paper.numbers_lines,
        "\\pagestyle{myheadings}\\markright{Annals of Test Papers 12 (2020)}\\begin{document}\\sloppy",
        *map(escaped, paper.prose),
        f"\\section*{{{paper.heading}}}" if paper.heading else "\\bigskip",
        chance.choice(["", "\\small", "\\footnotesize"]),
        *map(item, paper.references),
        "\\normalsize\\section*{Appendix}" * bool(paper.appendix),
        *map(escaped, paper.appendix),
    ]
    return "\n\n".join([*blocks, "\\end{document}"])


def flat_odt(paper: Paper, chance: random.Random) -> str:
    def style(name: str, size: int, spacing: str) -> str:
        return f"""<style:style style:name="{name}" style:family="paragraph"><style:paragraph-properties {spacing}
            fo:text-align="{align}"/><style:text-properties fo:font-family="{font}" fo:font-size="{size}pt"/>
            </style:style>"""

    def paragraphs(name: str, texts: list[str]) -> str:
        return "".join(f'<text:p text:style-name="{name}">{html.escape(text)}</text:p>' for text in texts if text)

    align, font = chance.choice(["start", "justify"]), chance.choice(["Liberation Serif", "Liberation Sans"])
    listed = 'fo:margin-left="6mm" fo:text-indent="-6mm"' if paper.hangs else 'fo:margin-top="2mm"'
    spaces = {name: name for name in ["office", "style", "text"]} | {"fo": "xsl-fo-compatible"}
    names = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in spaces.items())
    return f"""<?xml version="1.0" encoding="UTF-8"?>
        <office:document {names} office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.text">
        <office:styles>{style("prose", 10, 'fo:margin-top="2mm"')}{style("heading", 13, 'fo:margin-top="5mm"')}
        {style("listed", chance.choice([8, 9, 10]), listed)}
        <text:linenumbering-configuration text:number-lines="{str(paper.numbers_lines).lower()}" text:increment="5"
        text:offset="2mm"/></office:styles>
        <office:automatic-styles><style:page-layout style:name="page"><style:page-layout-properties fo:margin="20mm"
        fo:page-width="210mm" fo:page-height="297mm"><style:columns fo:column-count="{1 + paper.has_columns}"
        fo:column-gap="8mm"/></style:page-layout-properties></style:page-layout></office:automatic-styles>
        <office:master-styles><style:master-page style:name="Standard" style:page-layout-name="page"><style:footer>
        <text:p>Annals of Test Papers, page <text:page-number/></text:p></style:footer></style:master-page>
        </office:master-styles><office:body><office:text>{paragraphs("prose", paper.prose)}
        {paragraphs("heading", [paper.heading])}{paragraphs("listed", paper.references)}
        {paragraphs("heading", ["Appendix"] * bool(paper.appendix))}{paragraphs("prose", paper.appendix)}
        </office:text></office:body></office:document>"""


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("out", type=Path, help="the folder to write")
    options.add_argument("--data", type=Path, default=Path("../shared"), help="holds corpora/ and linking/")
    options.add_argument("--count", type=int, default=60)
    options.add_argument("--seed", type=int, default=1)
    given = options.parse_args()
    chance, articles = random.Random(given.seed), held_out_prose(given.data)
    with lzma.open(given.data / "linking/catalogue.jsonl.xz", "rt", encoding="utf-8") as catalogue:
        records = [line for line in catalogue if chance.random() < 0.1 and not UNPRINTABLE.search(line.strip())]
    styles = [style for style in sorted(STYLES.glob("*.csl")) if not EMBEDDED.match(style.name)]
    chance.shuffle(styles)
    given.out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        scratch, made = Path(folder), 0
        while made < given.count:
            style, prose = styles.pop(), chance.choice(articles)
            cited = chance.sample(records, chance.randint(8, 60))
            references = rendered(cited, style, scratch)
            if len(references) != len(cited) or not all(references) or UNPRINTABLE.search("".join(references)):
                continue
            heading = chance.choice(["References", "References", "Literature cited", ""])
            appendix, is_numbered = prose[-3:] if chance.random() < 0.3 else [], references[1].lstrip("[(")[0] == "2"
            has_columns = not is_numbered or chance.random() < 0.6
            paper = Paper(
                prose[:-3][:25],
                references,
                appendix,
                heading,
                has_columns,
                *(chance.random() < share for share in (0.75, 0.15)),
            )
            name = f"{'office' if made % 2 else 'latex'}-{style.stem}"
            if made % 2:
                (scratch / f"{name}.fodt").write_text(flat_odt(paper, chance))
            else:
                (scratch / f"{name}.tex").write_text(latex(paper, chance))
                subprocess.run(
                    ["pdflatex", "-interaction=batchmode", name], cwd=scratch, capture_output=True, check=True
                )
            (given.out / f"{name}.txt").write_text("".join(f"{reference}\n" for reference in references))
            made += 1
        convert = ["soffice", "--headless", "--convert-to", "pdf", *map(str, scratch.glob("*.fodt"))]
        subprocess.run(convert, cwd=scratch, capture_output=True, check=True)
        for pdf in scratch.glob("*.pdf"):
            (given.out / pdf.name).write_bytes(pdf.read_bytes())


if __name__ == "__main__":
    main()
