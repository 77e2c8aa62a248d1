//! The part of the corpora that is kept from training, to fit the meta-models and to score parsers.

use std::iter::repeat_n;

use anyhow::Result;
use parsrec_parsers::trained::Trained;
use parsrec_reference::labels::Example;

use crate::bench::Bench;
use crate::cora_corpus;
use crate::corpora::Hidden;
use crate::recipes::Recipe;

/// A quarter of every corpus's documents, and the parsers that were trained without them and
/// without Cora.
pub struct HeldOut<'a> {
    bench: &'a Bench,
    hidden: Hidden,
    /// The held-out references, with each corpus as often as training draws it, and some
    /// generated ones.
    pub sample: Vec<&'a Example>,
}

impl<'a> HeldOut<'a> {
    pub fn new(bench: &'a Bench) -> Result<HeldOut<'a>> {
        let mut held_out = Vec::new();
        let mut sample = Vec::new();
        for corpus in bench.real_corpora() {
            // A fraction of a draw is carried over to the next reference.
            let mut draws = 0.0_f32;
            for example in corpus.fold(0) {
                draws = draws.fract() + corpus.weight;
                sample.extend(repeat_n(example, draws as usize));
                held_out.push(example);
            }
        }

        // The real corpora have few of the rarer fields and kinds.
        sample.extend(&bench.held_out_generated);

        let cora = cora_corpus::read(&bench.folders)?;
        let hidden = Hidden::of(held_out.into_iter().chain(&cora));
        Ok(HeldOut {
            bench,
            hidden,
            sample,
        })
    }

    /// The parser of `recipe`, trained on the rest.
    pub fn trained(&self, recipe: &Recipe) -> Result<Trained> {
        self.bench.trained(recipe, "held-out", &self.hidden, None)
    }
}
