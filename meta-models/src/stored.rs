//! The file format of a meta-model, which is JSON.
//!
//! A file lists the fields that it knows, and holds its weights in that order. They are mapped to
//! this build's fields on loading. Versions 1 and 2 have no arbiter, and write weights as numbers.

use std::sync::{Arc, LazyLock};

use parsrec_learn::trees::Trees;
use parsrec_reference::Field;
use parsrec_reference::known::{KnownError, KnownFields};
use serde::{Deserialize, Serialize};

use crate::arbiter::{Arbiter, RECORD_FEATURES, VALUE_FEATURES};
use crate::judge::{CANDIDATE_FEATURES, Judge, PEER_FEATURES, untrained_judge};
use crate::model::{MetaModel, ParserModel};
use crate::ngrams::MAX_NGRAMS;
use crate::packed::{PackedBytes, PackedFloats};
use crate::per_field::{FieldsAndOverall, PerField};
use crate::string_features::HEURISTICS;
use crate::string_regressions::StringRegressions;

/// The format version that is written, and the newest that is read.
const VERSION: u32 = 3;
/// What a file without the setting implies.
const VERSION_1_FAST_TOLERANCE: f32 = 0.03;

/// Why bytes are not a usable meta-model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MetaModelError {
    /// It has this format version, which is newer than this build.
    #[error("meta-model format {0} is newer than this parsrec reads ({VERSION}); upgrade parsrec")]
    Newer(u32),
    /// It names a field that this build lacks.
    #[error(transparent)]
    UnknownField(KnownError),
    /// It is malformed, for the reason given.
    #[error("the meta-model is damaged: {0}")]
    Damaged(String),
}

/// What every version of the format starts with.
#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct StoredModel {
    version: u32,
    /// The names of the fields. Version 1 has none.
    fields: Option<Vec<String>>,
    doubt: f32,
    cost: f32,
    #[serde(default)]
    doubts_found_values: bool,
    fast_tolerance: Option<f32>,
    ngrams: Vec<String>,
    /// One for each field.
    pooled_judges: Vec<PackedFloats>,
    parsers: Vec<StoredParser>,
    arbiter: Option<StoredArbiter>,
}

#[derive(Serialize, Deserialize)]
struct StoredArbiter {
    value: PackedBytes,
    record: PackedBytes,
    mending: PackedBytes,
}

#[derive(Serialize, Deserialize)]
struct StoredParser {
    name: String,
    microseconds: Option<f32>,
    is_reserve: bool,
    f1: StoredRow,
    /// The intercepts, then a row for each feature of the string.
    from_string: Vec<StoredRow>,
    /// One for each field.
    judges: Vec<PackedFloats>,
}

/// A number for each field, and last the overall one.
type StoredRow = PackedFloats;

impl MetaModel {
    /// The meta-models of the embedded parsers.
    pub fn shipped() -> &'static MetaModel {
        static SHIPPED: LazyLock<MetaModel> = LazyLock::new(|| {
            MetaModel::from_json(include_bytes!("../models/default.json"))
                .expect("the shipped meta-model is valid")
        });
        &SHIPPED
    }

    /// Reads what [`MetaModel::to_json`] wrote, in this version or an earlier one.
    ///
    /// # Errors
    /// If the model is damaged, or needs a newer parsrec.
    pub fn from_json(json: &[u8]) -> Result<MetaModel, MetaModelError> {
        let stored = StoredModel::parse(json)?;
        let fields = stored.known_fields()?;
        if !stored.has_right_sizes(fields.len()) {
            return Err(damaged("its weights have wrong sizes"));
        }
        stored.into_model(&fields)
    }

    /// The model in the newest format.
    pub fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(&StoredModel::of(self)).expect("a meta-model has string keys")
    }
}

fn damaged(cause: impl ToString) -> MetaModelError {
    MetaModelError::Damaged(cause.to_string())
}

fn check_version(version: u32) -> Result<(), MetaModelError> {
    if version > VERSION {
        return Err(MetaModelError::Newer(version));
    }
    Ok(())
}

impl StoredModel {
    fn parse(json: &[u8]) -> Result<StoredModel, MetaModelError> {
        match serde_json::from_slice::<StoredModel>(json) {
            Ok(stored) => {
                check_version(stored.version)?;
                Ok(stored)
            }
            Err(cause) => {
                // A newer format may have any shape.
                let header: Header = serde_json::from_slice(json).map_err(damaged)?;
                check_version(header.version)?;
                Err(damaged(cause))
            }
        }
    }

    fn known_fields(&self) -> Result<KnownFields, MetaModelError> {
        if self.version <= 1 {
            return Ok(KnownFields::version_1());
        }
        let names = self
            .fields
            .as_ref()
            .ok_or_else(|| damaged("it does not name its fields"))?;
        KnownFields::from_names(names).map_err(|error| match error {
            KnownError::Repeated(name) => damaged(format!("it lists the field {name:?} twice")),
            unknown => MetaModelError::UnknownField(unknown),
        })
    }

    fn has_right_sizes(&self, field_count: usize) -> bool {
        let is_parser_right = |parser| self.parser_has_right_sizes(parser, field_count);
        self.ngrams.len() <= MAX_NGRAMS
            && judges_have_size(&self.pooled_judges, field_count, CANDIDATE_FEATURES)
            && self.parsers.iter().all(is_parser_right)
    }

    fn parser_has_right_sizes(&self, parser: &StoredParser, field_count: usize) -> bool {
        let row_length = field_count + 1;
        let feature_count = HEURISTICS + self.ngrams.len();
        parser.f1.len() == row_length
            && parser.from_string.len() == 1 + feature_count
            && parser.from_string.iter().all(|row| row.len() == row_length)
            && judges_have_size(&parser.judges, field_count, self.judge_size())
    }

    /// How many weights each parser's judges have.
    fn judge_size(&self) -> usize {
        CANDIDATE_FEATURES + PEER_FEATURES * self.parsers.len()
    }

    /// The sizes must have been checked.
    fn into_model(self, fields: &KnownFields) -> Result<MetaModel, MetaModelError> {
        let arbiter = self.arbiter.as_ref().map(StoredArbiter::open).transpose()?;
        let judge_size = self.judge_size();
        let parsers = self
            .parsers
            .into_iter()
            .map(|parser| parser.into_model(fields, judge_size))
            .collect();
        let mut model = MetaModel {
            doubt: self.doubt,
            cost: self.cost,
            doubts_found_values: self.doubts_found_values,
            fast_tolerance: self.fast_tolerance.unwrap_or(VERSION_1_FAST_TOLERANCE),
            is_known: PerField::from_fn(|field| fields.index(field).is_some()),
            ngrams: self.ngrams,
            pooled_judges: load_judges(&self.pooled_judges, fields, CANDIDATE_FEATURES),
            parsers,
            best_span_f1: 0.0,
            arbiter: arbiter.map(Arc::new),
        };
        model.note_best_span_f1();
        Ok(model)
    }

    fn of(model: &MetaModel) -> StoredModel {
        let fields = model.known_fields();
        let parsers = model
            .parsers
            .iter()
            .map(|parser| StoredParser::of(parser, &fields))
            .collect();
        StoredModel {
            version: VERSION,
            fields: Some(fields.iter().map(|field| field.name().to_owned()).collect()),
            doubt: model.doubt,
            cost: model.cost,
            doubts_found_values: model.doubts_found_values,
            fast_tolerance: Some(model.fast_tolerance),
            ngrams: model.ngrams.clone(),
            pooled_judges: store_judges(&model.pooled_judges, &fields),
            parsers,
            arbiter: model.arbiter.as_deref().map(StoredArbiter::of),
        }
    }
}

impl StoredArbiter {
    fn open(&self) -> Result<Arbiter, MetaModelError> {
        let trees = |bytes: &PackedBytes, width| {
            Trees::from_bytes(&bytes.0, width).ok_or_else(|| damaged("its trees are malformed"))
        };
        Ok(Arbiter {
            value: trees(&self.value, VALUE_FEATURES)?,
            record: trees(&self.record, RECORD_FEATURES)?,
            mending: trees(&self.mending, RECORD_FEATURES)?,
        })
    }

    fn of(arbiter: &Arbiter) -> StoredArbiter {
        StoredArbiter {
            value: PackedBytes(arbiter.value.to_bytes()),
            record: PackedBytes(arbiter.record.to_bytes()),
            mending: PackedBytes(arbiter.mending.to_bytes()),
        }
    }
}

impl StoredParser {
    /// The sizes must have been checked.
    fn into_model(self, fields: &KnownFields, judge_size: usize) -> ParserModel {
        let mut rows = self.from_string.iter().map(|row| load_row(row, fields));
        let intercepts = rows.next().expect("the sizes were checked");
        let weights = rows.collect();
        ParserModel {
            name: self.name,
            microseconds: self.microseconds,
            is_reserve: self.is_reserve,
            span_f1: load_row(&self.f1, fields),
            from_string: StringRegressions {
                intercepts,
                weights,
            },
            judges: load_judges(&self.judges, fields, judge_size),
        }
    }

    fn of(parser: &ParserModel, fields: &[Field]) -> StoredParser {
        let rows = parser.from_string.rows();
        StoredParser {
            name: parser.name.clone(),
            microseconds: parser.microseconds,
            is_reserve: parser.is_reserve,
            f1: store_row(&parser.span_f1, fields),
            from_string: rows.map(|row| store_row(row, fields)).collect(),
            judges: store_judges(&parser.judges, fields),
        }
    }
}

/// Whether there is a judge of `size` weights for each field.
fn judges_have_size(judges: &[PackedFloats], field_count: usize, size: usize) -> bool {
    judges.len() == field_count && judges.iter().all(|judge| judge.len() == size)
}

/// A field that the file lacks gets zero.
fn load_row(row: &[f32], fields: &KnownFields) -> FieldsAndOverall {
    FieldsAndOverall {
        fields: PerField::from_fn(|field| fields.index(field).map_or(0.0, |index| row[index])),
        overall: row[fields.len()],
    }
}

/// A field that the file lacks gets the untrained judge, padded to `size` weights.
fn load_judges(judges: &[PackedFloats], fields: &KnownFields, size: usize) -> PerField<Judge> {
    let mut untrained = untrained_judge();
    untrained.resize(size, 0.0);
    PerField::from_fn(|field| match fields.index(field) {
        Some(index) => judges[index].to_vec(),
        None => untrained.clone(),
    })
}

fn store_row(row: &FieldsAndOverall, fields: &[Field]) -> StoredRow {
    let mut stored: Vec<f32> = fields.iter().map(|&field| row.fields[field]).collect();
    stored.push(row.overall);
    PackedFloats(stored)
}

fn store_judges(judges: &PerField<Judge>, fields: &[Field]) -> Vec<PackedFloats> {
    let store = |&field| PackedFloats(judges[field].clone());
    fields.iter().map(store).collect()
}
