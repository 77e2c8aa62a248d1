//! ParsRec's experiment: parsers learn from 40% of the documents, meta-models from 30%, and the rest is the test.

use std::collections::BTreeMap;
use std::sync::Arc;

use parsrec_datasets::split;
use parsrec_meta_models::MetaModel;
use parsrec_meta_models::fit::{self, Answers};
use parsrec_reference::Parser;
use parsrec_reference::labels::Example;

use crate::gold::Gold;
use crate::{Report, evaluate};

const SHARES: [f64; 3] = [0.4, 0.3, 0.3];

/// The gold in three parts. Each corpus is split alone, and no reference is in two parts.
pub struct Split {
    pub training: Vec<Gold>,
    fitting: Vec<Gold>,
    testing: Vec<Gold>,
}

impl Split {
    /// `None` if there are too few documents to fill all three.
    pub fn new(gold: Vec<Gold>, seed: u64) -> Option<Split> {
        let (mut corpora, mut seen) = (
            BTreeMap::<String, Vec<Gold>>::new(),
            std::collections::HashSet::new(),
        );
        gold.into_iter()
            .filter(|gold| seen.insert(gold.example.fingerprint()))
            .for_each(|gold| corpora.entry(gold.corpus.clone()).or_default().push(gold));
        let mut parts: [Vec<Gold>; 3] = Default::default();
        for corpus in corpora.into_values() {
            let places = split::by_document(&examples(&corpus), &SHARES, seed);
            corpus
                .into_iter()
                .zip(places)
                .for_each(|(gold, part)| parts[part].push(gold));
        }
        let [training, fitting, testing] = parts;
        (!fitting.is_empty() && !testing.is_empty()).then_some(Split {
            training,
            fitting,
            testing,
        })
    }

    /// Fits meta-models from nothing for `parsers`, which must not have seen the last two parts, and scores them.
    pub fn run(&self, parsers: &[Arc<dyn Parser>]) -> Report {
        let (fitting, testing) = (examples(&self.fitting), examples(&self.testing));
        let asked = [&fitting[..], &testing].concat();
        let answers: Vec<Answers> = parsers
            .iter()
            .map(|parser| Answers::of(&**parser, &asked, &|_| {}))
            .collect();
        let mut report = evaluate(
            &self.testing,
            &answers,
            &fit::fit(&fitting, &answers, &MetaModel::default(), &|| {}),
        );
        report.protocol = Some(format!(
            "ParsRec's protocol: {} references to train parsers, {} to fit the meta-models.",
            self.training.len(),
            fitting.len()
        ));
        report
    }
}

pub fn examples(gold: &[Gold]) -> Vec<&Example> {
    gold.iter().map(|gold| &gold.example).collect()
}
