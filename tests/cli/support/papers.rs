//! Invented papers, as files of each kind.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

/// A paragraph that cites nothing.
pub const PROSE: &str = "The villages along the river dug their moats early, and kept them wet \
    through the summer. Each household gave some days of work in the spring, and the reeve wrote \
    down who had come. Where the ground was hard the ditch stayed shallow, so that a wall had to \
    be raised behind it.";

pub const WALLS_BOOK: &str = "Ito, M. (2003). High walls and the masons who raised them in the \
    northern valleys. Leeds: Fell Press.";
pub const MOATS_ARTICLE: &str = "Orr, K., & Ito, M. (1999). Deep moats and the villages that dug \
    them. Journal of Earthworks, 4(2), 31-49.";
pub const SNAILS_ARTICLE: &str = "Quist, R. T., & Vance, J. (2011). Dating ditches by their \
    snails. Wet Ground Methods, 7, 112-130.";
pub const DYKES_BOOK: &str =
    "Rask, B. (2016). Who keeps the dykes? Drainage boards after the war. York: Minster Books.";
pub const TOLLS_ARTICLE: &str = "Vance, J. (2008). Ferry tolls and market days on the lower \
    river. Rural History Review, 22(3), 41-66.";

/// The list at the end of each paper.
pub const REFERENCES: [&str; 5] = [
    WALLS_BOOK,
    MOATS_ARTICLE,
    SNAILS_ARTICLE,
    DYKES_BOOK,
    TOLLS_ARTICLE,
];

const PAGE_HEIGHT_POINTS: u32 = 842;
const LINE_HEIGHT_POINTS: u32 = 12;

/// A line of text on a PDF page. Its distances from the page's edges are in points.
#[derive(Clone)]
pub struct PlacedLine {
    left: u32,
    top: u32,
    text: String,
}

/// Where and how paragraphs are set on a page. Distances are in points.
#[derive(Clone, Copy)]
pub struct Column {
    left: u32,
    top: u32,
    characters_per_line: usize,
    /// The indent of each line of a paragraph but the first.
    hanging_indent: u32,
}

impl Column {
    pub const PLAIN: Column = Column {
        left: 60,
        top: 100,
        characters_per_line: 90,
        hanging_indent: 0,
    };

    pub fn lay_out(self, paragraphs: &[&str]) -> Vec<PlacedLine> {
        let mut lines = Vec::new();
        let mut top = self.top;
        for paragraph in paragraphs {
            let mut left = self.left;
            for text in wrap(paragraph, self.characters_per_line) {
                lines.push(PlacedLine { left, top, text });
                left = self.left + self.hanging_indent;
                top += LINE_HEIGHT_POINTS;
            }
        }
        lines
    }
}

fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for word in text.split(' ') {
        if line.len() + word.len() >= width {
            lines.push(line);
            line = String::new();
        }
        line += word;
        line += " ";
    }
    lines.push(line);
    lines
}

/// A PDF file of `pages`. `trailer_entries` are added to the trailer's dictionary.
pub fn pdf(pages: &[Vec<PlacedLine>], trailer_entries: &str) -> Vec<u8> {
    let objects = pdf_objects(pages);
    let mut body = "%PDF-1.4\n".to_owned();
    let mut offsets = "0000000000 65535 f \n".to_owned();
    for (number, object) in (1..).zip(&objects) {
        offsets += &format!("{:010} 00000 n \n", body.len());
        body += &format!("{number} 0 obj\n{object}\nendobj\n");
    }

    let size = objects.len() + 1;
    let offsets_start = body.len();
    let file = format!(
        "{body}xref\n0 {size}\n{offsets}\
         trailer\n<</Size {size}/Root 1 0 R{trailer_entries}>>\n\
         startxref\n{offsets_start}\n%%EOF\n"
    );
    file.into_bytes()
}

/// The catalogue, the page tree and the font, and then each page followed by its content.
fn pdf_objects(pages: &[Vec<PlacedLine>]) -> Vec<String> {
    const FIRST_PAGE_OBJECT: usize = 4;
    let count = pages.len();
    let kids: Vec<String> = (0..count)
        .map(|page| format!("{} 0 R", FIRST_PAGE_OBJECT + 2 * page))
        .collect();
    let mut objects = vec![
        "<</Type/Catalog/Pages 2 0 R>>".to_owned(),
        format!("<</Type/Pages/Kids[{}]/Count {count}>>", kids.join(" ")),
        "<</Type/Font/Subtype/Type1/BaseFont/Times-Roman/Encoding/WinAnsiEncoding>>".to_owned(),
    ];

    for lines in pages {
        let content_object = objects.len() + 2;
        objects.push(format!(
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 {PAGE_HEIGHT_POINTS}]\
             /Resources<</Font<</F 3 0 R>>>>/Contents {content_object} 0 R>>"
        ));
        let operators: Vec<String> = lines.iter().map(text_operators).collect();
        let content = operators.join("\n");
        let length = content.len();
        objects.push(format!(
            "<</Length {length}>>\nstream\n{content}\nendstream"
        ));
    }
    objects
}

fn text_operators(line: &PlacedLine) -> String {
    let x = line.left;
    let y = PAGE_HEIGHT_POINTS - line.top;
    let text = line.text.replace('(', "\\(").replace(')', "\\)");
    format!("BT /F 10 Tf {x} {y} Td ({text}) Tj ET")
}

/// A PDF with two pages of prose and one of [`REFERENCES`], which stand in two columns and have no
/// heading. Each page has a running header and a number.
pub fn paper() -> Vec<u8> {
    let first_page = Column {
        characters_per_line: 105,
        ..Column::PLAIN
    };
    // Prose that stands at the same place on two pages would be a header too.
    let second_page = Column {
        left: 70,
        top: 130,
        ..Column::PLAIN
    };
    let left_column = Column {
        characters_per_line: 48,
        hanging_indent: 12,
        ..Column::PLAIN
    };
    let right_column = Column {
        left: 310,
        ..left_column
    };

    let mut list = left_column.lay_out(&REFERENCES[..3]);
    list.extend(right_column.lay_out(&REFERENCES[3..]));
    let mut pages = [
        first_page.lay_out(&[PROSE; 6]),
        second_page.lay_out(&[PROSE; 5]),
        list,
    ];
    for (number, page) in (1..).zip(&mut pages) {
        page.push(PlacedLine {
            left: 60,
            top: 50,
            text: "Journal of Wet History 12 (2020)".into(),
        });
        page.push(PlacedLine {
            left: 290,
            top: 800,
            text: format!("{number}"),
        });
    }
    pdf(&pages, "")
}

/// A Word file with the given paragraphs and footnotes.
pub fn docx(paragraphs: &[&str], footnotes: &[&str]) -> Vec<u8> {
    let body: String = paragraphs.iter().copied().map(word_paragraph).collect();
    let notes: String = footnotes
        .iter()
        .map(|text| format!("<w:footnote>{}</w:footnote>", word_paragraph(text)))
        .collect();

    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [("document", body), ("footnotes", notes)] {
        archive
            .start_file(format!("word/{name}.xml"), SimpleFileOptions::default())
            .unwrap();
        write!(archive, "<w:{name}>{content}</w:{name}>").unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn word_paragraph(text: &str) -> String {
    let escaped = text.replace('&', "&amp;");
    format!("<w:p><w:r><w:t>{escaped}</w:t></w:r></w:p>")
}

/// A paper in Markdown, with [`REFERENCES`] under a heading.
pub fn markdown() -> String {
    let list = REFERENCES.join("\n\n");
    format!("# Moats\n\n{PROSE}\n\n{PROSE}\n\n## References\n\n{list}\n")
}
