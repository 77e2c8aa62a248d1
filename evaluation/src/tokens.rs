//! Token F1, as published taggers report it: each token is right or wrong by its label alone.

use std::collections::BTreeMap;
use std::fmt;

use parsrec_reference::labels::{Example, Tally};
use parsrec_reference::tokens::tokens_in;
use parsrec_reference::{Field, Input, Reference};

/// The right and the found field of one token; `None` for a token outside every field.
#[derive(Clone, Copy)]
pub(crate) struct TokenFields {
    pub right: Option<Field>,
    pub found: Option<Field>,
}

impl TokenFields {
    /// One for each token whose label `example` settles.
    pub fn of(example: &Example, input: &Input<'_>, reference: &Reference) -> Vec<TokenFields> {
        let tokens = input.tokens();
        let mut found = vec![None; tokens.len()];
        for value in reference.values() {
            found[tokens_in(tokens, &value.span())].fill(Some(value.field()));
        }

        let mut settled = Vec::with_capacity(tokens.len());
        for (labels, found) in example.token_labels(tokens).into_iter().zip(found) {
            if labels.is_settled() {
                let right = labels.single();
                settled.push(TokenFields { right, found });
            }
        }
        settled
    }

    /// A token that is rightly left outside every field counts for nothing.
    pub fn tally(&self) -> Tally {
        let is_right = self.right == self.found;
        Tally {
            right: usize::from(is_right && self.right.is_some()),
            false_positives: usize::from(!is_right && self.found.is_some()),
            false_negatives: usize::from(!is_right && self.right.is_some()),
        }
    }
}

/// Token F1 over the classes of a published experiment, where every token has a class.
///
/// It is displayed as the micro and macro figures, and then each class's.
#[derive(Debug, Default)]
pub struct TokenScores {
    by_class: BTreeMap<&'static str, Tally>,
}

impl TokenScores {
    /// Counts one token, by its right class and the one found.
    pub fn add(&mut self, right: &'static str, found: &'static str) {
        if right == found {
            self.by_class.entry(right).or_default().right += 1;
        } else {
            self.by_class.entry(right).or_default().false_negatives += 1;
            self.by_class.entry(found).or_default().false_positives += 1;
        }
    }

    /// The token F1 of all classes together.
    pub fn micro_f1(&self) -> f64 {
        self.by_class.values().copied().sum::<Tally>().f1()
    }

    /// The mean token F1 of the classes that the gold has.
    pub fn macro_f1(&self) -> f64 {
        let total: f64 = self.gold_classes().map(|(_, tally)| tally.f1()).sum();
        total / self.gold_classes().count() as f64
    }

    fn gold_classes(&self) -> impl Iterator<Item = (&&'static str, &Tally)> {
        self.by_class
            .iter()
            .filter(|(_, tally)| tally.right + tally.false_negatives > 0)
    }
}

impl fmt::Display for TokenScores {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "token F1: micro {:.4}, macro {:.4}:",
            self.micro_f1(),
            self.macro_f1()
        )?;
        for (class, tally) in self.gold_classes() {
            write!(out, " {class} {:.3}", tally.f1())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_macro_figure_leaves_out_a_class_that_the_gold_lacks() {
        let mut scores = TokenScores::default();
        scores.add("title", "title");
        scores.add("title", "none");
        scores.add("date", "date");
        scores.add("date", "date");
        assert_eq!(
            scores.to_string(),
            "token F1: micro 0.7500, macro 0.8333: date 1.000 title 0.667"
        );
    }
}
