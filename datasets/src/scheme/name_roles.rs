//! Finds the words around a list of names that are no name: "In", "edited by", "et al.", "(eds.)".

use std::ops::Range;

use parsrec_reference::Field;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token};

use super::draft::Draft;

/// How many tokens of "See", "In", "edited by" or "sous la direction de" open a list of names.
pub(super) fn count_opening_words(tokens: &[Token], field: Field) -> usize {
    if field == Field::Author {
        return usize::from(opens_with(tokens, Cues::SIGNAL));
    }
    let Some(role) = last_opening_role(tokens) else {
        return usize::from(opens_with(tokens, Cues::IN));
    };
    let connectors = tokens[role + 1..]
        .iter()
        .take_while(|token| is_connector(token))
        .count();
    role + 1 + connectors
}

fn opens_with(tokens: &[Token], cues: Cues) -> bool {
    let Some(first) = tokens.first() else {
        return false;
    };
    first.length > 1 && first.is(cues) && !first.after.is_only(Mark::Comma)
}

/// The index of the last role word before the names begin.
fn last_opening_role(tokens: &[Token]) -> Option<usize> {
    let mut role = None;
    for (index, token) in tokens.iter().enumerate() {
        if is_opening_role(token) {
            role = Some(index);
        } else if index > 0 && !token.is_lower_case() {
            break;
        }
    }
    role
}

/// Whether a token says "editor" or "translator", and is not a name ("Ed") or initials ("ED").
fn is_opening_role(token: &Token) -> bool {
    let role_endings = [Mark::Dot, Mark::Colon, Mark::CloseRound];
    let is_short_name = token.shape == Shape::Capitalised
        && token.length <= 3
        && !token.after.has_any(role_endings);
    token.length > 1
        && token.is(Cues::EDITOR | Cues::TRANSLATOR)
        && !is_short_name
        && token.shape != Shape::ShortCapitals
}

/// Whether a token is a word such as the "by" of "edited by".
fn is_connector(token: &Token) -> bool {
    token.is_lower_case() && (token.is(Cues::FUNCTION_WORD | Cues::PARTICLE) || token.length == 1)
}

/// How many tokens of "et al." or "(eds.)" close a list of names.
pub(super) fn count_closing_words(draft: &Draft, run: Range<usize>) -> usize {
    let min_end = run.start + 1;
    let mut end = run.end;
    while end > min_end {
        if is_et_al(draft, end - 2) {
            end -= 2;
        } else if is_closing_role(&draft.tokens[end - 1]) {
            end -= 1;
        } else {
            break;
        }
    }
    run.end - end.max(min_end)
}

/// Whether the two tokens from `start` are "et al.", "u. a." or the like.
fn is_et_al(draft: &Draft, start: usize) -> bool {
    let first = &draft.tokens[start];
    let second = &draft.tokens[start + 1];
    let is_and_others = first.is(Cues::AND) && first.length > 1 && second.is(Cues::ET_AL);
    let is_german = draft.word_at(start) == "u" && draft.word_at(start + 1) == "a";
    is_and_others || is_german
}

fn is_closing_role(token: &Token) -> bool {
    let is_set_off = token.is_lower_case() || token.bracketed || !token.before.is_bare();
    let is_like_initials = token.shape == Shape::ShortCapitals && !token.bracketed;
    token.length > 1
        && token.is(Cues::EDITOR | Cues::TRANSLATOR | Cues::IN)
        && is_set_off
        && !is_like_initials
}
