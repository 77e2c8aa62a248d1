//! Shows what each part of the recommender is worth, and what time buys.

use std::path::PathBuf;
use std::slice;

use anyhow::Result;
use parsrec_evaluation::gold::{self, Gold};
use parsrec_evaluation::measure;
use parsrec_evaluation::protocol::examples;
use parsrec_meta_models::fit::Answers;
use parsrec_meta_models::{MetaModel, Strategy};
use parsrec_parsers::{item_type, shipped};
use parsrec_reference::text::folded_hash;

use crate::bench::Bench;
use crate::held_out::HeldOut;
use crate::meta_models;
use crate::meta_sample::{FAMILIAR, MetaSample};

/// One document in so many is kept from the fit.
const TESTED_ONE_IN: u64 = 3;
const COSTS: [f32; 6] = [0.0, 0.02, 0.04, 0.06, 0.08, 0.16];

/// References to score, with the answers to them.
struct TestSet {
    name: String,
    gold: Vec<Gold>,
    answers: Vec<Answers>,
}

/// Fits on most of the meta-models' sample, and scores the unfamiliar part of the rest. The
/// `gold_files` are scored too, with the answers of the embedded parsers.
pub fn run(bench: &Bench, gold_files: &[PathBuf]) -> Result<()> {
    let sample = MetaSample::new(bench, &HeldOut::new(bench)?)?;
    let is_tested = |gold: &Gold| folded_hash(&gold.example.document).is_multiple_of(TESTED_ONE_IN);
    let is_familiar = |gold: &Gold| gold.corpus.starts_with(FAMILIAR);
    let (mut tested, fitted): (Vec<Gold>, Vec<Gold>) = sample.gold.into_iter().partition(is_tested);
    tested.retain(|gold| !is_familiar(gold));

    let meta = meta_models::fit(bench, &fitted, &sample.answers, "two-thirds")?;
    let familiar: Vec<Gold> = fitted.into_iter().filter(is_familiar).collect();
    let familiar_meta = meta_models::fit(bench, &familiar, &sample.answers, FAMILIAR)?;

    let mut tests = vec![TestSet {
        name: "left out".to_owned(),
        gold: tested,
        answers: sample.answers,
    }];
    for path in gold_files {
        let gold = gold::read(path)?;
        let mut answers = Vec::new();
        for parser in shipped::parsers() {
            answers.push(Answers::of(&*parser, &examples(&gold), &|_| {}));
        }
        tests.push(TestSet {
            name: path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into(),
            answers,
            gold,
        });
    }
    for test in &tests {
        test.print_steps(&meta, &familiar_meta);
        test.print_costs(&meta);
        test.print_members(&meta);
    }
    Ok(())
}

impl TestSet {
    fn print_steps(&self, meta: &MetaModel, familiar_meta: &MetaModel) {
        let title = format!("{}, {} references", self.name, self.gold.len());
        println!("\n{title:44} wrong parts     F1  whole    µs accepted  right");
        for parser in &self.answers {
            let alone = slice::from_ref(parser);
            print_row(
                parser.name(),
                &self.gold,
                alone,
                meta,
                Strategy::Ranked(vec![0]),
            );
        }

        let panel = self.usual_panel(meta);
        let decoded_once: Vec<Answers> = panel.iter().map(Answers::without_scores).collect();
        let first_readings: Vec<Answers> = decoded_once
            .iter()
            .map(Answers::without_second_readings)
            .collect();
        let each_alone = each_in_its_own_list(&self.gold);
        let mixed = among_strangers(&self.gold);
        let steps = [
            (
                "judges fitted on familiar answers",
                &each_alone,
                &panel,
                &familiar_meta.without_arbiter(),
            ),
            (
                "judges fitted on unfamiliar ones too",
                &each_alone,
                &panel,
                &meta.without_arbiter(),
            ),
            ("with the arbiter", &each_alone, &first_readings, meta),
            ("with the list", &self.gold, &first_readings, meta),
            ("with second readings", &self.gold, &decoded_once, meta),
            ("decoded again with the list", &self.gold, &panel, meta),
            (
                "  fitted on familiar answers",
                &self.gold,
                &panel,
                familiar_meta,
            ),
            ("  without the list", &each_alone, &panel, meta),
            ("  in lists of unrelated references", &mixed, &panel, meta),
        ];
        for (label, gold, panel, meta) in steps {
            print_row(label, gold, panel, meta, Strategy::Everyone);
        }
        print_row(
            "with the reserve",
            &self.gold,
            &self.answers,
            meta,
            Strategy::Everyone,
        );
    }

    fn print_costs(&self, meta: &MetaModel) {
        let panel = self.usual_panel(meta);
        for cost in COSTS {
            let mut meta = meta.clone();
            meta.cost = cost;
            let label = format!("field, at a cost of {cost}");
            print_row(&label, &self.gold, &panel, &meta, Strategy::Cascade);
        }
    }

    fn print_members(&self, meta: &MetaModel) {
        let panel = self.usual_panel(meta);
        for left_out in &panel {
            let mut rest = panel.clone();
            rest.retain(|parser| parser.name() != left_out.name());
            let label = format!("the panel without {}", left_out.name());
            print_row(&label, &self.gold, &rest, meta, Strategy::Everyone);
        }
    }

    fn usual_panel(&self, meta: &MetaModel) -> Vec<Answers> {
        let is_usual = |answers: &&Answers| {
            let mut usual = meta.parsers().iter().filter(|parser| !parser.is_reserve);
            usual.any(|parser| parser.name == answers.name())
        };
        self.answers.iter().filter(is_usual).cloned().collect()
    }
}

fn print_row(label: &str, gold: &[Gold], panel: &[Answers], meta: &MetaModel, strategy: Strategy) {
    let measured = measure(gold, panel, meta, &strategy, &item_type::decide_in_list);
    println!(
        "{label:44} {:11} {:6.4} {:6.4} {:5.0} {:8.3} {:6.3}",
        measured.wrong_parts,
        measured.f1,
        measured.whole_records,
        measured.microseconds,
        measured.accepted,
        measured.right_if_accepted
    );
}

fn each_in_its_own_list(gold: &[Gold]) -> Vec<Gold> {
    let mut gold = gold.to_vec();
    for (index, reference) in gold.iter_mut().enumerate() {
        reference.example.document = index.to_string();
    }
    gold
}

/// Each corpus becomes one list, in a random order.
fn among_strangers(gold: &[Gold]) -> Vec<Gold> {
    let mut gold = gold.to_vec();
    fastrand::Rng::with_seed(1).shuffle(&mut gold);
    gold.sort_by(|left, right| left.corpus.cmp(&right.corpus));
    for reference in &mut gold {
        reference.example.document.clear();
    }
    gold
}
