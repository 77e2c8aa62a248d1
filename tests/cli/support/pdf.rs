//! Writes small PDF files of plain text.

const PAGE_HEIGHT_POINTS: u32 = 842;
const LINE_HEIGHT_POINTS: u32 = 12;

/// A line of text on a PDF page. Its distances from the page's edges are in points.
#[derive(Clone)]
pub struct PlacedLine {
    pub left: u32,
    pub top: u32,
    pub text: String,
}

/// Where and how paragraphs are set on a page. Distances are in points.
#[derive(Clone, Copy)]
pub struct Column {
    pub left: u32,
    pub top: u32,
    pub characters_per_line: usize,
    /// The indent of each line of a paragraph but the first.
    pub hanging_indent: u32,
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
