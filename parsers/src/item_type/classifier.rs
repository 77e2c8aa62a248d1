//! The stored model of types.

use std::sync::LazyLock;

use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_learn::linear::{LinearModel, softmax};
use parsrec_reference::{Input, ItemType, Reference};

use super::features::{ROWS, for_each_feature};

/// The most types that a model has room for.
pub const CLASSES: usize = 32;
/// The section of the model file that names the type of each class.
const TYPES_SECTION: &str = "types";

static SHIPPED: LazyLock<TypeClassifier> = LazyLock::new(|| {
    let bytes = Bytes::Embedded(include_bytes!("../../models/types.bin"));
    let classifier = Archive::open(bytes).and_then(|archive| TypeClassifier::open(&archive));
    classifier.expect("the shipped classifier is valid")
});

/// `reference` with the type that the shipped model gives it.
pub fn decide(input: &Input<'_>, reference: Reference) -> Reference {
    SHIPPED.decide(input, reference)
}

/// A model of types.
#[derive(Clone, Debug)]
pub struct TypeClassifier {
    weights: LinearModel<ROWS, CLASSES>,
    /// The type of each class that is in use.
    types: Vec<ItemType>,
}

impl TypeClassifier {
    /// A model whose classes are [`ItemType::ALL`].
    pub fn new(weights: LinearModel<ROWS, CLASSES>) -> TypeClassifier {
        TypeClassifier {
            weights,
            types: ItemType::ALL.to_vec(),
        }
    }

    /// Reads what [`to_archive`](Self::to_archive) wrote.
    pub fn open(archive: &Archive) -> Result<TypeClassifier, ModelError> {
        let names: Vec<String> = archive.json(TYPES_SECTION)?;
        let types: Vec<ItemType> = names
            .iter()
            .filter_map(|name| ItemType::from_csl_name(name))
            .collect();
        let is_sound = types.len() == names.len() && (1..=CLASSES).contains(&types.len());
        ModelError::unless(is_sound, "it names a type that this build lacks")?;
        Ok(TypeClassifier {
            weights: LinearModel::open(archive)?,
            types,
        })
    }

    /// The model as it is stored.
    pub fn to_archive(&self) -> Archive {
        let names: Vec<&str> = self.types.iter().map(|known| known.csl_name()).collect();
        let mut archive = self.weights.to_archive();
        archive.add_json(TYPES_SECTION, &names);
        archive
    }

    /// `reference` with its most probable type. Text with no fields stays a document.
    pub fn decide(&self, input: &Input<'_>, reference: Reference) -> Reference {
        if reference.values().is_empty() {
            return reference;
        }
        let mut sum = self.weights.start_sum();
        for_each_feature(input, &reference, |row| sum.add(row));
        let mut scores = sum.scores();
        scores[self.types.len()..].fill(f32::MIN);

        let mut best_type = ItemType::Document;
        let mut best_probability = 0.0;
        for (&item_type, probability) in self.types.iter().zip(softmax(scores)) {
            if probability > best_probability {
                best_type = item_type;
                best_probability = probability;
            }
        }
        reference.with_type(best_type, best_probability)
    }
}

#[cfg(test)]
mod tests {
    use parsrec_reference::{Choice, Field};

    use super::*;

    /// The type of a reference whose title is "Deep moats", and which has these other values.
    fn type_of(text: &str, others: &[(Field, &str)]) -> ItemType {
        let mut choices = Vec::new();
        for &(field, value) in others.iter().chain(&[(Field::Title, "Deep moats")]) {
            let start = text.find(value).unwrap();
            choices.push(Choice {
                field,
                bytes: start..start + value.len(),
                parser: "test".into(),
                confidence: 1.0,
            });
        }
        let input = Input::new(text).unwrap();
        decide(&input, Reference::assemble(&input, choices)).item_type()
    }

    #[test]
    fn the_same_fields_give_types_by_their_words() {
        let cases = [
            ("In ICML", "ICML", ItemType::ConferencePaper),
            (
                "Journal of Moats",
                "Journal of Moats",
                ItemType::JournalArticle,
            ),
            ("bioRxiv", "bioRxiv", ItemType::Preprint),
        ];
        for (source, container, want) in cases {
            let text = format!("Karin Orr. Deep moats. {source}, 2019.");
            let values = [
                (Field::Author, "Karin Orr"),
                (Field::Container, container),
                (Field::Date, "2019"),
            ];
            assert_eq!(type_of(&text, &values), want, "{text}");
        }
    }
}
