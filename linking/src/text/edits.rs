//! Finds one text in another, allowing for insertions, deletions and substitutions.

/// Myers's method keeps a bit for each letter in a machine word.
const BLOCK_LETTERS: usize = 64;
/// Letters outside ASCII share the slots of those in it.
const ALPHABET: usize = 128;

/// From 0 to 1: how nearly `part` stands in `whole`, unless either is empty.
pub fn presence(part: &[char], whole: &[char]) -> Option<f32> {
    if part.is_empty() || whole.is_empty() {
        return None;
    }
    Some(1.0 - edits_within(part, whole) as f32 / part.len() as f32)
}

/// The fewest edits that make `part` a stretch of `whole`. A long `part` is sought in blocks.
pub fn edits_within(part: &[char], whole: &[char]) -> usize {
    if part.is_empty() {
        return 0;
    }
    // Blocks of equal length, since a short last one would be found anywhere.
    let blocks = part.len().div_ceil(BLOCK_LETTERS);
    let block_length = part.len().div_ceil(blocks);
    part.chunks(block_length)
        .map(|block| block_edits(block, whole))
        .sum()
}

/// Myers's bit-vector method (1999), for a block of 1 to 64 letters.
///
/// The table of edit distances has a row for each letter of `block`, and a column for each of
/// `whole`. A column is kept as the rows where it is one more, or one less, than the row above.
fn block_edits(block: &[char], whole: &[char]) -> usize {
    let mut rows_of_letter = [0_u64; ALPHABET];
    for (row, &letter) in block.iter().enumerate() {
        rows_of_letter[letter as usize % ALPHABET] |= 1 << row;
    }
    let last_row = 1 << (block.len() - 1);

    let mut vertical_plus = u64::MAX;
    let mut vertical_minus = 0;
    let mut edits = block.len();
    let mut fewest = edits;
    for &letter in whole {
        let equal = rows_of_letter[letter as usize % ALPHABET];
        let vertical = equal | vertical_minus;
        let carried = (equal & vertical_plus).wrapping_add(vertical_plus);
        let horizontal = (carried ^ vertical_plus) | equal;
        let horizontal_plus = vertical_minus | !(horizontal | vertical_plus);
        let horizontal_minus = vertical_plus & horizontal;

        edits += usize::from(horizontal_plus & last_row != 0);
        edits -= usize::from(horizontal_minus & last_row != 0);
        fewest = fewest.min(edits);

        vertical_plus = (horizontal_minus << 1) | !(vertical | (horizontal_plus << 1));
        vertical_minus = (horizontal_plus << 1) & vertical;
    }
    fewest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_agree_with_trying_every_stretch() {
        let whole = "thedeepmoatsofkent";
        let whole_letters: Vec<char> = whole.chars().collect();
        for part in ["moats", "moatz", "deepmats", "xyz", "kentish", "t"] {
            let mut want = usize::MAX;
            for start in 0..=whole.len() {
                for end in start..=whole.len() {
                    want = want.min(strsim::levenshtein(part, &whole[start..end]));
                }
            }
            let part_letters: Vec<char> = part.chars().collect();
            assert_eq!(edits_within(&part_letters, &whole_letters), want, "{part}");
        }
    }
}
