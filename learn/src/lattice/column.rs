//! What the forward and backward passes know at one token.

use std::ops::Range;

/// The number of rows in a [`Column`].
pub(super) const COLUMN_ROWS: usize = 7;

/// The rows of one token, as shared or mutable slices of a buffer. All of them are scaled so that
/// their products are probabilities.
pub(super) struct Column<Row> {
    /// The paths up to here.
    pub forward: Row,
    /// The paths from here on.
    pub backward: Row,
    /// The part of `forward` whose span begins here.
    pub entered: Row,
    /// The part of `backward` whose span ends here.
    pub leaving: Row,
    /// The weight of beginning a span here.
    pub begin: Row,
    /// The weight of continuing a span here.
    pub stay: Row,
    /// The weight of ending a span here.
    pub end: Row,
}

impl<Row> Column<Row> {
    #[inline(always)]
    fn from_rows(mut rows: impl Iterator<Item = Row>) -> Column<Row> {
        let mut next = || rows.next().expect("a column has all its rows");
        Column {
            forward: next(),
            backward: next(),
            entered: next(),
            leaving: next(),
            begin: next(),
            stay: next(),
            end: next(),
        }
    }
}

/// The column of the token at `position`.
#[inline(always)]
pub(super) fn column_at(buffer: &[f32], width: usize, position: usize) -> Column<&[f32]> {
    let length = COLUMN_ROWS * width;
    Column::from_rows(buffer[position * length..][..length].chunks_exact(width))
}

/// The columns of the tokens at `positions`.
#[inline(always)]
pub(super) fn columns_in(
    buffer: &[f32],
    width: usize,
    positions: Range<usize>,
) -> impl Iterator<Item = Column<&[f32]>> {
    let length = COLUMN_ROWS * width;
    let columns = &buffer[positions.start * length..positions.end * length];
    columns.chunks_exact(length).map(
        #[inline(always)]
        move |rows| Column::from_rows(rows.chunks_exact(width)),
    )
}

/// The column of each token, for writing.
#[inline(always)]
pub(super) fn columns_mut(
    buffer: &mut [f32],
    width: usize,
) -> impl DoubleEndedIterator<Item = Column<&mut [f32]>> {
    buffer.chunks_exact_mut(COLUMN_ROWS * width).map(
        #[inline(always)]
        move |rows| Column::from_rows(rows.chunks_exact_mut(width)),
    )
}
