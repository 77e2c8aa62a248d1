//! Text in a form that a scanner's slips, accents, case and punctuation do not change, and ways to compare it.

use parsrec_reference::text::{
    EMPTY_HASH, extend_hash, for_each_folded, is_alphanumeric, is_east_asian, is_invisible,
};

/// Longer text is compared by its start. Indexes depend on this and on [`words`].
const LONGEST: usize = 1500;

pub type Word = Vec<char>;

/// The words, with the letters that scanners confuse made one. In a script without spaces each character is a word.
pub fn words(text: &str) -> Vec<Word> {
    let (mut words, mut word) = (Vec::new(), Word::new());
    for character in text
        .chars()
        .filter(|&character| !is_invisible(character))
        .chain([' '])
    {
        for_each_folded(character.encode_utf8(&mut [0; 4]), |letter| match letter {
            'n' if word.last() == Some(&'r') => *word.last_mut().expect("it was just seen") = 'm',
            'l' | '1' | 'ı' | 'ł' => word.push('i'),
            '0' | 'ø' => word.push('o'),
            'c' => word.push('e'),
            'ß' => word.extend(['s', 's']),
            _ => word.push(letter),
        });
        let is_mark = matches!(character, '\u{300}'..='\u{36f}');
        if (!is_alphanumeric(character) && !is_mark || is_east_asian(character)) && !word.is_empty()
        {
            words.push(std::mem::take(&mut word));
        }
    }
    words
}

pub fn letters(text: &str) -> Word {
    words(text).into_iter().flatten().take(LONGEST).collect()
}

pub fn hash(word: &[char]) -> u64 {
    word.iter()
        .fold(EMPTY_HASH, |hash, &letter| extend_hash(hash, letter))
}

/// The runs of four letters in some text, as a set that errs only by holding a few too many.
pub struct Grams([u64; 256]);

impl Grams {
    const LENGTH: usize = 4;

    fn bit(gram: &[char]) -> usize {
        (hash(gram).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 50) as usize
    }

    pub fn of(letters: &[char]) -> Grams {
        let mut grams = Grams([0; 256]);
        letters
            .windows(Grams::LENGTH)
            .map(Grams::bit)
            .for_each(|bit| grams.0[bit / 64] |= 1 << (bit % 64));
        grams
    }

    /// For each run of `letters`, whether the set has it.
    pub fn holds(&self, letters: &[char]) -> impl Iterator<Item = bool> {
        letters
            .windows(Grams::LENGTH)
            .map(Grams::bit)
            .map(|bit| self.0[bit / 64] >> (bit % 64) & 1 == 1)
    }

    /// The share of the runs of `letters` that the set has; -1 if there are none.
    pub fn share(&self, letters: &[char]) -> f32 {
        let runs = letters.len().saturating_sub(Grams::LENGTH - 1);
        if runs == 0 {
            -1.0
        } else {
            self.holds(letters).filter(|&is_held| is_held).count() as f32 / runs as f32
        }
    }
}

/// The fewest edits that make `part` a stretch of `whole`, by Myers's method, 64 letters of `part` at a time.
pub fn edits_within(part: &[char], whole: &[char]) -> usize {
    let block_edits = |block: &[char]| {
        let mut places = [0_u64; 128];
        block
            .iter()
            .zip(0..)
            .for_each(|(&letter, at)| places[letter as usize % 128] |= 1 << at);
        let (mut plus, mut minus, mut edits, last) =
            (u64::MAX, 0, block.len(), 1 << (block.len() - 1));
        let mut fewest = edits;
        for equal in whole.iter().map(|&letter| places[letter as usize % 128]) {
            let (down, across) = (
                equal | minus,
                ((equal & plus).wrapping_add(plus) ^ plus) | equal,
            );
            let (more, fewer) = (minus | !(across | plus), plus & across);
            edits = edits + usize::from(more & last != 0) - usize::from(fewer & last != 0);
            (plus, minus) = (fewer << 1 | !(down | more << 1), more << 1 & down);
            fewest = fewest.min(edits);
        }
        fewest
    };
    // Blocks of equal length, since a short last one would be found anywhere.
    part.chunks(part.len().div_ceil(part.len().div_ceil(64).max(1)).max(1))
        .map(block_edits)
        .sum()
}

/// From 0 to 1: how nearly `part` stands in `whole`; -1 if either is missing.
pub fn presence(part: &[char], whole: &[char]) -> f32 {
    if part.is_empty() || whole.is_empty() {
        -1.0
    } else {
        1.0 - edits_within(part, whole) as f32 / part.len() as f32
    }
}

/// From 0 to 1: how well one name of a journal abbreviates the other; -1 if either is missing.
pub fn abbreviation(left: &[Word], right: &[Word]) -> f32 {
    // Articles and the like, in their folded form.
    const MINOR: [&str; 12] = [
        "of", "the", "and", "for", "in", "on", "de", "der", "und", "fur", "ia", "et",
    ];
    let major = |words: &[Word]| -> Vec<Word> {
        words
            .iter()
            .filter(|word| {
                !MINOR
                    .iter()
                    .any(|minor| minor.chars().eq(word.iter().copied()))
            })
            .take(20)
            .cloned()
            .collect()
    };
    let one_way = |short: &[Word], long: &[Word]| {
        let (mut rest, mut matched) = (long, 0);
        for word in short {
            let shortens = |full: &Word| {
                let mut letters = full.iter();
                word.first() == full.first()
                    && word
                        .iter()
                        .all(|letter| letters.any(|other| other == letter))
                    || word.len() > 4 && edits_within(word, full) <= 1
            };
            if let Some(at) = rest.iter().position(shortens) {
                (rest, matched) = (&rest[at + 1..], matched + 1);
            }
        }
        let mut initials = long.iter().map(|word| word[0]);
        let is_acronym = matches!(short, [word] if word.len() > 2 && long.len() <= word.len() + 4 && word.iter().all(|&letter| initials.any(|initial| initial == letter)));
        if is_acronym {
            0.9
        } else {
            2.0 * matched as f32 / (short.len() + long.len()) as f32
        }
    };
    let (left, right) = (major(left), major(right));
    if left.is_empty() || right.is_empty() {
        return -1.0;
    }
    let (whole_left, whole_right) = (left.concat(), right.concat());
    let spelling = presence(&whole_left, &whole_right).min(presence(&whole_right, &whole_left));
    one_way(&left, &right)
        .max(one_way(&right, &left))
        .max(if spelling > 0.7 { spelling } else { 0.0 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scanning_slips_do_not_count() {
        assert_eq!(words("Modern Müller, 101"), words("M0dem Mu1ler lOl"));
        assert_ne!(words("Modern"), words("Modest"));
    }

    #[test]
    fn edits_agree_with_trying_every_stretch() {
        let (whole, parts) = (
            "thedeepmoatsofkent",
            ["moats", "moatz", "deepmats", "xyz", "kentish", "t"],
        );
        for part in parts {
            let stretches = (0..=whole.len())
                .flat_map(|start| (start..=whole.len()).map(move |end| &whole[start..end]));
            let want = stretches
                .map(|stretch| strsim::levenshtein(part, stretch))
                .min();
            assert_eq!(
                Some(edits_within(
                    &Vec::from_iter(part.chars()),
                    &Vec::from_iter(whole.chars())
                )),
                want,
                "{part}"
            );
        }
    }

    #[test]
    fn journals_match_their_abbreviations() {
        let score = |left, right| abbreviation(&words(left), &words(right));
        assert_eq!(
            score("J. Natl. Earthw.", "The Journal of National Earthworks"),
            1.0
        );
        assert!(score("JNE", "Journal of National Earthworks") > 0.8);
        assert!(score("Moat Rev.", "Journal of National Earthworks") < 0.3);
    }
}
