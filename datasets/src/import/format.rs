//! The formats of labelled references, and how to tell them apart.

use super::{paired, tagged_lines};

/// A `.ttx` line has a label of this many bytes before its bar.
const TTX_LABEL_BYTES: usize = 14;
/// A line of EXCITE's layout files has at least this many columns after its text.
const MIN_LAYOUT_TABS: usize = 5;

/// The formats of labelled references.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Our own JSON Lines.
    Labels,
    /// JSON Lines, each a string with the record that it cites.
    Paired,
    /// TEI `bibl`, as GROBID and the legal footnotes use it.
    Tei,
    /// AnyStyle's `sequence` XML.
    AnyStyle,
    /// ParsCit's inline tags.
    ParsCit,
    /// EXCITE's inline tags.
    Excite,
    /// JATS `mixed-citation`, tagged or beside an `element-citation` as SciELO has it.
    Jats,
    /// Linked Books' CoNLL columns.
    Conll,
    /// AnyStyle's `.ttx` documents. They give lines that are no reference.
    Ttx,
    /// EXCITE's lines with positions. They give lines that are no reference.
    Layout,
    /// Lines of a type, a source and a reference with tags named after the fields.
    TaggedLines,
}

impl Format {
    /// Tells the format by the content, since file names say little.
    pub fn of(content: &str) -> Option<Format> {
        let first_line = content.lines().find(|line| !line.trim().is_empty())?;
        Format::of_first_line(first_line).or_else(|| Format::of_markup(content))
    }

    fn of_first_line(line: &str) -> Option<Format> {
        let is_json = line.trim_start().starts_with('{');
        let is_xml = line.trim_start().starts_with("<?xml");

        if is_json && paired::is_paired(line) {
            Some(Format::Paired)
        } else if is_json {
            Some(Format::Labels)
        } else if tagged_lines::is_tagged_line(line) {
            Some(Format::TaggedLines)
        } else if line.starts_with("-DOCSTART-") {
            Some(Format::Conll)
        } else if line.as_bytes().get(TTX_LABEL_BYTES) == Some(&b'|') {
            Some(Format::Ttx)
        } else if line.matches('\t').count() >= MIN_LAYOUT_TABS && !is_xml {
            Some(Format::Layout)
        } else {
            None
        }
    }

    fn of_markup(content: &str) -> Option<Format> {
        let has_any = |tags: &[&str]| tags.iter().any(|tag| content.contains(tag));

        if content.contains("<mixed-citation") {
            Some(Format::Jats)
        } else if content.contains("<sequence>") {
            Some(Format::AnyStyle)
        } else if has_any(&["<bibl>", "<bibl "]) {
            Some(Format::Tei)
        } else if has_any(&["<year>", "<surname>", "<fpage>"]) && !has_any(&["<TEI", "<article"]) {
            Some(Format::Excite)
        } else if content.contains("<date>") && !content.contains("<TEI") {
            Some(Format::ParsCit)
        } else {
            None
        }
    }
}
