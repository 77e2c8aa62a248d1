//! Invented papers, as files of each kind.

use std::io::{Cursor, Write};

pub const PROSE: &str = "The villages along the river dug their moats early, and kept them wet through the summer. \
    Each household gave some days of work in the spring, and the reeve wrote down who had come. Where the ground was \
    hard the ditch stayed shallow, so that a wall had to be raised behind it.";

pub const REFERENCES: [&str; 5] = [
    "Ito, M. (2003). High walls and the masons who raised them in the northern valleys. Leeds: Fell Press.",
    "Orr, K., & Ito, M. (1999). Deep moats and the villages that dug them. Journal of Earthworks, 4(2), 31-49.",
    "Quist, R. T., & Vance, J. (2011). Dating ditches by their snails. Wet Ground Methods, 7, 112-130.",
    "Rask, B. (2016). Who keeps the dykes? Drainage boards after the war. York: Minster Books.",
    "Vance, J. (2008). Ferry tolls and market days on the lower river. Rural History Review, 22(3), 41-66.",
];

/// A line's left edge and distance from the top, in points, and its text.
pub type Placed = (u32, u32, String);

fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        match lines.last_mut().unwrap() {
            line if line.len() + word.len() < width => *line += &format!("{word} "),
            _ => lines.push(format!("{word} ")),
        }
    }
    lines
}

/// Paragraphs in a column, with their later lines indented by `hang`.
pub fn column(left: u32, paragraphs: &[&str], width: usize, hang: u32) -> Vec<Placed> {
    let lines = paragraphs
        .iter()
        .flat_map(|text| wrapped(text, width).into_iter().enumerate());
    (0..)
        .zip(lines)
        .map(|(row, (at, text))| (left + if at > 0 { hang } else { 0 }, 100 + 12 * row, text))
        .collect()
}

/// `trailer` is added to the trailer's dictionary.
pub fn pdf(pages: &[Vec<Placed>], trailer: &str) -> Vec<u8> {
    let kids: Vec<String> = (0..pages.len())
        .map(|page| format!("{} 0 R", 4 + 2 * page))
        .collect();
    let mut objects = vec![
        "<</Type/Catalog/Pages 2 0 R>>".to_owned(),
        format!(
            "<</Type/Pages/Kids[{}]/Count {}>>",
            kids.join(" "),
            pages.len()
        ),
        "<</Type/Font/Subtype/Type1/BaseFont/Times-Roman/Encoding/WinAnsiEncoding>>".to_owned(),
    ];
    for lines in pages {
        let show = |(x, y, text): &Placed| {
            format!(
                "BT /F 10 Tf {x} {} Td ({}) Tj ET",
                842 - y,
                text.replace('(', "\\(").replace(')', "\\)")
            )
        };
        let content = lines.iter().map(show).collect::<Vec<_>>().join("\n");
        let page = "/Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources<</Font<</F 3 0 R>>>>";
        objects.push(format!("<<{page}/Contents {} 0 R>>", objects.len() + 2));
        objects.push(format!(
            "<</Length {}>>\nstream\n{content}\nendstream",
            content.len()
        ));
    }
    let (mut file, mut table) = ("%PDF-1.4\n".to_owned(), "0000000000 65535 f \n".to_owned());
    for (number, object) in (1..).zip(&objects) {
        table += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    let (size, start) = (objects.len() + 1, file.len());
    format!("{file}xref\n0 {size}\n{table}trailer\n<</Size {size}/Root 1 0 R{trailer}>>\nstartxref\n{start}\n%%EOF\n")
        .into_bytes()
}

/// Two pages of prose and one of references in two columns, under a running header and with no heading.
pub fn paper() -> Vec<u8> {
    let list = [
        column(60, &REFERENCES[..3], 48, 12),
        column(310, &REFERENCES[3..], 48, 12),
    ]
    .concat();
    let mut pages = [
        column(60, &[PROSE; 6], 105, 0),
        column(70, &[PROSE; 5], 90, 0),
        list,
    ];
    // Prose that stands at the same place on two pages would be a header too.
    pages[1].iter_mut().for_each(|line| line.1 += 30);
    for (number, page) in (1..).zip(&mut pages) {
        page.extend([
            (60, 50, "Journal of Wet History 12 (2020)".into()),
            (290, 800, format!("{number}")),
        ]);
    }
    pdf(&pages, "")
}

pub fn docx(body: &[&str], footnotes: &[&str]) -> Vec<u8> {
    let paragraph = |text: &&str| {
        format!(
            "<w:p><w:r><w:t>{}</w:t></w:r></w:p>",
            text.replace('&', "&amp;")
        )
    };
    let note = |text: &&str| format!("<w:footnote>{}</w:footnote>", paragraph(text));
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("document", body.iter().map(paragraph).collect::<String>()),
        ("footnotes", footnotes.iter().map(note).collect()),
    ] {
        archive
            .start_file(
                format!("word/{name}.xml"),
                zip::write::SimpleFileOptions::default(),
            )
            .unwrap();
        write!(archive, "<w:{name}>{content}</w:{name}>").unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn markdown() -> String {
    format!(
        "# Moats\n\n{PROSE}\n\n{PROSE}\n\n## References\n\n{}\n",
        REFERENCES.join("\n\n")
    )
}
