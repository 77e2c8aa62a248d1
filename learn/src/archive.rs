//! The container of every model file: named sections of bytes, read in place.
//!
//! Layout, little-endian: the magic, a `u32` format version, then for each section a `u32` length
//! and the name, a `u32` length and the bytes; last, a CRC-32 of all that came before.

use std::ops::{Deref, Range};
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// The first bytes of every model file.
pub const MAGIC: &[u8; 8] = b"PARSREC\0";

/// The format version that is written, and the newest that is read.
///
/// From version 2 on, a model names the labels that it knows. Files of version 1 still open.
pub const VERSION: u32 = 2;

/// The size of a version, a length or a checksum.
const NUMBER_BYTES: usize = size_of::<u32>();

/// Why bytes are not a usable model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// The bytes do not begin as a model file does.
    #[error("not a parsrec model file")]
    NotAModel,
    /// The file has this format version, which is too new.
    #[error("model format {0} is newer than this parsrec reads ({VERSION}); upgrade parsrec")]
    Newer(u32),
    /// The file was cut short or altered, or its parts do not fit together.
    #[error("the model is damaged: {0}")]
    Damaged(String),
    /// The model is sound, but names something that this build lacks, such as a newer field.
    #[error("{0}")]
    UnknownName(String),
    /// The model has a transformer, which this build cannot run.
    #[error("the model needs a transformer, and this parsrec was built without that feature")]
    NeedsTransformer,
}

impl ModelError {
    /// Fails with [`ModelError::Damaged`] and `cause` unless `condition` holds.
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
    /// Bytes that are compiled into the program.
    Embedded(&'static [u8]),
    /// A range of a file that was read into memory.
    Loaded(Arc<Vec<u8>>, Range<usize>),
}

impl Bytes {
    fn slice(&self, range: Range<usize>) -> Bytes {
        match self {
            Bytes::Embedded(bytes) => Bytes::Embedded(&bytes[range]),
            Bytes::Loaded(file, outer) => {
                let start = outer.start + range.start;
                let end = outer.start + range.end;
                Bytes::Loaded(file.clone(), start..end)
            }
        }
    }

    /// The bytes, read as little-endian floats.
    pub fn floats(&self) -> Vec<f32> {
        let (chunks, _) = self.as_chunks();
        chunks.iter().copied().map(f32::from_le_bytes).collect()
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
    sections: Vec<Section>,
}

#[derive(Clone, Debug, PartialEq)]
struct Section {
    name: String,
    content: Bytes,
}

impl Archive {
    /// Checks the version and, unless the bytes are part of the program, the checksum.
    pub fn open(bytes: impl Into<Bytes>) -> Result<Archive, ModelError> {
        let bytes = bytes.into();
        if !bytes.starts_with(MAGIC) {
            return Err(ModelError::NotAModel);
        }
        if let Some(version) = number_at(&bytes, MAGIC.len())
            && version > VERSION
        {
            return Err(ModelError::Newer(version));
        }

        let body = &bytes[..bytes.len() - NUMBER_BYTES];
        let is_intact = matches!(bytes, Bytes::Embedded(_))
            || number_at(&bytes, body.len()) == Some(crc32fast::hash(body));
        ModelError::unless(
            is_intact,
            "its checksum does not match; the file was cut short or altered",
        )?;

        let mut archive = Archive::default();
        let mut offset = MAGIC.len() + NUMBER_BYTES;
        while offset < body.len() {
            let name = part_at(body, offset)?;
            let content = part_at(body, name.end)?;
            offset = content.end;
            archive.add(&String::from_utf8_lossy(&body[name]), bytes.slice(content));
        }
        Ok(archive)
    }

    /// The bytes of the file, in the newest format version.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.extend(VERSION.to_le_bytes());
        for section in &self.sections {
            for part in [section.name.as_bytes(), &section.content] {
                bytes.extend((part.len() as u32).to_le_bytes());
                bytes.extend(part);
            }
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// Adds a section. Several may have the same name.
    pub fn add(&mut self, name: &str, content: impl Into<Bytes>) {
        self.sections.push(Section {
            name: name.to_owned(),
            content: content.into(),
        });
    }

    /// Adds a section that holds `value` as JSON.
    pub fn add_json(&mut self, name: &str, value: &impl Serialize) {
        let json = serde_json::to_vec(value).expect("model settings have string keys");
        self.add(name, json);
    }

    /// Adds a section of little-endian floats.
    pub fn add_floats(&mut self, name: &str, values: &[f32]) {
        let bytes = values.iter().flat_map(|value| value.to_le_bytes());
        self.add(name, bytes.collect::<Vec<u8>>());
    }

    /// Every section called `name`.
    pub fn all(&self, name: &str) -> impl Iterator<Item = Bytes> {
        self.sections
            .iter()
            .filter(move |section| section.name == name)
            .map(|section| section.content.clone())
    }

    /// The first section called `name`, if there is one.
    pub fn find(&self, name: &str) -> Option<Bytes> {
        self.all(name).next()
    }

    /// The first section called `name`. The model is damaged if there is none.
    pub fn get(&self, name: &str) -> Result<Bytes, ModelError> {
        self.find(name)
            .ok_or_else(|| ModelError::Damaged(format!("it has no section {name:?}")))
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

    /// A section of JSON.
    pub fn json<Value: DeserializeOwned>(&self, name: &str) -> Result<Value, ModelError> {
        serde_json::from_slice(&self.get(name)?)
            .map_err(|cause| ModelError::Damaged(format!("section {name:?}: {cause}")))
    }

    /// A section that is a JSON list of names, or `None` if the file has no such section.
    ///
    /// A sound list that `Names` refuses is a [`ModelError::UnknownName`], and not damage.
    pub fn names<Names: DeserializeOwned>(&self, name: &str) -> Result<Option<Names>, ModelError> {
        if self.find(name).is_none() {
            return Ok(None);
        }
        let names: Vec<String> = self.json(name)?;
        match serde_json::from_value(names.into()) {
            Ok(names) => Ok(Some(names)),
            Err(cause) => Err(ModelError::UnknownName(cause.to_string())),
        }
    }
}

fn number_at(bytes: &[u8], offset: usize) -> Option<u32> {
    let chunk = bytes.get(offset..)?.first_chunk()?;
    Some(u32::from_le_bytes(*chunk))
}

/// The range of the name or content whose length stands at `offset`.
fn part_at(body: &[u8], offset: usize) -> Result<Range<usize>, ModelError> {
    let passes_the_end = || ModelError::Damaged("a section passes the end".into());
    let length = number_at(body, offset).ok_or_else(passes_the_end)?;
    let start = offset + NUMBER_BYTES;
    let end = start.saturating_add(length as usize);
    if end > body.len() {
        return Err(passes_the_end());
    }
    Ok(start..end)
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
        let archive = Archive::open(sample()).unwrap();
        assert_eq!(*archive.get("rows").unwrap(), [1, 2, 3]);
    }

    #[test]
    fn any_cut_or_flipped_byte_is_refused() {
        for offset in 0..sample().len() {
            let mut flipped = sample();
            flipped[offset] ^= 0x40;
            assert!(Archive::open(flipped).is_err(), "byte {offset}");

            let cut = sample()[..offset].to_vec();
            assert!(Archive::open(cut).is_err(), "byte {offset}");
        }
    }

    #[test]
    fn a_newer_version_is_named() {
        let mut bytes = sample();
        bytes[MAGIC.len()] = 9;
        assert_eq!(Archive::open(bytes).unwrap_err(), ModelError::Newer(9));
    }

    #[test]
    fn a_file_of_version_1_opens() {
        let mut bytes = sample();
        bytes[MAGIC.len()] = 1;
        bytes.truncate(bytes.len() - NUMBER_BYTES);
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        assert_eq!(Archive::open(bytes), Archive::open(sample()));
    }

    #[test]
    fn an_unknown_name_is_told_from_damage() {
        #[derive(Debug, PartialEq, serde::Deserialize)]
        enum Tide {
            Ebb,
        }

        let mut archive = Archive::default();
        archive.add_json("known", &["Ebb"]);
        archive.add_json("newer", &["Ebb", "Flood"]);
        archive.add_json("broken", &7);

        let names = |section: &str| archive.names::<Vec<Tide>>(section);
        assert_eq!(names("known"), Ok(Some(vec![Tide::Ebb])));
        assert_eq!(names("absent"), Ok(None));
        assert!(matches!(names("newer"), Err(ModelError::UnknownName(_))));
        assert!(matches!(names("broken"), Err(ModelError::Damaged(_))));
    }
}
