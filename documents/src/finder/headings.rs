//! Headings that open or close a list of references. They are one hint among many: a list needs none.

use parsrec_reference::text::fold;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    List,
    Notes,
    /// What usually follows a list.
    Other,
}

/// The folded stems of each kind. The first kind that has a stem of the line counts.
const STEMS: [(Heading, &str); 3] = [
    (
        Heading::Other,
        "appendi anhang annex abstract summary zusammenfassung resume acknowledg danksagung abouttheauthor autor \
         biograph contents inhalt index legend supplement supporting review",
    ),
    (
        Heading::List,
        "referen literatur letteratura bibliogra workscited worksconsulted sources quellen schrifttum reading \
         publica publikation veroffentlichung ouvragescites obrascitadas pismiennictwo kaynak литератур библиограф 文献 文獻 문헌",
    ),
    (Heading::Notes, "notes notas anmerkungen noten"),
];

pub fn heading(line: &str) -> Option<Heading> {
    if line.len() > 60 || line.ends_with(['.', ',', '-']) || line.starts_with(char::is_lowercase) {
        return None;
    }
    let folded = fold(line);
    let letters = folded.trim_start_matches(|c: char| c.is_ascii_digit());
    let has_stem = |stems: &str| {
        stems
            .split(' ')
            .any(|stem| letters.len() <= stem.len() + 24 && letters.contains(stem))
    };
    STEMS
        .iter()
        .find(|(_, stems)| has_stem(stems))
        .map(|&(heading, _)| heading)
}
