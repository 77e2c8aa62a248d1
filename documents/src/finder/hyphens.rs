//! Joins lines, mending the words and links that their ends cut.

use parsrec_reference::text::folded_hash;
use rustc_hash::FxHashSet;

use crate::Line;

const HYPHENS: [char; 4] = ['-', '\u{ad}', '\u{2010}', '¬'];
/// After these a hyphen stands for a part left out, as in "pre- and post-war".
const CONJUNCTIONS: [&str; 7] = ["and", "or", "to", "und", "oder", "bzw", "u"];

/// The document's own spelling tells "well-/known" from "mig-/ration".
pub struct Spelling {
    whole: FxHashSet<u64>,
    hyphenated: FxHashSet<u64>,
    /// Whether the typesetter cuts words at all. If not, a hyphen at the end of a line belongs there.
    cuts_words: bool,
}

fn leading_letters(text: &str) -> &str {
    text.split(|c: char| !c.is_alphabetic())
        .next()
        .unwrap_or_default()
}

/// The two parts of the word that may have been cut between these lines.
fn cut_word<'a>(upper: &'a str, lower: &'a str) -> Option<(&'a str, &'a str)> {
    let head = upper
        .strip_suffix(HYPHENS)?
        .rsplit(|c: char| !c.is_alphabetic())
        .next()?;
    Some((head, leading_letters(lower))).filter(|(head, tail)| !head.is_empty() && !tail.is_empty())
}

impl Spelling {
    pub fn of(lines: &[Line]) -> Spelling {
        let (mut whole, mut hyphenated) = (FxHashSet::default(), FxHashSet::default());
        for word in lines
            .iter()
            .flat_map(|line| line.text.split(' '))
            .filter(|word| word.len() > 3)
        {
            if word.trim_matches('-').contains('-') {
                &mut hyphenated
            } else {
                &mut whole
            }
            .insert(folded_hash(word));
        }
        let cuts = lines
            .windows(2)
            .filter_map(|pair| cut_word(&pair[0].text, &pair[1].text));
        let keys: Vec<u64> = cuts
            .map(|(head, tail)| folded_hash(&[head, tail].concat()))
            .collect();
        let count = |words: &FxHashSet<u64>| keys.iter().filter(|key| words.contains(key)).count();
        Spelling {
            cuts_words: count(&whole) >= count(&hyphenated),
            whole,
            hyphenated,
        }
    }

    /// Adds a line to the text so far.
    pub fn append(&self, text: &mut String, line: &str) {
        let last_word = text.rsplit(' ').next().unwrap_or_default();
        let next_word = line.split(' ').next().unwrap_or_default();
        let is_link = ["://", "www.", "doi:10.", "doi.org"]
            .iter()
            .any(|mark| last_word.contains(mark))
            || last_word.starts_with("10.")
                && last_word.len() > 6
                && !last_word[3..].contains('.') | last_word.contains('/');
        let is_glued = if is_link || last_word.ends_with("http:") || last_word.ends_with("https:") {
            let is_technical = next_word
                .trim_end_matches(['.', ',', ';', ':'])
                .contains(['/', '.', '_', '=', '-', '%']);
            let is_plain = next_word.starts_with(|c: char| c.is_lowercase() || c.is_ascii_digit());
            text.ends_with(['-', '_', '=', '?', '&', '~', '#', ':'])
                || !next_word.starts_with(['(', '[', '<'])
                    && !text.ends_with([',', ';', '>', ')'])
                    && (is_technical || is_plain && (next_word == line || next_word.ends_with('.')))
        } else if let Some((head, tail)) = cut_word(text, line) {
            let key = folded_hash(&[head, tail].concat());
            let is_cut = tail.starts_with(char::is_lowercase)
                || head.len() > 1
                    && !head.contains(char::is_lowercase)
                    && !tail.contains(char::is_lowercase);
            let is_suspended = CONJUNCTIONS.contains(&tail) && !self.whole.contains(&key);
            let is_one_word =
                !self.hyphenated.contains(&key) && (self.cuts_words || self.whole.contains(&key));
            if !is_suspended && is_cut && (is_one_word || text.ends_with(['\u{ad}', '¬'])) {
                text.pop();
            }
            !is_suspended
        } else {
            let is_unspaced =
                |end: Option<char>| end.is_some_and(|end| matches!(end, '\u{3000}'..='\u{9fff}'));
            last_word.len() > 1 && last_word != "–" && last_word.ends_with(['-', '–', '/'])
                || is_unspaced(text.chars().next_back()) && is_unspaced(line.chars().next())
        };
        text.extend((!text.is_empty() && !is_glued).then_some(' '));
        text.push_str(line);
    }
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
