//! Splits by document, so that nothing is measured on a style, or a reference, that it was trained on.

use parsrec_reference::labels::Example;
use parsrec_reference::text::{folded_hash, mix};
use rustc_hash::{FxHashMap, FxHashSet};

/// Removes each reference that repeats an earlier one, whatever its case, punctuation or number.
///
/// `seen` carries the fingerprints from one call to the next. Do this before splitting, and no reference can be
/// in two parts.
pub fn remove_duplicates(examples: &mut Vec<Example>, seen: &mut FxHashSet<u64>) {
    examples.retain(|example| seen.insert(example.fingerprint()));
}

/// The part, an index into `shares`, that each example goes to. Documents stay whole, and the parts' sizes
/// come as close to the shares as that allows.
pub fn by_document(examples: &[&Example], shares: &[f64], seed: u64) -> Vec<usize> {
    let mut sizes = FxHashMap::<&str, usize>::default();
    for example in examples {
        *sizes.entry(&example.document).or_default() += 1;
    }
    let mut documents: Vec<(&str, usize)> = sizes.into_iter().collect();
    documents.sort_by_cached_key(|&(name, _)| (mix(mix(seed, folded_hash(name)), seed), name));
    let mut filled = vec![0.0; shares.len()];
    let parts: FxHashMap<&str, usize> = documents
        .into_iter()
        .map(|(name, size)| {
            let fullness = |part: usize| filled[part] / shares[part];
            let emptiest = (0..shares.len())
                .min_by(|&a, &b| f64::total_cmp(&fullness(a), &fullness(b)))
                .unwrap_or(0);
            filled[emptiest] += size as f64;
            (name, emptiest)
        })
        .collect();
    examples
        .iter()
        .map(|example| parts[example.document.as_str()])
        .collect()
}

/// One of `folds` parts, and the rest. The cut is by document or, where there are too few for that, in turn.
pub fn hold_out<'a>(
    examples: &[&'a Example],
    folds: usize,
    fold: usize,
) -> (Vec<&'a Example>, Vec<&'a Example>) {
    let mut parts = by_document(examples, &vec![1.0; folds], 0);
    if !parts.contains(&(folds - 1)) {
        parts = (0..folds).cycle().take(examples.len()).collect();
    }
    let mut parts = parts.into_iter();
    examples.iter().partition(|_| parts.next() == Some(fold))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn example(text: &str, document: usize) -> Example {
        Example {
            text: text.into(),
            spans: Vec::new(),
            document: format!("paper {document}"),
        }
    }

    #[test]
    fn documents_stay_whole_and_shares_are_met() {
        let examples: Vec<Example> = (0..1000).map(|index| example("", index / 10)).collect();
        let examples: Vec<&Example> = examples.iter().collect();
        let parts = by_document(&examples, &[0.4, 0.3, 0.3], 7);
        assert!(
            parts
                .chunks(10)
                .all(|document| document.iter().all(|&part| part == document[0]))
        );
        let sizes = [0, 1, 2].map(|part| parts.iter().filter(|&&found| found == part).count());
        assert_eq!(sizes, [400, 300, 300]);
        assert_ne!(parts, by_document(&examples, &[0.4, 0.3, 0.3], 8));
    }

    #[test]
    fn a_renumbered_copy_is_a_duplicate() {
        let mut examples = vec![
            example("[1] Orr, K. Moats.", 0),
            example("17. ORR K, Moats", 1),
            example("Orr, K. Weirs.", 1),
        ];
        remove_duplicates(&mut examples, &mut FxHashSet::default());
        assert_eq!(
            examples
                .iter()
                .map(|example| example.text.as_str())
                .collect::<Vec<_>>(),
            ["[1] Orr, K. Moats.", "Orr, K. Weirs."]
        );
    }
}
