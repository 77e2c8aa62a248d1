//! Finds the text that no field claimed.

use super::responsibility::repeats_authors;
use crate::normalize::tidy;
use crate::plain::Plain;
use crate::tokens::{Cues, Token, tokenize};
use crate::value::Value;

/// What `raw` says before, between and after its `values`.
pub(crate) fn unclaimed(raw: &str, values: &[Value]) -> Vec<String> {
    let mut stretches = Vec::new();
    let mut claimed_to = 0;
    for value in values {
        if let Some(text) = leftover(&raw[claimed_to..value.span().start]) {
            stretches.push(text);
        }
        claimed_to = value.span().end;
    }
    if let Some(text) = leftover(&raw[claimed_to..]) {
        stretches.push(text);
    }
    stretches.retain(|stretch| !repeats_authors(raw, values, stretch));
    stretches
}

/// What the text between two fields says, unless it only announces or separates them.
fn leftover(between: &str) -> Option<String> {
    if !between.contains(char::is_alphanumeric) {
        return None;
    }
    let plain = Plain::of(between);
    if tokenize(plain.text()).iter().all(says_nothing) {
        return None;
    }
    Some(tidy(plain.text().trim_matches(is_separator)))
}

fn says_nothing(token: &Token) -> bool {
    let is_single_letter = token.length == 1 && !token.is_number();
    token.is(Cues::ANNOUNCING) || is_single_letter
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, '.' | ',' | ';' | ':')
}
