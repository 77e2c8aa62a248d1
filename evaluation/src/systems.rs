//! Runs each parser and each way of choosing over the gold. Parsers are asked once, and their answers replayed.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use parsrec_meta_models::fit::Answers;
use parsrec_meta_models::{MetaModel, Panel, Strategy};
use parsrec_reference::labels::Tally;
use parsrec_reference::tokens::tokens_in;
use parsrec_reference::{Field, Input, Parser, Reference};
use rayon::prelude::*;

use crate::gold::Gold;
use crate::report::Report;
use crate::score::{self, Row};

/// What a row of the results is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Parser,
    Baseline,
    Recommender,
    Oracle,
}

/// One system's result on one reference.
#[derive(Clone, Default)]
pub struct Outcome {
    pub row: Row,
    /// The right and the found field of each token whose label is settled.
    pub tokens: Vec<(Option<Field>, Option<Field>)>,
    /// The parser of each scored value.
    pub givers: Vec<usize>,
    pub microseconds: f32,
}

pub struct System {
    pub name: String,
    pub kind: Kind,
    pub outcomes: Vec<Outcome>,
}

fn replay(answers: &[Answers], meta: &MetaModel, with_reserve: bool) -> (Panel, Vec<f32>) {
    let is_member = |answers: &&Answers| {
        with_reserve
            || !meta
                .parsers()
                .iter()
                .any(|parser| parser.name == answers.name() && parser.is_reserve)
    };
    let members: Vec<&Answers> = answers.iter().filter(is_member).collect();
    let parsers = members
        .iter()
        .map(|&answers| Arc::new(answers.clone()) as Arc<dyn Parser>)
        .collect();
    (
        Panel::new(parsers, meta),
        members
            .iter()
            .map(|answers| answers.microseconds())
            .collect(),
    )
}

fn outcome((panel, times): &(Panel, Vec<f32>), gold: &Gold, strategy: &Strategy) -> Outcome {
    let started = Instant::now();
    let Ok(input) = Input::new(&gold.example.text) else {
        return Outcome::default();
    };
    let deliberation = panel.deliberate(&[&input], strategy).remove(0);
    let reference = panel.reference(&input, &deliberation);
    let microseconds = started.elapsed().as_secs_f32() * 1e6
        + deliberation
            .asked
            .iter()
            .map(|&parser| times[parser])
            .sum::<f32>();
    let givers = deliberation
        .chosen()
        .iter()
        .filter(|chosen| chosen.bytes.is_some() && Field::MAIN.contains(&chosen.field))
        .map(|chosen| chosen.parser);
    Outcome {
        row: score::score(gold, &reference),
        tokens: token_pairs(gold, &input, &reference),
        givers: givers.collect(),
        microseconds,
    }
}

fn token_pairs(
    gold: &Gold,
    input: &Input<'_>,
    reference: &Reference,
) -> Vec<(Option<Field>, Option<Field>)> {
    let mut found = vec![None; input.tokens().len()];
    reference.values().iter().for_each(|value| {
        found[tokens_in(input.tokens(), &value.span())].fill(Some(value.field()))
    });
    let pairs = gold
        .example
        .token_labels(input.tokens())
        .into_iter()
        .zip(found);
    pairs
        .filter(|(labels, _)| labels.bits().is_power_of_two())
        .map(|(labels, found)| (labels.single(), found))
        .collect()
}

/// The default mode's counts on `gold`, which `answers` must cover, and its microseconds for one reference.
pub fn tally_of(gold: &[Gold], answers: &[Answers], meta: &MetaModel) -> (Tally, f32) {
    let panel = replay(answers, meta, true);
    let outcomes: Vec<Outcome> = gold
        .par_iter()
        .map(|gold| outcome(&panel, gold, &Strategy::Cascade))
        .collect();
    let time = outcomes
        .iter()
        .map(|outcome| outcome.microseconds)
        .sum::<f32>()
        / gold.len() as f32;
    (
        outcomes
            .iter()
            .map(|outcome| score::total(&outcome.row))
            .sum(),
        time,
    )
}

/// Scores every parser in `answers`, the baselines, the recommenders and the oracle. The answers must cover `gold`.
pub fn evaluate(gold: &[Gold], answers: &[Answers], meta: &MetaModel) -> Report {
    let (everyone, usual) = (replay(answers, meta, true), replay(answers, meta, false));
    let run = |name: &str, kind, panel, strategy: &(dyn Fn(&Gold) -> Strategy + Sync)| System {
        name: name.to_owned(),
        kind,
        outcomes: gold
            .par_iter()
            .map(|gold| outcome(panel, gold, &strategy(gold)))
            .collect(),
    };
    let mut systems: Vec<System> = (0..answers.len())
        .map(|parser| {
            run(answers[parser].name(), Kind::Parser, &everyone, &|_| {
                Strategy::Ranked(vec![parser])
            })
        })
        .collect();
    let oracle = oracle(&systems, gold.len());

    let per_list = |list_of: fn(&Gold) -> (&str, &str)| {
        let mut lists = BTreeMap::<_, Vec<&str>>::new();
        gold.iter().for_each(|gold| {
            lists
                .entry(list_of(gold))
                .or_default()
                .push(&gold.example.text)
        });
        let strategies: BTreeMap<_, Strategy> = lists
            .into_iter()
            .map(|(list, texts)| (list, usual.0.for_list(texts)))
            .collect();
        move |gold: &Gold| strategies[&list_of(gold)].clone()
    };
    systems.extend([
        run("best", Kind::Baseline, &usual, &|_| usual.0.best()),
        run("hybrid", Kind::Baseline, &usual, &|_| Strategy::Hybrid),
        run("vote", Kind::Baseline, &usual, &|_| Strategy::Vote),
        run(
            "corpus",
            Kind::Recommender,
            &usual,
            &per_list(|gold| (&gold.corpus, "")),
        ),
        run(
            "document",
            Kind::Recommender,
            &usual,
            &per_list(|gold| (&gold.corpus, &gold.example.document)),
        ),
        run("ref", Kind::Recommender, &usual, &|_| {
            Strategy::PerReference
        }),
        run("field-before", Kind::Recommender, &usual, &|_| {
            Strategy::FieldFromString
        }),
        run("field", Kind::Recommender, &usual, &|_| Strategy::Cascade),
        run("accurate", Kind::Recommender, &everyone, &|_| {
            Strategy::Everyone
        }),
        oracle,
    ]);
    let names = |panel: &Panel| {
        panel
            .parsers()
            .iter()
            .map(|parser| parser.name().to_owned())
            .collect::<Vec<String>>()
    };
    Report::new(gold, &systems, &|system| {
        names(if system.name == "accurate" {
            &everyone.0
        } else {
            &usual.0
        })
    })
}

/// For each field, the answer with the fewest errors that any parser gave.
fn oracle(parsers: &[System], count: usize) -> System {
    let outcome = |index: usize| {
        let best = |column: usize| {
            parsers
                .iter()
                .map(|parser| &parser.outcomes[index].row[column])
                .min_by_key(|cell| cell.tally.errors())
                .cloned()
        };
        Outcome {
            row: std::array::from_fn(|column| best(column).unwrap_or_default()),
            ..Outcome::default()
        }
    };
    System {
        name: "oracle".into(),
        kind: Kind::Oracle,
        outcomes: (0..count).map(outcome).collect(),
    }
}
