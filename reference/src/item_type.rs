use crate::text::fold;
use crate::tokens::{Cues, Token, tokens_in};
use crate::{Field, Input, Value};

/// The kind of work that a reference cites.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ItemType {
    /// An article in a journal.
    JournalArticle,
    /// A paper in conference proceedings.
    ConferencePaper,
    /// A part of a book.
    Chapter,
    /// A whole book.
    Book,
    /// A thesis or dissertation.
    Thesis,
    /// A report or working paper.
    Report,
    /// A preprint.
    Preprint,
    /// A web page.
    Webpage,
    /// A data set.
    Dataset,
    /// A patent.
    Patent,
    /// Anything else, including text that is no reference.
    Document,
}

impl ItemType {
    /// The type's name in CSL 1.0.2.
    pub const fn csl_name(self) -> &'static str {
        match self {
            ItemType::JournalArticle => "article-journal",
            ItemType::ConferencePaper => "paper-conference",
            ItemType::Chapter => "chapter",
            ItemType::Book => "book",
            ItemType::Thesis => "thesis",
            ItemType::Report => "report",
            ItemType::Preprint => "article",
            ItemType::Webpage => "webpage",
            ItemType::Dataset => "dataset",
            ItemType::Patent => "patent",
            ItemType::Document => "document",
        }
    }
}

pub(crate) fn infer(input: &Input<'_>, values: &[Value]) -> ItemType {
    use Field::*;
    let tokens = input.tokens();
    let get = |field| values.iter().find(|value| value.field() == field);
    let has = |field| get(field).is_some();
    let says = |field, cues| {
        get(field).is_some_and(|value| {
            tokens[tokens_in(tokens, &value.span())]
                .iter()
                .any(|token| token.is(cues))
        })
    };
    let described_as = |words: &[&str]| {
        let mut descriptions = [Genre, Note]
            .into_iter()
            .filter_map(get)
            .map(|value| fold(value.text()));
        descriptions.any(|description| words.iter().any(|word| description.contains(word)))
    };
    let follows_in = get(Container).is_some_and(|container| {
        tokens_in(tokens, &container.span())
            .start
            .checked_sub(1)
            .is_some_and(|before| tokens[before].is(Cues::IN))
    });
    let numbered = has(Volume) || has(Issue);
    let is_remark = |token: &Token| {
        values
            .iter()
            .all(|value| value.field() == Note || !value.span().contains(&token.bytes().start))
    };

    if says(Genre, Cues::THESIS)
        || !has(Container)
            && tokens
                .iter()
                .any(|token| token.is(Cues::THESIS) && is_remark(token))
    {
        ItemType::Thesis
    } else if described_as(&["patent", "brevet", "патент"]) {
        ItemType::Patent
    } else if described_as(&["dataset", "datafile", "datensatz"]) {
        ItemType::Dataset
    } else if has(Container) {
        if says(Container, Cues::ARXIV) {
            ItemType::Preprint
        } else if says(Container, Cues::MEETING)
            && (!numbered || follows_in || has(Publisher) || has(Editor))
        {
            ItemType::ConferencePaper
        } else if has(Editor) && !has(Issue) || has(Publisher) && !has(Issue) {
            ItemType::Chapter
        } else if numbered || says(Container, Cues::JOURNAL) {
            ItemType::JournalArticle
        } else if says(Container, Cues::REPORT) {
            ItemType::Report
        } else if follows_in {
            ItemType::Chapter
        } else if has(Url) && !has(Pages) && !has(Doi) {
            ItemType::Webpage
        } else {
            ItemType::JournalArticle
        }
    } else if [Genre, Series]
        .into_iter()
        .any(|field| says(field, Cues::REPORT))
    {
        ItemType::Report
    } else if has(Arxiv) || described_as(&["preprint"]) {
        ItemType::Preprint
    } else if has(Title)
        && [Publisher, Place, Isbn, Edition, Series]
            .into_iter()
            .any(has)
    {
        ItemType::Book
    } else if has(Url) {
        ItemType::Webpage
    } else {
        ItemType::Document
    }
}
