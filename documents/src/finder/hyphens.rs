//! Joins lines, mending the words and links that their ends cut.

use parsrec_reference::text::folded_hash;
use rustc_hash::FxHashSet;

use crate::document::Line;

const HYPHENS: [char; 4] = ['-', '\u{ad}', '\u{2010}', '¬'];
/// These only ever mark a cut, and are never part of a word.
const SOFT_HYPHENS: [char; 2] = ['\u{ad}', '¬'];
/// Before these a hyphen stands for a part left out, as in "pre- and post-war".
const CONJUNCTIONS: [&str; 7] = ["and", "or", "to", "und", "oder", "bzw", "u"];
/// Shorter words are not cut, so their spelling is not kept.
const SHORTEST_CUT_WORD_BYTES: usize = 4;

/// How a document spells its words, which tells "well-/known" from "mig-/ration".
pub struct Spelling {
    /// The folded hashes of the words that are written without a hyphen.
    whole: FxHashSet<u64>,
    /// The same for those that are written with one.
    hyphenated: FxHashSet<u64>,
    /// Whether the typesetter cuts words at all. If not, a hyphen at a line's end belongs there.
    cuts_words: bool,
}

/// What stands between two lines once they are one.
#[derive(Clone, Copy)]
enum Joint {
    Space,
    NoSpace,
    /// No space, and the hyphen that ends the upper line goes too.
    DropHyphen,
}

/// The letters on either side of a hyphen that ends a line.
struct CutWord<'a> {
    head: &'a str,
    tail: &'a str,
}

impl<'a> CutWord<'a> {
    fn between(upper: &'a str, lower: &'a str) -> Option<CutWord<'a>> {
        let is_not_letter = |character: char| !character.is_alphabetic();
        let head = upper.strip_suffix(HYPHENS)?.rsplit(is_not_letter).next()?;
        let tail = lower.split(is_not_letter).next()?;
        (!head.is_empty() && !tail.is_empty()).then_some(CutWord { head, tail })
    }

    fn hash(&self) -> u64 {
        folded_hash(&[self.head, self.tail].concat())
    }

    /// Whether the case of the letters fits one word. That of "Orr-/Ito" does not.
    fn has_case_of_one_word(&self) -> bool {
        let is_in_capitals = self.head.len() > 1
            && !self.head.contains(char::is_lowercase)
            && !self.tail.contains(char::is_lowercase);
        self.tail.starts_with(char::is_lowercase) || is_in_capitals
    }
}

impl Spelling {
    /// Learns the spelling of a document.
    pub fn of(lines: &[Line]) -> Spelling {
        let mut whole = FxHashSet::default();
        let mut hyphenated = FxHashSet::default();
        for word in lines.iter().flat_map(|line| line.text.split(' ')) {
            if word.len() < SHORTEST_CUT_WORD_BYTES {
                continue;
            }
            if word.trim_matches('-').contains('-') {
                hyphenated.insert(folded_hash(word));
            } else {
                whole.insert(folded_hash(word));
            }
        }

        let cut_words: Vec<u64> = lines
            .windows(2)
            .filter_map(|pair| CutWord::between(&pair[0].text, &pair[1].text))
            .map(|word| word.hash())
            .collect();
        let seen_whole = cut_words.iter().filter(|word| whole.contains(word)).count();
        let seen_hyphenated = cut_words
            .iter()
            .filter(|word| hyphenated.contains(word))
            .count();
        Spelling {
            whole,
            hyphenated,
            cuts_words: seen_whole >= seen_hyphenated,
        }
    }

    /// Adds a line to the text so far.
    pub fn append(&self, text: &mut String, line: &str) {
        match self.joint(text, line) {
            Joint::Space => text.push(' '),
            Joint::NoSpace => {}
            Joint::DropHyphen => {
                text.pop();
            }
        }
        text.push_str(line);
    }

    fn joint(&self, text: &str, line: &str) -> Joint {
        if text.is_empty() {
            return Joint::NoSpace;
        }
        let last_word = text.rsplit(' ').next().unwrap_or_default();
        if is_link(last_word) {
            return if continues_link(last_word, line) {
                Joint::NoSpace
            } else {
                Joint::Space
            };
        }
        if let Some(word) = CutWord::between(text, line) {
            return self.joint_in_word(&word, text);
        }

        let ends_in_connector =
            last_word.len() > 1 && last_word != "–" && last_word.ends_with(['-', '–', '/']);
        let is_in_unspaced_script = text.ends_with(is_cjk) && line.starts_with(is_cjk);
        if ends_in_connector || is_in_unspaced_script {
            Joint::NoSpace
        } else {
            Joint::Space
        }
    }

    /// `text` is the text so far, which ends in the word's head and a hyphen.
    fn joint_in_word(&self, word: &CutWord<'_>, text: &str) -> Joint {
        let hash = word.hash();
        let is_seen_whole = self.whole.contains(&hash);
        if CONJUNCTIONS.contains(&word.tail) && !is_seen_whole {
            return Joint::Space;
        }

        let is_spelled_whole =
            !self.hyphenated.contains(&hash) && (self.cuts_words || is_seen_whole);
        if word.has_case_of_one_word() && (is_spelled_whole || text.ends_with(SOFT_HYPHENS)) {
            Joint::DropHyphen
        } else {
            Joint::NoSpace
        }
    }
}

/// Whether the word is a web address or a DOI, or the start of one.
fn is_link(word: &str) -> bool {
    let has_link_mark = ["://", "www.", "doi:10.", "doi.org"]
        .iter()
        .any(|mark| word.contains(mark));
    let is_scheme = word.ends_with("http:") || word.ends_with("https:");
    // A date such as "10.5.1999" has a second dot and no slash.
    let is_bare_doi = word
        .strip_prefix("10.")
        .is_some_and(|rest| rest.len() > 3 && (!rest.contains('.') || rest.contains('/')));
    has_link_mark || is_scheme || is_bare_doi
}

/// Whether `line` starts with the rest of the link that ends the line above.
fn continues_link(link: &str, line: &str) -> bool {
    let is_unfinished = link.ends_with(['-', '_', '=', '?', '&', '~', '#', ':']);
    if is_unfinished {
        return true;
    }
    let next_word = line.split(' ').next().unwrap_or_default();
    let is_closed = link.ends_with([',', ';', '>', ')']) || next_word.starts_with(['(', '[', '<']);
    if is_closed {
        return false;
    }

    let has_link_punctuation = next_word
        .trim_end_matches(['.', ',', ';', ':'])
        .contains(['/', '.', '_', '=', '-', '%']);
    let starts_small =
        next_word.starts_with(|first: char| first.is_lowercase() || first.is_ascii_digit());
    let ends_sentence = next_word == line || next_word.ends_with('.');
    has_link_punctuation || (starts_small && ends_sentence)
}

/// Chinese and Japanese are written without spaces.
fn is_cjk(character: char) -> bool {
    matches!(character, '\u{3000}'..='\u{9fff}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cut_words_and_links_are_mended() {
        let spelling = Spelling::of(&[Line {
            text: "a well-known moat".into(),
            ..Line::default()
        }]);
        let cases = [
            ("Deep earth-", "works", "Deep earthworks"),
            ("A well-", "known fort", "A well-known fort"),
            ("Orr-", "Ito, K.", "Orr-Ito, K."),
            ("Burg-", "und Stadtgraben", "Burg- und Stadtgraben"),
            ("pp. 31–", "49.", "pp. 31–49."),
            ("Moats –", "a history", "Moats – a history"),
            (
                "https://example.org/deep-",
                "moats",
                "https://example.org/deep-moats",
            ),
            ("doi:10.5555/", "jew.1999.42.", "doi:10.5555/jew.1999.42."),
            (
                "https://example.org/",
                "Accessed 3 May",
                "https://example.org/ Accessed 3 May",
            ),
        ];
        for (upper, lower, want) in cases {
            let mut text = upper.to_owned();
            spelling.append(&mut text, lower);
            assert_eq!(text, want);
        }
    }
}
