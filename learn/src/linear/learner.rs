//! Trains a linear model, one example at a time.

use fastrand::Rng;

use super::example::{Example, Feature, Label};
use super::model::LinearModel;
use super::scores::Scorer;
use super::settings::{LearnerSettings, Optimizer, RateSchedule};

/// An example whose squared slopes add up to no more than this is learned already.
const NEGLIGIBLE_SQUARED_SLOPE: f32 = 1e-7;

/// A linear model in training. The same examples give the same model on every run.
#[derive(Clone, Debug)]
pub struct Learner<const CLASSES: usize> {
    settings: LearnerSettings,
    weights: Vec<[f32; CLASSES]>,
    /// For each row, the sum of its squared slopes so far.
    squares: Vec<f32>,
    /// The learning rate of the current epoch.
    rate: f32,
    random: Rng,
}

impl<const CLASSES: usize> Learner<CLASSES> {
    /// A learner whose `rows` rows of weights are all zero.
    pub fn new(rows: usize, settings: LearnerSettings) -> Self {
        let initial_squares = match settings.optimizer {
            Optimizer::Sgd => 0.0,
            Optimizer::AdaGrad { initial_squares } => initial_squares,
        };
        Learner {
            settings,
            weights: vec![[0.0; CLASSES]; rows],
            squares: vec![initial_squares; rows],
            rate: settings.learning_rate,
            random: Rng::with_seed(1),
        }
    }

    /// A learner that goes on from the weights of a trained model.
    pub fn from_model<const ROWS: usize>(
        model: &LinearModel<ROWS, CLASSES>,
        settings: LearnerSettings,
    ) -> Self {
        let mut learner = Learner::new(ROWS, settings);
        for (row, weights) in (0..).zip(&mut learner.weights) {
            *weights = model.scores(&[row]);
        }
        learner
    }

    /// Learns to classify `examples`.
    pub fn fit<'a, L, F>(&mut self, examples: impl IntoIterator<Item = &'a Example<L, F>>)
    where
        L: Label<CLASSES> + 'a,
        F: Feature + 'a,
    {
        let kept_share = 1.0 - self.settings.dropout;
        self.fit_with(examples, |learner, example| {
            let features = learner.drop_out(&example.features);
            let scores = learner.weighted_sums(&features);
            let slopes = example.label.slopes(scores.map(|score| score / kept_share));
            learner.update(&features, slopes.map(|slope| slope * example.weight));
        });
    }

    /// Calls `learn` on each example in each epoch, in a random order.
    ///
    /// This is for examples that are more than one classification, such as sequences. `learn`
    /// works out the slopes and passes them to [`update`](Self::update).
    pub fn fit_with<'a, E: 'a>(
        &mut self,
        examples: impl IntoIterator<Item = &'a E>,
        mut learn: impl FnMut(&mut Self, &E),
    ) {
        let mut examples: Vec<&E> = examples.into_iter().collect();
        for epoch in 1..=self.settings.epochs {
            self.rate = match self.settings.schedule {
                RateSchedule::Constant => self.settings.learning_rate,
                RateSchedule::DividedByEpoch => self.settings.learning_rate / epoch as f32,
            };
            self.random.shuffle(&mut examples);
            for example in &examples {
                learn(self, example);
            }
        }
    }

    /// The features that are left when a random share of them is hidden.
    pub fn drop_out<F: Feature>(&mut self, features: &[F]) -> Vec<F> {
        if self.settings.dropout == 0.0 {
            return features.to_vec();
        }
        let mut kept = Vec::with_capacity(features.len());
        for &feature in features {
            if self.random.f32() >= self.settings.dropout {
                kept.push(feature);
            }
        }
        kept
    }

    /// Moves the weights of `features` so that the score of each class follows its slope.
    pub fn update<F: Feature>(&mut self, features: &[F], slopes: [f32; CLASSES]) {
        let squared_slope: f32 = slopes.iter().map(|slope| slope * slope).sum();
        if squared_slope.is_nan() || squared_slope <= NEGLIGIBLE_SQUARED_SLOPE {
            return;
        }

        let decay = self.settings.weight_decay;
        for feature in features {
            let row = feature.row();
            let value = feature.value();
            self.squares[row] += squared_slope * value * value;
            let step = match self.settings.optimizer {
                Optimizer::Sgd => self.rate,
                Optimizer::AdaGrad { .. } => self.rate / self.squares[row].sqrt(),
            };
            for (weight, slope) in self.weights[row].iter_mut().zip(slopes) {
                *weight += step * (slope * value - decay * *weight);
            }
        }
    }

    /// The weights as they stand, row by row.
    pub fn weights(&self) -> &[[f32; CLASSES]] {
        &self.weights
    }

    /// The model, with each weight rounded to a whole number of steps that fits a signed byte.
    ///
    /// # Panics
    /// If the learner does not have `ROWS` rows.
    pub fn finish<const ROWS: usize>(self, step: f32) -> LinearModel<ROWS, CLASSES> {
        let weights = self.weights.as_flattened().iter();
        let bytes: Vec<u8> = weights
            .map(|weight| ((weight / step).round() as i8).cast_unsigned())
            .collect();
        LinearModel::from_bytes(bytes.into(), step).expect("the learner has the model's rows")
    }

    fn weighted_sums<F: Feature>(&self, features: &[F]) -> [f32; CLASSES] {
        let mut sums = [0.0; CLASSES];
        for feature in features {
            for (sum, weight) in sums.iter_mut().zip(self.weights[feature.row()]) {
                *sum += weight * feature.value();
            }
        }
        sums
    }
}

impl<const CLASSES: usize> Scorer<CLASSES> for Learner<CLASSES> {
    fn scores(&self, rows: &[u32]) -> [f32; CLASSES] {
        self.weighted_sums(rows)
    }
}

#[cfg(test)]
mod tests {
    use super::super::example::ValuedFeature;
    use super::super::scores::{logistic, softmax};
    use super::*;

    const SETTINGS: LearnerSettings = LearnerSettings {
        epochs: 300,
        learning_rate: 0.3,
        schedule: RateSchedule::Constant,
        optimizer: Optimizer::AdaGrad {
            initial_squares: 1.0,
        },
        dropout: 0.0,
        weight_decay: 0.0,
    };

    fn example<L, F>(feature: F, label: L, weight: f32) -> Example<L, F> {
        Example {
            features: vec![feature],
            label,
            weight,
        }
    }

    #[test]
    fn probabilities_follow_the_weights_of_the_examples() {
        let mut learner = Learner::new(1, SETTINGS);
        learner.fit(&[example(0, true, 3.0), example(0, false, 1.0)]);

        let model: LinearModel<1, 1> = learner.finish(1.0 / 64.0);
        let [log_odds] = model.scores(&[0]);
        assert!((logistic(log_odds) - 0.75).abs() < 0.02);
    }

    #[test]
    fn partial_labels_settle_on_the_class_that_they_share() {
        let mut learner = Learner::new(1, SETTINGS);
        learner.fit(&[
            example(0, [true, true, false], 1.0),
            example(0, [false, true, true], 1.0),
        ]);
        assert!(softmax(learner.scores(&[0]))[1] > 0.9);
    }

    #[test]
    fn the_sign_of_a_value_counts() {
        let feature = |value| ValuedFeature { row: 0, value };
        let mut learner = Learner::new(1, SETTINGS);
        learner.fit(&[
            example(feature(-2.0), true, 1.0),
            example(feature(0.5), false, 1.0),
        ]);
        assert!(learner.weights()[0][0] < -1.0);
    }

    #[test]
    fn only_adagrad_slows_a_row_down() {
        let weight_after_two_updates = |optimizer| {
            let settings = LearnerSettings {
                optimizer,
                learning_rate: 1.0,
                ..SETTINGS
            };
            let mut learner = Learner::new(1, settings);
            learner.update(&[0], [3.0]);
            learner.update(&[0], [4.0]);
            learner.weights()[0][0]
        };

        assert_eq!(weight_after_two_updates(Optimizer::Sgd), 7.0);
        let slowed = weight_after_two_updates(Optimizer::AdaGrad {
            initial_squares: 0.0,
        });
        assert!((slowed - (3.0 / 3.0 + 4.0 / 5.0)).abs() < 1e-6);
    }

    #[test]
    fn going_on_keeps_the_rows_that_are_not_seen_again() {
        let base = LinearModel::<2, 1>::from_bytes(vec![8, 8].into(), 0.25).unwrap();
        let mut learner = Learner::from_model(&base, SETTINGS);
        learner.fit(&[example(1, false, 1.0)]);

        assert_eq!(learner.scores(&[0]), [2.0]);
        assert!(learner.scores(&[1])[0] < 0.0);
    }

    #[test]
    fn dropout_hides_its_share_of_the_features() {
        let settings = LearnerSettings {
            dropout: 0.2,
            ..SETTINGS
        };
        let kept = Learner::<1>::new(1, settings).drop_out(&[0; 1000]);
        assert!((750..850).contains(&kept.len()));
    }
}
