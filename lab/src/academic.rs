//! Fits and measures the classifier of academic references.
//!
//! No corpus has this label. It is derived from the fields that the corpora do label, and the classifier then sees
//! only the string. The corpora hold little news and law, so references of those kinds are also made from templates.

use std::sync::LazyLock;

use anyhow::Result;
use fastrand::Rng;
use parsrec_datasets::{files_under, read_text};
use parsrec_formats::records::markup::{Marked, sections};
use parsrec_learn::linear::{LinearModel, logistic};
use parsrec_parsers::academic::{CUES_SECTION, ROWS, for_each_feature};
use parsrec_reference::Field::{self, *};
use parsrec_reference::Input;
use parsrec_reference::known::KnownCues;
use parsrec_reference::labels::Example;
use parsrec_reference::text::fold;
use regex::Regex;

use crate::bench::Bench;
use crate::publish;

const LISTS: &str = include_str!("academic.txt");
const GENERATED: usize = 14_000;
const WEIGHT_STEP: f32 = 1.0 / 64.0;

static CUES: LazyLock<KnownCues> = LazyLock::new(KnownCues::current);

static OFFICIAL: LazyLock<Regex> = LazyLock::new(|| {
    let laws = r"^(?:Lei|Ley|Decreto|Portaria|Resolução|Directive|Regulation|Gesetz|Verordnung) |Diário Oficial|BGBl|Drucksache|BVerfGE|U\.S\.C\.| Act,? [0-9]{4}";
    let talks =
        r"[Pp]ersonal communication|[Ii]nterview (?:with|by|mit)|[Pp]ress release|Pressemitteilung";
    Regex::new(&format!("{laws}|{talks}")).expect("the pattern is valid")
});

fn list(name: &str) -> Vec<&'static str> {
    let lines = LISTS
        .lines()
        .filter_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
    lines.flat_map(|line| line.split(" | ")).collect()
}

fn field(example: &Example, field: Field) -> Option<&str> {
    example
        .spans_of(field)
        .next()
        .map(|span| &example.text[span])
}

/// Whether the labelled fields show a scholarly work; `None` where they do not settle it.
fn derived(example: &Example, outlets: &[String]) -> Option<bool> {
    let has = |fields: &[Field]| fields.iter().any(|&own| field(example, own).is_some());
    let is_news = field(example, Container).is_some_and(|name| {
        outlets
            .iter()
            .any(|outlet| outlet == fold(name).trim_start_matches("the"))
    });
    if has(&[Doi, Arxiv, Pmid]) {
        Some(true)
    } else if is_news || OFFICIAL.is_match(&example.text) && !has(&[Volume]) {
        Some(false)
    } else if has(&[Volume, Pages, Genre, Isbn, Series, Editor]) {
        Some(true)
    } else if has(&[Publisher, Place]) {
        (!has(&[Url])).then_some(true)
    } else {
        has(&[Url]).then_some(false)
    }
}

/// A template's `{name}` is a draw from that list, or a field of a real reference.
fn generated(real: &[&Example], random: &mut Rng) -> String {
    let (templates, mut text) = (list("template"), String::new());
    for part in templates[random.usize(..templates.len())].split('{') {
        let (name, rest) = part.split_once('}').unwrap_or(("", part));
        let mut borrowed = |own| {
            (0..50)
                .find_map(|_| {
                    field(real[random.usize(..real.len())], own).filter(|value| value.len() < 90)
                })
                .unwrap_or("")
        };
        text += &match name {
            "author" => borrowed(Author).to_owned(),
            "title" => borrowed(Title).to_owned(),
            "place" => borrowed(Place).to_owned(),
            "surname" => borrowed(Author)
                .split([',', ' '])
                .max_by_key(|word| word.len())
                .unwrap_or("")
                .to_owned(),
            "year" => random.u32(1950..2026).to_string(),
            "day" => random.u32(1..29).to_string(),
            "number" => random.u32(1..900).to_string(),
            _ => random.choice(list(name)).unwrap_or("").to_owned(),
        };
        text += rest;
    }
    text
}

fn features(text: &str) -> Vec<usize> {
    let mut features = Vec::new();
    Input::new(text)
        .iter()
        .for_each(|input| for_each_feature(input, &CUES, |row| features.push(row as usize)));
    features
}

fn fit(bench: &Bench, folds: &[usize], outlets: &[String]) -> Vec<f32> {
    let (random, mut samples, mut real) = (&mut Rng::with_seed(1), Vec::new(), Vec::new());
    for corpus in bench.corpora.iter().filter(|corpus| corpus.name != "prose") {
        let examples: Vec<&Example> = folds.iter().flat_map(|&fold| corpus.fold(fold)).collect();
        for (at, example) in examples.iter().enumerate() {
            // Scholarly references are plentiful, and most of them easy.
            let label = derived(example, outlets).filter(|&label| {
                !label && corpus.weight > 0.0 || at % (examples.len() / 12_000 + 1) == 0
            });
            samples.extend(label.map(|label| {
                (
                    features(&example.text),
                    label,
                    if label || corpus.weight == 0.0 {
                        1.0
                    } else {
                        2.0
                    },
                )
            }));
        }
        real.extend(
            examples
                .into_iter()
                .step_by(corpus.examples.len() / 6000 + 1),
        );
    }
    samples.extend((0..GENERATED).map(|_| (features(&generated(&real, random)), false, 0.5)));
    let (mut weights, mut squares) = (vec![0.0_f32; ROWS], vec![1.0_f32; ROWS]);
    for _ in 0..6 {
        random.shuffle(&mut samples);
        for (features, label, weight) in &samples {
            let kept: Vec<usize> = features
                .iter()
                .copied()
                .filter(|_| random.u8(..5) > 0)
                .collect();
            let slope = weight
                * (f32::from(*label)
                    - logistic(kept.iter().map(|&at| weights[at]).sum::<f32>() * 1.25));
            for at in kept {
                squares[at] += slope * slope;
                weights[at] += 0.1 * slope / squares[at].sqrt();
            }
        }
    }
    weights
}

fn print_scores(name: &str, weights: &[f32], examples: impl Iterator<Item = (String, bool)>) {
    let mut counts = [[0.0; 2]; 2];
    for (text, label) in examples {
        counts[usize::from(label)]
            [usize::from(features(&text).iter().map(|&at| weights[at]).sum::<f32>() > 0.0)] += 1.0;
    }
    let [[right_other, missed], [false_alarms, right]] = counts;
    let f1 = |right: f32| 2.0 * right / (2.0 * right + missed + false_alarms);
    println!(
        "{name}: {} academic, {} not; accuracy {:.3}; F1 {:.3} academic, {:.3} not, {:.3} macro",
        right + false_alarms,
        right_other + missed,
        (right + right_other) / counts.as_flattened().iter().sum::<f32>(),
        f1(right),
        f1(right_other),
        (f1(right) + f1(right_other)) / 2.0
    );
}

/// Scores on a quarter of the documents, then fits on all and writes the model into the source tree.
pub fn run(bench: &Bench) -> Result<()> {
    let outlets: Vec<String> = list("outlet")
        .iter()
        .map(|name| fold(name).trim_start_matches("the").to_owned())
        .collect();
    let weights = fit(bench, &[1, 2, 3], &outlets);
    let hidden: Vec<&Example> = bench
        .real_corpora()
        .iter()
        .filter(|corpus| corpus.name != "prose")
        .flat_map(|corpus| corpus.fold(0))
        .collect();
    print_scores(
        "derived labels",
        &weights,
        hidden
            .iter()
            .filter_map(|example| Some((example.text.clone(), derived(example, &outlets)?))),
    );

    // The publishers' own types owe nothing to our rules.
    let mut typed = Vec::new();
    for file in files_under(&bench.folders.corpora()?.join("jats-mixed"))? {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        let Some(_) = hidden
            .iter()
            .find(|example| example.document.contains(&*name))
        else {
            continue;
        };
        for marked in sections(&read_text(&file)?, "mixed-citation")
            .map(|citation| citation.replace("><", "> <"))
            .collect::<Vec<_>>()
            .iter()
            .map(|citation| Marked::read(citation))
        {
            typed.extend(
                match marked
                    .elements
                    .first()
                    .and_then(|root| root.attribute("publication-type"))
                {
                    Some("journal" | "book" | "confproc" | "thesis") => Some((marked.text, true)),
                    Some("web" | "webpage") => Some((marked.text, false)),
                    _ => None,
                },
            );
        }
    }
    print_scores("publishers' types", &weights, typed.into_iter());

    let bytes: Vec<u8> = fit(bench, &[0, 1, 2, 3], &outlets)
        .iter()
        .map(|weight| (weight / WEIGHT_STEP).round() as i8 as u8)
        .collect();
    let model = LinearModel::<ROWS, 1>::from_bytes(bytes.into(), WEIGHT_STEP);
    let mut archive = model.expect("there is a weight for each row").to_archive();
    archive.add_json(CUES_SECTION, &*CUES);
    publish("parsers/models/academic.bin", &archive.to_bytes())
}
