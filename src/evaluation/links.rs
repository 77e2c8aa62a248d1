//! Scores links against gold DOIs.

use std::fmt;
use std::path::PathBuf;

use parsrec_evaluation::links::{self, Answer, Candidate, LinkScores, Table};
use parsrec_reference::link::Link;

use super::evaluator::Evaluator;
use crate::error::Error;
use crate::linking::linker::Linker;
use crate::mode::Mode;

/// The modes that parse each reference by itself.
const MODES: [Mode; 7] = [
    Mode::Field,
    Mode::Accurate,
    Mode::Fast,
    Mode::Reference,
    Mode::Best,
    Mode::Hybrid,
    Mode::Vote,
];

/// The scores of linking after each mode of parsing. It displays as a table.
pub struct LinkEvaluation {
    rows: Vec<LinkScores>,
}

impl Evaluator {
    /// Scores links. A line of gold is `{"text": "…", "doi": "10.5555/x"}`, with `null` where the
    /// sources lack the work.
    ///
    /// ```
    /// use parsrec::{Evaluator, Indexer, Linker, Mode, Recommender, Source};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let index = folder.path().join("catalogue.index");
    /// Indexer::new(&index).add([Source::file("examples/catalogue.bib")])?;
    /// let evaluator = Evaluator::new(Recommender::builder());
    /// let scores = evaluator.evaluate_links(["examples/links.jsonl"], &Linker::open(&index)?)?;
    /// assert_eq!(scores.f1(Mode::Field), Some(1.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the panel cannot be built, or the gold cannot be read or is empty.
    pub fn evaluate_links(
        &self,
        gold: impl IntoIterator<Item = impl Into<PathBuf>>,
        linker: &Linker,
    ) -> Result<LinkEvaluation, Error> {
        let files: Vec<PathBuf> = gold.into_iter().map(Into::into).collect();
        let gold = links::read_gold(&files, self.limit);
        let gold = gold.map_err(|cause| Error::BadData(cause.to_string()))?;
        let texts: Vec<&str> = gold.iter().map(|link| link.text.as_str()).collect();

        // Each mode would spend a service's budget again, and one parser has no modes.
        let needs_one_row = linker.is_online() || self.builder.only.len() == 1;
        let modes = if needs_one_row { &MODES[..1] } else { &MODES };
        let mut rows = Vec::new();
        for &mode in modes {
            let references = self.builder.clone().mode(mode).build()?.parse_batch(&texts);
            let answers: Vec<Answer> = linker.link_batch(&references).iter().map(answer).collect();
            rows.push(LinkScores::of(mode.name(), &gold, &answers));
        }
        Ok(LinkEvaluation { rows })
    }
}

fn answer(link: &Link) -> Answer {
    let considered = link.best.iter().chain(&link.runners_up);
    let candidates = considered.map(|work| Candidate {
        doi: work.doi.clone(),
        probability: work.probability,
    });
    Answer::new(link.doi().map(str::to_owned), candidates.collect())
}

impl LinkEvaluation {
    /// The F1 of the links after parsing in this mode, if it was tried.
    pub fn f1(&self, mode: Mode) -> Option<f64> {
        let row = MODES.iter().position(|&tried| tried == mode)?;
        Some(self.rows.get(row)?.f1)
    }

    /// Every figure, as `parsrec evaluate --json` prints it.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.rows).expect("the scores have string keys")
    }
}

impl fmt::Display for LinkEvaluation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Table(&self.rows).fmt(formatter)
    }
}
