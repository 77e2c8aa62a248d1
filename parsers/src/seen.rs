//! The record of what a parser was trained on.

use parsrec_learn::archive::Bytes;
use parsrec_reference::labels::Example;

/// Fingerprints of the references that a parser was trained on. Its answers to those say nothing
/// of its skill.
///
/// The bytes are the fingerprints, four bytes each, in sorted order.
#[derive(Clone, Debug)]
pub struct Seen(pub Bytes);

impl Seen {
    /// The fingerprints of `examples`.
    pub fn of<'a>(examples: impl IntoIterator<Item = &'a Example>) -> Seen {
        let mut fingerprints: Vec<[u8; 4]> = examples.into_iter().map(short_fingerprint).collect();
        fingerprints.sort_unstable();
        fingerprints.dedup();
        Seen(fingerprints.into_flattened().into())
    }

    /// Whether the parser was trained on `example`, whatever its case and punctuation there.
    pub fn contains(&self, example: &Example) -> bool {
        let (fingerprints, _) = self.0.as_chunks::<4>();
        let wanted = short_fingerprint(example);
        fingerprints.binary_search(&wanted).is_ok()
    }
}

fn short_fingerprint(example: &Example) -> [u8; 4] {
    let fingerprint = example.fingerprint();
    ((fingerprint >> 32) as u32 ^ fingerprint as u32).to_le_bytes()
}
