//! How many labels a lattice has, and how the scores of a token are laid out.

/// The floats in one vector register. A row is a whole number of these.
pub(super) const LANES: usize = 8;

/// The number of labels of a lattice.
///
/// A *row* has one float for each label, and is padded to [`width`](Labels::width). The scores of
/// a token are three rows: inside, begin and end. The transitions are a square matrix with one row
/// for each label that is left. Values in the padding have no effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Labels {
    count: usize,
}

impl Labels {
    /// The most labels that there are kernels for.
    pub const MAX: usize = 64;

    /// # Panics
    ///
    /// If `count` is zero or above [`Labels::MAX`].
    pub const fn new(count: usize) -> Labels {
        assert!(count > 0, "a lattice needs a label");
        assert!(count <= Labels::MAX, "`with_rows` needs a wider row");
        Labels { count }
    }

    /// The number of labels, without the padding.
    pub const fn count(self) -> usize {
        self.count
    }

    /// The length of a row: the number of labels, rounded up to a multiple of eight.
    pub const fn width(self) -> usize {
        self.count.next_multiple_of(LANES)
    }

    /// The number of floats in the scores of one token.
    pub const fn scores_per_token(self) -> usize {
        3 * self.width()
    }

    /// The number of floats in a matrix of transitions.
    pub const fn transition_count(self) -> usize {
        self.width() * self.width()
    }
}

/// The three rows of one token's scores.
#[derive(Clone, Copy)]
pub(super) struct TokenScores<'a> {
    pub inside: &'a [f32],
    pub begin: &'a [f32],
    pub end: &'a [f32],
}

impl<'a> TokenScores<'a> {
    /// The first token of `scores`.
    #[inline(always)]
    pub fn new(scores: &'a [f32], width: usize) -> TokenScores<'a> {
        let scores = &scores[..3 * width];
        TokenScores {
            inside: &scores[..width],
            begin: &scores[width..2 * width],
            end: &scores[2 * width..],
        }
    }
}

/// Replaces `narrow` by the values of some `labels` in each of `rows`, which have `width` values.
#[inline(always)]
pub(super) fn select_columns<'a, const COUNT: usize>(
    narrow: &mut Vec<f32>,
    rows: impl ExactSizeIterator<Item = &'a [f32]>,
    width: usize,
    labels: &[usize; COUNT],
) {
    // This spares a check of bounds for each value.
    let last = width.checked_sub(1).expect("a row has a label");
    let labels = labels.map(|label| label.min(last));

    narrow.resize(rows.len() * COUNT, 0.0);
    for (narrow_row, row) in narrow.as_chunks_mut::<COUNT>().0.iter_mut().zip(rows) {
        let row = &row[..width];
        for (value, label) in narrow_row.iter_mut().zip(labels) {
            *value = row[label];
        }
    }
}
