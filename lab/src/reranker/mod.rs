//! Fits the linker's reranker, on references to the works of a catalogue.

mod cases;

use std::collections::HashMap;
use std::fs::File;

use anyhow::{Result, anyhow};
use fastrand::Rng;
use parsrec_datasets::generate::Generator;
use parsrec_datasets::{files_under, import, read_text, records};
use parsrec_learn::encoder::CrossEncoder;
use parsrec_learn::trees::{BoostingSettings, Samples, Trees, logistic};
use parsrec_linking::agreement::{Agreement, FEATURE_COUNT, features};
use parsrec_linking::catalogue::Writer;
use parsrec_linking::{Blend, Catalogue, Query, Reranker, Work};
use parsrec_reference::Field;
use parsrec_reference::text::{fold, mix};
use rayon::prelude::*;

use self::cases::{Case, Maker};
use crate::bench::Folders;
use crate::publish;

const RENDERED: usize = 30_000;
/// Books, chapters and papers at meetings, which the catalogue lacks.
const OTHER_KINDS: usize = 6000;
/// One case in so many is kept from the trees, to calibrate the second stage on.
const HELD_OUT: usize = 6;
const MOST_CROSS_ENCODED: usize = 1200;

struct Pair {
    features: [f32; FEATURE_COUNT],
    is_cited: bool,
    texts: [String; 2],
}

fn journal_names(folders: &Folders) -> Result<HashMap<String, String>> {
    let mut names = HashMap::new();
    for file in files_under(&folders.records()?.join("journal-names"))? {
        for row in read_text(&file)?.lines() {
            if let [full, short, ..] = row.trim_matches('"').split("\",\"").collect::<Vec<_>>()[..]
            {
                names.extend([
                    (fold(full), short.to_owned()),
                    (fold(short), full.to_owned()),
                ]);
            }
        }
    }
    Ok(names)
}

fn pairs(case: Case, catalogue: &Catalogue) -> Result<Vec<Pair>> {
    let reference = parsrec::parse(&case.text);
    let query = Query::new(&reference);
    let mut found = catalogue
        .candidates(&query)
        .map_err(|cause| anyhow!("{cause}"))?;
    // A few works are in the catalogue twice, under two DOIs.
    let is_twin = |work: &Work| {
        case.cited
            .as_ref()
            .is_some_and(|cited| fold(&cited.title) == fold(&work.title) && cited.year == work.year)
    };
    found.retain(|work| work.identity() != case.replaced && !is_twin(work));
    let wrong = found
        .iter()
        .take(4)
        .chain(&case.others)
        .map(|work| (work, false));
    let pair = |(work, is_cited): (&Work, bool)| Pair {
        features: features(&Agreement::of(&query, work)),
        is_cited,
        texts: [case.text.clone(), work.citation()],
    };
    Ok(case
        .cited
        .iter()
        .map(|work| (work, true))
        .chain(wrong)
        .map(pair)
        .collect())
}

pub fn run(folders: &Folders) -> Result<()> {
    let mut works = Vec::new();
    parsrec_linking::records::read(
        File::open(folders.data.join("linking/catalogue.jsonl.xz"))?,
        |work| {
            works.extend(work);
            std::io::Result::Ok(())
        },
    )?;
    let index = folders.work.join("catalogue.index");
    if Catalogue::open(&index).is_err() {
        let mut writer = Writer::open(&index)?;
        works.iter().try_for_each(|work| writer.add(work))?;
        writer.commit()?;
    }
    let (catalogue, by_doi) = (
        Catalogue::open(&index)?,
        works
            .iter()
            .map(|work| (&work.doi, work))
            .collect::<HashMap<_, _>>(),
    );

    let mut other_kinds = [
        records::read(&folders.records()?.join("iridia"))?,
        records::read(&folders.records()?.join("cex"))?,
    ]
    .concat();
    other_kinds.extend(
        records::read(&folders.records()?.join("glottolog"))?
            .into_iter()
            .step_by(10),
    );
    let generator = Generator::new(vec![other_kinds.clone()], None, Default::default())?;
    let other_kinds: Vec<Work> = other_kinds
        .iter()
        .map(Work::from_record)
        .filter(|work| work.title.len() > 10)
        .collect();
    let real = import::read(&folders.corpora()?.join("jats-mixed"))?;
    let cited_by = |example: &parsrec_reference::labels::Example| {
        by_doi
            .get(&example.text[example.spans_of(Field::Doi).next()?].to_lowercase())
            .copied()
    };
    let random = &mut Rng::with_seed(1);
    let mut seeds: Vec<_> = real
        .iter()
        .filter_map(|example| Some((cited_by(example)?, Some(example))))
        .collect();
    seeds.extend((0..RENDERED).map(|_| (&works[random.usize(..works.len())], None)));
    seeds.extend((0..OTHER_KINDS).map(|_| (&other_kinds[random.usize(..other_kinds.len())], None)));

    let maker = Maker {
        works: &works,
        generator: &generator,
        journals: &journal_names(folders)?,
    };
    let cases = seeds
        .par_iter()
        .enumerate()
        .filter_map(|(number, (work, real))| {
            maker.case(work, *real, &mut Rng::with_seed(mix(number as u64, 3)))
        });
    let cases: Vec<Vec<Pair>> = cases
        .map(|case| pairs(case, &catalogue))
        .collect::<Result<_>>()?;
    let mut samples = Samples::default();
    for pair in cases
        .iter()
        .enumerate()
        .filter(|(number, _)| number % HELD_OUT != 0)
        .flat_map(|(_, pairs)| pairs)
    {
        samples.push(&pair.features, pair.is_cited, 1.0);
    }
    let trees = Trees::default().boosted(
        &samples,
        BoostingSettings {
            trees: 300,
            learning_rate: 0.08,
            penalty: 10.0,
        },
    );

    let held_out: Vec<(&Pair, f32)> = cases
        .iter()
        .step_by(HELD_OUT)
        .flatten()
        .map(|pair| (pair, trees.log_odds(&pair.features)))
        .collect();
    let count = |is_cited, is_taken| {
        held_out
            .iter()
            .filter(|(pair, odds)| pair.is_cited == is_cited && (*odds > 0.0) == is_taken)
            .count()
    };
    println!(
        "{} references; held-out pairs: {} right, {} missed, {} wrongly taken",
        cases.len(),
        count(true, true),
        count(true, false),
        count(false, true)
    );
    publish(
        "linking/models/reranker.bin",
        &Reranker {
            blend: blend(&held_out)?,
            trees,
        }
        .to_bytes(),
    )
}

/// A logistic regression on the pairs that leave the trees in doubt.
fn blend(held_out: &[(&Pair, f32)]) -> Result<Blend> {
    let doubtful: Vec<_> = held_out
        .iter()
        .filter(|(_, odds)| Reranker::is_in_doubt(*odds))
        .collect();
    let encoder = CrossEncoder::load(None)?;
    let row = |(pair, odds): &&(&Pair, f32)| {
        Ok((
            [
                *odds,
                encoder.scores(&pair.texts[0], &pair.texts[1..])?[0],
                1.0,
            ],
            pair.is_cited,
        ))
    };
    let rows: Vec<([f32; 3], bool)> = doubtful
        .par_iter()
        .step_by(doubtful.len().div_ceil(MOST_CROSS_ENCODED))
        .map(row)
        .collect::<Result<_>>()?;
    let odds =
        |weights: [f32; 3], row: &[f32; 3]| (0..3).map(|at| weights[at] * row[at]).sum::<f32>();
    let mut weights = [1.0, 0.0, 0.0];
    for _ in 0..5000 {
        let slope = |at: usize| {
            rows.iter()
                .map(|(row, is_cited)| {
                    (f32::from(*is_cited) - logistic(odds(weights, row))) * row[at]
                })
                .sum::<f32>()
        };
        weights = std::array::from_fn(|at| weights[at] + 0.05 * slope(at) / rows.len() as f32);
    }
    let errors = |weights| {
        rows.iter()
            .filter(|(row, is_cited)| (odds(weights, row) > 0.0) != *is_cited)
            .count()
    };
    println!(
        "{} doubtful pairs: {} errors, {} with the cross-encoder; weights {weights:?}",
        rows.len(),
        errors([1.0, 0.0, 0.0]),
        errors(weights)
    );
    let [trees, second_stage, constant] = weights;
    Ok(Blend {
        trees,
        second_stage,
        constant,
    })
}
