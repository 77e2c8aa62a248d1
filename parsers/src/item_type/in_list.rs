//! Settles a doubtful type by the other references of its list that have the same container.

use parsrec_reference::text::folded_hash;
use parsrec_reference::{Field, Input, ItemType, Reference};

use super::classifier::SHIPPED;

/// A type at least this probable is left as it is, and counts for the others.
const SURE_TYPE: f32 = 0.9;
/// The log-odds that a type gains if every sure reference with the container has it.
const BONUS_OF_AGREEMENT: f32 = 2.0;

/// Gives the `references` of one list their types. `inputs` has the input of each.
pub fn decide_in_list(references: &mut [Reference], inputs: &[&Input<'_>]) {
    for (reference, input) in references.iter_mut().zip(inputs) {
        SHIPPED.set_type(input, reference);
    }
    if references.len() > 1 {
        settle_doubts(references, inputs);
    }
}

fn settle_doubts(references: &mut [Reference], inputs: &[&Input<'_>]) {
    let is_sure = |reference: &Reference| reference.type_confidence() >= SURE_TYPE;
    let container = |reference: &Reference| reference.text(Field::Container).map(folded_hash);
    let is_open = |reference: &Reference| !is_sure(reference) && container(reference).is_some();
    if !references.iter().any(is_open) {
        return;
    }
    let sure_types: Vec<(u64, ItemType)> = references
        .iter()
        .filter(|reference| is_sure(reference))
        .filter_map(|reference| Some((container(reference)?, reference.item_type())))
        .collect();

    for (reference, input) in references.iter_mut().zip(inputs) {
        if is_sure(reference) {
            continue;
        }
        let own_container = container(reference);
        let alike = sure_types
            .iter()
            .filter(|(other, _)| Some(*other) == own_container);
        let types: Vec<ItemType> = alike.map(|&(_, item_type)| item_type).collect();
        if types.is_empty() {
            continue;
        }
        let bonus = |item_type| {
            let count = types.iter().filter(|&&other| other == item_type).count();
            BONUS_OF_AGREEMENT * count as f32 / types.len() as f32
        };
        let (item_type, probability) = SHIPPED.most_probable(input, reference, bonus);
        reference.set_type(item_type, probability);
    }
}
