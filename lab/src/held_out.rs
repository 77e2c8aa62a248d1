//! The part of the corpora that is kept from training, to fit the meta-models and to score parsers.

use anyhow::Result;
use parsrec_parsers::trained::Trained;

use crate::bench::Bench;
use crate::cora_corpus;
use crate::corpora::Hidden;
use crate::recipes::Recipe;

/// A quarter of every corpus's documents, and the parsers that were trained without them and
/// without Cora.
pub struct HeldOut<'a> {
    bench: &'a Bench,
    hidden: Hidden,
}

impl<'a> HeldOut<'a> {
    pub fn new(bench: &'a Bench) -> Result<HeldOut<'a>> {
        let held_out = bench
            .real_corpora()
            .iter()
            .flat_map(|corpus| corpus.fold(0));
        let cora = cora_corpus::read(&bench.folders)?;
        let hidden = Hidden::of(held_out.chain(&cora));
        Ok(HeldOut { bench, hidden })
    }

    /// The parser of `recipe`, trained on the rest.
    pub fn trained(&self, recipe: &Recipe) -> Result<Trained> {
        self.bench.trained(recipe, "held-out", &self.hidden, None)
    }
}
