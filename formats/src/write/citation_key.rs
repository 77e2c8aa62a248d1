//! The keys of BibTeX entries, such as `orr1999deep-3fa`.

use std::collections::HashMap;
use std::io::{self, Write};

use parsrec_reference::Reference;
use parsrec_reference::text::{fold, folded_hash, mix};
use parsrec_reference::tokens::Cues;

const MAX_WORD_CHARACTERS: usize = 20;
/// Three hexadecimal digits.
const HASH_BITS: u32 = 12;

/// The first name, the year and a word of the title, then a short hash of the text. So a reference
/// has the same key at any place in any list.
pub(super) fn citation_key(reference: &Reference) -> String {
    let name = first_family_name(reference).unwrap_or_else(|| "ref".into());
    let year = reference.year().map(|year| year.to_string());
    let year = year.unwrap_or_default();
    let word = first_title_word(reference).unwrap_or_default();

    // The reference's number in its list must not change the hash.
    let unnumbered = reference
        .raw()
        .trim_start_matches(|character: char| !character.is_alphabetic());
    let hash = mix(folded_hash(unnumbered), 0) >> (u64::BITS - HASH_BITS);
    format!("{name}{year}{word}-{hash:03x}")
}

fn first_family_name(reference: &Reference) -> Option<String> {
    let values = reference.values();
    let name = values.iter().find_map(|value| value.names().first())?;
    let word = key_word(name.sort_name().split(' ').next()?);
    (!word.is_empty()).then_some(word)
}

/// The first word of the title that is neither very short nor a word like "the".
fn first_title_word(reference: &Reference) -> Option<String> {
    let is_function_word = |word: &str| Cues::of(folded_hash(word)).intersects(Cues::FUNCTION_WORD);
    reference
        .title()?
        .split(|character: char| !character.is_alphanumeric())
        .find(|word| word.len() > 2 && !is_function_word(word))
        .map(key_word)
}

/// A word in the lower-case ASCII that any BibTeX accepts in a key.
fn key_word(word: &str) -> String {
    fold(word)
        .chars()
        .filter(char::is_ascii)
        .take(MAX_WORD_CHARACTERS)
        .collect()
}

/// Tells apart entries whose keys are equal, as those of a reference that is listed twice are.
#[derive(Default)]
pub(super) struct UsedKeys {
    uses_by_hash: HashMap<u64, u32>,
}

impl UsedKeys {
    /// Writes an entry that starts with `@type{key,`. The second use of a key gets `-2`, and so on.
    pub fn write_with_unique_key(&mut self, entry: &[u8], out: &mut impl Write) -> io::Result<()> {
        let key_end = entry.iter().position(|&byte| byte == b',').unwrap_or(0);
        let (type_and_key, rest) = entry.split_at(key_end);
        let key = type_and_key.iter().skip_while(|&&byte| byte != b'{');
        let hash = key.fold(0, |hash, &byte| mix(hash, byte.into()));
        let uses = self.uses_by_hash.entry(hash).or_insert(0);
        *uses += 1;

        out.write_all(type_and_key)?;
        if *uses > 1 {
            write!(out, "-{uses}")?;
        }
        out.write_all(rest)
    }
}
