//! What the references of one list show about each other.
//!
//! A list has one style. A *joint* is a place where a field ends and the next begins, described by
//! the two fields and the punctuation and words between them. A candidate fits its list if the
//! list's other references have its joints, or its value.

mod evidence;
mod hints;
mod joints;

use std::ops::Range;

pub use evidence::ListSupport;
pub(crate) use evidence::{ListEvidence, ListView, ReadingSupport};
pub(crate) use hints::ListHints;

/// A longer list is read in windows of this many references.
pub const MAX_WINDOW: usize = 128;

/// Cuts `items` into windows. Neighbours share one if `are_of_one_list` says so.
pub fn windows<Item>(
    items: &[Item],
    are_of_one_list: impl FnMut(&Item, &Item) -> bool,
) -> Vec<Range<usize>> {
    let mut windows = Vec::new();
    let mut start = 0;
    for list in items.chunk_by(are_of_one_list) {
        for window in list.chunks(MAX_WINDOW) {
            windows.push(start..start + window.len());
            start += window.len();
        }
    }
    windows
}
