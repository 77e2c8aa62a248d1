//! Tells short family names in capitals from initials: the "LI" of "LI Xiaoming" from the "KT" of
//! "KT Orr".

use super::chunk::Chunk;
use super::order::is_chinese_name;
use super::pinyin;
use super::word::{Word, WordKind};

/// Short capitals may be a family name if it is at this level or above.
const MIN_LEVEL_OF_FAMILY: u8 = 6;

/// Makes full words of the initials in `chunks` that are family names.
pub(super) fn find_short_family_names(text: &str, chunks: &mut [Chunk]) {
    // "ZHANG Wei" or "Pierre VANCE"
    let list_has_capitals = chunks.iter().any(Chunk::has_capitals_beside_word);
    // "Orr K"
    let is_compact =
        |chunk: &Chunk| chunk.words.len() == 2 && chunk.last_word().is_separate_initials();
    if !list_has_capitals && chunks.iter().any(is_compact) {
        return;
    }
    for chunk in chunks {
        let [first, last] = chunk.words.as_mut_slice() else {
            continue;
        };
        if may_be_family(first) && is_written_out(last) {
            let is_given = last.usage.lean_to_given() > 0
                || is_chinese_name(text, first, last)
                || is_syllable_name(text, first, last);
            if list_has_capitals || is_given {
                make_family(first);
            }
        } else if may_be_family(last) && is_written_out(first) {
            let is_given = first.usage.lean_to_given() > 0;
            if is_given && (list_has_capitals || is_chinese_name(text, last, first)) {
                make_family(last);
            }
        }
    }
}

/// "LI Yang"
fn is_syllable_name(text: &str, first: &Word, last: &Word) -> bool {
    let is_given = last.usage.given >= MIN_LEVEL_OF_FAMILY;
    is_given && pinyin::is_syllable(first.written(text)) && pinyin::is_syllable(last.written(text))
}

fn may_be_family(word: &Word) -> bool {
    word.is_initials() && word.usage.family >= MIN_LEVEL_OF_FAMILY
}

fn is_written_out(word: &Word) -> bool {
    word.is_full() && !word.is_capitals
}

fn make_family(word: &mut Word) {
    word.kind = WordKind::Full;
    word.is_capitals = true;
    // It had taken in the dot that may end the list.
    word.bytes = word.first_token.bytes();
}
