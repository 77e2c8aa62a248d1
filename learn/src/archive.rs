//! The container of every model file: named sections of bytes, read in place.
//!
//! Layout, little-endian: the magic, a `u32` format version, then for each section a `u32` length and the name,
//! a `u32` length and the bytes; last, a CRC-32 of all that came before.

use std::ops::{Deref, Range};
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// The first bytes of every model file.
pub const MAGIC: &[u8; 8] = b"PARSREC\0";

/// The format version that is written, and the newest that is read.
pub const VERSION: u32 = 1;

/// Why bytes are not a usable model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    #[error("not a parsrec model file")]
    NotAModel,
    #[error("model format {0} is newer than this parsrec reads ({VERSION}); upgrade parsrec")]
    Newer(u32),
    #[error("the model is damaged: {0}")]
    Damaged(String),
    #[error("the model needs a transformer, and this parsrec was built without that feature")]
    NeedsTransformer,
}

impl ModelError {
    pub fn unless(condition: bool, cause: &str) -> Result<(), ModelError> {
        if condition {
            Ok(())
        } else {
            Err(ModelError::Damaged(cause.to_owned()))
        }
    }
}

/// Bytes of the program itself or of a loaded file, cheap to share.
#[derive(Clone, Debug)]
pub enum Bytes {
    Embedded(&'static [u8]),
    Loaded(Arc<Vec<u8>>, Range<usize>),
}

impl Bytes {
    fn slice(&self, range: Range<usize>) -> Bytes {
        match self {
            Bytes::Embedded(bytes) => Bytes::Embedded(&bytes[range]),
            Bytes::Loaded(bytes, own) => Bytes::Loaded(
                bytes.clone(),
                own.start + range.start..own.start + range.end,
            ),
        }
    }

    pub fn floats(&self) -> Vec<f32> {
        self.as_chunks()
            .0
            .iter()
            .map(|&bytes| f32::from_le_bytes(bytes))
            .collect()
    }
}

impl From<Vec<u8>> for Bytes {
    fn from(bytes: Vec<u8>) -> Bytes {
        let whole = 0..bytes.len();
        Bytes::Loaded(Arc::new(bytes), whole)
    }
}

impl PartialEq for Bytes {
    fn eq(&self, other: &Bytes) -> bool {
        **self == **other
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Bytes::Embedded(bytes) => bytes,
            Bytes::Loaded(bytes, range) => &bytes[range.clone()],
        }
    }
}

/// Named sections, in the order they were added.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Archive {
    sections: Vec<(String, Bytes)>,
}

impl Archive {
    /// Checks the version and, unless the bytes are part of the program, the checksum.
    pub fn open(bytes: impl Into<Bytes>) -> Result<Archive, ModelError> {
        let bytes = bytes.into();
        let number = |at: usize| {
            bytes
                .get(at..)?
                .first_chunk()
                .map(|&chunk| u32::from_le_bytes(chunk))
        };
        if !bytes.starts_with(MAGIC) {
            return Err(ModelError::NotAModel);
        }
        if let Some(version) = number(MAGIC.len()).filter(|&version| version > VERSION) {
            return Err(ModelError::Newer(version));
        }
        let end = bytes.len() - 4;
        let is_intact = matches!(bytes, Bytes::Embedded(_))
            || number(end) == Some(crc32fast::hash(&bytes[..end]));
        ModelError::unless(
            is_intact,
            "its checksum does not match; the file was cut short or altered",
        )?;
        let next = |at: usize| {
            let range = number(at).map(|length| at + 4..(at + 4).saturating_add(length as usize));
            range
                .filter(|range| range.end <= end)
                .ok_or_else(|| ModelError::Damaged("a section passes the end".into()))
        };
        let (mut archive, mut at) = (Archive::default(), MAGIC.len() + 4);
        while at < end {
            let name = next(at)?;
            let content = next(name.end)?;
            at = content.end;
            archive.add(&String::from_utf8_lossy(&bytes[name]), bytes.slice(content));
        }
        Ok(archive)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = [&MAGIC[..], &VERSION.to_le_bytes()].concat();
        for part in self
            .sections
            .iter()
            .flat_map(|(name, content)| [name.as_bytes(), content])
        {
            bytes.extend((part.len() as u32).to_le_bytes());
            bytes.extend(part);
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    pub fn add(&mut self, name: &str, content: impl Into<Bytes>) {
        self.sections.push((name.to_owned(), content.into()));
    }

    pub fn add_json(&mut self, name: &str, value: &impl Serialize) {
        self.add(
            name,
            serde_json::to_vec(value).expect("model settings have string keys"),
        );
    }

    pub fn add_floats(&mut self, name: &str, values: &[f32]) {
        self.add(
            name,
            values
                .iter()
                .flat_map(|value| value.to_le_bytes())
                .collect::<Vec<u8>>(),
        );
    }

    /// Every section called `name`.
    pub fn all(&self, name: &str) -> impl Iterator<Item = Bytes> {
        self.sections
            .iter()
            .filter(move |(own, _)| own == name)
            .map(|(_, content)| content.clone())
    }

    /// A section of exactly `count` finite floats.
    #[cfg(feature = "train")]
    pub fn floats(&self, name: &str, count: usize) -> Result<Vec<f32>, ModelError> {
        let floats = self.get(name)?.floats();
        ModelError::unless(
            floats.len() == count && floats.iter().all(|float| float.is_finite()),
            "saved weights have a wrong size",
        )?;
        Ok(floats)
    }

    pub fn get(&self, name: &str) -> Result<Bytes, ModelError> {
        self.all(name)
            .next()
            .ok_or_else(|| ModelError::Damaged(format!("it has no section {name:?}")))
    }

    pub fn json<Value: DeserializeOwned>(&self, name: &str) -> Result<Value, ModelError> {
        serde_json::from_slice(&self.get(name)?)
            .map_err(|cause| ModelError::Damaged(format!("section {name:?}: {cause}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Vec<u8> {
        let mut archive = Archive::default();
        archive.add("rows", vec![1, 2, 3]);
        archive.to_bytes()
    }

    #[test]
    fn sections_are_read_back() {
        assert_eq!(
            *Archive::open(sample()).unwrap().get("rows").unwrap(),
            [1, 2, 3]
        );
    }

    #[test]
    fn any_cut_or_flipped_byte_is_refused() {
        for at in 0..sample().len() {
            let mut flipped = sample();
            flipped[at] ^= 0x40;
            assert!(
                Archive::open(flipped).is_err() && Archive::open(sample()[..at].to_vec()).is_err(),
                "byte {at}"
            );
        }
    }

    #[test]
    fn a_newer_version_is_named() {
        let mut bytes = sample();
        bytes[MAGIC.len()] = 9;
        assert_eq!(Archive::open(bytes).unwrap_err(), ModelError::Newer(9));
    }
}
