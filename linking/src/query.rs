use parsrec_reference::plain::Plain;
use parsrec_reference::{Field, Reference};

use crate::words::{Grams, Word, letters, words};
use crate::work::{WorkKind, bare_doi};

/// Of a longer reference only the two ends are compared. What lies between is authors.
const LONGEST: usize = 1200;

/// A parsed reference, made ready to be compared with many works.
pub struct Query<'a> {
    pub reference: &'a Reference,
    pub(crate) doi: String,
    pub(crate) kind: WorkKind,
    /// The text without markup, identifiers, links and its number in the list.
    pub(crate) text: String,
    pub(crate) words: Vec<Word>,
    pub(crate) letters: Word,
    pub(crate) grams: Grams,
    /// The runs of digits in the text.
    pub(crate) numbers: Vec<Word>,
    pub(crate) title: Vec<Word>,
    pub(crate) container: Vec<Word>,
    pub(crate) families: Vec<Word>,
}

impl<'a> Query<'a> {
    pub fn new(reference: &'a Reference) -> Query<'a> {
        let (mut text, mut done) = (String::new(), 0);
        let is_aside = |field| {
            matches!(
                field,
                Field::Doi
                    | Field::Url
                    | Field::Pmid
                    | Field::Isbn
                    | Field::Accessed
                    | Field::CitationNumber
            )
        };
        for span in reference
            .values()
            .iter()
            .filter(|value| is_aside(value.field()))
            .map(|value| value.span())
        {
            text += &reference.raw()[std::mem::replace(&mut done, span.end)..span.start];
        }
        text += &reference.raw()[done..];
        if text.len() > LONGEST {
            text.replace_range(
                text.floor_char_boundary(LONGEST / 3)
                    ..text.ceil_char_boundary(text.len() - 2 * LONGEST / 3),
                " ",
            );
        }
        let text = Plain::of(&text)
            .text()
            .trim_start_matches(|c: char| !c.is_alphanumeric())
            .to_owned();
        let field = |field| {
            reference
                .text(field)
                .map_or("", |value| &value[..value.floor_char_boundary(LONGEST)])
        };
        let (words_of_text, title) = (words(&text), field(Field::Title));
        let names = reference
            .values()
            .iter()
            .map(|value| value.names())
            .find(|names| !names.is_empty())
            .unwrap_or_default();
        let all_letters = words_of_text.concat();
        let is_arxiv =
            reference.get(Field::Arxiv).is_some() && reference.get(Field::Volume).is_none();
        Query {
            reference,
            doi: bare_doi(field(Field::Doi)),
            kind: match WorkKind::of(
                title,
                if reference.get(Field::Volume).is_some() {
                    field(Field::Container)
                } else {
                    &text
                },
            ) {
                WorkKind::Published if is_arxiv => WorkKind::Preprint,
                kind => kind,
            },
            grams: Grams::of(&all_letters),
            letters: all_letters,
            numbers: text
                .split(|c: char| !c.is_ascii_digit())
                .filter(|digits| !digits.is_empty())
                .map(letters)
                .collect(),
            words: words_of_text,
            title: words(title),
            container: words(field(Field::Container)),
            families: names
                .iter()
                .take(8)
                .map(|name| letters(name.sort_name()))
                .collect(),
            text,
        }
    }

    /// The parsed value, or nothing.
    pub(crate) fn field(&self, field: Field) -> &str {
        self.reference.text(field).unwrap_or_default()
    }

    pub(crate) fn first_author(&self) -> &str {
        self.reference
            .values()
            .iter()
            .find_map(|value| value.names().first())
            .map_or("", |name| name.sort_name())
    }

    pub(crate) fn has_identifier(&self) -> bool {
        !self.doi.is_empty() || !self.field(Field::Pmid).is_empty()
    }
}

/// The first page of a range, or the first number of a volume, without any letter before it.
pub fn first_number(text: &str) -> &str {
    let start = text
        .trim_start_matches(|c: char| !c.is_ascii_digit())
        .trim_start_matches('0');
    start
        .split(|c: char| !c.is_ascii_digit())
        .next()
        .unwrap_or_default()
}
