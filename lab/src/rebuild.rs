//! Trains the shipped parsers and meta-models. Each finished step is kept, so an interrupted run goes on where it stopped.

use std::sync::Arc;

use anyhow::Result;
use parsrec_learn::archive::Archive;
use parsrec_meta_models::fit::{self, Answers};
use parsrec_meta_models::{MetaModel, Panel, Strategy};
use parsrec_parsers::RuleParser;
use parsrec_parsers::trained::{Seen, Trained};
use parsrec_reference::labels::{Example, Tally};
use parsrec_reference::{Field, Input, Parser};

use crate::bench::Bench;
use crate::corpora::Hidden;
use crate::recipes::{self, Recipe, Settings};
use crate::{boundaries, cora};

/// Parsers that add nothing to the others on the held-out part. They stay available.
const RESERVE: [&str; 2] = ["crf-shapes", "rules"];
/// Chosen on the curve of accuracy against time that a rebuild prints.
const COST: f32 = 0.06;

/// A quarter of every corpus's documents, and the parsers that were trained without them and without Cora.
pub struct HeldOut<'a> {
    bench: &'a Bench,
    hidden: Hidden,
    /// Each corpus as often as training draws it.
    pub sample: Vec<&'a Example>,
}

impl<'a> HeldOut<'a> {
    pub fn new(bench: &'a Bench) -> Result<HeldOut<'a>> {
        let (mut all, mut sample) = (Vec::new(), Vec::new());
        for corpus in bench.real_corpora() {
            let mut credit = 0.0_f32;
            for example in corpus.fold(0) {
                credit = credit.fract() + corpus.weight;
                sample.extend(std::iter::repeat_n(example, credit as usize));
                all.push(example);
            }
        }
        let cora = cora::read(bench)?;
        Ok(HeldOut {
            bench,
            hidden: Hidden::of(all.into_iter().chain(&cora)),
            sample,
        })
    }

    pub fn trained(&self, recipe: &Recipe) -> Result<Trained> {
        self.bench.trained(recipe, "held-out", &self.hidden, None)
    }
}

pub fn run(bench: &Bench) -> Result<()> {
    let publish = |name: &str, archive: Archive| {
        crate::publish(&format!("parsers/models/{name}.bin"), &archive.to_bytes())
    };
    let boundaries = bench
        .folders
        .kept("boundaries.bin", || Ok(boundaries::fit(&bench.corpora)))?;
    crate::publish("formats/models/boundaries.bin", &std::fs::read(boundaries)?)?;
    let held_out = HeldOut::new(bench)?;
    let record = |parser: &dyn Parser| Answers::of(parser, &held_out.sample, &|_| {});

    let mut answers = Vec::new();
    for mut recipe in recipes::shipped() {
        let mut start = Some(held_out.trained(&recipe)?);
        answers.extend(start.iter().map(|trained| record(&*trained.parser())));
        match &mut recipe.settings {
            // A network is slow to train, so it goes on from where it is.
            Settings::Tagger(settings) => {
                (settings.epochs, settings.learning_rate) = (2, settings.learning_rate / 2.0)
            }
            _ => start = None,
        }
        publish(
            recipe.name(),
            bench
                .trained(&recipe, "final", &Hidden::default(), start.as_ref())?
                .to_archive(),
        )?;
    }
    answers.push(record(&RuleParser));
    publish("lexicon", bench.lexicon.to_archive())?;
    let mut seen = Archive::default();
    seen.add(
        "seen",
        Seen::of(
            bench
                .real_corpora()
                .iter()
                .flat_map(|corpus| &corpus.examples),
        )
        .0,
    );
    publish("seen", seen)?;

    let fitted = bench.folders.kept("meta.json", || {
        Ok(fit::fit(&held_out.sample, &answers, &MetaModel::default(), &|| {}).to_json())
    })?;
    let mut meta = MetaModel::from_json(&std::fs::read(fitted)?)?;
    meta.hold_in_reserve(&RESERVE);
    meta.cost = COST;
    crate::publish("meta-models/models/default.json", &meta.to_json())?;
    summarise(&held_out.sample, answers, &meta)?;

    publish(
        "transformer",
        bench
            .trained(&recipes::transformer(), "final", &Hidden::default(), None)?
            .to_archive(),
    )
}

/// Shows what each parser is worth alone, and to the panel.
fn summarise(sample: &[&Example], answers: Vec<Answers>, meta: &MetaModel) -> Result<()> {
    let parsers: Vec<Arc<dyn Parser>> = answers
        .into_iter()
        .map(|answers| Arc::new(answers) as _)
        .collect();
    let inputs = sample
        .iter()
        .map(|example| Input::new(&example.text))
        .collect::<Result<Vec<_>, _>>()?;
    let row =
        |label: &str, is_member: &dyn Fn(&str) -> bool, strategy: Strategy, meta: &MetaModel| {
            let panel = Panel::new(
                parsers
                    .iter()
                    .filter(|parser| is_member(parser.name()))
                    .cloned()
                    .collect(),
                meta,
            );
            let deliberations = panel.deliberate(&inputs.iter().collect::<Vec<_>>(), &strategy);
            let tally: Tally = sample
                .iter()
                .zip(&deliberations)
                .map(|(example, found)| example.tally(&found.labelling(), &Field::MAIN))
                .sum();
            let time: f32 = deliberations
                .iter()
                .flat_map(|found| &found.asked)
                .filter_map(|&parser| panel.model().parsers()[parser].microseconds)
                .sum();
            println!(
                "{label:32} {:6.4} {:7} {:6.0}",
                tally.f1(),
                tally.errors(),
                time / sample.len() as f32
            );
        };
    println!(
        "{:32} {:>6} {:>7} {:>6}",
        "On the held-out part", "F1", "errors", "µs"
    );
    for name in parsers.iter().map(|parser| parser.name()) {
        row(
            name,
            &|member| member == name,
            Strategy::Ranked(vec![0]),
            meta,
        );
    }
    for cost in [0.0, 0.01, 0.02, COST, 0.08, 0.16] {
        let mut meta = meta.clone();
        meta.cost = cost;
        row(
            &format!("field, at a cost of {cost}"),
            &|member| !RESERVE.contains(&member),
            Strategy::Cascade,
            &meta,
        );
    }
    row("accurate", &|_| true, Strategy::Everyone, meta);
    for name in parsers.iter().map(|parser| parser.name()) {
        row(
            &format!("accurate without {name}"),
            &|member| member != name,
            Strategy::Everyone,
            meta,
        );
    }
    Ok(())
}
