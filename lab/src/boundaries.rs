//! Fits the model that tells where a reference ends, and measures the splitting of wrapped lists.

use std::io::Cursor;
use std::path::Path;
use std::sync::LazyLock;

use anyhow::Result;
use fastrand::Rng;
use parsrec_formats::lists::split::boundary::{self, WEIGHT_STEP, WEIGHTS};
use parsrec_formats::lists::{self, ListOptions};
use parsrec_learn::linear::LinearModel;
use parsrec_reference::known::KnownCues;
use parsrec_reference::labels::Example;

use crate::corpora::{Corpus, GENERATED};

const EPOCHS: usize = 3;
/// For each true boundary, how many places inside a reference are drawn.
const INNER_PLACES: usize = 6;
const GENERATED_DRAWS: f32 = 12_000.0;

static CUES: LazyLock<KnownCues> = LazyLock::new(KnownCues::current);

fn features(before: &str, after: &str) -> Vec<usize> {
    let rows = boundary::features(before, after, &CUES);
    rows.into_iter().map(|row| row as usize).collect()
}

/// The model's bytes.
pub fn fit(corpora: &[Corpus]) -> Vec<u8> {
    let (mut random, mut samples) = (Rng::with_seed(1), Vec::new());
    for corpus in corpora {
        let weight = if corpus.name == GENERATED {
            GENERATED_DRAWS / corpus.examples.len() as f32
        } else {
            corpus.weight
        };
        for run in corpus
            .examples
            .windows(4)
            .filter(|run| run.iter().all(|example| !example.spans.is_empty()))
        {
            for _ in 0..(2.0 * weight + random.f32()) as usize {
                sample(run, &mut random, &mut samples);
            }
        }
    }
    // A stray line of prose in a list belongs to neither neighbour.
    let (prose, references): (Vec<&Example>, Vec<&Example>) = corpora
        .iter()
        .flat_map(|corpus| &corpus.examples)
        .partition(|example| example.spans.is_empty());
    for line in prose {
        let [Some(before), Some(after)] = [(); 2].map(|()| random.choice(&references)) else {
            break;
        };
        let words: Vec<&str> = line.text.split(' ').take(random.usize(1..14)).collect();
        let mut stray = words.join(" ") + if random.bool() { "." } else { "" };
        if let Some(first) = stray.get_mut(..1).filter(|_| random.u8(..4) > 0) {
            first.make_ascii_uppercase();
        }
        let following = if random.bool() {
            format!("{stray} {}", after.text)
        } else {
            stray.clone()
        };
        samples.extend([
            (features(&before.text, &following), true),
            (features(&stray, &after.text), true),
        ]);
    }
    let (mut weights, mut squares) = (vec![0.0_f32; WEIGHTS], vec![1.0_f32; WEIGHTS]);
    for epoch in 0..EPOCHS {
        random.shuffle(&mut samples);
        for (features, is_boundary) in &samples {
            // Hiding some features keeps the model from leaning on any one.
            let kept: Vec<usize> = features
                .iter()
                .copied()
                .filter(|_| random.u8(..5) > 0)
                .collect();
            let log_odds = kept.iter().map(|&feature| weights[feature]).sum::<f32>() * 1.25;
            let error = 1.0 / (1.0 + (-log_odds).exp()) - f32::from(*is_boundary);
            for feature in kept {
                squares[feature] += error * error;
                weights[feature] -= 0.25 / (1 + epoch) as f32 * error / squares[feature].sqrt();
            }
        }
    }
    let steps: Vec<u8> = weights
        .into_iter()
        .map(|weight| (weight / WEIGHT_STEP).round() as i8 as u8)
        .collect();
    let model = LinearModel::<WEIGHTS, 1>::from_bytes(steps.into(), WEIGHT_STEP);
    let mut archive = model.expect("there is a weight for each row").to_archive();
    archive.add_json("cues", &*CUES);
    archive.to_bytes()
}

/// The boundary in the middle of four references, and places inside the second. A splitter is not always sure
/// where the neighbouring references begin and end, so they are sometimes part of the context.
fn sample(run: &[Example], random: &mut Rng, samples: &mut Vec<(Vec<usize>, bool)>) {
    let [earlier, own, next, later] = [0, 1, 2, 3].map(|index| run[index].text.replace('\n', " "));
    let mut add = |before: &str, after: &str, beyond: &str, is_boundary, random: &mut Rng| {
        let before = if random.u8(..10) == 0 {
            format!("{earlier} {before}")
        } else {
            before.to_owned()
        };
        let after = if random.u8(..3) == 0 {
            format!("{after} {beyond}")
        } else {
            after.to_owned()
        };
        samples.push((features(&before, &after), is_boundary));
    };
    add(&own, &next, &later, true, random);
    let spaces: Vec<usize> = own
        .match_indices(' ')
        .map(|(at, _)| at)
        .filter(|&at| at >= 20)
        .collect();
    let after_stops: Vec<usize> = spaces
        .iter()
        .copied()
        .filter(|&at| own[..at].ends_with('.'))
        .collect();
    for place in 0..INNER_PLACES {
        if let Some(&at) = random.choice(if place < 2 { &after_stops } else { &spaces }) {
            add(&own[..at], &own[at + 1..], &next, false, random);
        }
    }
}

fn wrapped(text: &str, width: usize, indent: &str) -> String {
    let (mut wrapped, mut column) = (String::new(), 0);
    for word in text.split(' ') {
        let length = word.chars().count();
        let (joint, start) = match column {
            0 => (String::new(), 0),
            _ if column + length < width => (" ".to_owned(), column + 1),
            _ => (format!("\n{indent}"), indent.len()),
        };
        wrapped.extend([joint.as_str(), word]);
        column = start + length;
    }
    wrapped
}

/// Lays out each document of a JSON Lines file in several ways, and counts the references that come back exactly.
pub fn measure(path: &Path) -> Result<()> {
    let entries = lists::read_list(std::fs::File::open(path)?, "", &ListOptions::default())?
        .collect::<Result<Vec<_>, _>>()?;
    let squeezed = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let layouts = [
        ("one a line", false, None),
        ("hanging indent", false, Some("    ")),
        ("no indent", false, Some("")),
        ("numbered, hanging indent", true, Some("    ")),
        ("numbered, no indent", true, Some("")),
        ("one paragraph", false, None),
    ];
    for (name, is_numbered, indent) in layouts {
        let (mut right, mut all) = (0, 0);
        for (document, width) in entries
            .chunk_by(|left, right| left.document == right.document)
            .flat_map(|document| [60, 70, 80, 90, 100].map(|width| (document, width)))
        {
            let label = |number: usize| {
                if !is_numbered {
                    String::new()
                } else if width % 20 == 0 {
                    format!("[{number}] ")
                } else {
                    format!("{number}. ")
                }
            };
            let wanted: Vec<String> = document
                .iter()
                .zip(1..)
                .map(|(entry, number)| label(number) + &squeezed(&entry.text))
                .collect();
            let lines: Vec<String> = wanted
                .iter()
                .map(|text| indent.map_or(text.clone(), |indent| wrapped(text, width, indent)))
                .collect();
            let text = lines.join(if name == "one paragraph" { " " } else { "\n" });
            let found: Vec<String> =
                lists::read_list(Cursor::new(text), "", &ListOptions::default())?
                    .flatten()
                    .map(|entry| squeezed(&entry.text))
                    .collect();
            right += wanted.iter().filter(|text| found.contains(text)).count();
            all += wanted.len();
        }
        println!("{name:26} {:.2}%", 100.0 * right as f64 / all as f64);
    }
    Ok(())
}
