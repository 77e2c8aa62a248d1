//! Cuts a text that is too long for the encoder into overlapping windows.

use std::ops::Range;

/// Some subwords that go through the encoder together.
pub(super) struct Window {
    pub subwords: Range<usize>,
    /// The subwords whose vectors are taken from this window: those away from its cut edges.
    pub kept: Range<usize>,
}

/// Windows of at most `max_length` that cover `length` subwords. Each subword is kept once.
pub(super) fn windows(length: usize, max_length: usize) -> Vec<Window> {
    let margin = max_length / 4;
    let mut windows = Vec::new();
    let mut kept_start = 0_usize;
    loop {
        let start = kept_start.saturating_sub(margin);
        let end = length.min(start + max_length);
        let is_last = end == length;
        let kept_end = if is_last { end } else { end - margin };
        windows.push(Window {
            subwords: start..end,
            kept: kept_start..kept_end,
        });
        if is_last {
            return windows;
        }
        kept_start = kept_end;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_overlap_and_keep_each_subword_once() {
        for length in [0, 5, 8, 9, 100] {
            let windows = windows(length, 8);
            let all_kept = windows.iter().flat_map(|window| window.kept.clone());
            assert!(all_kept.eq(0..length));

            for Window { subwords, kept } in &windows {
                assert!(subwords.len() <= 8);
                assert!(subwords.start <= kept.start && kept.end <= subwords.end);
            }
            for pair in windows.windows(2) {
                assert!(pair[1].subwords.start < pair[0].subwords.end);
            }
        }
    }
}
