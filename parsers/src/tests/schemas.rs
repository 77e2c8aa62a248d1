//! A stored model keeps its meaning when the build has more fields and cues, and can learn them.
//!
//! A test cannot add to the build's fields, so these train models that know fewer, as those of an
//! earlier release would.

use std::ops::Range;
use std::sync::Arc;

use parsrec_learn::archive::{Archive, ModelError};
use parsrec_learn::lattice::Labels;
use parsrec_reference::known::{KnownCues, KnownFields};
use parsrec_reference::labels::Span;
use parsrec_reference::{Field, Input, Labelling};

use super::examples::{empty_lexicon, examples, training_set};
use crate::crf::{Crf, CrfSettings};
use crate::features::FeatureSet;
use crate::neural::train::encoder::TrainingEncoder;
use crate::neural::train::epochs;
use crate::neural::train::start::Start;
use crate::neural::{Sources, TaggerSettings};
use crate::schema::Schema;
use crate::shipped;
use crate::trained::Trained;
use crate::training::{Run, TrainError, TrainingSet};

/// Six fields, in an order that is not the build's. With "no field" they leave one place in a row.
const OLD_FIELDS: [Field; 6] = [
    Field::Date,
    Field::Note,
    Field::Title,
    Field::Pages,
    Field::Author,
    Field::Url,
];

/// The width of the vectors that stand in for a transformer's.
const VECTOR_WIDTH: usize = 4;

#[derive(Clone, Copy, Debug)]
enum Architecture {
    Crf,
    Tagger(Sources),
}

const ARCHITECTURES: [Architecture; 4] = [
    Architecture::Crf,
    Architecture::Tagger(Sources::BILSTM),
    Architecture::Tagger(Sources::FUSED),
    // A transformer's head.
    Architecture::Tagger(Sources {
        encoder_width: VECTOR_WIDTH,
        ..Sources::ENCODER
    }),
];

/// Stands in for a transformer: the vector of a token is made of its first byte.
fn vectors(input: &Input<'_>) -> Vec<f32> {
    let mut vectors = Vec::new();
    for token in input.tokens() {
        let byte = input.text().as_bytes()[token.start()];
        for pair in 0..VECTOR_WIDTH {
            let two_bits = (byte >> (2 * pair)) & 0b11;
            vectors.push(f32::from(two_bits) - 1.5);
        }
    }
    vectors
}

struct FakeEncoder<'a>(&'a TrainingSet<'a>);

impl TrainingEncoder for FakeEncoder<'_> {
    fn encode(&mut self, items: &[usize]) -> Result<Vec<Vec<f32>>, TrainError> {
        let vectors_of = |&item: &usize| vectors(&self.0.items[item].input);
        Ok(items.iter().map(vectors_of).collect())
    }
}

fn old_schema(new_fields: &[Field]) -> Schema {
    Schema {
        fields: KnownFields::new([&OLD_FIELDS, new_fields].concat()),
        cues: KnownCues::from_names(&["page", "in"]).unwrap(),
    }
}

fn crf_settings() -> CrfSettings {
    CrfSettings::new("", FeatureSet::Full)
}

fn train_tagger(sources: Sources, start: Start<'_>, data: &TrainingSet<'_>) -> Trained {
    let settings = TaggerSettings {
        hidden: 32,
        epochs: 30,
        ..TaggerSettings::new("", sources)
    };
    let mut encoder = FakeEncoder(data);
    let tagger = epochs::train(&settings, start, data, &mut encoder, Run::default());
    Trained::Tagger(Arc::new(tagger.unwrap()))
}

/// A model that knows [`OLD_FIELDS`], as it is opened from its file.
fn old_model(architecture: Architecture) -> Trained {
    let examples = examples();
    let data = training_set(&examples);
    let lexicon = &empty_lexicon();
    let schema = &old_schema(&[]);
    let model = match architecture {
        Architecture::Crf => {
            let run = Run::default();
            let crf = Crf::train_with_schema(&crf_settings(), schema, lexicon, &data, run);
            Trained::Crf(Arc::new(crf.unwrap()))
        }
        Architecture::Tagger(sources) => {
            train_tagger(sources, Start::Nothing { lexicon, schema }, &data)
        }
    };
    reopened(&model)
}

fn reopened(model: &Trained) -> Trained {
    let archive = Archive::open(model.to_archive().to_bytes()).unwrap();
    Trained::open(&archive, &empty_lexicon()).unwrap()
}

fn widened(model: &Trained, schema: Schema) -> Trained {
    match model {
        Trained::Crf(crf) => Trained::Crf(Arc::new(crf.widened(schema))),
        Trained::Tagger(tagger) => Trained::Tagger(Arc::new(tagger.widened(schema))),
        #[cfg(feature = "transformer")]
        Trained::Transformer(_) => unreachable!("a head is tested as a tagger"),
    }
}

fn with_labels(model: &Trained, labels: Labels) -> Trained {
    match model {
        Trained::Crf(crf) => Trained::Crf(Arc::new(crf.with_labels(labels))),
        Trained::Tagger(tagger) => Trained::Tagger(Arc::new(tagger.with_labels(labels))),
        #[cfg(feature = "transformer")]
        Trained::Transformer(_) => unreachable!("a head is tested as a tagger"),
    }
}

fn trained_further(model: &Trained, data: &TrainingSet<'_>) -> Trained {
    match model {
        Trained::Crf(crf) => {
            let crf = crf.train_further(&crf_settings(), data, Run::default());
            Trained::Crf(Arc::new(crf.unwrap()))
        }
        Trained::Tagger(tagger) => {
            train_tagger(tagger.settings().sources, Start::Tagger(tagger), data)
        }
        #[cfg(feature = "transformer")]
        Trained::Transformer(_) => unreachable!("a head is tested as a tagger"),
    }
}

fn parse(model: &Trained, text: &str) -> Labelling {
    let input = Input::new(text).unwrap();
    if let Trained::Tagger(tagger) = model {
        let mut found =
            tagger.score_and_decode(&[&input], &[vectors(&input)], |scored| scored.labelling());
        return found.remove(0);
    }
    model.parser().parse_batch(&[&input]).remove(0).unwrap()
}

/// The spans from left to right.
fn spans(model: &Trained, text: &str) -> Vec<(Field, Range<usize>)> {
    let mut spans: Vec<_> = parse(model, text).spans().collect();
    spans.sort_by_key(|(_, bytes)| bytes.start);
    spans
}

/// Every section that a CRF or a tagger may have.
const SECTIONS: [&str; 10] = [
    "crf",
    "tagger",
    "fields",
    "cues",
    "subwords",
    "index",
    "rows",
    "transitions",
    "weights",
    "steps",
];

/// `model` as it is stored, but with `names` for its `section`.
fn with_names(model: &Trained, section: &str, names: &[String]) -> Archive {
    let stored = model.to_archive();
    let mut archive = Archive::default();

    // Of two sections with one name, the first counts.
    archive.add_json(section, &names);
    for name in SECTIONS {
        if let Some(content) = stored.find(name) {
            archive.add(name, content);
        }
    }
    archive
}

const UNSEEN: &str = "Ito. Deep locks. 2001";
const UNSEEN_SPANS: [(Field, Range<usize>); 3] = [
    (Field::Author, 0..3),
    (Field::Title, 5..15),
    (Field::Date, 17..21),
];

const REFERENCES: [&str; 3] = [
    "Orr, M., & Ito, K. (1999). Deep moats and their upkeep. Journal of Dykes, 12(3), 45-67.",
    "[4] K. Ito, \"Weirs in winter,\" in Proc. Conf. on Locks, Leeds, 2004, pp. 1-9.",
    "Vance, Ruth. A History of Salt Pans. 2nd ed. Oxford: Heron Press, 1987.",
];

#[test]
fn a_stored_model_gives_the_same_spans_after_fields_are_added() {
    for architecture in ARCHITECTURES {
        let model = old_model(architecture);
        assert_eq!(spans(&model, UNSEEN), UNSEEN_SPANS, "{architecture:?}");

        // These fill a row of eight, pass it, and reach all that the build has.
        let schemas = [
            old_schema(&[Field::Place]),
            old_schema(&[Field::Place, Field::Isbn]),
            old_schema(&[]).completed(),
        ];
        for schema in schemas {
            let case = format!("{architecture:?} with {} fields", schema.fields.len());
            let wider = reopened(&widened(&model, schema));
            assert_eq!(spans(&wider, UNSEEN), UNSEEN_SPANS, "{case}");
        }
    }
}

#[test]
fn the_shipped_models_give_the_same_spans_with_more_labels() {
    for model in shipped::trained() {
        let known = Schema::open(&model.to_archive()).unwrap().labels();
        for added in [1, 2, 10, Labels::MAX - known.count()] {
            let wider = with_labels(model, Labels::new(known.count() + added));
            for text in REFERENCES {
                let case = format!("{} with {added} more: {text}", model.parser().name());
                assert_eq!(spans(&wider, text), spans(model, text), "{case}");
            }
        }
    }
}

#[test]
fn training_further_learns_a_new_field_and_keeps_the_old_ones() {
    let mut with_places = examples();
    for example in &mut with_places {
        example.text.push_str("; Leeds");
        example.spans.push(Span::new(Field::Place, 23..28));
    }
    let examples = [examples(), with_places].concat();
    let data = training_set(&examples);

    for architecture in ARCHITECTURES {
        let model = reopened(&trained_further(&old_model(architecture), &data));
        let schema = Schema::open(&model.to_archive()).unwrap();
        assert_eq!(schema.fields.len(), KnownFields::current().len());
        assert_eq!(schema.cues.len(), KnownCues::current().len());

        let found = spans(&model, &format!("{UNSEEN}; Leeds"));
        assert_eq!(found[..3], UNSEEN_SPANS, "{architecture:?}");
        assert_eq!(found[3..], [(Field::Place, 23..28)], "{architecture:?}");
    }
}

#[test]
fn labels_mean_what_the_file_calls_them() {
    for model in shipped::trained() {
        let fields = Schema::open(&model.to_archive()).unwrap().fields;
        let mut names = fields.names();
        let author = fields.index(Field::Author).unwrap();
        names.swap(author, fields.index(Field::Title).unwrap());
        let archive = with_names(model, "fields", &names);
        let renamed = Trained::open(&archive, &shipped::lexicon()).unwrap();

        let authors = parse(model, REFERENCES[0]).span(Field::Author);
        assert!(authors.is_some());
        assert_eq!(parse(&renamed, REFERENCES[0]).span(Field::Title), authors);
    }
}

#[test]
fn a_field_or_cue_that_the_build_lacks_is_named() {
    for model in shipped::trained() {
        for section in ["fields", "cues"] {
            let archive = with_names(model, section, &["weather".to_owned()]);
            let error = Trained::open(&archive, &shipped::lexicon()).unwrap_err();
            assert!(matches!(error, ModelError::UnknownName(_)), "{error}");

            let message = error.to_string();
            assert!(message.contains("\"weather\""), "{message}");
            assert!(message.contains("upgrade parsrec"), "{message}");
        }
    }
}

#[test]
fn fields_that_do_not_fit_the_weights_are_damage() {
    for model in shipped::trained() {
        let archive = with_names(model, "fields", &["title".to_owned()]);
        let error = Trained::open(&archive, &shipped::lexicon()).unwrap_err();
        assert!(matches!(error, ModelError::Damaged(_)), "{error}");
    }
}
