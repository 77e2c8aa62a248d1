//! What splitting a list of names showed, besides the names.

use super::costs::Cost;
use super::order::OrderEvidence;

/// The share of lists whose every family name comes out right, up to each cost of their dearest name.
/// `parsrec-lab names` prints these beside what it measures.
const RIGHT_BY_COST: [(Cost, f32); 3] = [(1, 0.99), (6, 0.94), (Cost::MAX, 0.5)];

/// How sure the reading of a list of names is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NameSigns {
    pub order: OrderEvidence,
    /// The cost of its least usual name.
    pub(super) highest_cost: Cost,
}

impl NameSigns {
    /// The estimated probability that the names are split rightly.
    pub fn probability(self) -> f32 {
        let mut rows = RIGHT_BY_COST.iter();
        let row = rows.find(|(most_cost, _)| self.highest_cost <= *most_cost);
        row.map_or(0.0, |&(_, share)| share)
    }
}
