//! An interrupted run goes on from its checkpoint.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use parsrec_learn::archive::Archive;
use parsrec_reference::known::KnownCues;

use super::examples::{empty_lexicon, examples, training_set};
use crate::crf::{Crf, CrfSettings};
use crate::features::FeatureSet;
use crate::neural::{Sources, Tagger, TaggerSettings};
use crate::schema::Schema;
use crate::training::Run;

/// The references in an epoch.
const EPOCH_REFERENCES: usize = 40;

/// Stops `train` in its third epoch.
fn interrupt(train: impl Fn(Run<'_>) -> Archive, checkpoint: &Path) {
    let run = Run {
        progress: &|done, _| {
            assert!(
                done < 2 * EPOCH_REFERENCES + EPOCH_REFERENCES / 2,
                "interrupted"
            )
        },
        checkpoint: Some(checkpoint),
    };
    assert!(catch_unwind(AssertUnwindSafe(|| train(run))).is_err());
}

/// Runs `train` to its end. Returns the model, and the references done at its first report.
fn complete(train: impl Fn(Run<'_>) -> Archive, checkpoint: &Path) -> (Archive, usize) {
    let first_report = AtomicUsize::new(usize::MAX);
    let model = train(Run {
        progress: &|done, _| {
            first_report.fetch_min(done, Ordering::Relaxed);
        },
        checkpoint: Some(checkpoint),
    });
    (model, first_report.into_inner())
}

fn assert_resumes(train: impl Fn(Run<'_>) -> Archive) {
    let folder = tempfile::tempdir().unwrap();
    let checkpoint = folder.path().join("checkpoint");
    interrupt(&train, &checkpoint);

    let (resumed, first_report) = complete(&train, &checkpoint);
    assert!(first_report > 2 * EPOCH_REFERENCES);
    assert!(resumed == train(Run::default()));
}

fn train_crf(schema: &Schema, run: Run<'_>) -> Archive {
    let examples = examples();
    let data = training_set(&examples);
    let settings = CrfSettings::new("", FeatureSet::Full);
    let crf = Crf::train_with_schema(&settings, schema, &empty_lexicon(), &data, run);
    crf.unwrap().to_archive()
}

#[test]
fn an_interrupted_crf_resumes_and_ends_as_the_same_model() {
    assert_resumes(|run| train_crf(&Schema::current(), run));
}

#[test]
fn an_interrupted_tagger_resumes_and_ends_as_the_same_model() {
    let examples = examples();
    let data = training_set(&examples);
    let settings = TaggerSettings {
        hidden: 32,
        epochs: 4,
        ..TaggerSettings::new("", Sources::FUSED)
    };
    assert_resumes(|run| {
        let tagger = Tagger::train(&settings, &empty_lexicon(), &data, run);
        tagger.unwrap().to_archive()
    });
}

#[test]
fn a_checkpoint_of_another_schema_is_not_resumed() {
    let folder = tempfile::tempdir().unwrap();
    let checkpoint = folder.path().join("checkpoint");
    let older = Schema {
        cues: KnownCues::from_names(&["in"]).unwrap(),
        ..Schema::current()
    };
    interrupt(|run| train_crf(&older, run), &checkpoint);

    let (_, first_report) = complete(|run| train_crf(&Schema::current(), run), &checkpoint);
    assert!(first_report < EPOCH_REFERENCES);
}
