//! EXCITE's inline tags. Places, editions and notes are all "other", and organisations are
//! "editor".

use parsrec_formats::records::markup::{Element, Marked};
use parsrec_reference::Field::*;
use parsrec_reference::labels::{Example, LabelSet};
use parsrec_reference::tokens::{Cues, Shape, Token};

use super::footnotes::doubt_pages;
use super::item_types::with_type;
use crate::scheme::{Draft, MINOR_LABELS};

const MAX_DATE_TOKENS: usize = 3;
const MAX_PLACE_TOKENS: usize = 4;
const MAX_PLACE_WORD_LETTERS: u8 = 11;
/// A place may have short words in lower case, as "Frankfurt am Main" has.
const MAX_PLACE_PARTICLE_LETTERS: u8 = 3;

pub(super) fn read(content: &str) -> Vec<Example> {
    content.lines().map(label_reference).collect()
}

fn label_reference(markup: &str) -> Example {
    let marked = Marked::read(markup);
    let mut draft = Draft::new(&marked.text);

    let title_start = match marked.all("title").next() {
        Some(title) => title.bytes.start,
        None => marked.text.len(),
    };
    let before_title = draft.tokens_in(&(0..title_start));
    let is_edited = before_title.iter().any(is_editor_word);
    let opening_role = if is_edited { Editor } else { Author };

    for element in &marked.elements {
        let bytes = &element.bytes;
        let tokens = draft.tokens_in(bytes);
        match element.name {
            "author" => draft.paint(bytes, Author),
            "editor" if bytes.start < title_start => draft.paint(bytes, opening_role),
            "editor" if is_organisation(tokens) => {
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
            // Left unpainted, so that the scheme can join it to the year.
            "other" if is_month_of_publication(tokens) => {}
            "other" => draft.paint_remark(bytes, MINOR_LABELS),
            _ => {}
        }
    }
    let mut example = draft.finish(MINOR_LABELS);
    doubt_pages(&mut example);
    with_type(example, None)
}

fn is_editor_word(token: &Token) -> bool {
    token.length > 1 && token.is(Cues::EDITOR)
}

fn is_organisation(tokens: &[Token]) -> bool {
    tokens
        .iter()
        .any(|token| token.is(Cues::ORGANISATION | Cues::INSTITUTION))
}

/// A series is a "source" too, but it stands in brackets.
fn is_series(marked: &Marked<'_>, source: &Element<'_>) -> bool {
    let text_before = &marked.text[..source.bytes.start];
    text_before.trim_end().ends_with(['(', '='])
}

fn is_month_of_publication(tokens: &[Token]) -> bool {
    tokens.len() <= MAX_DATE_TOKENS
        && tokens.iter().any(|token| token.is(Cues::MONTH))
        && !tokens[0].is(Cues::ACCESSED)
}

fn is_like_place(tokens: &[Token]) -> bool {
    (1..=MAX_PLACE_TOKENS).contains(&tokens.len())
        && matches!(tokens[0].shape, Shape::Capitalised | Shape::ShortCapitals)
        && tokens.iter().all(may_be_in_place)
}

fn may_be_in_place(token: &Token) -> bool {
    let cues_of_other_fields = Cues::THESIS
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
    let is_word = !token.is_number() && !token.is_link();
    let max_letters = if token.is_lower_case() {
        MAX_PLACE_PARTICLE_LETTERS
    } else {
        MAX_PLACE_WORD_LETTERS
    };
    is_word && token.length <= max_letters && !token.is(cues_of_other_fields)
}
