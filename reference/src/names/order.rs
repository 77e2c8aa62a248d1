//! Decides whether a name with no comma, initials or capitals starts with its family name.

use super::chunk::Chunk;
use super::pinyin;
use super::vocabulary::{Term, is_term};
use super::word::Word;

/// The most that one word can say about the order.
const MAX_LEAN: i32 = 5;
/// Given names are few, so a word that is not among them is most likely a family name.
const LEAN_OF_NO_GIVEN_NAME: i32 = 3;
/// Given names at this level are so common that they outweigh their use as family names.
const MIN_LEVEL_OF_TOP_GIVEN: u8 = 7;
const LEAN_OF_TOP_GIVEN: i32 = 2;
/// Those that are also family names at this level, such as "Martin", do not.
const MIN_LEVEL_OF_TOP_FAMILY: u8 = 8;
/// What a list must show, in all, before it is read family first.
const MIN_EVIDENCE_OF_LIST: i32 = 5;
/// Taken from the evidence of each name, so that weak signs do not add up in a long list.
const COST_OF_EACH_NAME: i32 = 1;
/// What a name must show to be read against the order of its list.
const MIN_EVIDENCE_OF_EXCEPTION: i32 = 9;
/// A bibliography has an order if so many of its fields show it, and so many more for each that
/// shows the other.
const MIN_VOTES: usize = 3;
const VOTES_PER_DISSENT: usize = 4;
/// Enough to turn names that show nothing, and not those that are plainly given first.
const LEAN_OF_FAMILY_FIRST_BIBLIOGRAPHY: i32 = 8;
/// A Chinese name that is plainly family first stays so.
const LEAN_OF_GIVEN_FIRST_BIBLIOGRAPHY: i32 = -3;
/// A syllable at this level or above is a usual Chinese family name.
const MIN_LEVEL_OF_CHINESE_FAMILY: u8 = 6;
/// "Phuong"
const MAX_LETTERS_OF_SYLLABLE: u8 = 6;
const PATRONYMIC_ENDINGS: [&str; 9] = [
    "вич", "вна", "ична", "ьич", "ївна", "ovich", "evich", "ovna", "evna",
];

/// How a list writes its names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NameOrder {
    GivenFirst,
    /// As in Chinese, Hungarian and many French lists: "Dumont Nathalie".
    FamilyFirst,
}

/// What the names of one field say about their order. Above zero is family first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct OrderEvidence {
    total: i32,
    names: i32,
}

impl OrderEvidence {
    pub(super) fn of<'a>(text: &str, chunks: impl Iterator<Item = &'a Chunk>) -> OrderEvidence {
        let mut evidence = OrderEvidence::default();
        for chunk in chunks.filter(|chunk| !chunk.is_organisation) {
            evidence.total += evidence_of_family_first(text, &chunk.words);
            evidence.names += 1;
        }
        evidence
    }

    /// The order that the names suggest together, in a bibliography that has this `lean`.
    pub(super) fn order(self, lean: OrderLean) -> NameOrder {
        if self.total - COST_OF_EACH_NAME * self.names + lean.0 >= MIN_EVIDENCE_OF_LIST {
            NameOrder::FamilyFirst
        } else {
            NameOrder::GivenFirst
        }
    }

    /// Whether `lean` changes the order.
    pub fn is_turned_by(self, lean: OrderLean) -> bool {
        self.names > 0 && self.order(lean) != self.order(OrderLean::default())
    }
}

/// What a whole bibliography adds to the evidence of each of its fields of names.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct OrderLean(i32);

impl OrderLean {
    /// It is none unless the fields with a clear order are several, and nearly all agree.
    pub fn of_bibliography(fields: impl Iterator<Item = OrderEvidence>) -> OrderLean {
        let mut family_first = 0;
        let mut given_first = 0;
        for evidence in fields {
            family_first += usize::from(evidence.total >= MIN_EVIDENCE_OF_LIST);
            given_first += usize::from(evidence.total <= -MIN_EVIDENCE_OF_LIST);
        }
        let prevails =
            |votes: usize, against: usize| votes >= MIN_VOTES + VOTES_PER_DISSENT * against;
        if prevails(family_first, given_first) {
            OrderLean(LEAN_OF_FAMILY_FIRST_BIBLIOGRAPHY)
        } else if prevails(given_first, family_first) {
            OrderLean(LEAN_OF_GIVEN_FIRST_BIBLIOGRAPHY)
        } else {
            OrderLean::default()
        }
    }
}

impl NameOrder {
    /// The order of the name with these `words`, in a list of this order.
    pub fn of_name(self, text: &str, words: &[Word]) -> NameOrder {
        let evidence = evidence_of_family_first(text, words);
        if evidence >= MIN_EVIDENCE_OF_EXCEPTION {
            NameOrder::FamilyFirst
        } else if evidence < -MIN_EVIDENCE_OF_LIST {
            NameOrder::GivenFirst
        } else {
            self
        }
    }
}

/// Above zero if the family name seems to come first, and below if it seems to come last.
fn evidence_of_family_first(text: &str, words: &[Word]) -> i32 {
    // "Orr Karin T."
    let initials = words
        .iter()
        .rev()
        .take_while(|word| word.is_dotted_letter)
        .count();
    let [first, middle @ .., last] = &words[..words.len() - initials] else {
        return 0;
    };
    if !last.is_full() || !(first.is_full() || first.is_particle()) {
        return 0;
    }
    // "Тарин Андрей Петрович"
    if let [given] = middle
        && is_patronymic(last.written(text))
        && !is_patronymic(given.written(text))
        && (!first.is_common_given() && given.usage.lean_to_given() >= 0)
    {
        return 2 * MAX_LEAN;
    }
    // "Walker M. Dean" and "Soto de Rosa"
    if middle.iter().any(|word| word.is_initials()) || middle.last().is_some_and(Word::is_particle)
    {
        return -MAX_LEAN;
    }
    // "Nguyen Van An"
    let is_vietnamese_family = |word: &Word| is_term(&word.first_token, Term::VietnameseFamily);
    let is_vietnamese = !middle.is_empty()
        && is_vietnamese_family(first)
        && !is_vietnamese_family(last)
        && words[1..]
            .iter()
            .all(|word| word.first_token.length <= MAX_LETTERS_OF_SYLLABLE)
        && !first.is_like_particle();
    if is_vietnamese || (middle.is_empty() && is_chinese_name(text, first, last)) {
        return 2 * MAX_LEAN;
    }
    lean_to_given(last) - lean_to_given(first)
}

fn lean_to_given(word: &Word) -> i32 {
    let mut lean = i32::from(word.usage.lean_to_given());
    if word.usage.given == 0 {
        lean -= LEAN_OF_NO_GIVEN_NAME;
    } else if lean > 0
        && word.usage.given >= MIN_LEVEL_OF_TOP_GIVEN
        && word.usage.family < MIN_LEVEL_OF_TOP_FAMILY
    {
        lean += LEAN_OF_TOP_GIVEN;
    }
    lean.clamp(-MAX_LEAN, MAX_LEAN)
}

fn is_patronymic(word: &str) -> bool {
    PATRONYMIC_ENDINGS
        .iter()
        .any(|ending| word.ends_with(ending))
}

/// Whether the two are like "Li" and "Xiaoming".
pub(super) fn is_chinese_name(text: &str, family: &Word, given: &Word) -> bool {
    family.usage.family >= MIN_LEVEL_OF_CHINESE_FAMILY
        && family.usage.lean_to_given() <= 0
        && given.usage.lean_to_given() >= 0
        && pinyin::is_syllable(family.written(text))
        && pinyin::is_two_syllables(given.written(text))
}
