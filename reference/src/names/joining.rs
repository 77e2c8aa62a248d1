//! Joins the tokens of a list of names into words.

use super::classify::WordInList;
use super::given::is_common_given;
use super::word::{Word, WordKind};
use crate::tokens::{Mark, Shape, Token};

/// The words of a list that has these `tokens`, and that ends where `text` does.
pub(super) fn into_words(text: &str, tokens: &[Token]) -> Vec<Word> {
    let list_has_bare_initials = has_bare_initials(tokens);
    let mut words: Vec<Word> = Vec::with_capacity(tokens.len());
    for parts in tokens.chunk_by(are_one_word) {
        let mut first_token = parts[0];
        // Brackets around the whole list say nothing about a word.
        first_token.bracketed &= !tokens[0].bracketed;
        let mut bytes = first_token.start()..parts[parts.len() - 1].end();
        let rest = &text[bytes.end..];
        let is_dotted = rest.trim_start().starts_with('.');

        let word_in_list = WordInList {
            text,
            written: &text[bytes.clone()],
            parts,
            is_dotted,
            previous: words.last(),
            list_has_bare_initials,
        };
        let kind = word_in_list.classify();
        if matches!(kind, WordKind::Initials | WordKind::Suffix) && rest.starts_with('.') {
            bytes.end += 1;
        }
        // The "et" of "et al." and the "u" of "u.a." were taken for "and".
        if kind == WordKind::Filler
            && let Some(previous) = words.last_mut()
            && previous.kind == WordKind::And
        {
            previous.kind = WordKind::Filler;
        }

        words.push(Word {
            bytes,
            kind,
            is_common_given: kind == WordKind::Full && is_common_given(first_token.word),
            is_capitals: parts.iter().any(|part| part.shape == Shape::Capitals),
            is_dotted_letter: is_dotted && first_token.length == 1,
            first_token,
        });
    }
    words
}

/// Whether a hyphen, an apostrophe or the lack of a gap ties two tokens together.
fn are_one_word(left: &Token, right: &Token) -> bool {
    let gap = right.before;
    // "VanceJ"
    let is_lost_space = gap.is_empty()
        && matches!(right.shape, Shape::Initial | Shape::ShortCapitals)
        && left.length > 3;
    // "J.-P."
    let are_hyphenated_initials =
        left.length <= 2 && right.length <= 2 && gap.has(Mark::Dash) && !gap.has(Mark::Comma);
    // "Van- cel", "M¨ uller" or "O' Dare"
    let is_broken_word = (gap.is_only(Mark::Dash) && right.is_lower_case())
        || gap.is_only(Mark::Symbol)
        || (gap.is_only(Mark::Apostrophe) && left.length == 1);

    (gap.joins() && !is_lost_space) || are_hyphenated_initials || is_broken_word
}

/// Whether some name in the list is written like "Orr KT".
fn has_bare_initials(tokens: &[Token]) -> bool {
    tokens.array_windows().any(|[family, initials]| {
        family.shape == Shape::Capitalised
            && initials.shape == Shape::ShortCapitals
            && initials.before.is_bare()
    })
}
