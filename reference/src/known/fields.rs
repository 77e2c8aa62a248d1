//! The fields that a stored model knows.

use serde::{Deserialize, Serialize};

use super::error::KnownError;
use crate::field::Field;
use crate::labels::LabelSet;

/// The fields of every model file of format version 1. This list never changes.
const VERSION_1: [Field; 22] = [
    Field::Author,
    Field::Editor,
    Field::Translator,
    Field::Title,
    Field::Container,
    Field::Series,
    Field::Date,
    Field::Volume,
    Field::Issue,
    Field::Pages,
    Field::Edition,
    Field::Publisher,
    Field::Place,
    Field::Genre,
    Field::Doi,
    Field::Arxiv,
    Field::Pmid,
    Field::Isbn,
    Field::Url,
    Field::Accessed,
    Field::CitationNumber,
    Field::Note,
];

/// The fields that a model was trained with, in the model's order.
///
/// It is stored as a list of names.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Vec<String>", into = "Vec<String>")]
pub struct KnownFields {
    fields: Vec<Field>,
    /// For each row of the field table, its index in `fields`.
    index_of_row: [Option<u16>; Field::COUNT],
}

impl KnownFields {
    /// These fields, in this order. A field that is repeated counts only the first time.
    pub fn new(fields: Vec<Field>) -> KnownFields {
        let mut known = KnownFields {
            fields: Vec::with_capacity(fields.len()),
            index_of_row: [None; Field::COUNT],
        };
        for field in fields {
            if known.index(field).is_none() {
                known.index_of_row[field as usize] = Some(known.len() as u16);
                known.fields.push(field);
            }
        }
        known
    }

    /// Every field of this build.
    pub fn current() -> KnownFields {
        KnownFields::new(Field::ALL.to_vec())
    }

    /// The fields of a model file that does not name them.
    pub fn version_1() -> KnownFields {
        KnownFields::new(VERSION_1.to_vec())
    }

    /// The fields with these names, in this order.
    ///
    /// # Errors
    /// If this build lacks one of the names, or one is repeated.
    pub fn from_names(names: &[impl AsRef<str>]) -> Result<KnownFields, KnownError> {
        let mut fields = Vec::new();
        for name in names {
            let name = name.as_ref();
            let Some(field) = Field::from_name(name) else {
                return Err(KnownError::UnknownField(name.to_owned()));
            };
            if fields.contains(&field) {
                return Err(KnownError::Repeated(name.to_owned()));
            }
            fields.push(field);
        }
        Ok(KnownFields::new(fields))
    }

    /// The names of the fields, in order.
    pub fn names(&self) -> Vec<String> {
        self.iter().map(|field| field.name().to_owned()).collect()
    }

    /// How many fields the model knows.
    #[inline]
    pub fn len(&self) -> usize {
        self.fields.len()
    }

    /// Whether the model knows no field.
    pub fn is_empty(&self) -> bool {
        self.fields.is_empty()
    }

    /// The field at the model's `index`.
    #[inline]
    pub fn field(&self, index: usize) -> Option<Field> {
        self.fields.get(index).copied()
    }

    /// The model's index of `field`, if it knows the field.
    #[inline]
    pub fn index(&self, field: Field) -> Option<usize> {
        self.index_of_row[field as usize].map(usize::from)
    }

    /// The fields, in order.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Field> + Clone {
        self.fields.iter().copied()
    }

    /// The model's index of each label in `labels` that it knows, from the lowest. "No field" has
    /// the index [`len`](KnownFields::len).
    #[inline]
    pub fn indices(&self, labels: LabelSet) -> impl Iterator<Item = usize> + Clone {
        (0..=self.len()).filter(move |&index| labels.allows(self.field(index)))
    }
}

impl TryFrom<Vec<String>> for KnownFields {
    type Error = KnownError;

    fn try_from(names: Vec<String>) -> Result<KnownFields, KnownError> {
        KnownFields::from_names(&names)
    }
}

impl From<KnownFields> for Vec<String> {
    fn from(fields: KnownFields) -> Vec<String> {
        fields.names()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_keeps_its_names_and_their_order() {
        assert_eq!(
            KnownFields::version_1().names().join(" "),
            "author editor translator title container-title collection-title issued volume issue \
             page edition publisher publisher-place genre DOI arxiv PMID ISBN URL accessed \
             citation-number note"
        );
    }

    #[test]
    fn a_model_numbers_only_its_own_fields() {
        let known = KnownFields::new(vec![Field::Note, Field::Note, Field::Title]);
        assert_eq!(known.len(), 2);
        assert_eq!(known.index(Field::Title), Some(1));
        assert_eq!(known.index(Field::Author), None);
        assert_eq!(known.field(0), Some(Field::Note));
        assert_eq!(known.field(2), None);

        let labels = LabelSet::NO_FIELD | Field::Author | Field::Title;
        assert_eq!(known.indices(labels).collect::<Vec<_>>(), [1, 2]);
    }

    #[test]
    fn unknown_and_repeated_names_are_refused() {
        let unknown = KnownFields::from_names(&["title", "weather"]).unwrap_err();
        assert_eq!(unknown, KnownError::UnknownField("weather".into()));
        assert!(unknown.to_string().contains("upgrade"));

        let repeated = KnownFields::from_names(&["title", "title"]);
        assert_eq!(repeated, Err(KnownError::Repeated("title".into())));
    }
}
