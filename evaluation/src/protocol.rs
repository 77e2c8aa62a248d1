//! ParsRec's experiment: parsers learn from 40% of the documents, meta-models from 30%, and the
//! rest is the test.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use parsrec_datasets::split;
use parsrec_meta_models::MetaModel;
use parsrec_meta_models::fit::{Answers, FitError, fit_panel};
use parsrec_reference::Parser;
use parsrec_reference::labels::Example;

use crate::gold::Gold;
use crate::report::{Report, evaluate};
use crate::typing::DecideType;

/// The shares of the documents for training, fitting and testing.
const SHARES: [f64; 3] = [0.4, 0.3, 0.3];

/// The gold in three parts. Each corpus is split alone, and no reference is in two parts.
pub struct Split {
    /// The part that parsers may learn from.
    pub training: Vec<Gold>,
    fitting: Vec<Gold>,
    testing: Vec<Gold>,
}

impl Split {
    /// Splits `gold` by document. It gives `None` if there are too few documents to fill the parts.
    pub fn new(gold: Vec<Gold>, seed: u64) -> Option<Split> {
        let mut parts: [Vec<Gold>; 3] = Default::default();
        for corpus in distinct_by_corpus(gold).into_values() {
            let part_of_each = split::by_document(&examples(&corpus), &SHARES, seed);
            for (reference, part) in corpus.into_iter().zip(part_of_each) {
                parts[part].push(reference);
            }
        }

        let [training, fitting, testing] = parts;
        if fitting.is_empty() || testing.is_empty() {
            return None;
        }
        Some(Split {
            training,
            fitting,
            testing,
        })
    }

    /// Fits meta-models from nothing for `parsers`, and scores them. The parsers must have seen no
    /// more than the training part.
    ///
    /// # Errors
    /// If a regression fails. Failures that were worked around are in [`Report::warnings`].
    pub fn evaluate(
        &self,
        parsers: &[Arc<dyn Parser>],
        decide_type: DecideType<'_>,
    ) -> Result<Report, FitError> {
        let fitting = examples(&self.fitting);
        let asked = [fitting.clone(), examples(&self.testing)].concat();
        let mut answers = Vec::new();
        for parser in parsers {
            answers.push(Answers::of(parser.as_ref(), &asked, &|_| {}));
        }
        let fitted = fit_panel(&fitting, &answers, &MetaModel::default(), &|| {})?;

        let mut report = evaluate(&self.testing, &answers, &fitted.model, decide_type);
        report.warnings = fitted.warnings;
        report.protocol = Some(format!(
            "ParsRec's protocol: {} references to train parsers, {} to fit the meta-models.",
            self.training.len(),
            fitting.len()
        ));
        Ok(report)
    }
}

/// The references of each corpus, by its name. Of one that is repeated, only the first is kept.
fn distinct_by_corpus(gold: Vec<Gold>) -> BTreeMap<String, Vec<Gold>> {
    let mut seen = HashSet::new();
    let mut corpora = BTreeMap::<String, Vec<Gold>>::new();
    for reference in gold {
        if seen.insert(reference.example.fingerprint()) {
            let corpus = corpora.entry(reference.corpus.clone()).or_default();
            corpus.push(reference);
        }
    }
    corpora
}

/// The labelled reference of each of `gold`.
pub fn examples(gold: &[Gold]) -> Vec<&Example> {
    gold.iter().map(|gold| &gold.example).collect()
}
