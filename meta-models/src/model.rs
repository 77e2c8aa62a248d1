//! The fitted weights.
//!
//! They are fitted on *span F1*, which counts a field as right when a parser marks the whole of its
//! labelled span. That is stricter than the F1 of `parsrec evaluate`, which compares values such as
//! the first author and the year.

use std::sync::Arc;

use parsrec_reference::Field;

use crate::arbiter::Arbiter;
use crate::judge::{CANDIDATE_FEATURES, Judge, PEER_FEATURES, untrained_judge};
use crate::per_field::{FieldsAndOverall, PerField};
use crate::string_regressions::StringRegressions;

const DEFAULT_DOUBT: f32 = 0.95;
const DEFAULT_FAST_TOLERANCE: f32 = 0.05;
const MAX_LAG_OF_VOTER: f32 = 0.008;

/// What has been learned about one parser.
#[derive(Clone, Debug, PartialEq)]
pub struct ParserModel {
    /// The parser's name.
    pub name: String,
    /// Its measured time for one reference; `None` for a parser that has not been fitted.
    pub microseconds: Option<f32>,
    /// Whether it is left out of the panel unless every parser is wanted, or it is named.
    pub is_reserve: bool,
    /// Its span F1 on held-out references.
    pub(crate) span_f1: FieldsAndOverall,
    /// What predicts its success before it runs.
    pub(crate) from_string: StringRegressions,
    /// What rates its answers after it has run.
    pub(crate) judges: PerField<Judge>,
}

impl ParserModel {
    /// The parser's F1 over whole spans of the main fields, on the references that the meta-model
    /// was fitted on. This is not the F1 of `parsrec evaluate`.
    pub fn span_f1(&self) -> f32 {
        self.span_f1.overall
    }
}

/// The meta-models of a panel.
#[derive(Clone, Debug, PartialEq)]
pub struct MetaModel {
    /// The cascade asks another parser while a field is less probable than this.
    pub doubt: f32,
    /// The span F1 that a millisecond is worth. The cascade asks a parser only where it expects to
    /// gain more.
    pub cost: f32,
    /// Whether the cascade's doubt covers every field that may be there, and not only the main
    /// ones, and whether an unlikely absence of such a field gives way to a value. It is false in a
    /// model that was stored without this setting.
    pub(crate) doubts_found_values: bool,
    /// A parser is accurate enough to be the fast one if its span F1 is within this of the best.
    pub(crate) fast_tolerance: f32,
    /// False for a field that was too rare to fit, or was added after the model was stored, until a
    /// fit has enough of it. For such a field, every parser has the untrained pooled judge.
    pub(crate) is_known: PerField<bool>,
    /// The n-grams that the regressions on the string read, in the order of their weights.
    pub(crate) ngrams: Vec<String>,
    /// Judges fitted on all parsers at once. They stand in for a parser that is new.
    pub(crate) pooled_judges: PerField<Judge>,
    pub(crate) parsers: Vec<ParserModel>,
    /// The highest span F1 among the parsers that it was fitted for, in any panel made from it.
    pub(crate) best_span_f1: f32,
    /// `None` in a model that was fitted on few references, or stored before there were arbiters.
    pub(crate) arbiter: Option<Arc<Arbiter>>,
}

impl Default for MetaModel {
    /// Knows no parser, and believes each one's own confidence, with a little weight on agreement.
    fn default() -> MetaModel {
        MetaModel {
            doubt: DEFAULT_DOUBT,
            cost: 0.0,
            doubts_found_values: true,
            fast_tolerance: DEFAULT_FAST_TOLERANCE,
            is_known: PerField::filled(true),
            ngrams: Vec::new(),
            pooled_judges: PerField::filled(untrained_judge()),
            parsers: Vec::new(),
            best_span_f1: 0.0,
            arbiter: None,
        }
    }
}

impl MetaModel {
    /// What is known of each parser.
    pub fn parsers(&self) -> &[ParserModel] {
        &self.parsers
    }

    /// Makes the parsers in `names`, and no others, the reserve.
    pub fn hold_in_reserve(&mut self, names: &[&str]) {
        for parser in &mut self.parsers {
            parser.is_reserve = names.contains(&parser.name.as_str());
        }
    }

    /// Whether `parser` takes part in a vote. One in the reserve does if it is nearly the best.
    pub fn is_voter(&self, parser: &ParserModel) -> bool {
        !parser.is_reserve || self.best_span_f1 - parser.span_f1() < MAX_LAG_OF_VOTER
    }

    /// This model with its judges alone, which read neither second readings nor lists.
    pub fn without_arbiter(&self) -> MetaModel {
        MetaModel {
            arbiter: None,
            ..self.clone()
        }
    }

    /// The span F1 by which `parser` lags behind the best. One that was never fitted has no F1, and
    /// is taken at its word.
    pub(crate) fn lag(&self, parser: usize) -> f32 {
        let parser = &self.parsers[parser];
        parser
            .microseconds
            .map_or(0.0, |_| self.best_span_f1 - parser.span_f1())
    }

    /// Must be called when the parsers' F1 has changed.
    pub(crate) fn note_best_span_f1(&mut self) {
        let span_f1s = self.parsers.iter().map(ParserModel::span_f1);
        self.best_span_f1 = span_f1s.fold(0.0, f32::max);
    }

    /// The fields that have weights of their own, in the order of the field table.
    pub(crate) fn known_fields(&self) -> Vec<Field> {
        let mut fields = Field::ALL.to_vec();
        fields.retain(|&field| self.is_known[field]);
        fields
    }

    /// This model for a panel of `names`, in that order. A parser that it does not know gets the
    /// pooled judges.
    pub(crate) fn arranged_for(&self, names: &[&str]) -> MetaModel {
        let old_indices: Vec<Option<usize>> = names
            .iter()
            .map(|name| self.parsers.iter().position(|parser| parser.name == *name))
            .collect();

        let mut parsers = Vec::with_capacity(names.len());
        for (name, old_index) in names.iter().zip(&old_indices) {
            let mut parser = match *old_index {
                Some(index) => self.parsers[index].clone(),
                None => self.unfitted_parser(name),
            };
            parser.judges =
                PerField::from_fn(|field| with_peers(&parser.judges[field], &old_indices));
            parsers.push(parser);
        }

        MetaModel {
            parsers,
            ngrams: self.ngrams.clone(),
            pooled_judges: self.pooled_judges.clone(),
            arbiter: self.arbiter.clone(),
            ..*self
        }
    }

    fn unfitted_parser(&self, name: &str) -> ParserModel {
        ParserModel {
            name: name.to_owned(),
            microseconds: None,
            is_reserve: false,
            span_f1: FieldsAndOverall::zero(),
            from_string: StringRegressions::zero(self.ngrams.len()),
            judges: self.pooled_judges.clone(),
        }
    }
}

/// `judge` for another panel, whose parsers had `old_indices` in the judge's own. A parser that the
/// judge has no weights for gets zeros.
fn with_peers(judge: &[f32], old_indices: &[Option<usize>]) -> Judge {
    let (candidate_weights, peer_weights) = judge.split_at(CANDIDATE_FEATURES);
    let (peers, _) = peer_weights.as_chunks::<PEER_FEATURES>();

    let mut arranged = candidate_weights.to_vec();
    for old_index in old_indices {
        let weights = old_index.and_then(|index| peers.get(index));
        arranged.extend(weights.unwrap_or(&[0.0; PEER_FEATURES]));
    }
    arranged
}
