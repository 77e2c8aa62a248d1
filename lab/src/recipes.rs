//! What each shipped parser is, and what it learns from.

use std::sync::Arc;

use anyhow::Result;
use indicatif::ProgressBar;
use parsrec_parsers::crf::{Crf, CrfSettings};
use parsrec_parsers::features::FeatureSet;
use parsrec_parsers::lexicon::Lexicon;
use parsrec_parsers::trained::Trained;
use parsrec_parsers::training::TrainingSet;
use parsrec_reference::labels::Example;

use crate::corpora::{Corpus, Domain};

pub struct Recipe {
    pub settings: CrfSettings,
    /// A specialist sees little of the other domain.
    shunned: Option<Domain>,
}

pub fn shipped() -> Vec<Recipe> {
    let crf = |name, features, most_features, shunned, description: &str| Recipe {
        settings: CrfSettings {
            description: description.to_owned(),
            most_features,
            ..CrfSettings::new(name, features)
        },
        shunned,
    };
    vec![
        crf("crf", FeatureSet::Full, 50_000, None, "the general CRF, with every feature"),
        crf("crf-quick", FeatureSet::Quick, 24_000, None, "a CRF with a third of the features"),
        crf(
            "crf-shapes",
            FeatureSet::Shapes,
            24_000,
            None,
            "a CRF that sees case, punctuation and keywords, but no words",
        ),
        crf("crf-sciences", FeatureSet::Full, 24_000, Some(Domain::Humanities), "a CRF for the sciences and medicine"),
        crf(
            "crf-humanities",
            FeatureSet::Full,
            24_000,
            Some(Domain::Sciences),
            "a CRF for the humanities and social sciences",
        ),
    ]
}

impl Recipe {
    /// Trains on those references of `corpora` that `is_allowed`.
    pub fn train(
        &self,
        corpora: &[Corpus],
        lexicon: &Lexicon,
        is_allowed: &dyn Fn(&Corpus, &Example) -> bool,
    ) -> Result<Trained> {
        let mut data = TrainingSet::default();
        for corpus in corpora.iter().filter(|corpus| Some(corpus.domain) != self.shunned) {
            data.add(corpus.examples.iter().filter(|example| is_allowed(corpus, example)), corpus.weight);
        }
        let bar = ProgressBar::new(1);
        let crf = Crf::train(&self.settings, lexicon, &data, &|done, total| {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        });
        bar.finish_and_clear();
        Ok(Trained::Crf(Arc::new(crf?)))
    }
}
