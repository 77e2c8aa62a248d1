//! From a model's scores to its readings of a reference.

mod decoder;
mod kept;

use std::cell::RefCell;
use std::sync::Arc;

use parsrec_learn::lattice::{BestPath, Marginals, Shortlist, Transitions};
use parsrec_reference::known::KnownFields;
use parsrec_reference::tokens::Token;
use parsrec_reference::{Field, Labelling, Novelty, Readings};

use self::decoder::Decoder;
use self::kept::KeptScores;

/// Buffers that are reused from one reference to the next.
#[derive(Default)]
struct Scratch {
    shortlist: Shortlist,
    best_path: BestPath,
    marginals: Marginals,
    /// The scores for another reading than the best.
    altered_scores: Vec<f32>,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

/// What a model's scores mean.
#[derive(Debug)]
pub(crate) struct Grammar {
    pub transitions: Transitions,
    /// The field that each label stands for. The label after them is "no field".
    pub fields: KnownFields,
    /// A label may be left out of the lattice unless it comes this near to some token's best score.
    pub shortlist_margin: f32,
}

/// A reference as a model has scored it.
#[derive(Clone, Copy)]
pub(crate) struct Scored<'a> {
    pub tokens: &'a [Token],
    /// The scores of one token after another.
    pub scores: &'a [f32],
    pub grammar: &'a Arc<Grammar>,
    pub novelty: Option<Novelty>,
}

impl<'a> Scored<'a> {
    /// The best path's spans, each with the probability that exactly it is right.
    pub fn labelling(self) -> Labelling {
        SCRATCH.with_borrow_mut(|scratch| {
            let decoder = self.decoder(&mut scratch.shortlist, &mut scratch.marginals);
            let lattice = decoder.lattice;
            decoder.labelling(scratch.best_path.find(lattice.scores, lattice.transitions))
        })
    }

    /// The [`labelling`](Scored::labelling) and, if it has doubts, the best one that differs at each
    /// of them.
    pub fn readings(self) -> Readings {
        SCRATCH.with_borrow_mut(|scratch| {
            let decoder = self.decoder(&mut scratch.shortlist, &mut scratch.marginals);
            let lattice = decoder.lattice;
            let path = scratch.best_path.find(lattice.scores, lattice.transitions);
            let mut readings = Readings::new(decoder.labelling(path));
            readings.novelty = self.novelty;

            let scores = &mut scratch.altered_scores;
            if decoder.rule_out_doubtful_labels(path, scores) {
                let path = scratch.best_path.find(scores, lattice.transitions);
                readings.second = Some(Box::new(decoder.labelling(path)));
                readings.scores = KeptScores::of(self.grammar, lattice);
            }
            readings
        })
    }

    fn decoder(self, shortlist: &'a mut Shortlist, marginals: &'a mut Marginals) -> Decoder<'a> {
        let grammar = self.grammar;
        let lattice = shortlist.narrow(self.scores, &grammar.transitions, grammar.shortlist_margin);
        Decoder::new(self.tokens, &grammar.fields, lattice, marginals)
    }

    /// The best path, as the field of each token.
    pub fn token_fields(self) -> Vec<Option<Field>> {
        let mut fields = Vec::with_capacity(self.tokens.len());
        for span in BestPath::default().find(self.scores, &self.grammar.transitions) {
            fields.resize(span.tokens.end, self.grammar.fields.field(span.label));
        }
        fields
    }
}
