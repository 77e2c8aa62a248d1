//! The systems that a report compares: each parser, each way of choosing, and the oracle.

use std::collections::BTreeMap;

use parsrec_meta_models::fit::Answers;
use parsrec_meta_models::{MetaModel, ParserModel, Strategy};

use crate::gold::Gold;
use crate::outcome::Outcome;
use crate::parts::PartScore;
use crate::replay::Replay;
use crate::score::FieldScore;
use crate::typing::DecideType;

/// The name of the default mode. A report shows its confidence, confusions and errors.
pub const DEFAULT_SYSTEM: &str = "field";
/// A report compares each of these recommenders with each of the [`BASELINES`].
pub const COMPARED_RECOMMENDERS: [&str; 3] = ["ref", "field-before", DEFAULT_SYSTEM];
/// The names of the systems that the recommenders are compared with.
pub const BASELINES: [&str; 3] = ["best", "hybrid", "vote"];

/// What a row of the results is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SystemKind {
    /// One parser alone.
    Parser,
    /// A way of choosing among parsers that does not depend on the reference's style.
    Baseline,
    /// A way of choosing that the meta-models steer.
    Recommender,
    /// The best answer that any parser gave for each field: a limit, not a usable system.
    Oracle,
}

/// One system's results.
pub struct System {
    pub name: String,
    pub kind: SystemKind,
    /// The names of the parsers that it chooses among; none for a parser or the oracle.
    pub panel: Vec<String>,
    /// One for each gold reference.
    pub outcomes: Vec<Outcome>,
}

/// Runs every system over `gold`: the parsers first, and the oracle last.
pub fn run_all(
    gold: &[Gold],
    answers: &[Answers],
    meta: &MetaModel,
    decide_type: DecideType<'_>,
) -> Vec<System> {
    use SystemKind::{Baseline, Recommender};

    // A parser that the meta-models do not know is in every panel.
    let runner = |is_member: &dyn Fn(&ParserModel) -> bool| {
        let members = answers.iter().filter(|answers| {
            let fitted = meta
                .parsers()
                .iter()
                .find(|parser| parser.name == answers.name());
            fitted.is_none_or(is_member)
        });
        Runner {
            gold,
            replay: Replay::new(members, meta, decide_type),
        }
    };
    let usual = runner(&|parser| !parser.is_reserve);
    let voters = runner(&|parser| meta.is_voter(parser));
    let everyone = runner(&|_| true);

    let mut systems = everyone.each_parser();
    let oracle = oracle(&systems, gold);
    systems.extend([
        usual.run("best", Baseline, &usual.replay.panel.best()),
        usual.run("hybrid", Baseline, &Strategy::Hybrid),
        voters.run("vote", Baseline, &Strategy::Vote),
        usual.run_per_list("corpus", Gold::corpus_key),
        usual.run_per_list("document", Gold::document_key),
        usual.run("ref", Recommender, &Strategy::PerReference),
        usual.run("field-before", Recommender, &Strategy::FieldFromString),
        usual.run(DEFAULT_SYSTEM, Recommender, &Strategy::Cascade),
        everyone.run("accurate", Recommender, &Strategy::Everyone),
        oracle,
    ]);
    systems
}

/// Runs systems of one panel over the gold.
struct Runner<'a> {
    gold: &'a [Gold],
    replay: Replay<'a>,
}

impl<'a> Runner<'a> {
    /// One system for each parser alone.
    fn each_parser(&self) -> Vec<System> {
        let mut systems = Vec::new();
        for (index, name) in self.replay.parser_names().into_iter().enumerate() {
            let alone = Strategy::Ranked(vec![index]);
            systems.push(System {
                name,
                kind: SystemKind::Parser,
                panel: Vec::new(),
                outcomes: self.replay.outcomes(self.gold, |_| &alone),
            });
        }
        systems
    }

    fn run(&self, name: &str, kind: SystemKind, strategy: &Strategy) -> System {
        self.system(name, kind, self.replay.outcomes(self.gold, |_| strategy))
    }

    /// Recommends one parser for each list. References with the same `list_of` form a list.
    fn run_per_list<List: Ord + Sync>(&self, name: &str, list_of: fn(&'a Gold) -> List) -> System {
        let mut lists = BTreeMap::<List, Vec<&str>>::new();
        for reference in self.gold {
            let texts = lists.entry(list_of(reference)).or_default();
            texts.push(&reference.example.text);
        }

        let strategies: BTreeMap<List, Strategy> = lists
            .into_iter()
            .map(|(list, texts)| (list, self.replay.panel.for_list(texts)))
            .collect();
        let outcomes = self
            .replay
            .outcomes(self.gold, |gold| &strategies[&list_of(gold)]);
        self.system(name, SystemKind::Recommender, outcomes)
    }

    fn system(&self, name: &str, kind: SystemKind, outcomes: Vec<Outcome>) -> System {
        System {
            name: name.to_owned(),
            kind,
            panel: self.replay.parser_names(),
            outcomes,
        }
    }
}

/// For each field and each other part, the answer with the fewest errors that any parser gave.
fn oracle(parsers: &[System], gold: &[Gold]) -> System {
    let mut outcomes = Vec::with_capacity(gold.len());
    for (reference, right) in gold.iter().enumerate() {
        let mut parts = Vec::new();
        for part in 0..right.parts.len() {
            if let Some(score) = best_part(parsers, reference, part) {
                parts.push((part, score));
            }
        }
        outcomes.push(Outcome {
            fields: std::array::from_fn(|column| best_answer(parsers, reference, column)),
            parts,
            ..Outcome::default()
        });
    }
    System {
        name: "oracle".into(),
        kind: SystemKind::Oracle,
        panel: Vec::new(),
        outcomes,
    }
}

/// The best answer for the scored field in `column` of one reference; in a tie, the first.
fn best_answer(parsers: &[System], reference: usize, column: usize) -> FieldScore {
    let answers = parsers
        .iter()
        .map(|parser| &parser.outcomes[reference].fields[column]);
    let best = answers.min_by_key(|field| field.tally.errors());
    best.cloned().unwrap_or_default()
}

/// The best answer for one of the other parts of one reference; `None` if it is rightly absent.
fn best_part(parsers: &[System], reference: usize, part: usize) -> Option<PartScore> {
    let answers = parsers
        .iter()
        .map(|parser| parser.outcomes[reference].part(part));
    let best = answers.max_by_key(|answer| answer.is_none_or(|score| score.is_right))?;
    best.cloned()
}
