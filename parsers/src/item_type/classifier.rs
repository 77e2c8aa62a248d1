//! The stored model of types.

use std::sync::LazyLock;

use multiversion::multiversion;
use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_learn::linear::{LinearModel, Scorer};
use parsrec_learn::vector::exp;
use parsrec_reference::{Input, ItemType, Reference};

use super::features::{ROWS, for_each_feature};

/// The most types that a model has room for.
pub const CLASSES: usize = 32;
/// The section of the model file that names the type of each class.
const TYPES_SECTION: &str = "types";

/// Room for the features of a usual reference.
const USUAL_FEATURES: usize = 128;

pub(super) static SHIPPED: LazyLock<TypeClassifier> = LazyLock::new(|| {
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
    pub fn decide(&self, input: &Input<'_>, mut reference: Reference) -> Reference {
        self.set_type(input, &mut reference);
        reference
    }

    pub(super) fn set_type(&self, input: &Input<'_>, reference: &mut Reference) {
        if !reference.values().is_empty() {
            let (item_type, probability) = self.most_probable(input, reference, |_| 0.0);
            reference.set_type(item_type, probability);
        }
    }

    /// The most probable type and its probability, if each type has a `bonus` in log-odds.
    pub(super) fn most_probable(
        &self,
        input: &Input<'_>,
        reference: &Reference,
        bonus: impl Fn(ItemType) -> f32,
    ) -> (ItemType, f32) {
        // With the rows listed first, the processor fetches many of them at once.
        let mut rows = Vec::with_capacity(USUAL_FEATURES);
        for_each_feature(input, reference, |row| rows.push(row));
        let mut scores = summed_weights(&self.weights, &rows);
        let scores = &mut scores[..self.types.len()];

        let mut best = 0;
        for (class, &item_type) in self.types.iter().enumerate() {
            scores[class] += bonus(item_type);
            if scores[class] > scores[best] {
                best = class;
            }
        }
        let highest = scores[best];
        for score in scores.iter_mut() {
            *score = exp(*score - highest);
        }
        (self.types[best], 1.0 / scores.iter().sum::<f32>())
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn summed_weights(weights: &LinearModel<ROWS, CLASSES>, rows: &[u32]) -> [f32; CLASSES] {
    weights.scores(rows)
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
