//! An identifier is what its form says, whatever the corpus calls it.

use parsrec_reference::Field::{self, Arxiv, Container, Doi, Isbn, Pmid, Title, Url};
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Shape};

use super::draft::Draft;

const MAX_PMID_TOKENS: usize = 1;
/// The "13" of "ISBN-13", and five groups of digits.
const MAX_ISBN_TOKENS: usize = 6;

pub(super) fn label_by_form(draft: &mut Draft) {
    for index in 0..draft.tokens.len() {
        let token = draft.tokens[index];
        match token.shape {
            Shape::Doi => label_link(draft, index, Doi),
            Shape::Url => label_link(draft, index, Url),
            Shape::Arxiv => label_link(draft, index, Arxiv),
            _ if token.is(Cues::PMID) => label_number_after(draft, index, Pmid, MAX_PMID_TOKENS),
            _ if token.is(Cues::ISBN) => label_number_after(draft, index, Isbn, MAX_ISBN_TOKENS),
            _ => {}
        }
    }
}

fn label_link(draft: &mut Draft, link: usize, field: Field) {
    let end = match draft.field_at(link) {
        // Corpora give "arXiv preprint arXiv:2004.01234" as a journal.
        Some(Container) if field == Arxiv && !draft.is_exact => link + 1,
        Some(Title | Container) => return,
        Some(Doi | Url) => end_of_wrapped_link(draft, link),
        _ => link + 1,
    };
    draft.paint_tokens(link..end, field);
}

/// A link that wrapped goes on over the tokens to which the corpus gives the same label.
fn end_of_wrapped_link(draft: &Draft, link: usize) -> usize {
    let mut end = link + 1;
    while let Some(token) = draft.tokens.get(end) {
        let starts_other_field =
            token.is_link() || token.is(Cues::DOI | Cues::ACCESSED | Cues::PMID);
        if starts_other_field || draft.labels[end] != draft.labels[link] {
            break;
        }
        end += 1;
    }
    end
}

/// Labels the number that follows a cue word such as "ISBN".
fn label_number_after(draft: &mut Draft, cue: usize, field: Field, max_tokens: usize) {
    let start = cue + 1;
    let mut end = start;
    for token in draft.tokens[start..].iter().take(max_tokens) {
        let is_attached = !token.before.is_spaced();
        let is_digit_group = token.is_number() && (end == start || is_attached);
        let is_check_letter = token.length == 1 && is_attached;
        if !is_digit_group && !is_check_letter {
            break;
        }
        end += 1;
    }

    if end > start {
        draft.labels[cue] = Some(LabelSet::NO_FIELD);
        draft.paint_tokens(start..end, field);
    }
}
