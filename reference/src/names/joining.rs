//! Joins the tokens of a list of names into words.

use super::classify::WordInList;
use super::east_asian;
use super::et_al::et_al_length;
use super::separator::{Separator, is_plus};
use super::word::{Word, WordKind};
use crate::text::folded_hash;
use crate::tokens::{Mark, Shape, Token};
use crate::word_table::{self, Usage};

/// "And" in Arabic, which is written as part of the next word.
const ARABIC_AND: char = 'و';

const MAX_LETTERS_OF_SYLLABLE: u8 = 5;
/// The syllables of "Min-jung" may be family names, but together they are a given name.
const HYPHENATED_GIVEN: Usage = Usage {
    given: 3,
    family: 0,
    ordinary: 0,
    organisation: 0,
    is_english: false,
};

/// The words of a list that has these `tokens`, and that ends where `text` does.
pub(super) fn into_words(text: &str, tokens: &[Token]) -> Vec<Word> {
    let list_has_bare_initials = has_bare_initials(tokens);
    let mut words: Vec<Word> = Vec::with_capacity(tokens.len());
    let mut index = 0;
    while index < tokens.len() {
        let rest = &tokens[index..];
        let et_al_tokens = et_al_length(text, rest);
        let length = if et_al_tokens > 0 {
            et_al_tokens
        } else {
            word_length(text, rest)
        };
        let parts = &rest[..length];

        let mut first_token = parts[0];
        // Brackets around the whole list say nothing about a word.
        first_token.bracketed &= !(tokens[0].bracketed && tokens[tokens.len() - 1].bracketed);
        let mut bytes = first_token.start()..parts[length - 1].end();
        let after = &text[bytes.end..];
        let is_dotted = after.trim_start().starts_with(['.', '．']);
        let separator = match index.checked_sub(1) {
            Some(previous) => Separator::between(text, &tokens[previous], &first_token),
            None => Separator::None,
        };

        let word_in_list = WordInList {
            text,
            written: &text[bytes.clone()],
            parts,
            is_dotted,
            separator,
            previous: words.last(),
            next: rest.get(length),
            list_has_bare_initials,
        };
        let kind = if et_al_tokens > 0 {
            WordKind::EtAl
        } else {
            word_in_list.classify()
        };
        if matches!(kind, WordKind::Initials | WordKind::Suffix) && after.starts_with('.') {
            bytes.end += 1;
        }

        let starts_chunk = index == 0 || separator != Separator::None;
        let is_plain = starts_chunk && rest.get(length).is_some_and(is_initial_after_family);
        let word = Word {
            usage: if is_plain {
                Usage::default()
            } else {
                usage_of(text, kind, parts)
            },
            bytes,
            kind,
            separator,
            is_capitals: parts.iter().any(|part| part.shape == Shape::Capitals)
                || (kind == WordKind::Full
                    && parts.iter().all(|part| part.shape == Shape::ShortCapitals)),
            is_dotted_letter: is_dotted && first_token.length == 1,
            first_token,
        };
        push_without_attached_words(text, word, &mut words);
        index += length;
    }
    words
}

/// How many of `tokens` make up the word that they start with.
fn word_length(text: &str, tokens: &[Token]) -> usize {
    let pairs = tokens.array_windows();
    1 + pairs
        .take_while(|[left, right]| are_one_word(text, left, right))
        .count()
}

/// Whether a hyphen, an apostrophe or the lack of a gap ties two tokens together.
fn are_one_word(text: &str, left: &Token, right: &Token) -> bool {
    let gap = right.before;
    // "VanceJ", but not "NimbusAI"
    let is_lost_space = gap.is_empty()
        && matches!(right.shape, Shape::Initial | Shape::ShortCapitals)
        && left.length > 3
        && &text[right.bytes()] != "AI";
    // "Orr等"
    let is_change_of_script =
        gap.is_empty() && (left.shape == Shape::Caseless) != (right.shape == Shape::Caseless);
    // "J.-P."
    let are_hyphenated_initials =
        left.length <= 2 && right.length <= 2 && gap.has(Mark::Dash) && !gap.has(Mark::Comma);
    // "Van- cel", "Soto- Marin", "M¨ uller" or "O' Dare"
    let is_broken_word = (gap.is_only(Mark::Dash) && text[left.end()..].starts_with('-'))
        || (gap.is_only(Mark::Dash) && right.is_lower_case())
        || (gap.is_only(Mark::Symbol) && !is_plus(text, left, right))
        || (gap.is_only(Mark::Apostrophe) && left.length == 1);
    // "Moats.org"
    let is_site = gap.is_only(Mark::Dot)
        && !gap.is_spaced()
        && left.length > 3
        && matches!(
            &text[right.bytes()],
            "com" | "org" | "net" | "io" | "ai" | "js"
        );

    (gap.joins() && !is_lost_space && !is_change_of_script)
        || are_hyphenated_initials
        || is_broken_word
        || is_site
}

/// The "K" of "Orr, K." or "Orr K, Ito M" shows a family name, which spares a slow look-up.
fn is_initial_after_family(token: &Token) -> bool {
    let ends_compact_name = token.before.is_bare() && token.after.is_only(Mark::Comma);
    token.shape == Shape::Initial && (token.before.has(Mark::Comma) || ends_compact_name)
}

/// The usage of a word, or failing that of a part. Most initials are not looked up.
fn usage_of(text: &str, kind: WordKind, parts: &[Token]) -> Usage {
    let first = &parts[0];
    let may_be_name = match kind {
        WordKind::Full => true,
        WordKind::Initials => {
            first.length > 1 && text[first.bytes()].contains(['A', 'E', 'I', 'O', 'U'])
        }
        _ => false,
    };
    if !may_be_name {
        return Usage::default();
    }
    let [_, .., last] = parts else {
        return word_table::usage(first.word);
    };
    let usage = word_table::usage(folded_hash(&text[first.start()..last.end()]));
    let first_usage = word_table::usage(first.word);
    if first_usage.is_common_given()
        && first.length > MAX_LETTERS_OF_SYLLABLE
        && usage.lean_to_given() >= 0
    {
        first_usage
    } else if usage != Usage::default() {
        usage
    } else if first.length > MAX_LETTERS_OF_SYLLABLE || last.length > MAX_LETTERS_OF_SYLLABLE {
        // The "O" of "O'Dare" says nothing.
        let telling = if first.length > 2 { first } else { last };
        word_table::usage(telling.word)
    } else if last.is_lower_case() {
        HYPHENATED_GIVEN
    } else {
        usage
    }
}

/// Adds `word` to `words`, less any "and", "et al." or role that its script writes as part of it.
fn push_without_attached_words(text: &str, mut word: Word, words: &mut Vec<Word>) {
    if word.kind == WordKind::Unspaced {
        let name = east_asian::trim_name(word.written(text)).name;
        let start = word.bytes.start;
        word.bytes.end = start + name.len();
        if let Some(and) = east_asian::inner_and(name) {
            words.push(Word {
                bytes: start..start + and.start,
                ..word.clone()
            });
            word.bytes.start = start + and.end;
            word.separator = Separator::And;
        }
    } else if word.first_token.shape == Shape::Caseless
        && word.usage.name() == 0
        && !words.is_empty()
        && let Some(name) = word.written(text).strip_prefix(ARABIC_AND)
    {
        let usage = word_table::usage(folded_hash(name));
        if usage.name() > 0 || name.starts_with("ال") || name.starts_with("عبد") {
            word.bytes.start += ARABIC_AND.len_utf8();
            word.separator = Separator::And;
            word.usage = usage;
        }
    }
    words.push(word);
}

/// Whether some name in the list is written like "Orr KT".
fn has_bare_initials(tokens: &[Token]) -> bool {
    tokens.array_windows().any(|[family, initials]| {
        family.shape == Shape::Capitalised
            && initials.shape == Shape::ShortCapitals
            && initials.before.is_bare()
    })
}
