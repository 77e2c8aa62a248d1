"""Writes a test paper as a source file for LaTeX or LibreOffice, in fonts chosen at random."""

import html
import random
import re
from dataclasses import dataclass


@dataclass
class Paper:
    """The text of a paper, and its layout."""

    # The paragraphs before the references.
    prose: list[str]
    # The heading of the references, which may be empty.
    heading: str
    references: list[str]
    # The paragraphs after the references, if there are any.
    appendix: list[str]
    has_two_columns: bool
    # Otherwise a gap divides the references.
    has_hanging_indent: bool
    has_line_numbers: bool


def escape_latex(text: str) -> str:
    """Escapes LaTeX's special characters, and lets a line break after a slash in a URL."""
    text = re.sub(r"[\\{}$&#^_%~<>|\"]", lambda match: rf"\char{ord(match[0])}{{}}", text)
    return re.sub(r"(?<=\w)/(?=\w)", r"/\\allowbreak{}", text)


def to_latex(paper: Paper, generator: random.Random) -> str:
    """The paper as a LaTeX document."""
    font_points = generator.choice([10, 11])
    font_package = generator.choice(["lmodern", "mathptmx", "mathpazo"])
    reference_size = generator.choice(["", r"\small", r"\footnotesize"])
    columns = "twocolumn" if paper.has_two_columns else "onecolumn"
    reference_spacing = r"\hangindent=1.5em" if paper.has_hanging_indent else r"\smallskip"

    blocks = [
        rf"\documentclass[{font_points}pt,{columns}]{{article}}\usepackage[T1]{{fontenc}}",
        rf"\usepackage{{{font_package}}}",
        r"\usepackage[switch]{lineno}\linenumbers" if paper.has_line_numbers else "",
        r"\pagestyle{myheadings}\markright{Annals of Test Papers 12 (2020)}\begin{document}\sloppy",
    ]
    blocks += [escape_latex(paragraph) for paragraph in paper.prose]

    blocks.append(rf"\section*{{{paper.heading}}}" if paper.heading else r"\bigskip")
    blocks.append(reference_size)
    for reference in paper.references:
        blocks.append(reference_spacing + r"\noindent{}" + escape_latex(reference))

    blocks.append(r"\normalsize\section*{Appendix}" if paper.appendix else "")
    blocks += [escape_latex(paragraph) for paragraph in paper.appendix]
    blocks.append(r"\end{document}")
    return "\n\n".join(blocks)


ODT_DOCUMENT = """\
<?xml version="1.0" encoding="UTF-8"?>
<office:document
    xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
    xmlns:style="urn:oasis:names:tc:opendocument:xmlns:style:1.0"
    xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"
    xmlns:fo="urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0"
    office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.text">
  <office:styles>
    {styles}
    <text:linenumbering-configuration
        text:number-lines="{has_line_numbers}" text:increment="5" text:offset="2mm"/>
  </office:styles>
  <office:automatic-styles>
    <style:page-layout style:name="page">
      <style:page-layout-properties fo:margin="20mm" fo:page-width="210mm" fo:page-height="297mm">
        <style:columns fo:column-count="{column_count}" fo:column-gap="8mm"/>
      </style:page-layout-properties>
    </style:page-layout>
  </office:automatic-styles>
  <office:master-styles>
    <style:master-page style:name="Standard" style:page-layout-name="page">
      <style:footer>
        <text:p>Annals of Test Papers, page <text:page-number/></text:p>
      </style:footer>
    </style:master-page>
  </office:master-styles>
  <office:body>
    <office:text>{paragraphs}</office:text>
  </office:body>
</office:document>
"""

ODT_PARAGRAPH_STYLE = """
<style:style style:name="{name}" style:family="paragraph">
  <style:paragraph-properties {spacing} fo:text-align="{alignment}"/>
  <style:text-properties fo:font-family="{font}" fo:font-size="{points}pt"/>
</style:style>
"""


def odt_styles(paper: Paper, generator: random.Random) -> str:
    """The paragraph styles "prose", "heading" and "listed"."""
    alignment = generator.choice(["start", "justify"])
    font = generator.choice(["Liberation Serif", "Liberation Sans"])
    reference_points = generator.choice([8, 9, 10])
    if paper.has_hanging_indent:
        reference_spacing = 'fo:margin-left="6mm" fo:text-indent="-6mm"'
    else:
        reference_spacing = 'fo:margin-top="2mm"'

    def style(name: str, points: int, spacing: str) -> str:
        return ODT_PARAGRAPH_STYLE.format(
            name=name, points=points, spacing=spacing, alignment=alignment, font=font
        )

    return (
        style("prose", 10, 'fo:margin-top="2mm"')
        + style("heading", 13, 'fo:margin-top="5mm"')
        + style("listed", reference_points, reference_spacing)
    )


def odt_paragraphs(style: str, texts: list[str]) -> str:
    """A paragraph in `style` for each text that is not empty."""
    return "".join(
        f'<text:p text:style-name="{style}">{html.escape(text)}</text:p>' for text in texts if text
    )


def to_flat_odt(paper: Paper, generator: random.Random) -> str:
    """The paper as an OpenDocument text in a single XML file."""
    paragraphs = odt_paragraphs("prose", paper.prose)
    paragraphs += odt_paragraphs("heading", [paper.heading])
    paragraphs += odt_paragraphs("listed", paper.references)
    if paper.appendix:
        paragraphs += odt_paragraphs("heading", ["Appendix"])
        paragraphs += odt_paragraphs("prose", paper.appendix)

    return ODT_DOCUMENT.format(
        styles=odt_styles(paper, generator),
        has_line_numbers="true" if paper.has_line_numbers else "false",
        column_count=2 if paper.has_two_columns else 1,
        paragraphs=paragraphs,
    )
