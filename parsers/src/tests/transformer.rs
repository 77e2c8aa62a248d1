//! The transformer, on a tiny encoder with random weights.

use std::collections::HashMap;

use candle_core::{Device, Tensor, safetensors};
use fastrand::Rng;
use parsrec_learn::archive::Archive;
use parsrec_learn::encoder::EncoderSettings;
use parsrec_reference::{Field, Input, Parser};
use serde_json::json;
use tempfile::TempDir;

use super::examples::{empty_lexicon, examples, training_set};
use crate::neural::{Sources, TaggerSettings};
use crate::training::Run;
use crate::transformer::{Transformer, TransformerTraining};

/// The width of the encoder's vectors.
const WIDTH: usize = 8;
/// The rows of each of its tables of embeddings.
const TABLE_ROWS: usize = 16;

const LINEAR_LAYERS: [&str; 6] = [
    "encoder.layer.0.attention.self.query",
    "encoder.layer.0.attention.self.key",
    "encoder.layer.0.attention.self.value",
    "encoder.layer.0.attention.output.dense",
    "encoder.layer.0.intermediate.dense",
    "encoder.layer.0.output.dense",
];
const NORM_LAYERS: [&str; 3] = [
    "encoder.layer.0.attention.output.LayerNorm",
    "encoder.layer.0.output.LayerNorm",
    "embeddings.LayerNorm",
];

fn random_tensors(seed: u64) -> HashMap<String, Tensor> {
    let mut random = Rng::with_seed(seed);
    let mut tensors = HashMap::new();
    let mut add = |name: String, shape: &[usize], mean: f32| {
        let count = shape.iter().product();
        let values = (0..count).map(|_| random.f32() - 0.5 + mean).collect();
        let tensor = Tensor::from_vec(values, shape, &Device::Cpu).unwrap();
        tensors.insert(format!("bert.{name}"), tensor);
    };

    for table in ["word", "position", "token_type"] {
        let name = format!("embeddings.{table}_embeddings.weight");
        add(name, &[TABLE_ROWS, WIDTH], 0.0);
    }
    for layer in LINEAR_LAYERS {
        add(format!("{layer}.weight"), &[WIDTH, WIDTH], 0.0);
        add(format!("{layer}.bias"), &[WIDTH], 0.0);
    }
    for layer in NORM_LAYERS {
        add(format!("{layer}.weight"), &[WIDTH], 1.0);
        add(format!("{layer}.bias"), &[WIDTH], 0.0);
    }
    tensors
}

/// A folder that holds an encoder of one layer.
fn tiny_encoder(seed: u64) -> TempDir {
    let config = json!({
        "model_type": "bert",
        "hidden_size": WIDTH,
        "num_attention_heads": 2,
        "num_hidden_layers": 1,
        "max_position_embeddings": TABLE_ROWS,
        "layer_norm_eps": 1e-12,
    });
    let tokenizer = json!({
        "pre_tokenizer": {"type": "Whitespace"},
        "post_processor": {"type": "BertProcessing", "cls": ["[CLS]", 1], "sep": ["[SEP]", 2]},
        "model": {
            "type": "WordLevel",
            "unk_token": "[UNK]",
            "vocab": {"[UNK]": 0, "[CLS]": 1, "[SEP]": 2, ".": 3, "Orr": 4, "Ito": 5, "Deep": 6},
        },
    });

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path();
    safetensors::save(&random_tensors(seed), path.join("model.safetensors")).unwrap();
    std::fs::write(path.join("config.json"), config.to_string()).unwrap();
    std::fs::write(path.join("tokenizer.json"), tokenizer.to_string()).unwrap();
    folder
}

/// Trains on the encoder in `folder`, with the training as `adjust` leaves it.
fn train(folder: &TempDir, adjust: impl Fn(&mut TransformerTraining<'_>)) -> Archive {
    let mut training = TransformerTraining {
        head: &TaggerSettings {
            hidden: 32,
            epochs: 30,
            ..TaggerSettings::new("tiny", Sources::ENCODER)
        },
        encoder: &EncoderSettings {
            source: folder.path().to_str().unwrap().to_owned(),
            layers: 1,
        },
        fine_tune: false,
        start: None,
    };
    adjust(&mut training);

    let examples = examples();
    let data = training_set(&examples);
    let transformer = training.train(&empty_lexicon(), &data, Run::default());
    transformer.unwrap().to_archive()
}

fn open(archive: &Archive) -> Transformer {
    Transformer::open(archive, &empty_lexicon()).unwrap()
}

/// The stored model parses a usual reference, an empty one, and one longer than the encoder reads.
fn assert_parses(archive: &Archive) {
    let long = format!("Orr. Deep {}. 1999", "moats ".repeat(40));
    let inputs = ["Ito. Deep locks. 2001", "", &long].map(|text| Input::new(text).unwrap());
    let results = open(archive).parse_batch(&inputs.each_ref());
    let found: Vec<_> = results.into_iter().map(Result::unwrap).collect();

    assert_eq!(found[0].span(Field::Title), Some(5..15));
    assert!(found[1].is_empty());
    assert!(found[2].spans().any(|(_, span)| span.end == long.len()));
}

fn assert_refuses_another_encoder(archive: &Archive) {
    let other = tiny_encoder(2);
    let result = open(archive).load_encoder(other.path().to_str());
    assert!(result.unwrap_err().to_string().contains("another one"));
}

#[test]
fn a_head_learns_on_a_frozen_encoder() {
    let encoder = tiny_encoder(1);
    let archive = train(&encoder, |_| {});
    assert_parses(&archive);
    assert_refuses_another_encoder(&archive);
    assert!(archive.find("tuned").is_none());
}

#[test]
fn fine_tuning_moves_the_encoder() {
    let encoder = tiny_encoder(1);
    let archive = train(&encoder, |training| training.fine_tune = true);
    assert_parses(&archive);
    assert_refuses_another_encoder(&archive);

    let name = "encoder.layer.0.attention.self.query.weight";
    let values = |tensor: &Tensor| tensor.flatten_all().unwrap().to_vec1::<f32>().unwrap();
    let tuned = safetensors::load_buffer(&archive.get("tuned").unwrap(), &Device::Cpu).unwrap();
    let before = values(&random_tensors(1)[&format!("bert.{name}")]);
    let after = values(&tuned[name]);

    let changes = after.iter().zip(before).map(|(new, old)| (new - old).abs());
    let largest_change = changes.fold(0.0, f32::max);
    assert!(largest_change > 1e-4, "weight decay alone moves it less");
}
