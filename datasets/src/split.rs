//! Splits by document, so that no model is measured on a style or a reference that it learned from.

use parsrec_reference::labels::Example;
use parsrec_reference::text::{folded_hash, mix};
use rustc_hash::{FxHashMap, FxHashSet};

/// Removes each reference that repeats an earlier one, whatever its case, punctuation or number.
///
/// `seen` carries the fingerprints from one call to the next. Do this before splitting, and no
/// reference can be in two parts.
pub fn remove_duplicates(examples: &mut Vec<Example>, seen: &mut FxHashSet<u64>) {
    examples.retain(|example| seen.insert(example.fingerprint()));
}

/// The part, an index into `shares`, that each example goes to. Documents stay whole, and the
/// parts' sizes come as close to the shares as that allows.
pub fn by_document(examples: &[&Example], shares: &[f64], seed: u64) -> Vec<usize> {
    let mut document_sizes = FxHashMap::<&str, usize>::default();
    for example in examples {
        *document_sizes.entry(&example.document).or_default() += 1;
    }

    // Sorting by a seeded hash of the name shuffles the documents.
    let mut documents: Vec<(&str, usize)> = document_sizes.into_iter().collect();
    documents.sort_by_cached_key(|&(name, _)| (mix(mix(seed, folded_hash(name)), seed), name));

    let mut part_sizes = vec![0.0; shares.len()];
    let mut part_of_document = FxHashMap::default();
    for (name, size) in documents {
        let part = emptiest_part(&part_sizes, shares);
        part_sizes[part] += size as f64;
        part_of_document.insert(name, part);
    }

    examples
        .iter()
        .map(|example| part_of_document[example.document.as_str()])
        .collect()
}

/// The part that is smallest in proportion to its share.
fn emptiest_part(sizes: &[f64], shares: &[f64]) -> usize {
    let fullness = |part: usize| sizes[part] / shares[part];
    (0..shares.len())
        .min_by(|&left, &right| fullness(left).total_cmp(&fullness(right)))
        .unwrap_or(0)
}

/// Cuts the examples into `folds` parts, and returns the part numbered `fold` and the rest.
///
/// The cut is by document. Where there are too few documents for that, the examples are dealt to
/// the parts in turn.
pub fn hold_out<'a>(
    examples: &[&'a Example],
    folds: usize,
    fold: usize,
) -> (Vec<&'a Example>, Vec<&'a Example>) {
    let mut parts = by_document(examples, &vec![1.0; folds], 0);
    let is_last_part_empty = !parts.contains(&(folds - 1));
    if is_last_part_empty {
        parts = (0..folds).cycle().take(examples.len()).collect();
    }

    let mut held_out = Vec::new();
    let mut rest = Vec::new();
    for (&example, part) in examples.iter().zip(parts) {
        if part == fold {
            held_out.push(example);
        } else {
            rest.push(example);
        }
    }
    (held_out, rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn example(text: &str, document: usize) -> Example {
        Example {
            text: text.into(),
            spans: Vec::new(),
            document: format!("paper {document}"),
            item_type: None,
        }
    }

    #[test]
    fn documents_stay_whole_and_shares_are_met() {
        let examples: Vec<Example> = (0..1000).map(|index| example("", index / 10)).collect();
        let examples: Vec<&Example> = examples.iter().collect();
        let shares = [0.4, 0.3, 0.3];

        let parts = by_document(&examples, &shares, 7);

        for document in parts.chunks(10) {
            assert_eq!(document, [document[0]; 10]);
        }
        let mut sizes = [0; 3];
        for &part in &parts {
            sizes[part] += 1;
        }
        assert_eq!(sizes, [400, 300, 300]);
        assert_ne!(parts, by_document(&examples, &shares, 8));
    }

    #[test]
    fn a_single_document_is_dealt_to_the_folds_in_turn() {
        let first = example("Orr, K. Moats.", 0);
        let second = example("Orr, K. Weirs.", 0);
        let third = example("Orr, K. Dykes.", 0);

        let (held_out, rest) = hold_out(&[&first, &second, &third], 2, 1);

        assert_eq!(held_out, [&second]);
        assert_eq!(rest, [&first, &third]);
    }

    #[test]
    fn a_renumbered_copy_is_a_duplicate() {
        let mut examples = vec![
            example("[1] Orr, K. Moats.", 0),
            example("17. ORR K, Moats", 1),
            example("Orr, K. Weirs.", 1),
        ];

        remove_duplicates(&mut examples, &mut FxHashSet::default());

        let texts: Vec<String> = examples.into_iter().map(|example| example.text).collect();
        assert_eq!(texts, ["[1] Orr, K. Moats.", "Orr, K. Weirs."]);
    }
}
