//! Random draws. Each takes integers of a fixed width, so that a seed gives the same references on
//! every platform.

use fastrand::Rng;

/// An index below `length`.
pub(super) fn index_below(random: &mut Rng, length: usize) -> usize {
    random.u32(..length as u32) as usize
}

/// One of `items`. An item that is listed twice is drawn twice as often.
pub(super) fn pick<'a, Item>(random: &mut Rng, items: &'a [Item]) -> &'a Item {
    &items[index_below(random, items.len())]
}

/// True in `percent` of a hundred draws.
pub(super) fn chance(random: &mut Rng, percent: u8) -> bool {
    random.u8(..100) < percent
}

/// True in one of `count` draws.
pub(super) fn one_in(random: &mut Rng, count: u8) -> bool {
    random.u8(..count) == 0
}

/// Items to draw from, each as often as its weight says.
#[derive(Debug)]
pub(super) struct Weighted<Item> {
    items: Vec<Item>,
    weights: Vec<usize>,
}

impl<Item> Default for Weighted<Item> {
    fn default() -> Self {
        Weighted {
            items: Vec::new(),
            weights: Vec::new(),
        }
    }
}

impl<Item> Weighted<Item> {
    pub fn push(&mut self, item: Item, weight: usize) {
        self.items.push(item);
        self.weights.push(weight);
    }

    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// Panics if there is no item.
    pub fn draw(&self, random: &mut Rng) -> &Item {
        let ticket = index_below(random, self.weights.iter().sum());
        let index = weighted_index(self.weights.iter().copied(), ticket);
        &self.items[index.expect("the ticket is below the sum of the weights")]
    }
}

/// The index of the weight that `ticket` falls in when the weights are laid end to end, or `None`
/// if it falls past them all.
pub(super) fn weighted_index(
    weights: impl Iterator<Item = usize>,
    mut ticket: usize,
) -> Option<usize> {
    for (index, weight) in weights.enumerate() {
        if ticket < weight {
            return Some(index);
        }
        ticket -= weight;
    }
    None
}
