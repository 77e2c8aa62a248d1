//! Moves trained weights into the rows of a lattice that has more labels.

use super::labels::Labels;

/// Adds labels to a lattice, just before its last one.
///
/// The last label is taken to mean "none of the others", so it stays last. The other labels keep
/// their numbers. The weights may be floats or quantised; their default must be zero.
#[derive(Clone, Copy, Debug)]
pub struct Widening {
    old: Labels,
    new: Labels,
}

impl Widening {
    /// # Panics
    ///
    /// If `new` has fewer labels than `old`.
    pub fn new(old: Labels, new: Labels) -> Widening {
        assert!(new.count() >= old.count(), "labels cannot be removed");
        Widening { old, new }
    }

    /// Widens any number of rows, such as the scores of tokens. New labels get zero.
    pub fn rows<Weight: Copy + Default>(&self, rows: &[Weight]) -> Vec<Weight> {
        let old_rows = rows.chunks_exact(self.old.width());
        let mut widened = vec![Weight::default(); old_rows.len() * self.new.width()];
        for (new_row, old_row) in widened.chunks_exact_mut(self.new.width()).zip(old_rows) {
            for label in 0..self.old.count() {
                new_row[self.renumbered(label)] = old_row[label];
            }
        }
        widened
    }

    /// Widens a matrix of transitions.
    ///
    /// Changing to or from a new label gets the lowest score that there was, so that best paths
    /// keep away from it until training says otherwise.
    pub fn transitions<Weight>(&self, matrix: &[Weight]) -> Vec<Weight>
    where
        Weight: Copy + Default + PartialOrd,
    {
        let old_width = self.old.width();
        let new_width = self.new.width();

        let mut lowest = Weight::default();
        for row in matrix.chunks_exact(old_width).take(self.old.count()) {
            for &score in &row[..self.old.count()] {
                if score < lowest {
                    lowest = score;
                }
            }
        }

        let mut widened = vec![lowest; self.new.transition_count()];
        for label in 0..new_width {
            widened[label * new_width + label] = Weight::default();
        }
        for from in 0..self.old.count() {
            for to in 0..self.old.count() {
                let cell = self.renumbered(from) * new_width + self.renumbered(to);
                widened[cell] = matrix[from * old_width + to];
            }
        }
        widened
    }

    fn renumbered(&self, label: usize) -> usize {
        if label + 1 == self.old.count() {
            self.new.count() - 1
        } else {
            label
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_label_stays_last_and_the_padding_is_dropped() {
        let widening = Widening::new(Labels::new(3), Labels::new(9));
        let widened = widening.rows(&[1, 2, 3, 7, 7, 7, 7, 7]);
        assert_eq!(widened, [1, 2, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0, 0, 0, 0, 0]);
    }

    #[test]
    fn a_new_label_is_as_hard_to_reach_as_any() {
        let mut matrix = [-9; 64];
        matrix[..2].copy_from_slice(&[1, -4]);
        matrix[8..10].copy_from_slice(&[2, 3]);

        let widened = Widening::new(Labels::new(2), Labels::new(3)).transitions(&matrix);
        assert_eq!(widened[..3], [1, -4, -4]);
        assert_eq!(widened[8..11], [-4, 0, -4]);
        assert_eq!(widened[16..19], [2, -4, 3]);
    }
}
