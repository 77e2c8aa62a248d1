//! Invented papers, as files of each kind.

use super::pdf::{Column, PlacedLine, pdf};
use super::word::docx;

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

/// A paper in Markdown, with [`REFERENCES`] under a heading.
pub fn markdown() -> String {
    let list = REFERENCES.join("\n\n");
    format!("# Moats\n\n{PROSE}\n\n{PROSE}\n\n## References\n\n{list}\n")
}

/// A Word file whose footnotes hold two references, an "Ibid." and a remark.
pub fn docx_with_footnotes() -> Vec<u8> {
    let notes = [
        "See Karin Orr, Deep Moats (Leeds: Fell Press, 1999), 31; \
         Mio Ito, High Walls (York: Minster Books, 2003), 7.",
        "Ibid., 12.",
        "The reeve was chosen anew each spring, and could be fined if the ditch ran dry.",
    ];
    docx(&[PROSE, PROSE], &notes)
}
