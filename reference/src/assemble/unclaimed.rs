//! Finds the text that no field claimed.

use super::responsibility::repeats_authors;
use crate::field::Field;
use crate::normalize::{Date, tidy};
use crate::plain::Plain;
use crate::tokens::{Cues, Token, tokenize};
use crate::value::Value;

/// What `raw` says before, between and after its `values`.
pub(crate) fn unclaimed(raw: &str, values: &[Value]) -> Vec<String> {
    let mut stretches = Vec::new();
    let mut claimed_to = 0;
    for value in values {
        stretches.extend(leftover(&raw[claimed_to..value.span().start], values));
        claimed_to = value.span().end;
    }
    stretches.extend(leftover(&raw[claimed_to..], values));
    stretches.retain(|stretch| !repeats_authors(raw, values, stretch));
    stretches
}

/// What the text between two fields says, unless it only announces, separates or repeats them.
fn leftover(between: &str, values: &[Value]) -> Option<String> {
    if !between.contains(char::is_alphanumeric) {
        return None;
    }
    let plain = Plain::of(between);
    let text = plain.text();
    let mut tokens = tokenize(text);
    tokens.retain(|token| !says_nothing(token) && !repeats_link(token, text, values));
    if tokens.is_empty() || repeats_date(&tokens, text, values) {
        return None;
    }
    Some(tidy(without_debris(text)))
}

/// Takes off the separators, and the brackets and quotes that belong to the fields on either side.
fn without_debris(text: &str) -> &str {
    let closes = |character| is_separator(character) || ")]”»）".contains(character);
    let opens = |character| is_separator(character) || "([“«（".contains(character);
    let trimmed = text.trim_start_matches(closes).trim_end_matches(opens);
    if trimmed.matches('"').count() != 1 {
        return trimmed;
    }
    trimmed.trim_matches(|character| is_separator(character) || character == '"')
}

fn says_nothing(token: &Token) -> bool {
    let is_single_letter = token.length == 1 && !token.is_number();
    token.is(Cues::ANNOUNCING | Cues::EDITION | Cues::WORDING) || is_single_letter
}

/// Whether `token` is an identifier that a field has already.
fn repeats_link(token: &Token, text: &str, values: &[Value]) -> bool {
    let repeats = |value: &Value| {
        let field = value.field();
        field.is_identifier()
            && field.normalize(&text[token.bytes()]).as_deref() == Some(value.text())
    };
    token.is_link() && values.iter().any(repeats)
}

/// Whether `tokens`, which are not empty, are the date of publication, or its year, once more.
fn repeats_date(tokens: &[Token], text: &str, values: &[Value]) -> bool {
    let issued = values.iter().find(|value| value.field() == Field::Date);
    let Some(issued) = issued.and_then(Value::date) else {
        return false;
    };
    if let [only] = tokens {
        return only.number == u32::from(issued.year);
    }
    let is_part_of_date = |token: &Token| token.is_number() || token.is(Cues::MONTH);
    let Some(date) = Date::read(text).filter(|_| tokens.iter().all(is_part_of_date)) else {
        return false;
    };
    let is_same_day = date.day == issued.day || (issued.day.is_none() && date.day == Some(1));
    date.year == issued.year && date.month.is_some() && date.month == issued.month && is_same_day
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, '.' | ',' | ';' | ':')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_marks_of_other_fields_are_taken_off() {
        let cases = [
            ("]. Wet season, (", "Wet season"),
            (". (second printing). ", "(second printing)"),
            (", Wet season, \"", "Wet season"),
            (", \"Wet season\", ", "\"Wet season\""),
        ];
        for (between, want) in cases {
            assert_eq!(without_debris(between), want);
        }
    }
}
