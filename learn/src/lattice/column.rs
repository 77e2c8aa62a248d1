//! What the forward and backward passes know at one token.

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
        Column {
            forward: next_row(&mut rows),
            backward: next_row(&mut rows),
            entered: next_row(&mut rows),
            leaving: next_row(&mut rows),
            begin: next_row(&mut rows),
            stay: next_row(&mut rows),
            end: next_row(&mut rows),
        }
    }
}

#[inline(always)]
fn next_row<Row>(rows: &mut impl Iterator<Item = Row>) -> Row {
    rows.next().expect("a column has all its rows")
}

/// The number of tokens that `buffer` has columns for.
#[inline(always)]
pub(super) fn column_count(buffer: &[f32], width: usize) -> usize {
    buffer.len() / (COLUMN_ROWS * width)
}

/// The column of the token at `position`.
#[inline(always)]
pub(super) fn column_at(buffer: &[f32], width: usize, position: usize) -> Column<&[f32]> {
    let length = COLUMN_ROWS * width;
    Column::from_rows(buffer[position * length..][..length].chunks_exact(width))
}

/// The same, for writing.
#[inline(always)]
pub(super) fn column_at_mut(
    buffer: &mut [f32],
    width: usize,
    position: usize,
) -> Column<&mut [f32]> {
    let length = COLUMN_ROWS * width;
    Column::from_rows(buffer[position * length..][..length].chunks_exact_mut(width))
}
