//! EXCITE's inline tags. Places, editions and notes are all "other", and organisations are "editor".

use parsrec_reference::Field::*;
use parsrec_reference::labels::{Example, LabelSet};
use parsrec_reference::tokens::{Cues, Shape, Token, tokens_in};

use crate::scheme::{Draft, minor_labels};
use parsrec_formats::records::markup::{Element, Marked};

pub(super) fn read(content: &str) -> Vec<Example> {
    content.lines().map(example).collect()
}

fn example(markup: &str) -> Example {
    let marked = Marked::read(markup);
    let mut draft = Draft::new(&marked.text);
    let title_start = marked
        .all("title")
        .next()
        .map_or(marked.text.len(), |title| title.bytes.start);
    let is_edited = draft
        .tokens()
        .iter()
        .any(|token| token.start() < title_start && token.length > 1 && token.is(Cues::EDITOR));
    for element in &marked.elements {
        let bytes = &element.bytes;
        let tokens = &draft.tokens()[tokens_in(draft.tokens(), bytes)];
        match element.name {
            "author" => draft.paint(bytes, Author),
            "editor" if bytes.start < title_start => {
                draft.paint(bytes, if is_edited { Editor } else { Author })
            }
            "editor"
                if tokens
                    .iter()
                    .any(|token| token.is(Cues::ORGANISATION | Cues::INSTITUTION)) =>
            {
                draft.paint(bytes, LabelSet::of(&[Editor, Publisher]));
            }
            "editor" => draft.paint(bytes, Editor),
            "title" => draft.paint(bytes, Title),
            "source" if is_series(&marked, element) => draft.paint(bytes, Series),
            "source" => draft.paint(bytes, Container),
            "year" => draft.paint(bytes, Date),
            "volume" => draft.paint(bytes, Volume),
            "issue" => draft.paint(bytes, Issue),
            "fpage" | "lpage" => draft.paint(bytes, Pages),
            "publisher" => draft.paint(bytes, Publisher),
            "url" => draft.paint(bytes, Url),
            "other" if is_like_place(tokens) => draft.paint(bytes, Place),
            "other"
                if tokens.len() <= 3
                    && tokens.iter().any(|token| token.is(Cues::MONTH))
                    && !tokens[0].is(Cues::ACCESSED) => {}
            "other" => draft.paint_remark(bytes, minor_labels()),
            _ => {}
        }
    }
    draft.finish(minor_labels())
}

/// A series is a "source" too, but it stands in brackets.
fn is_series(marked: &Marked<'_>, source: &Element<'_>) -> bool {
    marked.text[..source.bytes.start]
        .trim_end()
        .ends_with(['(', '='])
}

fn is_like_place(tokens: &[Token]) -> bool {
    let other_things = Cues::THESIS
        | Cues::REPORT
        | Cues::MONTH
        | Cues::INSTITUTION
        | Cues::ORGANISATION
        | Cues::PUBLISHER
        | Cues::ONLINE
        | Cues::ACCESSED
        | Cues::SERIES
        | Cues::UNDATED
        | Cues::EDITION
        | Cues::SUPPLEMENT
        | Cues::MEETING;
    let is_name = |token: &Token| {
        !token.is_number()
            && !token.is_link()
            && token.length <= 11
            && !token.is(other_things)
            && (token.length <= 3 || !token.is_lower_case())
    };
    (1..=4).contains(&tokens.len())
        && matches!(tokens[0].shape, Shape::Capitalised | Shape::ShortCapitals)
        && tokens.iter().all(is_name)
}
