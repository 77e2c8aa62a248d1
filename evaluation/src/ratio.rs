//! Shares of counts.

/// `part` as a share of `whole`; zero if both are zero.
pub fn ratio(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}
