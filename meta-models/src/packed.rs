//! Bytes and floats inside JSON, as Base64. Read as numbers, the shipped weights would take a
//! third of the start-up time.

use std::fmt;
use std::ops::Deref;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Bytes that are stored as a Base64 string.
pub struct PackedBytes(pub Vec<u8>);

impl Serialize for PackedBytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&STANDARD.encode(&self.0))
    }
}

impl<'de> Deserialize<'de> for PackedBytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<PackedBytes, D::Error> {
        let text = String::deserialize(deserializer)?;
        STANDARD
            .decode(text)
            .map(PackedBytes)
            .map_err(Error::custom)
    }
}

/// Floats that are stored as their little-endian bytes in Base64. A list of numbers is read too.
pub struct PackedFloats(pub Vec<f32>);

impl Deref for PackedFloats {
    type Target = [f32];

    fn deref(&self) -> &[f32] {
        &self.0
    }
}

impl Serialize for PackedFloats {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bytes = self.0.iter().flat_map(|float| float.to_le_bytes());
        PackedBytes(bytes.collect()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for PackedFloats {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<PackedFloats, D::Error> {
        deserializer.deserialize_any(FloatsVisitor)
    }
}

struct FloatsVisitor;

impl<'de> Visitor<'de> for FloatsVisitor {
    type Value = PackedFloats;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("finite weights, as Base64 or as a list")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<PackedFloats, E> {
        let bytes = STANDARD.decode(text).map_err(E::custom)?;
        let (words, rest) = bytes.as_chunks();
        let floats: Vec<f32> = words.iter().copied().map(f32::from_le_bytes).collect();
        if !rest.is_empty() || !floats.iter().all(|float| float.is_finite()) {
            return Err(E::custom("some weights are not finite numbers"));
        }
        Ok(PackedFloats(floats))
    }

    fn visit_seq<Items: SeqAccess<'de>>(
        self,
        mut items: Items,
    ) -> Result<PackedFloats, Items::Error> {
        let mut floats = Vec::new();
        while let Some(float) = items.next_element()? {
            floats.push(float);
        }
        Ok(PackedFloats(floats))
    }
}
