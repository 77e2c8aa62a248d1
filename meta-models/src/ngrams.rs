//! N-grams of token classes, and a table of those that a meta-model has selected.

use parsrec_reference::Input;
use parsrec_reference::tokens::{Gap, Shape};

/// The most n-grams that a meta-model selects.
pub const MAX_NGRAMS: usize = 150;

/// Three or four classes, one byte each. "Orr, K." is `A,I.`
pub type Ngram = u32;

/// Masks for the end of an n-gram.
const LAST_TWO_CLASSES: Ngram = 0x0000_ffff;
const LAST_THREE_CLASSES: Ngram = 0x00ff_ffff;

/// The class of each `Mark`, in order.
const MARK_CLASSES: &[u8] = b" .,;:-()[]{}'/&?=#<>*";

fn ngram_from_text(text: &str) -> Ngram {
    text.bytes().fold(0, with_class)
}

/// Appends `class`. The oldest class falls out of an n-gram that has four.
#[inline(always)]
fn with_class(ngram: Ngram, class: u8) -> Ngram {
    ngram << u8::BITS | u32::from(class)
}

/// The n-gram as a meta-model stores it.
#[cfg(feature = "fit")]
pub fn ngram_text(ngram: Ngram) -> String {
    ngram
        .to_be_bytes()
        .into_iter()
        .filter(|&class| class != 0)
        .map(char::from)
        .collect()
}

#[inline(always)]
fn token_class(shape: Shape) -> u8 {
    match shape {
        Shape::Number | Shape::Year => b'9',
        Shape::Initial => b'I',
        Shape::Lower | Shape::LowerLetter => b'a',
        Shape::Capitalised => b'A',
        Shape::ShortCapitals | Shape::Capitals | Shape::Roman => b'U',
        _ => b'x',
    }
}

#[inline(always)]
fn mark_classes(gap: Gap) -> impl Iterator<Item = u8> {
    gap.marks().map(|mark| MARK_CLASSES[usize::from(mark)])
}

/// Calls `visit` with each 3-gram and 4-gram of a reference.
#[inline(always)]
pub fn for_each_ngram(input: &Input<'_>, mut visit: impl FnMut(Ngram)) {
    // The last four classes. No class is zero, so a zero byte means that there are fewer so far.
    let mut window: Ngram = 0;
    let mut push = |class: u8| {
        window = with_class(window, class);
        if window > LAST_TWO_CLASSES {
            visit(window & LAST_THREE_CLASSES);
        }
        if window > LAST_THREE_CLASSES {
            visit(window);
        }
    };

    if let Some(first) = input.tokens().first() {
        for class in mark_classes(first.before) {
            push(class);
        }
    }
    for token in input.tokens() {
        push(token_class(token.shape));
        for class in mark_classes(token.after) {
            push(class);
        }
    }
}

/// The selected n-grams, in a hash table without collisions. A look-up takes no branch, since the
/// processor cannot predict whether an n-gram is selected.
#[derive(Clone)]
pub struct SelectedNgrams {
    multiplier: u32,
    slots: Box<[Slot; 1 << SLOT_BITS]>,
}

#[derive(Clone, Copy)]
struct Slot {
    ngram: Ngram,
    /// The n-gram's position among the selected ones.
    position: u8,
}

const SLOT_BITS: u32 = 11;
const EMPTY_SLOT: Slot = Slot {
    ngram: 0,
    position: MAX_NGRAMS as u8,
};
/// 2³² divided by the golden ratio. Its multiples spread evenly.
const MULTIPLIER_STEP: u32 = 0x9e37_79b9;

impl SelectedNgrams {
    /// Tries multipliers until no two n-grams share a slot, which takes a few hundred.
    pub fn of(texts: &[String]) -> SelectedNgrams {
        let ngrams: Vec<Ngram> = texts.iter().map(|text| ngram_from_text(text)).collect();
        (0_u32..)
            .map(|round| round.wrapping_mul(MULTIPLIER_STEP) | 1)
            .find_map(|multiplier| SelectedNgrams::with_multiplier(&ngrams, multiplier))
            .expect("some multiplier spreads 150 keys")
    }

    /// `None` if two n-grams collide.
    fn with_multiplier(ngrams: &[Ngram], multiplier: u32) -> Option<SelectedNgrams> {
        let mut table = SelectedNgrams {
            multiplier,
            slots: Box::new([EMPTY_SLOT; 1 << SLOT_BITS]),
        };
        for (&ngram, position) in ngrams.iter().zip(0..) {
            let index = table.slot_index(ngram);
            let occupant = table.slots[index].ngram;
            if occupant != EMPTY_SLOT.ngram && occupant != ngram {
                return None;
            }
            table.slots[index] = Slot { ngram, position };
        }
        Some(table)
    }

    fn slot_index(&self, ngram: Ngram) -> usize {
        (ngram.wrapping_mul(self.multiplier) >> (u32::BITS - SLOT_BITS)) as usize
    }

    /// [`MAX_NGRAMS`] for one that is not selected.
    fn position(&self, ngram: Ngram) -> usize {
        let slot = self.slots[self.slot_index(ngram)];
        std::hint::select_unpredictable(slot.ngram == ngram, slot.position.into(), MAX_NGRAMS)
    }

    /// The positions of the selected n-grams that occur in `input`.
    pub fn positions_in(&self, input: &Input<'_>) -> Positions {
        let mut positions = Positions::default();
        for_each_ngram(input, |ngram| {
            let position = self.position(ngram);
            positions.0[position / WORD_BITS] |= 1 << (position % WORD_BITS);
        });
        // This one took every n-gram that is not selected.
        positions.0[MAX_NGRAMS / WORD_BITS] &= !(1 << (MAX_NGRAMS % WORD_BITS));
        positions
    }
}

const WORD_BITS: usize = u64::BITS as usize;

/// A set of positions among the selected n-grams, with a bit for each value of a byte.
#[derive(Clone, Copy, Debug, Default)]
pub struct Positions([u64; 4]);

impl Positions {
    /// In ascending order.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        self.0
            .into_iter()
            .enumerate()
            .flat_map(|(index, mut word)| {
                std::iter::from_fn(move || {
                    let lowest_bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
                    word &= word - 1;
                    Some(index * WORD_BITS + lowest_bit)
                })
            })
    }
}
