//! Checks the gradient of the whole network against finite differences.

use fastrand::Rng;
use parsrec_learn::vector::add_scaled;
use parsrec_reference::Field;
use parsrec_reference::labels::{Example, Span};

use super::gradient::Backpropagation;
use super::start::Start;
use super::trainer::TaggerTrainer;
use crate::lexicon::LexiconBuilder;
use crate::neural::network::Network;
use crate::neural::settings::{Sources, TaggerSettings};
use crate::schema::Schema;
use crate::training::{Item, TrainingSet};

const ENCODER_WIDTH: usize = 3;

fn example(text: &str) -> Example {
    Example {
        text: text.into(),
        spans: vec![
            Span::new(Field::Author, 0..3),
            Span::new(Field::Title, 5..9),
        ],
        ..Example::default()
    }
}

/// An untrained network of two layers that reads every source.
fn untrained(items: &[&Item<'_>]) -> TaggerTrainer {
    let sources = Sources {
        subwords: true,
        encoder_width: ENCODER_WIDTH,
        ..Sources::BILSTM
    };
    let settings = TaggerSettings {
        hidden: 32,
        layers: 2,
        ..TaggerSettings::new("", sources)
    };
    let start = Start::Nothing {
        lexicon: &LexiconBuilder::default().build(),
        schema: &Schema::current(),
    };
    start.into_trainer(&settings, items).unwrap()
}

fn noise(random: &mut Rng, count: usize) -> Vec<f32> {
    (0..count).map(|_| random.f32() - 0.5).collect()
}

fn assert_slope(found: f32, loss_at: impl Fn(f32) -> f64) {
    let want = (loss_at(0.01) - loss_at(-0.01)) / 0.02;
    let error = (f64::from(found) - want).abs();
    assert!(error < 1e-3 + 0.01 * want.abs(), "{found} against {want}");
}

#[test]
fn the_gradient_of_every_tensor_agrees_with_finite_differences() {
    let examples = [example("Orr. Deep moats. 1999"), example("Ito. Deep")];
    let mut data = TrainingSet::default();
    data.add(&examples, 1.0);
    let items: Vec<&Item<'_>> = data.items.iter().collect();
    let tokens: usize = items.iter().map(|item| item.labels.len()).sum();

    let trainer = untrained(&items);
    let network = &trainer.network;
    let gradient_at = |network: &Network, encoded: &[f32]| {
        Backpropagation::new(network, &trainer.vocabulary, &trainer.schema, 0.2)
            .gradient(&items, encoded, 7)
    };
    let mut random = Rng::with_seed(2);
    let encoded = noise(&mut random, tokens * ENCODER_WIDTH);
    let found = gradient_at(network, &encoded);

    // Along a random direction, which tests a whole tensor at once.
    for tensor in &network.layout.tensors {
        let range = &tensor.range;
        let direction = noise(&mut random, range.len());
        let slopes = direction.iter().zip(&found.weights[range.clone()]);
        assert_slope(slopes.map(|(along, slope)| along * slope).sum(), |step| {
            let mut moved = network.clone();
            add_scaled(&mut moved.weights[range.clone()], step, &direction);
            gradient_at(&moved, &encoded).loss
        });
    }

    assert_slope(found.inputs[network.sources.encoder_offset() + 1], |step| {
        let mut moved = encoded.clone();
        moved[1] += step;
        gradient_at(network, &moved).loss
    });
}
