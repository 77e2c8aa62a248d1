//! The type of a reference, where its corpus states it or its fields leave no doubt.

use parsrec_reference::Field::{self, *};
use parsrec_reference::ItemType;
use parsrec_reference::labels::Example;
use parsrec_reference::tokens::{Cues, Token, tokenize, tokens_in};

/// The starts of words that name journals as often as they name a meeting's papers.
const PROCEEDINGS: [&str; 5] = ["proc", "act", "anais", "atti", "prosiding"];
const PREPRINT_SERVERS: [&str; 5] = ["arxiv", "biorxiv", "medrxiv", "ssrn", "preprint"];
const REFERENCE_WORKS: [&str; 8] = [
    "encyclop",
    "enciclop",
    "enzyklop",
    "diction",
    "dizionario",
    "dicion",
    "lexikon",
    "wörterbuch",
];
const NEWS: [&str; 6] = ["times", "magazin", "news", "zeitung", "post", "monde"];
const REPORTS: [&str; 9] = [
    "rep",
    "rapport",
    "working",
    "discussion",
    "tech",
    "bericht",
    "arbeitspapier",
    "relatório",
    "informe",
];

/// Gives `example` a type. What its corpus has `stated` counts only if the fields fit it.
pub(super) fn with_type(mut example: Example, stated: Option<ItemType>) -> Example {
    let evidence = Evidence {
        tokens: tokenize(&example.text),
        example: &example,
    };
    example.item_type = evidence.item_type(stated);
    example
}

struct Evidence<'a> {
    example: &'a Example,
    tokens: Vec<Token>,
}

impl Evidence<'_> {
    fn item_type(&self, stated: Option<ItemType>) -> Option<ItemType> {
        use ItemType::*;
        match stated {
            _ if self.has(EventTitle) && !self.has(Container) => None,
            Some(JournalArticle) => self.is_in_journal().then_some(JournalArticle),
            None | Some(Book | Chapter | Document) if self.has(Container) => {
                self.type_of_part(stated)
            }
            None | Some(Book | Chapter | Document) => self.type_of_whole_work(),
            stated => stated,
        }
    }

    fn is_in_journal(&self) -> bool {
        let is_numbered = self.has(Volume) || self.has(Issue) || self.has(Doi);
        let is_named = self.has_cue(Container, Cues::JOURNAL);
        let is_other_serial = self.has_word(Container, &PREPRINT_SERVERS)
            || self.has_word(Container, &NEWS)
            || self.has_word(Container, &["working", "discussion"])
            || self.names_meeting();
        self.has(Container) && (is_numbered || is_named) && !is_other_serial && !self.has(Editor)
    }

    fn type_of_part(&self, stated: Option<ItemType>) -> Option<ItemType> {
        let is_numbered = self.has(Volume) || self.has(Issue);
        let is_proceedings = self.has_cue(Container, Cues::MEETING);
        let is_published = self.has(Publisher) || self.has(Place);
        let is_edited = self.has(Editor) || stated == Some(ItemType::Chapter);

        if self.has(Genre) || self.has_word(Container, &REFERENCE_WORKS) {
            None
        } else if self.names_meeting() || (is_proceedings && !is_numbered) {
            Some(ItemType::ConferencePaper)
        } else if is_proceedings || !self.has(Title) {
            None
        } else if is_edited && (is_published || !is_numbered) {
            Some(ItemType::Chapter)
        } else {
            let is_serial = is_numbered && self.has(Pages) && !is_published && stated.is_none();
            (is_serial && self.has(Issue) && self.is_in_journal())
                .then_some(ItemType::JournalArticle)
        }
    }

    fn type_of_whole_work(&self) -> Option<ItemType> {
        if self.may_have(Container) || !self.has(Title) {
            None
        } else if self.has_cue(Genre, Cues::THESIS) {
            Some(ItemType::Thesis)
        } else if self.has_word(Genre, &["patent"]) {
            Some(ItemType::Patent)
        } else if self.has_word(Genre, &REPORTS) {
            Some(ItemType::Report)
        } else if self.has(Arxiv) && !self.has(Publisher) && !self.has(Volume) {
            Some(ItemType::Preprint)
        } else {
            self.is_book().then_some(ItemType::Book)
        }
    }

    /// Institutions publish theses, reports and software too, so their works are left out.
    fn is_book(&self) -> bool {
        let is_institution = self.has_cue(Publisher, Cues::INSTITUTION | Cues::ORGANISATION)
            && !self.has_word(Publisher, &["press", "verlag", "publish"]);
        let has_other_field = [Genre, Url, Number, Medium, Issue, Pages]
            .into_iter()
            .any(|field| self.has(field));
        let other_kinds = Cues::THESIS | Cues::REPORT | Cues::MEETING;
        let names_other_kind = self.tokens.iter().any(|token| token.is(other_kinds));
        let may_be_chapter = self.has(Author) && self.has(Editor);
        let is_software = self.has_word(Title, &["version", "software"]) || self.has(Version);
        self.has(Publisher)
            && !is_institution
            && !has_other_field
            && !names_other_kind
            && !is_software
            && !may_be_chapter
            && !self.has_cue(Author, Cues::ORGANISATION)
    }

    /// Whether the container has a word such as "conference", and not only "proceedings".
    fn names_meeting(&self) -> bool {
        self.tokens_of(Container)
            .any(|token| token.is(Cues::MEETING) && !self.starts_with(token, &PROCEEDINGS))
    }

    fn has(&self, field: Field) -> bool {
        self.example.spans_of(field).next().is_some()
    }

    fn may_have(&self, field: Field) -> bool {
        let spans = &self.example.spans;
        spans.iter().any(|span| span.labels.contains(field))
    }

    fn has_cue(&self, field: Field, cues: Cues) -> bool {
        self.tokens_of(field).any(|token| token.is(cues))
    }

    fn has_word(&self, field: Field, starts: &[&str]) -> bool {
        self.tokens_of(field)
            .any(|token| self.starts_with(token, starts))
    }

    fn starts_with(&self, token: &Token, starts: &[&str]) -> bool {
        let word = self.example.text[token.bytes()].to_lowercase();
        starts.iter().any(|start| word.starts_with(start))
    }

    fn tokens_of(&self, field: Field) -> impl Iterator<Item = &Token> {
        self.example
            .spans_of(field)
            .flat_map(|bytes| &self.tokens[tokens_in(&self.tokens, &bytes)])
    }
}
