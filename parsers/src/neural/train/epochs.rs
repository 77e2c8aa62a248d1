//! Runs the epochs, with their learning rates and checkpoints.

use parsrec_learn::archive::Archive;
use parsrec_reference::text::mix;

use super::encoder::{NoEncoder, TrainingEncoder};
use super::start::Start;
use super::trainer::{BATCH_REFERENCES, TaggerTrainer};
use crate::lexicon::Lexicon;
use crate::neural::settings::TaggerSettings;
use crate::neural::tagger::Tagger;
use crate::schema::Schema;
use crate::training::checkpoint::Checkpoint;
use crate::training::{Run, TrainError, TrainingSet, check_rates};

/// The vocabulary is counted on the references of this many epochs.
const EPOCHS_FOR_VOCABULARY: usize = 2;
/// The learning rate rises during the first visits of a run: all of them, divided by this.
const WARM_UP_DIVISOR: f32 = 20.0;

impl Tagger {
    /// Trains a tagger from nothing, embeddings first. It knows every field and kind of cue of this
    /// build.
    pub fn train(
        settings: &TaggerSettings,
        lexicon: &Lexicon,
        data: &TrainingSet<'_>,
        run: Run<'_>,
    ) -> Result<Tagger, TrainError> {
        let schema = &Schema::current();
        let start = Start::Nothing { lexicon, schema };
        train(settings, start, data, &mut NoEncoder, run)
    }

    /// Trains on from this tagger's weights, with its shape and vocabulary. The result also knows
    /// the fields and kinds of cue that this build has and this tagger lacks.
    pub fn train_further(
        &self,
        settings: &TaggerSettings,
        data: &TrainingSet<'_>,
        run: Run<'_>,
    ) -> Result<Tagger, TrainError> {
        train(settings, Start::Tagger(self), data, &mut NoEncoder, run)
    }
}

/// Trains a tagger over the vectors that `encoder` gives.
pub(crate) fn train(
    settings: &TaggerSettings,
    start: Start<'_>,
    data: &TrainingSet<'_>,
    encoder: &mut dyn TrainingEncoder,
    run: Run<'_>,
) -> Result<Tagger, TrainError> {
    check_rates(settings.dropout, settings.learning_rate)?;
    let schedule = data.schedule(settings.epochs, settings.seed)?;
    let sample = data.sample(&schedule, EPOCHS_FOR_VOCABULARY);

    let start_hash = mix(start.weights_hash(), encoder.identity());
    let mut trainer = start.into_trainer(settings, &sample)?;
    let checkpoint = trainer.checkpoint(run, data, start_hash);
    let epochs_done = resume(&checkpoint, &mut trainer, encoder)?;

    let total = schedule.visits();
    for epoch in epochs_done..settings.epochs {
        let mut done = schedule.visits_before(epoch);
        let mut step = schedule.batches_before(epoch, BATCH_REFERENCES);
        for batch in schedule.epochs[epoch].chunks(BATCH_REFERENCES) {
            step += 1;
            let rate_share = rate_share(done, batch.len(), total);
            let encoded = encoder.encode(batch)?;
            let encoded_gradient = trainer.learn(data, batch, &encoded, step, rate_share);
            encoder.learn(encoded_gradient, rate_share)?;

            done += batch.len();
            (run.progress)(done, total);
        }
        checkpoint.save(epoch + 1, || {
            let mut state = Archive::default();
            trainer.save(&mut state);
            encoder.save(&mut state)?;
            Ok(state)
        })?;
    }
    Ok(trainer.finish())
}

/// Takes the state from the checkpoint, if it has one, and returns the number of epochs done.
fn resume(
    checkpoint: &Checkpoint<'_>,
    trainer: &mut TaggerTrainer,
    encoder: &mut dyn TrainingEncoder,
) -> Result<usize, TrainError> {
    let Some(saved) = checkpoint.load() else {
        return Ok(0);
    };
    trainer.restore(&saved.state)?;
    encoder.restore(&saved.state)?;
    Ok(saved.epochs_done)
}

/// The share of the learning rate for a batch that follows `done` of `total` references: up at
/// first, then down to nothing.
fn rate_share(done: usize, batch: usize, total: usize) -> f32 {
    let rising = (done + batch) as f32 * WARM_UP_DIVISOR / total as f32;
    let falling = 1.0 - done as f32 / total as f32;
    rising.min(1.0) * falling
}
