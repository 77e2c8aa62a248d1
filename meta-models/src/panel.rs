//! Asks parsers, in rounds, until a strategy has the answers that it wants.

use std::ops::Range;
use std::sync::Arc;

use parsrec_reference::{Choice, Input, ParseError, Parser, Readings, Reference};

use crate::answer::{Answer, leading};
use crate::ask::checked;
use crate::deliberation::Deliberation;
use crate::hearing::Hearing;
use crate::list::{ListEvidence, ListView};
use crate::model::{MetaModel, ParserModel};
use crate::ngrams::SelectedNgrams;
use crate::schedule::{assign_fields, next_parsers, ranked};
use crate::select::decide;
use crate::strategy::Strategy;
use crate::string_features::StringFeatures;

/// Parsers with the meta-models that choose among them.
#[derive(Clone)]
pub struct Panel {
    parsers: Vec<Arc<dyn Parser>>,
    names: Vec<Arc<str>>,
    model: MetaModel,
    ngrams: SelectedNgrams,
}

impl Panel {
    /// Matches `parsers` to what `model` knows of them, by name. It need not know them all.
    pub fn new(parsers: Vec<Arc<dyn Parser>>, model: &MetaModel) -> Panel {
        let names: Vec<&str> = parsers.iter().map(|parser| parser.name()).collect();
        let model = model.arranged_for(&names);
        let names = names.into_iter().map(Arc::from).collect();
        let ngrams = SelectedNgrams::of(&model.ngrams);
        Panel {
            parsers,
            names,
            model,
            ngrams,
        }
    }

    /// The parsers, in the order that their indices refer to.
    pub fn parsers(&self) -> &[Arc<dyn Parser>] {
        &self.parsers
    }

    /// The meta-models, in the order of the parsers.
    pub fn model(&self) -> &MetaModel {
        &self.model
    }

    /// The parser with the best span F1 on the whole.
    pub fn best(&self) -> Strategy {
        Strategy::Ranked(ranked(self.model.parsers.iter().map(ParserModel::span_f1)))
    }

    /// The quickest of the parsers that come close to the best.
    pub fn fast(&self) -> Strategy {
        let parsers = &self.model.parsers;
        let best_f1 = parsers.iter().map(ParserModel::span_f1).fold(0.0, f32::max);
        let enough_f1 = best_f1 - self.model.fast_tolerance;
        let merits = parsers.iter().map(|parser| fast_merit(parser, enough_f1));
        Strategy::Ranked(ranked(merits))
    }

    /// The parser with the highest predicted span F1 over a whole list.
    pub fn for_list<'a>(&self, texts: impl IntoIterator<Item = &'a str>) -> Strategy {
        let mut sums = vec![0.0_f64; self.parsers.len()];
        for input in texts.into_iter().filter_map(|text| Input::new(text).ok()) {
            let features = StringFeatures::of(&input, &self.ngrams);
            for (sum, parser) in sums.iter_mut().zip(&self.model.parsers) {
                *sum += f64::from(parser.from_string.predict_span_f1(&features));
            }
        }
        Strategy::Ranked(ranked(sums.into_iter().map(|sum| sum as f32)))
    }

    /// Whether `strategy` makes use of lists with this panel.
    pub fn reads_lists(&self, strategy: &Strategy) -> bool {
        strategy.weighs_candidates() && self.model.arbiter.is_some()
    }

    /// One deliberation for each input. `lists` are the ranges of inputs that are read together, in
    /// order; any other input is read alone.
    ///
    /// In each round, a parser gets all its inputs as one batch.
    pub fn deliberate(
        &self,
        inputs: &[&Input<'_>],
        lists: &[Range<usize>],
        strategy: &Strategy,
    ) -> Vec<Deliberation> {
        let lists = if self.reads_lists(strategy) {
            lists
        } else {
            &[]
        };
        let mut states: Vec<Deliberation> = inputs.iter().map(|input| self.begin(input)).collect();
        let mut undecided: Vec<usize> = (0..inputs.len()).collect();
        while !undecided.is_empty() {
            let requests = self.next_requests(&states, &mut undecided, strategy);
            for (parser, indices) in requests.iter().enumerate() {
                if !indices.is_empty() {
                    self.ask(parser, indices, inputs, strategy, &mut states);
                }
            }
            self.decide_round(&undecided, inputs, lists, strategy, &mut states);
        }
        states
    }

    /// Decides about the inputs at `indices`, which are in order.
    fn decide_round(
        &self,
        indices: &[usize],
        inputs: &[&Input<'_>],
        lists: &[Range<usize>],
        strategy: &Strategy,
        states: &mut [Deliberation],
    ) {
        let list_of = |index: usize| {
            let list = lists.get(lists.partition_point(|list| list.end <= index))?;
            (list.contains(&index) && list.len() > 1).then_some(list)
        };
        for group in indices.chunk_by(|&left, &right| list_of(left) == list_of(right)) {
            let Some(list) = list_of(group[0]) else {
                for &index in group {
                    self.decide(inputs[index], None, strategy, &mut states[index]);
                }
                continue;
            };

            let evidence = ListEvidence::of(list.clone().map(|index| {
                let leader = leading(&self.model, &states[index].answers);
                (inputs[index], leader.map(|answer| &answer.best))
            }));
            for &index in group {
                let view = evidence.seen_from(index - list.start);
                states[index].neighbours = list.len() - 1;
                self.decide(inputs[index], Some(view), strategy, &mut states[index]);
            }
        }
    }

    fn decide(
        &self,
        input: &Input<'_>,
        list: Option<ListView<'_>>,
        strategy: &Strategy,
        state: &mut Deliberation,
    ) {
        if let Some(list) = list {
            for answer in &mut state.answers {
                answer.read_in_list(input, list);
            }
        }
        let answers: Vec<&Answer> = state.answers.iter().collect();
        let hearing = Hearing {
            model: &self.model,
            input,
            answers: &answers,
            list,
        };
        let assigned_parsers = assign_fields(&self.model, state, strategy);
        state.decision = decide(&hearing, strategy, assigned_parsers.as_ref());
    }

    /// For each parser, the indices of the references to ask it about in the next round. One that
    /// needs no more answers is removed from `undecided`.
    fn next_requests(
        &self,
        states: &[Deliberation],
        undecided: &mut Vec<usize>,
        strategy: &Strategy,
    ) -> Vec<Vec<usize>> {
        let mut requests = vec![Vec::new(); self.parsers.len()];
        undecided.retain(|&index| {
            let wanted = next_parsers(&self.model, &states[index], strategy);
            for &parser in &wanted {
                requests[parser].push(index);
            }
            !wanted.is_empty()
        });
        requests
    }

    fn begin(&self, input: &Input<'_>) -> Deliberation {
        let features = StringFeatures::of(input, &self.ngrams);
        Deliberation {
            features,
            ..Deliberation::default()
        }
    }

    /// Asks `parser` about the inputs at `indices`, and notes the results in their states.
    fn ask(
        &self,
        parser: usize,
        indices: &[usize],
        inputs: &[&Input<'_>],
        strategy: &Strategy,
        states: &mut [Deliberation],
    ) {
        let batch: Vec<&Input<'_>> = indices.iter().map(|&index| inputs[index]).collect();
        if self.reads_lists(strategy) {
            let results = checked(self.parsers[parser].read_batch(&batch), batch.len());
            for (&index, result) in indices.iter().zip(results) {
                self.record(parser, result, inputs[index], &mut states[index]);
            }
        } else {
            let results = checked(self.parsers[parser].parse_batch(&batch), batch.len());
            for (&index, result) in indices.iter().zip(results) {
                let result = result.map(Readings::new);
                self.record(parser, result, inputs[index], &mut states[index]);
            }
        }
    }

    /// Notes that `parser` was asked, with its answer or its failure.
    fn record(
        &self,
        parser: usize,
        result: Result<Readings, ParseError>,
        input: &Input<'_>,
        state: &mut Deliberation,
    ) {
        state.asked.push(parser);
        match result {
            Ok(readings) => {
                let answer = Answer::new(&self.model, input, &state.features, parser, readings);
                if let Some(answer) = answer {
                    // An answer is large, and most references get only one.
                    state.answers.reserve_exact(1);
                    state.answers.push(answer);
                }
            }
            Err(error) => state.failures.push((parser, error)),
        }
    }

    /// The references that the deliberations about one list arrived at, without their types.
    pub fn references(
        &self,
        inputs: &[&Input<'_>],
        deliberations: &[Deliberation],
    ) -> Vec<Reference> {
        let mut references = Vec::with_capacity(inputs.len());
        for (input, deliberation) in inputs.iter().zip(deliberations) {
            references.push(self.reference(input, deliberation));
        }
        if references.len() > 1 {
            Reference::settle_name_order(&mut references, inputs);
        }
        references
    }

    /// If every parser that was asked failed, the reference has the first one's error.
    fn reference(&self, input: &Input<'_>, deliberation: &Deliberation) -> Reference {
        let all_failed = deliberation.failures.len() == deliberation.asked.len();
        if all_failed && let Some((parser, error)) = deliberation.failures.first() {
            let cause = format!("{}: {error}", self.names[*parser]);
            return Reference::failed(input.text(), ParseError::Failed(cause));
        }

        let choices = deliberation.chosen().iter().filter_map(|chosen| {
            Some(Choice {
                field: chosen.field,
                bytes: chosen.bytes.clone()?,
                parser: self.names[chosen.parser].clone(),
                confidence: chosen.probability,
            })
        });
        let reference = Reference::assemble(input, choices.collect());
        match deliberation.decision.record_probability {
            Some(probability) => reference.with_span_confidence(probability),
            None => reference,
        }
    }
}

/// Puts the parsers that reach `enough_f1` first, by speed, and the others after them, by
/// span F1.
fn fast_merit(parser: &ParserModel, enough_f1: f32) -> f32 {
    if parser.span_f1() >= enough_f1 {
        // Above any F1, and the higher the quicker.
        1.0 + 1.0 / (1.0 + parser.microseconds.unwrap_or(f32::MAX))
    } else {
        parser.span_f1()
    }
}
