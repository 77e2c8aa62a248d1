//! The steps of fitting the reranker, from the data sets to the model file.

use anyhow::Result;
use fastrand::Rng;
use parsrec_datasets::generate::{Generator, GeneratorSettings};
use parsrec_datasets::import;
use parsrec_learn::trees::{BoostingSettings, Samples, Trees};
use parsrec_linking::{Catalogue, Reranker};
use parsrec_reference::text::mix;
use rayon::prelude::*;

use super::cases::{CaseMaker, Seed};
use super::pairs::{Pair, ScoredPair, pairs_of};
use super::{blend, inputs};
use crate::folders::Folders;
use crate::source_tree::publish;

/// How many references are rendered from works of the catalogue, and how many from other kinds.
const CATALOGUE_REFERENCES: usize = 30_000;
const OTHER_KIND_REFERENCES: usize = 6000;
/// One case in so many is kept from the trees, to calibrate the second stage on.
const HELD_OUT_EVERY: usize = 6;
const BOOSTING: BoostingSettings = BoostingSettings {
    trees: 300,
    learning_rate: 0.08,
    penalty: 10.0,
};

/// Fits the reranker and writes it into the source tree.
pub fn run(folders: &Folders) -> Result<()> {
    let works = inputs::catalogue_works(folders)?;
    let catalogue = inputs::indexed(&works, folders)?;
    let other_records = inputs::records_of_other_kinds(folders)?;
    let other_works = inputs::works_with_titles(&other_records);
    let real_references = import::read(&folders.corpora()?.join("jats-mixed"))?;

    let mut random = Rng::with_seed(1);
    let mut seeds = Seed::of_real_references(&real_references, &works);
    seeds.extend(Seed::drawn_from(&works, CATALOGUE_REFERENCES, &mut random));
    seeds.extend(Seed::drawn_from(
        &other_works,
        OTHER_KIND_REFERENCES,
        &mut random,
    ));

    let maker = CaseMaker {
        works: &works,
        generator: &Generator::new(vec![other_records], None, GeneratorSettings::default())?,
        journal_names: &inputs::journal_names(folders)?,
    };
    let cases = pairs_of_each_case(&seeds, &maker, &catalogue)?;

    let trees = fit_trees(&cases);
    let held_out = score_held_out(&cases, &trees);
    print_errors(cases.len(), &held_out);
    let reranker = Reranker {
        trees,
        blend: blend::fit(&held_out)?,
    };
    publish("linking/models/reranker.bin", &reranker.to_bytes())
}

/// Each case has its own random numbers, so the result does not depend on the threads.
fn pairs_of_each_case(
    seeds: &[Seed<'_>],
    maker: &CaseMaker<'_>,
    catalogue: &Catalogue,
) -> Result<Vec<Vec<Pair>>> {
    seeds
        .par_iter()
        .enumerate()
        .filter_map(|(index, seed)| maker.case(seed, &mut Rng::with_seed(mix(index as u64, 3))))
        .map(|case| pairs_of(&case, catalogue))
        .collect()
}

fn fit_trees(cases: &[Vec<Pair>]) -> Trees {
    let mut samples = Samples::default();
    for (index, pairs) in cases.iter().enumerate() {
        if index.is_multiple_of(HELD_OUT_EVERY) {
            continue;
        }
        for pair in pairs {
            samples.push(&pair.features, pair.is_cited, 1.0);
        }
    }
    Trees::default().boosted(&samples, BOOSTING)
}

fn score_held_out<'a>(cases: &'a [Vec<Pair>], trees: &Trees) -> Vec<ScoredPair<'a>> {
    let pairs = cases.iter().step_by(HELD_OUT_EVERY).flatten();
    pairs
        .map(|pair| ScoredPair {
            pair,
            log_odds: trees.log_odds(&pair.features),
        })
        .collect()
}

fn print_errors(case_count: usize, held_out: &[ScoredPair<'_>]) {
    let mut right = 0;
    let mut missed = 0;
    let mut wrongly_taken = 0;
    for scored in held_out {
        let is_taken = scored.log_odds > 0.0;
        if is_taken && scored.pair.is_cited {
            right += 1;
        } else if is_taken {
            wrongly_taken += 1;
        } else if scored.pair.is_cited {
            missed += 1;
        }
    }
    println!(
        "{case_count} references; held-out pairs: {right} right, {missed} missed, \
         {wrongly_taken} wrongly taken"
    );
}
