//! Resuming, for every architecture, and the transformer on a tiny encoder with random weights.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};

use parsrec_reference::Field;
use parsrec_reference::labels::{Example, Span};

use crate::crf::{Crf, CrfSettings};
use crate::features::FeatureSet;
use crate::lexicon::LexiconBuilder;
use crate::neural::{Sources, Tagger, TaggerSettings};
use crate::training::{Run, TrainingSet};
use parsrec_learn::archive::Archive;

fn examples() -> Vec<Example> {
    let example = |index: usize| {
        let spans = vec![
            Span::new(Field::Author, 0..3),
            Span::new(Field::Title, 5..15),
            Span::new(Field::Date, 17..21),
        ];
        Example {
            text: format!(
                "{}. Deep {}. {}",
                ["Orr", "Ito"][index % 2],
                ["moats", "weirs", "dykes"][index % 3],
                1950 + index
            ),
            spans,
            document: String::new(),
        }
    };
    (0..40).map(example).collect()
}

#[test]
fn an_interrupted_run_resumes_and_ends_with_the_same_model() {
    let (examples, lexicon, mut data) = (
        examples(),
        LexiconBuilder::default().build(),
        TrainingSet::default(),
    );
    data.add(&examples, 1.0);
    let tagger = TaggerSettings {
        hidden: 32,
        epochs: 4,
        ..TaggerSettings::new("", Sources::FUSED)
    };
    let trainers: [&dyn Fn(Run<'_>) -> Archive; 2] = [
        &|run| {
            Crf::train(
                &CrfSettings::new("", FeatureSet::Full),
                &lexicon,
                &data,
                run,
            )
            .unwrap()
            .to_archive()
        },
        &|run| {
            Tagger::train(&tagger, &lexicon, &data, run)
                .unwrap()
                .to_archive()
        },
    ];
    for train in trainers {
        let folder = tempfile::tempdir().unwrap();
        let (checkpoint, first_report) = (
            folder.path().join("checkpoint"),
            AtomicUsize::new(usize::MAX),
        );
        let interrupt = |done: usize, _| assert!(done < 100, "interrupted in the third epoch");
        assert!(
            catch_unwind(AssertUnwindSafe(|| train(Run {
                progress: &interrupt,
                checkpoint: Some(&checkpoint)
            })))
            .is_err()
        );
        let resumed = train(Run {
            progress: &|done, _| _ = first_report.fetch_min(done, Ordering::Relaxed),
            checkpoint: Some(&checkpoint),
        });
        assert!(first_report.into_inner() > 80 && resumed == train(Run::default()));
    }
}

#[cfg(feature = "transformer")]
mod transformer {
    use std::collections::HashMap;
    use std::path::Path;

    use candle_core::{Device, Tensor};
    use parsrec_reference::{Input, Parser};
    use serde_json::json;

    use super::*;
    use crate::transformer::Transformer;
    use parsrec_learn::encoder::EncoderSettings;

    fn write_encoder(folder: &Path, seed: u64) {
        let (mut random, mut tensors) = (fastrand::Rng::with_seed(seed), HashMap::new());
        let mut add = |name: String, shape: &[usize]| {
            let values = (0..shape.iter().product())
                .map(|_| random.f32() - 0.5 + f32::from(name.ends_with("Norm.weight")))
                .collect();
            tensors.insert(
                format!("bert.{name}"),
                Tensor::from_vec(values, shape, &Device::Cpu).unwrap(),
            );
        };
        ["word", "position", "token_type"]
            .into_iter()
            .for_each(|table| add(format!("embeddings.{table}_embeddings.weight"), &[16, 8]));
        let linear = [
            "attention.self.query",
            "attention.self.key",
            "attention.self.value",
            "attention.output.dense",
            "intermediate.dense",
            "output.dense",
        ];
        let layers = linear
            .into_iter()
            .chain(["attention.output.LayerNorm", "output.LayerNorm"])
            .map(|name| format!("encoder.layer.0.{name}"));
        for name in layers.chain(["embeddings.LayerNorm".to_owned()]) {
            add(
                format!("{name}.weight"),
                if name.ends_with("Norm") {
                    &[8]
                } else {
                    &[8, 8]
                },
            );
            add(format!("{name}.bias"), &[8]);
        }
        candle_core::safetensors::save(&tensors, folder.join("model.safetensors")).unwrap();
        let config = json!({"model_type": "bert", "hidden_size": 8, "num_attention_heads": 2, "num_hidden_layers": 1, "max_position_embeddings": 16, "layer_norm_eps": 1e-12});
        let tokenizer = json!({
            "pre_tokenizer": {"type": "Whitespace"},
            "post_processor": {"type": "BertProcessing", "cls": ["[CLS]", 1], "sep": ["[SEP]", 2]},
            "model": {"type": "WordLevel", "unk_token": "[UNK]", "vocab": {"[UNK]": 0, "[CLS]": 1, "[SEP]": 2, ".": 3, "Orr": 4, "Ito": 5, "Deep": 6}},
        });
        std::fs::write(folder.join("config.json"), config.to_string()).unwrap();
        std::fs::write(folder.join("tokenizer.json"), tokenizer.to_string()).unwrap();
    }

    #[test]
    fn a_head_learns_fine_tuning_moves_the_encoder_and_another_encoder_is_refused() {
        let (examples, lexicon, mut data) = (
            examples(),
            LexiconBuilder::default().build(),
            TrainingSet::default(),
        );
        data.add(&examples, 1.0);
        let [own, other] = [1, 2].map(|seed| {
            Some(tempfile::tempdir().unwrap())
                .inspect(|folder| write_encoder(folder.path(), seed))
                .unwrap()
        });
        let encoder = EncoderSettings {
            source: own.path().to_str().unwrap().to_owned(),
            layers: 1,
        };
        let settings = TaggerSettings {
            hidden: 32,
            epochs: 30,
            ..TaggerSettings::new("tiny", Sources::ENCODER)
        };
        for fine_tune in [false, true] {
            let archive = Transformer::train(
                &settings,
                &encoder,
                fine_tune,
                None,
                &lexicon,
                &data,
                Run::default(),
            )
            .unwrap()
            .to_archive();
            let long = format!("Orr. Deep {}. 1999", "moats ".repeat(40));
            let inputs = ["Ito. Deep locks. 2001", "", &long].map(|text| Input::new(text).unwrap());
            let found = Transformer::open(&archive, &lexicon)
                .unwrap()
                .parse_batch(&inputs.each_ref());
            assert_eq!(found[0].as_ref().unwrap().span(Field::Title), Some(5..15));
            assert!(
                found[1].as_ref().unwrap().is_empty()
                    && found[2]
                        .as_ref()
                        .unwrap()
                        .spans()
                        .any(|(_, span)| span.end == long.len())
            );
            assert!(
                Transformer::open(&archive, &lexicon)
                    .unwrap()
                    .load_encoder(other.path().to_str())
                    .unwrap_err()
                    .to_string()
                    .contains("another one")
            );

            let before =
                candle_core::safetensors::load(own.path().join("model.safetensors"), &Device::Cpu)
                    .unwrap();
            let after = archive
                .get("tuned")
                .map(|tuned| candle_core::safetensors::load_buffer(&tuned, &Device::Cpu).unwrap());
            let values = |tensor: &Tensor| tensor.flatten_all().unwrap().to_vec1::<f32>().unwrap();
            let name = "encoder.layer.0.attention.self.query.weight";
            let moved = after.map_or(0.0, |after| {
                values(&after[name])
                    .iter()
                    .zip(values(&before[&format!("bert.{name}")]))
                    .map(|(new, old)| (new - old).abs())
                    .fold(0.0, f32::max)
            });
            assert_eq!(
                moved > 1e-4,
                fine_tune,
                "weight decay alone would move it less"
            );
        }
    }
}
