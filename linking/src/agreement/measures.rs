//! Small comparisons that the measures of several fields share.

/// Whether two texts are equal apart from case, unless either is empty.
pub fn same(left: &str, right: &str) -> Option<bool> {
    if left.is_empty() || right.is_empty() {
        return None;
    }
    Some(left.eq_ignore_ascii_case(right))
}

/// The share of the answers that are true, unless there are none.
pub fn share_true(answers: impl Iterator<Item = bool>) -> Option<f32> {
    let mut total = 0;
    let mut true_count = 0;
    for answer in answers {
        total += 1;
        true_count += usize::from(answer);
    }
    (total > 0).then(|| true_count as f32 / total as f32)
}

/// Whether a measure is known, and above a limit.
pub fn is_above(measure: Option<f32>, limit: f32) -> bool {
    measure.is_some_and(|measure| measure > limit)
}

/// Whether a measure is known, and below a limit.
pub fn is_below(measure: Option<f32>, limit: f32) -> bool {
    measure.is_some_and(|measure| measure < limit)
}
