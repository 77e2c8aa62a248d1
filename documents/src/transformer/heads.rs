//! The file of softmax heads, which has one head for each way of reading.

use parsrec_learn::archive::{Archive, Bytes, ModelError};

use super::reading::Reading;
use crate::finder::hashing::CLASSES;
use crate::finder::labels::LINE_CLASSES;

static EMBEDDED: &[u8] = include_bytes!("../../models/transformer.bin");

const FINGERPRINT_SECTION: &str = "fingerprint";

/// For each value of a line's vector, its weight for each class.
pub type Head = Vec<[f32; CLASSES]>;

/// The heads that were trained on one encoder.
#[derive(Debug)]
pub struct Heads {
    archive: Archive,
}

impl Heads {
    /// An empty file of heads, for the encoder with this fingerprint.
    pub fn new(fingerprint: u32) -> Heads {
        let mut archive = Archive::default();
        archive.add_json(FINGERPRINT_SECTION, &fingerprint);
        LINE_CLASSES.add_to(&mut archive);
        Heads { archive }
    }

    /// Adds the head for one way of reading.
    pub fn add(&mut self, reading: Reading, head: &[[f32; CLASSES]]) {
        self.archive.add_floats(reading.name(), head.as_flattened());
    }

    /// The bytes of the file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.archive.to_bytes()
    }

    pub(super) fn embedded() -> Result<Heads, ModelError> {
        let archive = Archive::open(Bytes::Embedded(EMBEDDED))?;
        LINE_CLASSES.check(&archive)?;
        Ok(Heads { archive })
    }

    pub(super) fn fingerprint(&self) -> Result<u32, ModelError> {
        self.archive.json(FINGERPRINT_SECTION)
    }

    pub(super) fn head(&self, reading: Reading) -> Result<Head, ModelError> {
        let weights = self.archive.get(reading.name())?.floats();
        let (rows, _) = weights.as_chunks();
        Ok(rows.to_vec())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shipped_heads_name_their_classes_and_are_written_back_unchanged() {
        let shipped = Heads::embedded().unwrap();
        assert!(shipped.archive.find("line-classes").is_some());

        let mut copy = Heads::new(shipped.fingerprint().unwrap());
        for reading in Reading::ALL {
            copy.add(reading, &shipped.head(reading).unwrap());
        }
        assert_eq!(copy.archive, shipped.archive);
    }
}
