//! From a model's scores to one span for each field.

use std::cell::RefCell;

use parsrec_learn::lattice::{BestPath, Marginals, Shortlist, Transitions};
use parsrec_reference::known::KnownFields;
use parsrec_reference::tokens::{Shape, Token};
use parsrec_reference::{Field, Labelling};

/// Of two spans for one field the first is kept, unless the second has this much more merit. A
/// span's merit is its probability, plus one for a date that has a year.
const LATER_SPAN_MARGIN: f32 = 0.3;

/// Buffers that are reused from one reference to the next.
#[derive(Default)]
struct Scratch {
    shortlist: Shortlist,
    best_path: BestPath,
    marginals: Marginals,
    /// For each label of the lattice, the merit of the span that it has so far.
    merits: Vec<f32>,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

/// A reference as a model has scored it.
#[derive(Clone, Copy)]
pub(crate) struct Scored<'a> {
    pub tokens: &'a [Token],
    /// The scores of one token after another.
    pub scores: &'a [f32],
    pub transitions: &'a Transitions,
    /// The field that each label stands for. The label after them is "no field".
    pub fields: &'a KnownFields,
    /// A label may be left out of the lattice unless it comes this near to some token's best score.
    pub shortlist_margin: f32,
}

impl Scored<'_> {
    /// The best path's spans, each with the probability that exactly it is right.
    pub fn labelling(self) -> Labelling {
        SCRATCH.with_borrow_mut(|scratch| self.labelling_with(scratch))
    }

    fn labelling_with(self, scratch: &mut Scratch) -> Labelling {
        let lattice =
            scratch
                .shortlist
                .narrow(self.scores, self.transitions, self.shortlist_margin);
        let field_of = |label: usize| self.fields.field(*lattice.labels.get(label)?);
        let spans = scratch.best_path.find(lattice.scores, lattice.transitions);
        let marginals = &mut scratch.marginals;
        marginals.compute(lattice.scores, lattice.transitions, None);

        // Every field begins as absent, with the confidence that it is.
        let mut labelling = Labelling::new();
        for field in self.fields.iter() {
            labelling.set(field, 0..0, 1.0);
        }
        for (label, expected) in marginals.expected_spans().iter().enumerate() {
            if let Some(field) = field_of(label) {
                labelling.set(field, 0..0, 1.0 - expected);
            }
        }

        let merits = &mut scratch.merits;
        merits.clear();
        merits.resize(lattice.labels.len(), f32::MIN);
        for span in spans {
            let Some(field) = field_of(span.label) else {
                continue;
            };
            let tokens = &self.tokens[span.tokens.clone()];
            let confidence = marginals.probability(span) as f32;
            let is_date_with_year =
                field == Field::Date && tokens.iter().any(|token| token.shape == Shape::Year);
            let merit = confidence + f32::from(is_date_with_year);
            if merit > merits[span.label] + LATER_SPAN_MARGIN {
                merits[span.label] = merit;
                let bytes = tokens[0].start()..tokens[tokens.len() - 1].end();
                labelling.set(field, bytes, confidence);
            }
        }
        labelling
    }

    /// The best path, as the field of each token.
    pub fn token_fields(self) -> Vec<Option<Field>> {
        let mut fields = Vec::with_capacity(self.tokens.len());
        for span in BestPath::default().find(self.scores, self.transitions) {
            fields.resize(span.tokens.end, self.fields.field(span.label));
        }
        fields
    }
}
