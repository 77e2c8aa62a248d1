//! Tells the kind of work from the fields that a reference has and from the cues in them.

use crate::field::Field;
use crate::item_type::ItemType;
use crate::text::fold;
use crate::tokens::{Cues, Token, tokens_in};
use crate::value::Value;

// These are looked for in folded text, which has no spaces.
const PATENT_WORDS: &[&str] = &["patent", "brevet", "патент"];
const DATASET_WORDS: &[&str] = &["dataset", "datafile", "datensatz"];
const PREPRINT_WORDS: &[&str] = &["preprint"];

/// Any of these beside a title makes a work with no container a book.
const BOOK_FIELDS: [Field; 5] = [
    Field::Publisher,
    Field::Place,
    Field::Isbn,
    Field::Edition,
    Field::Series,
];

/// The kind of work that the reference with these tokens and values cites.
pub(crate) fn infer_type(tokens: &[Token], values: &[Value]) -> ItemType {
    let evidence = Evidence { tokens, values };
    if evidence.is_thesis() {
        ItemType::Thesis
    } else if evidence.is_described_as(PATENT_WORDS) {
        ItemType::Patent
    } else if evidence.is_described_as(DATASET_WORDS) {
        ItemType::Dataset
    } else if evidence.has(Field::Container) {
        evidence.type_in_container()
    } else {
        evidence.type_without_container()
    }
}

struct Evidence<'a> {
    tokens: &'a [Token],
    values: &'a [Value],
}

impl Evidence<'_> {
    fn is_thesis(&self) -> bool {
        if self.has_cue(Field::Genre, Cues::THESIS) {
            return true;
        }
        !self.has(Field::Container)
            && self
                .tokens
                .iter()
                .any(|token| token.is(Cues::THESIS) && self.is_remark(token))
    }

    fn type_in_container(&self) -> ItemType {
        let is_numbered = self.has(Field::Volume) || self.has(Field::Issue);
        let has_editor_or_publisher = self.has(Field::Editor) || self.has(Field::Publisher);
        let follows_in = self.container_follows_in();
        // Some journals are called "Proceedings", and their numbering gives them away.
        let looks_like_journal = is_numbered && !follows_in && !has_editor_or_publisher;

        if self.has_cue(Field::Container, Cues::ARXIV) {
            ItemType::Preprint
        } else if self.has_cue(Field::Container, Cues::MEETING) && !looks_like_journal {
            ItemType::ConferencePaper
        } else if has_editor_or_publisher && !self.has(Field::Issue) {
            ItemType::Chapter
        } else if is_numbered || self.has_cue(Field::Container, Cues::JOURNAL) {
            ItemType::JournalArticle
        } else if self.has_cue(Field::Container, Cues::REPORT) {
            ItemType::Report
        } else if follows_in {
            ItemType::Chapter
        } else if self.has(Field::Url) && !self.has(Field::Pages) && !self.has(Field::Doi) {
            ItemType::Webpage
        } else {
            ItemType::JournalArticle
        }
    }

    fn type_without_container(&self) -> ItemType {
        if self.has_cue(Field::Genre, Cues::REPORT) || self.has_cue(Field::Series, Cues::REPORT) {
            ItemType::Report
        } else if self.has(Field::Arxiv) || self.is_described_as(PREPRINT_WORDS) {
            ItemType::Preprint
        } else if self.has(Field::Title) && BOOK_FIELDS.iter().any(|&field| self.has(field)) {
            ItemType::Book
        } else if self.has(Field::Url) {
            ItemType::Webpage
        } else {
            ItemType::Document
        }
    }

    fn get(&self, field: Field) -> Option<&Value> {
        self.values.iter().find(|value| value.field() == field)
    }

    fn has(&self, field: Field) -> bool {
        self.get(field).is_some()
    }

    /// Whether any word of `field` is one of `cues`.
    fn has_cue(&self, field: Field, cues: Cues) -> bool {
        let Some(value) = self.get(field) else {
            return false;
        };
        let tokens = &self.tokens[tokens_in(self.tokens, &value.span())];
        tokens.iter().any(|token| token.is(cues))
    }

    /// Whether the genre or the note has one of `words` in it.
    fn is_described_as(&self, words: &[&str]) -> bool {
        for field in [Field::Genre, Field::Note] {
            if let Some(value) = self.get(field) {
                let description = fold(value.text());
                if words.iter().any(|word| description.contains(word)) {
                    return true;
                }
            }
        }
        false
    }

    /// Whether the word before the container is "In".
    fn container_follows_in(&self) -> bool {
        let Some(container) = self.get(Field::Container) else {
            return false;
        };
        let first = tokens_in(self.tokens, &container.span()).start;
        first > 0 && self.tokens[first - 1].is(Cues::IN)
    }

    /// Whether `token` is in the note, or in no field.
    fn is_remark(&self, token: &Token) -> bool {
        let mut other_values = self
            .values
            .iter()
            .filter(|value| value.field() != Field::Note);
        !other_values.any(|value| value.span().contains(&token.start()))
    }
}
