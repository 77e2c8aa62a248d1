//! Counts the joints and values of a list, and looks up how far they support a reading.

use std::ops::Range;

use parsrec_reference::{Field, Input};
use rustc_hash::FxHashMap;

use super::joints::{Joint, ValueKeys, beginning_key, field_key};
use crate::reading::Reading;

/// Room for the keys of a usual reference.
const USUAL_KEYS: usize = 48;
/// This is added to the weight that a share is taken of, so that one reference is not a whole style.
const SHARE_SMOOTHING: f32 = 0.5;

/// The keys of a window's references. Each counts by how sure its parser was.
#[derive(Default)]
pub struct ListEvidence {
    weights: FxHashMap<u64, f32>,
    total_weight: f32,
    members: Vec<Member>,
    /// The keys of one member after another.
    keys: Vec<u64>,
}

struct Member {
    keys: Range<usize>,
    weight: f32,
}

impl ListEvidence {
    /// The evidence of these references, each with the reading that is believed so far.
    pub fn of<'a>(
        members: impl ExactSizeIterator<Item = (&'a Input<'a>, Option<&'a Reading>)>,
    ) -> ListEvidence {
        let mut list = ListEvidence::default();
        list.keys.reserve(USUAL_KEYS * members.len());
        list.weights.reserve(USUAL_KEYS / 4 * members.len());
        for (input, reading) in members {
            let start = list.keys.len();
            let mut weight = 0.0;
            if let Some(reading) = reading {
                push_keys(input, reading, &mut list.keys);
                weight = sureness(reading);
            }
            for &key in &list.keys[start..] {
                *list.weights.entry(key).or_default() += weight;
            }
            list.total_weight += weight;
            let keys = start..list.keys.len();
            list.members.push(Member { keys, weight });
        }
        list
    }

    /// The list without its reference at `index`.
    pub fn seen_from(&self, index: usize) -> ListView<'_> {
        let member = &self.members[index];
        ListView {
            list: self,
            own_keys: &self.keys[member.keys.clone()],
            own_weight: member.weight,
        }
    }
}

fn push_keys(input: &Input<'_>, reading: &Reading, keys: &mut Vec<u64>) {
    for position in 0..=reading.parts.len() {
        let joint = Joint::before(position, reading, input.tokens());
        keys.extend([joint.whole, joint.closing, joint.opening]);
    }
    for part in &reading.parts {
        keys.push(field_key(part.field));
        if let Some(first) = input.tokens().get(part.tokens.start) {
            keys.push(beginning_key(part.field, first.before));
        }
        if let Some(value) = ValueKeys::of(part) {
            keys.extend([value.in_its_field, value.in_any_field]);
        }
    }
}

/// The parser's probability that all its values are right.
fn sureness(reading: &Reading) -> f32 {
    let parts = reading.parts.iter();
    parts
        .map(|part| reading.labelling.confidence(part.field))
        .product()
}

/// How far the other references of a list support one value. Each counts by how sure it is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ListSupport {
    /// Of those that have the field, the share that have the joint at its start.
    pub start: f32,
    /// The same for the joint at its end.
    pub end: f32,
    /// How many have this value in this field.
    pub recurrences: f32,
    /// How many have it in another.
    pub(crate) recurrences_elsewhere: f32,
    /// The shares that have the same punctuation at either end, whatever field stands there.
    pub(crate) opening: f32,
    pub(crate) closing: f32,
}

/// How far they support a whole reading, by the share of them that have each of its joints.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadingSupport {
    pub mean: f32,
    pub lowest: f32,
    /// How many of its joints hardly any has.
    pub odd_joints: f32,
}

/// A list as one of its references sees it.
#[derive(Clone, Copy)]
pub struct ListView<'a> {
    list: &'a ListEvidence,
    own_keys: &'a [u64],
    own_weight: f32,
}

impl ListView<'_> {
    /// How many other references there are, each counted by how sure it is.
    pub fn weight(&self) -> f32 {
        self.list.total_weight - self.own_weight
    }

    /// How sure the others are on average.
    pub fn sureness(&self) -> f32 {
        self.weight() / (self.list.members.len() - 1).max(1) as f32
    }

    /// The share of the others that have `field`.
    pub fn share_with(&self, field: Field) -> f32 {
        self.weight_of(field_key(field)) / (self.weight() + SHARE_SMOOTHING)
    }

    /// The support for the part at `position` of `reading`.
    pub fn support(&self, input: &Input<'_>, reading: &Reading, position: usize) -> ListSupport {
        let part = &reading.parts[position];
        let start = Joint::before(position, reading, input.tokens());
        let end = Joint::before(position + 1, reading, input.tokens());
        let with_field = self.weight_of(field_key(part.field)) + SHARE_SMOOTHING;

        let mut support = ListSupport {
            start: self.weight_of(start.whole) / with_field,
            end: self.weight_of(end.whole) / with_field,
            opening: self.weight_of(start.opening) / with_field,
            closing: self.weight_of(end.closing) / with_field,
            ..ListSupport::default()
        };
        if let Some(value) = ValueKeys::of(part) {
            support.recurrences = self.weight_of(value.in_its_field);
            support.recurrences_elsewhere =
                self.weight_of(value.in_any_field) - support.recurrences;
        }
        support
    }

    pub fn reading_support(&self, input: &Input<'_>, reading: &Reading) -> ReadingSupport {
        let joint_count = reading.parts.len() + 1;
        let mut support = ReadingSupport {
            lowest: 1.0,
            ..ReadingSupport::default()
        };
        for position in 0..joint_count {
            let weight = self.weight_of(Joint::before(position, reading, input.tokens()).whole);
            let share = weight / (self.weight() + SHARE_SMOOTHING);
            support.mean += share / joint_count as f32;
            support.lowest = support.lowest.min(share);
            support.odd_joints += f32::from(weight < SHARE_SMOOTHING);
        }
        support
    }

    /// How many of the others have `key`, each counted by how sure it is.
    pub(super) fn weight_of(&self, key: u64) -> f32 {
        let Some(weight) = self.list.weights.get(&key) else {
            return 0.0;
        };
        let own_count = self.own_keys.iter().filter(|&&own| own == key).count();
        (weight - own_count as f32 * self.own_weight).max(0.0)
    }
}
