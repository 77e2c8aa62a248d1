//! Headings that open or close a list of references. They are only hints: a list needs none.

use parsrec_reference::text::fold;

/// A longer line is no heading.
const LONGEST_HEADING_BYTES: usize = 60;
/// A heading has at most so many bytes of letters besides its stem.
const MOST_OTHER_BYTES: usize = 24;

/// What a heading announces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    /// A list of references.
    List,
    /// Endnotes.
    Notes,
    /// What usually follows a list, such as an appendix.
    Other,
}

/// The folded stems of each kind, between spaces. The first kind with a stem in the line counts.
const STEMS: [(Heading, &str); 3] = [
    (
        Heading::Other,
        "appendi anhang annex abstract summary zusammenfassung resume acknowledg danksagung \
         abouttheauthor autor biograph contents inhalt index legend supplement supporting review",
    ),
    (
        Heading::List,
        "referen literatur letteratura bibliogra workscited worksconsulted sources quellen \
         schrifttum reading publica publikation veroffentlichung ouvragescites obrascitadas \
         pismiennictwo kaynak литератур библиограф 文献 文獻 문헌",
    ),
    (Heading::Notes, "notes notas anmerkungen noten"),
];

impl Heading {
    /// The kind of heading that the line is, if it is one.
    pub fn of(line: &str) -> Option<Heading> {
        let is_running_text =
            line.ends_with(['.', ',', '-']) || line.starts_with(char::is_lowercase);
        if line.len() > LONGEST_HEADING_BYTES || is_running_text {
            return None;
        }

        let folded = fold(line);
        let letters = folded.trim_start_matches(|letter: char| letter.is_ascii_digit());
        let has_stem =
            |stem: &str| letters.len() <= stem.len() + MOST_OTHER_BYTES && letters.contains(stem);
        let (heading, _) = STEMS
            .iter()
            .find(|(_, stems)| stems.split(' ').any(has_stem))?;
        Some(*heading)
    }
}
