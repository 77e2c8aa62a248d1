//! Finds a DOI by its form, whatever the parser made of it.

use std::ops::Range;

use crate::field::Field;
use crate::parser::Input;
use crate::text::{folded_hash, year_in};
use crate::tokens::{Cues, Shape, Token};
use crate::value::Choice;

/// The parser that is named for a value that was found by its form alone.
pub(super) const FORM: &str = "form";
pub(super) const FORM_CONFIDENCE: f32 = 0.95;

/// Text that has lost the space between itself and a DOI.
const GLUED_FOLLOWERS: [&str; 9] = [
    "http://",
    "https://",
    "PMID",
    "PMCID",
    "Epub",
    "Accessed",
    "Retrieved",
    "Available",
    "[",
];
/// A DOI that ends with one of these was cut there.
const OPEN_ENDINGS: [char; 4] = ['/', '-', '_', '('];
/// A DOI is mended across at most so many spaces.
const MAX_BREAKS: usize = 4;

/// Gives the first DOI of the reference to its field, whole and with nothing after it. `choices`
/// are in the order of the text, and stay so.
pub(super) fn place(input: &Input<'_>, choices: &mut Vec<Choice>) {
    let text = input.text();
    let chosen = choices.iter().position(|choice| choice.field == Field::Doi);
    let chosen_bytes = chosen.map(|index| choices[index].bytes.clone());
    let Some(start) = find_start(input, chosen_bytes.as_ref()) else {
        return;
    };
    let chosen = chosen.map(|index| choices.remove(index));
    let chosen = chosen.filter(|choice| choice.bytes.contains(&start.first));

    let next_field = choices.iter().map(|choice| choice.bytes.start);
    let limit = next_field.filter(|&next| next >= start.end).min();
    let vouched_end = chosen.as_ref().map_or(0, |choice| choice.bytes.end);
    let end = mended_end(&text[..limit.unwrap_or(text.len())], start.end, vouched_end);
    let end = without_followers(text, start.first..end);

    // The parser's start takes in a resolver's address that has spaces in it.
    let first = chosen
        .as_ref()
        .map_or(start.first, |choice| choice.bytes.start);
    let bytes = first.min(start.first)..end;
    give_way(choices, &bytes);
    let choice = match chosen {
        Some(choice) => Choice { bytes, ..choice },
        None => Choice {
            field: Field::Doi,
            bytes,
            parser: FORM.into(),
            confidence: FORM_CONFIDENCE,
        },
    };
    let index = choices.partition_point(|other| other.bytes.start < choice.bytes.start);
    choices.insert(index, choice);
}

/// The first piece of a DOI.
struct Start {
    /// Where it starts, with the address of any resolver.
    first: usize,
    /// Where the piece ends.
    end: usize,
}

/// The start of the DOI in the `chosen` span, or else of the first in the reference.
fn find_start(input: &Input<'_>, chosen: Option<&Range<usize>>) -> Option<Start> {
    let tokens = input.tokens();
    let mut first = None;
    for index in 0..tokens.len() {
        let Some(start) = start_at(input.text(), &tokens[index..]) else {
            continue;
        };
        if chosen.is_none_or(|bytes| bytes.contains(&start.first)) {
            return Some(start);
        }
        first = first.or(Some(start));
    }
    first
}

/// The DOI that `tokens` start with: one token, or a "10", a registrant and a slash with spaces.
fn start_at(text: &str, tokens: &[Token]) -> Option<Start> {
    let token = &tokens[0];
    let end = if token.shape == Shape::Doi {
        token.end()
    } else if token.number == 10 && token.length == 2 {
        let registrant = tokens
            .get(1)
            .filter(|next| next.is_number() && next.length >= 4)?;
        let after_slash = text[registrant.end()..].trim_start().strip_prefix('/')?;
        if text[token.end()..registrant.start()].trim() != "." {
            return None;
        }
        word_end(text, text.len() - after_slash.len())
    } else {
        return None;
    };
    Some(Start {
        first: token.start(),
        end,
    })
}

/// Where the text from `start` up to the next space ends, without its closing punctuation.
fn word_end(text: &str, start: usize) -> usize {
    let word = text[start..]
        .split(char::is_whitespace)
        .next()
        .unwrap_or_default();
    let mut word = word.trim_end_matches(['.', ',', ';', ':', ']']);
    if !word.contains('(') {
        word = word.trim_end_matches([')', '.']);
    }
    start + word.len()
}

/// Goes on from `end` over the pieces that spaces have cut off. The parser has vouched for the text
/// up to `vouched_end`.
fn mended_end(text: &str, mut end: usize, vouched_end: usize) -> usize {
    for _ in 0..MAX_BREAKS {
        let after_mark = text[end..].strip_prefix(['.', '(']).unwrap_or(&text[end..]);
        let rest = after_mark.trim_start();
        let start = text.len() - rest.len();
        let piece = &text[start..word_end(text, start)];
        let is_after_space = rest.len() < after_mark.len();
        if !is_after_space || !continues(&text[..end], piece, start < vouched_end) {
            break;
        }
        end = start + piece.len();
    }
    end
}

/// Whether `piece` is the rest of the DOI that `before` ends with.
fn continues(before: &str, piece: &str, is_vouched: bool) -> bool {
    let first_word = piece.split(|mark: char| !mark.is_alphanumeric()).next();
    let cues = Cues::of(folded_hash(first_word.unwrap_or_default()));
    let is_other_field = cues.intersects(Cues::DOI | Cues::PMID | Cues::ISBN | Cues::ARXIV)
        || piece.contains("://")
        || piece.starts_with("PMC");
    if piece.is_empty() || !piece.is_ascii() || is_other_field {
        return false;
    }
    if before.ends_with(OPEN_ENDINGS) {
        return true;
    }

    let has_digit = piece.contains(|character: char| character.is_ascii_digit());
    let is_dotted_code = piece.starts_with(char::is_lowercase) && piece.contains(['.', '/']);
    if is_vouched {
        return has_digit || is_dotted_code;
    }
    let is_year = year_in(piece) == Some(piece);
    let starts_like_code = !piece.starts_with(['(', '[']) && !piece.starts_with(char::is_uppercase);
    has_digit && starts_like_code && !is_year && piece.contains(['.', '/', '-'])
}

/// The end of the DOI at `bytes`, before any text that is glued to it.
fn without_followers(text: &str, bytes: Range<usize>) -> usize {
    let written = &text[bytes.clone()];
    let suffix_start = written.find("10.").unwrap_or(0);
    let suffix = &written[suffix_start..];
    // The DOIs of some publishers hold a pair of brackets, with more after it.
    let is_follower = |follower: &&&str| **follower != "[" || suffix.ends_with(']');
    let followers = GLUED_FOLLOWERS.iter().filter(is_follower);
    match followers.filter_map(|follower| suffix.find(follower)).min() {
        Some(cut) => {
            let kept = written[..suffix_start + cut].trim_end_matches(['.', ',', ';', ' ']);
            bytes.start + kept.len()
        }
        None => bytes.end,
    }
}

/// Shortens each span that overlaps `bytes` to its longer side, and drops one that has none.
fn give_way(choices: &mut Vec<Choice>, bytes: &Range<usize>) {
    for choice in choices.iter_mut() {
        let span = &mut choice.bytes;
        if span.start < bytes.end && bytes.start < span.end {
            let before = span.start..bytes.start.max(span.start);
            let after = bytes.end.min(span.end)..span.end;
            *span = if before.len() >= after.len() {
                before
            } else {
                after
            };
        }
    }
    choices.retain(|choice| !choice.bytes.is_empty());
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reference::Reference;

    /// The bars show the span that a parser marked as `field`.
    fn parse(marked: &str, field: Field) -> Reference {
        let text = marked.replace('|', "");
        let choice = Choice {
            field,
            bytes: marked.find('|').unwrap()..marked.rfind('|').unwrap() - 1,
            parser: "test".into(),
            confidence: 0.9,
        };
        Reference::assemble(&Input::new(&text).unwrap(), vec![choice])
    }

    #[test]
    fn a_doi_is_whole_and_has_nothing_after_it() {
        let cases = [
            ("doi:|10.5555/ab.12|.", "10.5555/ab.12"),
            (
                "doi:|10.5555/| j.moat.2009.01.002.",
                "10.5555/j.moat.2009.01.002",
            ),
            ("doi: |10. 5555 / ab.12|", "10.5555/ab.12"),
            (
                "|10.5555/j.moat|. 2009.01.002",
                "10.5555/j.moat.2009.01.002",
            ),
            ("|10.5555/s0 0122-4|.", "10.5555/s00122-4"),
            ("|https://doi. org/10.5555/ab.12|", "10.5555/ab.12"),
            ("|10.5555/ab.12 Moat Press|", "10.5555/ab.12"),
            ("|10.5555/ab.12|. 2019.", "10.5555/ab.12"),
            ("|10.5555/ab.12.PMID:123456|", "10.5555/ab.12"),
            ("|10.5555/ab.12https://example.org|", "10.5555/ab.12"),
            ("|10.5555/ab.12[CrossRef]|", "10.5555/ab.12"),
            (
                "|10.5555/0012(2001)082[0290:FM]2.0.CO;2|.",
                "10.5555/0012(2001)082[0290:FM]2.0.CO;2",
            ),
        ];
        for (marked, want) in cases {
            assert_eq!(
                parse(marked, Field::Doi).text(Field::Doi),
                Some(want),
                "{marked}"
            );
        }
    }

    #[test]
    fn a_doi_is_taken_out_of_another_field() {
        let reference = parse(
            "|Deep moats and weirs of the north. doi.org/10.5555/ab| Leeds",
            Field::Title,
        );
        assert_eq!(reference.text(Field::Doi), Some("10.5555/ab"));
        assert_eq!(reference.title(), Some("Deep moats and weirs of the north"));
    }

    #[test]
    fn a_publishers_address_gives_its_doi_too() {
        let reference = parse(
            "|https://example.org/doi/10.5555/ab.12/full?x=1|",
            Field::Url,
        );
        assert_eq!(reference.text(Field::Doi), Some("10.5555/ab.12"));
        assert!(reference.get(Field::Url).is_some());
    }
}
