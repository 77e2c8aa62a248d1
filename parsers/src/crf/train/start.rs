//! The two ways to start training: from nothing, and from a trained CRF.

use parsrec_learn::lattice::{Labels, Transitions, Widening};

use super::trainer::CrfTrainer;
use crate::crf::model::{Crf, grammar};
use crate::crf::settings::CrfSettings;
use crate::lexicon::Lexicon;
use crate::schema::Schema;
use crate::training::checkpoint::Checkpoint;
use crate::training::{Run, TrainError, TrainingSet};

/// The number of epochs is divided by this to give those before pruning. It comes early, so that
/// the features that stay can take over the work of those that go.
const PRUNING_DIVISOR: usize = 4;

impl Crf {
    /// Trains a CRF from nothing. It knows every field and kind of cue of this build.
    pub fn train(
        settings: &CrfSettings,
        lexicon: &Lexicon,
        data: &TrainingSet<'_>,
        run: Run<'_>,
    ) -> Result<Crf, TrainError> {
        Crf::train_with_schema(settings, &Schema::current(), lexicon, data, run)
    }

    /// `schema` must have every field that `data` has.
    pub(crate) fn train_with_schema(
        settings: &CrfSettings,
        schema: &Schema,
        lexicon: &Lexicon,
        data: &TrainingSet<'_>,
        run: Run<'_>,
    ) -> Result<Crf, TrainError> {
        let mut trainer = CrfTrainer::new(settings, schema, lexicon, data)?;
        if settings.subwords {
            trainer.learn_subwords();
        }

        let checkpoint = Checkpoint::new(run.checkpoint, settings, schema, data, 0);
        if let Some(saved) = checkpoint.load() {
            trainer.restore(&saved)?;
        } else {
            let candidates = trainer.count_features();
            trainer.start_with_features(&candidates);
            for _ in 0..settings.epochs.div_ceil(PRUNING_DIVISOR) {
                trainer.run_epoch(run);
            }
            trainer.prune(&candidates);
            trainer.save(&checkpoint)?;
        }
        trainer.finish(run, &checkpoint)
    }

    /// Trains on from this CRF's weights, with its features and lexicon. The result also knows the
    /// fields and kinds of cue that this build has and this CRF lacks.
    pub fn train_further(
        &self,
        settings: &CrfSettings,
        data: &TrainingSet<'_>,
        run: Run<'_>,
    ) -> Result<Crf, TrainError> {
        let start = self.widened(self.schema.completed());
        let settings = CrfSettings {
            features: start.settings.features,
            subwords: start.settings.subwords,
            ..settings.clone()
        };
        let mut trainer = CrfTrainer::new(&settings, &start.schema, &start.lexicon, data)?;
        trainer.start_from(&start);

        let start_hash = crc32fast::hash(&start.weights).into();
        let checkpoint =
            Checkpoint::new(run.checkpoint, &settings, &start.schema, data, start_hash);
        if let Some(saved) = checkpoint.load() {
            trainer.restore(&saved)?;
        }
        trainer.finish(run, &checkpoint)
    }

    /// This CRF with a schema that begins with its own, and no weights yet for what is new.
    pub(crate) fn widened(&self, schema: Schema) -> Crf {
        let widened = self.with_labels(schema.labels());
        let grammar = grammar(&schema, widened.grammar.transitions.clone());
        Crf {
            schema,
            grammar,
            ..widened
        }
    }

    /// This CRF with room for more labels.
    pub(crate) fn with_labels(&self, labels: Labels) -> Crf {
        let mut crf = self.clone();
        if labels != self.grammar.transitions.labels() {
            let widening = Widening::new(self.grammar.transitions.labels(), labels);
            let transitions = widening.transitions(&self.grammar.transitions.scores());
            crf.weights = widening.rows(&self.weights).into();
            crf.grammar = grammar(&self.schema, Transitions::new(labels, transitions));
        }
        crf
    }
}
