//! A parsed reference, made ready to be compared with many works.

use parsrec_reference::plain::Plain;
use parsrec_reference::{Field, Name, Reference};

use crate::text::grams::Grams;
use crate::text::words::{Word, first_number, letters, words};
use crate::work::{WorkKind, bare_doi};

/// Of a longer reference only the two ends are compared. What lies between is authors.
const MAX_TEXT_BYTES: usize = 1200;
const KEPT_START_BYTES: usize = MAX_TEXT_BYTES / 3;
const KEPT_END_BYTES: usize = MAX_TEXT_BYTES - KEPT_START_BYTES;
/// Only so many of a reference's names are compared.
pub const MAX_CITED_NAMES: usize = 8;
/// The probability from which a reference counts as academic.
const MIN_ACADEMIC_PROBABILITY: f32 = 0.5;

/// The fields that are cut out of the text, since no record's wording has them.
const CUT_FIELDS: [Field; 6] = [
    Field::Doi,
    Field::Url,
    Field::Pmid,
    Field::Isbn,
    Field::Accessed,
    Field::CitationNumber,
];

/// A parsed reference, made ready to be compared with many works.
pub struct Query<'a> {
    pub(crate) reference: &'a Reference,
    /// In lower case; empty if there is none.
    pub(crate) doi: String,
    pub(crate) kind: WorkKind,
    /// The text without markup, identifiers, links and its number in the list.
    pub(crate) text: String,
    /// The words of the text.
    pub(crate) words: Vec<Word>,
    /// The words of the text, run together.
    pub(crate) letters: Word,
    /// The runs of four of those letters.
    pub(crate) grams: Grams,
    /// The runs of digits in the text.
    pub(crate) numbers: Vec<Word>,
    pub(crate) title: Vec<Word>,
    pub(crate) container: Vec<Word>,
    /// The family names in the first list of names, be they authors or editors.
    pub(crate) families: Vec<Word>,
}

impl<'a> Query<'a> {
    /// Prepares a reference.
    pub fn new(reference: &'a Reference) -> Query<'a> {
        let text = comparable_text(reference);
        let text_words = words(&text);
        let text_letters = text_words.concat();
        let numbers = text
            .split(|character: char| !character.is_ascii_digit())
            .filter(|digits| !digits.is_empty())
            .map(letters)
            .collect();
        let names = first_names(reference).iter().take(MAX_CITED_NAMES);

        Query {
            reference,
            doi: bare_doi(field_start(reference, Field::Doi)),
            kind: cited_kind(reference, &text),
            text,
            words: text_words,
            grams: Grams::of(&text_letters),
            letters: text_letters,
            numbers,
            title: words(field_start(reference, Field::Title)),
            container: words(field_start(reference, Field::Container)),
            families: names.map(|name| letters(name.sort_name())).collect(),
        }
    }

    /// The parsed value; empty if there is none.
    pub(crate) fn field(&self, field: Field) -> &str {
        self.reference.text(field).unwrap_or_default()
    }

    /// The first number in the parsed value; empty if there is none.
    pub(crate) fn number(&self, field: Field) -> &str {
        first_number(self.field(field))
    }

    /// The first family name; empty if there is none.
    pub(crate) fn first_author(&self) -> &str {
        first_names(self.reference)
            .first()
            .map_or("", Name::sort_name)
    }

    pub(crate) fn has_identifier(&self) -> bool {
        !self.doi.is_empty() || !self.field(Field::Pmid).is_empty()
    }
}

/// Whether a reference seems to cite a scholarly work, which a catalogue might have.
pub fn looks_academic(reference: &Reference) -> bool {
    reference.academic() >= MIN_ACADEMIC_PROBABILITY
}

/// See [`Query::text`].
fn comparable_text(reference: &Reference) -> String {
    let raw = reference.raw();
    let mut text = String::new();
    let mut copied_to = 0;
    for value in reference.values() {
        if CUT_FIELDS.contains(&value.field()) {
            text += &raw[copied_to..value.span().start];
            copied_to = value.span().end;
        }
    }
    text += &raw[copied_to..];

    if text.len() > MAX_TEXT_BYTES {
        let cut_start = text.floor_char_boundary(KEPT_START_BYTES);
        let cut_end = text.ceil_char_boundary(text.len() - KEPT_END_BYTES);
        text.replace_range(cut_start..cut_end, " ");
    }
    let plain = Plain::of(&text);
    plain
        .text()
        .trim_start_matches(|character: char| !character.is_alphanumeric())
        .to_owned()
}

/// The parsed value, cut to a length that is quick to compare.
fn field_start(reference: &Reference, field: Field) -> &str {
    let value = reference.text(field).unwrap_or_default();
    &value[..value.floor_char_boundary(MAX_TEXT_BYTES)]
}

/// The first list of names in a reference.
fn first_names(reference: &Reference) -> &[Name] {
    let mut lists = reference.values().iter().map(|value| value.names());
    lists.find(|names| !names.is_empty()).unwrap_or_default()
}

/// A reference with a volume cites the published work, even if it also mentions a preprint.
fn cited_kind(reference: &Reference, text: &str) -> WorkKind {
    let title = field_start(reference, Field::Title);
    if reference.get(Field::Volume).is_some() {
        return WorkKind::of(title, field_start(reference, Field::Container));
    }
    match WorkKind::of(title, text) {
        WorkKind::Published if reference.get(Field::Arxiv).is_some() => WorkKind::Preprint,
        kind => kind,
    }
}
