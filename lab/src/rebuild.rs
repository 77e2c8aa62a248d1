//! Trains every shipped model. Each finished step is kept, so an interrupted run goes on where it stopped.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use parsrec_datasets::split;
use parsrec_formats::write::AtomicFile;
use parsrec_meta_models::fit::{self, Answers};
use parsrec_meta_models::{MetaModel, Panel, Strategy};
use parsrec_parsers::RuleParser;
use parsrec_parsers::archive::Archive;
use parsrec_parsers::lexicon::Lexicon;
use parsrec_parsers::trained::{Seen, Trained};
use parsrec_reference::labels::{Example, Tally};
use parsrec_reference::{Field, Input, Parser};

use crate::corpora::{self, Corpus};
use crate::{lexicon, recipes};

/// The documents are cut into this many folds, and the meta-models are fitted on the first few.
const FOLDS: usize = 4;
const FOLDS_USED: usize = 2;

pub fn run(corpora: &Path, records: &Path, work: &Path) -> Result<()> {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let publish = |name: &str, archive: Archive| {
        AtomicFile::save(&project.join(format!("parsers/models/{name}.bin")), &archive.to_bytes())
    };
    let lexicon = Lexicon::open(&kept(work, "lexicon", || {
        Ok(lexicon::build(records, &lexicon::load_records(records)?)?.to_archive())
    })?)?;
    let corpora = corpora::load(corpora)?;
    let folds: Vec<Vec<&Example>> = (0..FOLDS_USED).map(|fold| held_out(&corpora, fold)).collect();
    let sample = balanced(&corpora, &folds);

    let mut answers = Vec::new();
    for recipe in recipes::shipped() {
        let name = &recipe.settings.name;
        let mut out_of_fold = Answers::new(name);
        for (fold, examples) in folds.iter().enumerate() {
            let hidden: HashSet<&str> = examples.iter().map(|example| example.text.as_str()).collect();
            let train = || {
                Ok(recipe
                    .train(&corpora, &lexicon, &|_, example| !hidden.contains(example.text.as_str()))?
                    .to_archive())
            };
            let parser = Trained::open(&kept(work, &format!("{name}-fold-{fold}"), train)?, &lexicon)?.parser();
            out_of_fold.record(
                &*parser,
                &sample.iter().copied().filter(|example| hidden.contains(example.text.as_str())).collect::<Vec<_>>(),
                &|_| {},
            );
        }
        answers.push(out_of_fold);
        publish(name, kept(work, name, || Ok(recipe.train(&corpora, &lexicon, &|_, _| true)?.to_archive()))?)?;
    }
    let mut rules = Answers::new(RuleParser.name());
    rules.record(&RuleParser, &sample, &|_| {});
    answers.push(rules);

    eprintln!("fitting the meta-models on {} references", sample.len());
    let meta = fit::fit(&sample, &answers, &MetaModel::default(), &|| {});
    AtomicFile::save(&project.join("meta-models/models/default.json"), &meta.to_json())?;
    publish("lexicon", lexicon.to_archive())?;
    let mut seen = Archive::default();
    seen.add("seen", Seen::of(corpora.iter().flat_map(|corpus| &corpus.examples)).0);
    publish("seen", seen)?;
    summarise(&sample, answers, &meta)
}

/// The archive called `name` from an earlier run, or else a new one.
fn kept(work: &Path, name: &str, make: impl FnOnce() -> Result<Archive>) -> Result<Archive> {
    let path = work.join(format!("{name}.bin"));
    if !path.exists() {
        eprintln!("making {name}");
        AtomicFile::save(&path, &make()?.to_bytes())?;
    }
    Ok(Archive::open(std::fs::read(path)?)?)
}

fn held_out(corpora: &[Corpus], fold: usize) -> Vec<&Example> {
    let of_corpus = |corpus| {
        let examples: Vec<&Example> = Vec::from_iter(corpus);
        let folds = split::into_folds(&examples, FOLDS);
        examples.into_iter().zip(folds).filter(|&(_, own)| own == fold).map(|(example, _)| example).collect::<Vec<_>>()
    };
    corpora.iter().flat_map(|corpus| of_corpus(&corpus.examples)).collect()
}

/// The held-out references, each corpus as often as training draws it.
fn balanced<'a>(corpora: &'a [Corpus], folds: &[Vec<&Example>]) -> Vec<&'a Example> {
    let hidden: HashSet<&str> = folds.iter().flatten().map(|example| example.text.as_str()).collect();
    let mut sample = Vec::new();
    for corpus in corpora {
        let mut credit = 0.0_f32;
        for example in corpus.examples.iter().filter(|example| hidden.contains(example.text.as_str())) {
            credit = credit.fract() + corpus.weight;
            sample.extend(std::iter::repeat_n(example, credit as usize));
        }
    }
    sample
}

fn summarise(sample: &[&Example], answers: Vec<Answers>, meta: &MetaModel) -> Result<()> {
    let panel = Panel::new(answers.into_iter().map(|answers| Arc::new(answers) as Arc<dyn Parser>).collect(), meta);
    let inputs = sample.iter().map(|example| Input::new(&example.text)).collect::<Result<Vec<_>, _>>()?;
    let alone =
        meta.parsers().iter().enumerate().map(|(place, parser)| (parser.name.as_str(), Strategy::Ranked(vec![place])));
    println!("On the references that the meta-models were fitted on:\n{:16} {:>6} {:>8}", "", "F1", "µs");
    for (name, strategy) in alone.chain([("field", Strategy::Cascade), ("accurate", Strategy::Everyone)]) {
        let deliberations = panel.deliberate(&inputs.iter().collect::<Vec<_>>(), &strategy);
        let tally: Tally = sample
            .iter()
            .zip(&deliberations)
            .map(|(example, found)| example.tally(&found.labelling(), &Field::MAIN))
            .sum();
        let time: f32 = deliberations
            .iter()
            .flat_map(|found| &found.asked)
            .filter_map(|&parser| meta.parsers()[parser].microseconds)
            .sum();
        println!("{name:16} {:6.4} {:8.0}", tally.f1(), time / sample.len() as f32);
    }
    Ok(())
}
