//! What the model of types sees of a reference: its fields, their words and the words between them.
//!
//! A field is hashed by its name, so a new row in the table of fields changes no feature.

use std::sync::LazyLock;

use parsrec_reference::text::{folded_hash, is_east_asian, mix};
use parsrec_reference::tokens::{Cues, Shape, Token, doi_start, tokens_in};
use parsrec_reference::{Field, Input, Reference, Value};

const ROW_BITS: u32 = 16;
/// Features are hashed into this many rows.
pub const ROWS: usize = 1 << ROW_BITS;

/// So many words are read of each value, and of each stretch between two.
const MAX_WORDS: usize = 12;
/// So many bytes of a DOI tell its registrant, and often whether it is a book's.
const DOI_START_BYTES: [usize; 2] = ["10.1234".len(), "10.1234/978".len()];
/// So many parts of a web address are read: those of the host, and the first of the path.
const URL_PARTS: usize = 6;
/// Fields that tell the type together, more than each does alone.
const TELLING_FIELDS: [Field; 12] = [
    Field::Author,
    Field::Editor,
    Field::Title,
    Field::Container,
    Field::Volume,
    Field::Issue,
    Field::Pages,
    Field::Publisher,
    Field::Place,
    Field::Genre,
    Field::Number,
    Field::Url,
];

const TELLING_CUES: [Cues; 4] = [Cues::MEETING, Cues::JOURNAL, Cues::THESIS, Cues::REPORT];

static FIELD_HASHES: LazyLock<[u64; Field::COUNT]> =
    LazyLock::new(|| std::array::from_fn(|index| folded_hash(Field::ALL[index].name())));

/// The kinds of feature. The model file depends on their numbers.
#[derive(Clone, Copy)]
enum Template {
    TellingFields = 1,
    Field = 2,
    FieldAndShape = 3,
    Joint = 4,
    WordBetween = 5,
    WordBeforeField = 6,
    Word = 7,
    WholeValue = 8,
    Ending = 9,
    LastWord = 10,
    Outline = 11,
    CueAndShape = 12,
    MarkAndShape = 13,
}

/// Calls `emit` with the row of each feature of `reference`, which was parsed from `input`.
pub fn for_each_feature(input: &Input<'_>, reference: &Reference, emit: impl FnMut(u32)) {
    let mut features = Features { input, emit };
    let mut telling = 0;
    for value in reference.values() {
        let position = TELLING_FIELDS
            .iter()
            .position(|&field| field == value.field());
        telling |= position.map_or(0, |position| 1 << position);
    }
    features.add(Template::TellingFields, 0, telling);
    // The first four: who made the work, and whether it is part of another.
    let shape = telling & 0b1111;

    let tokens = input.tokens();
    let field_hashes = &*FIELD_HASHES;
    let mut previous_field = 0;
    let mut previous_end = 0;
    for value in reference.values() {
        let field = field_hashes[value.field() as usize];
        let range = tokens_in(tokens, &value.span());
        let between = tokens.get(previous_end..range.start).unwrap_or_default();
        let own = &tokens[range.clone()];

        features.add(Template::Field, field, 0);
        features.add(Template::FieldAndShape, field, shape);
        features.add_between(between, field);
        if let Some(first) = own.first() {
            let punctuation = first.before.pattern.into();
            features.add(Template::Joint, field, mix(previous_field, punctuation));
            features.add_value(value, own, field);
            features.add_signs(value, own, field, shape);
        }
        previous_field = field;
        previous_end = range.end;
    }
    features.add_between(&tokens[previous_end..], 0);
}

struct Features<'a, Emit> {
    input: &'a Input<'a>,
    emit: Emit,
}

impl<Emit: FnMut(u32)> Features<'_, Emit> {
    #[inline(always)]
    fn add(&mut self, template: Template, field: u64, key: u64) {
        let template = template as u64;
        let hash = mix(mix(mix(template, template), field), key);
        (self.emit)((hash >> (u64::BITS - ROW_BITS)) as u32);
    }

    /// The words that stand before a value of `field`, and belong to none.
    fn add_between(&mut self, tokens: &[Token], field: u64) {
        for token in tokens.iter().take(MAX_WORDS) {
            self.add(Template::WordBetween, 0, word(token));
        }
        if let Some(last) = tokens.last() {
            self.add(Template::WordBeforeField, field, word(last));
        }
    }

    /// `tokens` are those of `value`, and not empty.
    fn add_value(&mut self, value: &Value, tokens: &[Token], field: u64) {
        let text = value.text();
        match value.field() {
            Field::CitationNumber => {}
            Field::Url => {
                let parts = text.split(['/', '.']).filter(|part| !part.is_empty());
                for part in parts.skip(1).take(URL_PARTS) {
                    self.add(Template::Word, field, folded_hash(part));
                }
                let extension = text.rsplit('.').next().unwrap_or_default();
                self.add(Template::Ending, field, folded_hash(extension));
            }
            Field::Doi => {
                let doi = &text[doi_start(text).unwrap_or(0)..];
                for start in DOI_START_BYTES.iter().filter_map(|&end| doi.get(..end)) {
                    self.add(Template::Word, field, folded_hash(start));
                }
            }
            names if names.is_names() => {
                let is_group = value.names().iter().all(|name| name.literal.is_some());
                self.add(Template::Outline, field, is_group.into());
            }
            date if date.is_date() => {
                let has_month = value.date().is_some_and(|date| date.month.is_some());
                let has_day = value.date().is_some_and(|date| date.day.is_some());
                self.add(
                    Template::Outline,
                    field,
                    u64::from(has_month) + u64::from(has_day),
                );
            }
            Field::Title => self.add_title(tokens, field),
            _ => self.add_words(tokens, field),
        }
    }

    /// The signs that outweigh the other fields: a word for a meeting or a journal in the
    /// container, and a mark such as the "C" of "[C]". `shape` says which main fields there are.
    fn add_signs(&mut self, value: &Value, tokens: &[Token], field: u64, shape: u64) {
        match value.field() {
            Field::Container | Field::Series | Field::Genre => {
                let mut signs = 0;
                for cues in TELLING_CUES {
                    signs = signs << 1 | u64::from(tokens.iter().any(|token| token.is(cues)));
                }
                self.add(Template::CueAndShape, field, mix(signs, shape));
                self.add(Template::CueAndShape, 0, mix(field, signs));
            }
            Field::Medium => {
                self.add(Template::MarkAndShape, field, mix(tokens[0].word, shape));
                self.add(Template::MarkAndShape, 0, tokens[0].word);
            }
            _ => {}
        }
    }

    /// Its subject misleads more than it tells, so of a title only the short words and the ends
    /// count: the "v" of a case, or the "Act" of a law.
    fn add_title(&mut self, tokens: &[Token], field: u64) {
        for token in tokens
            .iter()
            .take(MAX_WORDS)
            .filter(|token| token.length <= 3)
        {
            self.add(Template::Word, field, word(token));
        }
        self.add(Template::WholeValue, field, word(&tokens[0]));
        self.add_ending(tokens, field);
    }

    fn add_words(&mut self, tokens: &[Token], field: u64) {
        let mut whole = 0;
        let mut shapes = 0;
        for token in tokens.iter().take(MAX_WORDS) {
            self.add(Template::Word, field, word(token));
            whole = mix(whole, word(token));
            shapes |= 1 << token.shape as u8;
        }
        self.add(Template::WholeValue, field, whole);
        self.add(
            Template::Outline,
            field,
            mix(shapes, tokens.len().min(4) as u64),
        );
        self.add_ending(tokens, field);
    }

    /// The last word. A run of Chinese characters is one token, so its last two count too.
    fn add_ending(&mut self, tokens: &[Token], field: u64) {
        let last = &tokens[tokens.len() - 1];
        self.add(Template::LastWord, field, word(last));

        let written = &self.input.text()[last.bytes()];
        if written.starts_with(is_east_asian)
            && let Some((start, _)) = written.char_indices().nth_back(1)
        {
            self.add(Template::Ending, field, folded_hash(&written[start..]));
        }
    }
}

/// The hash of a word, or the kind of a number or link.
fn word(token: &Token) -> u64 {
    match token.shape {
        Shape::Number => mix(Shape::Number as u64, token.length.into()),
        _ if token.is_number() || token.is_link() => token.shape as u64,
        _ => token.word,
    }
}
