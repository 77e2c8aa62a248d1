//! Asks parsers, in rounds, until a strategy has the answers that it wants.

use std::ops::Range;
use std::sync::Arc;

use parsrec_reference::{Choice, Field, Input, Labelling, ParseError, Parser, Reference};

use crate::candidates::Answer;
use crate::model::{F1_COLUMN, MetaModel};
use crate::select::{self, Verdicts};
use crate::string_features::{Selection, StringFeatures};

/// The quickest parser counts as accurate if its F1 is within this of the best.
const FAST_TOLERANCE: f32 = 0.03;

/// The F1 that a second opinion gains on a reference, for each unit of doubt in its weakest field.
const GAIN_FROM_DOUBT: f32 = 0.04;
/// Most references need one parser, so the cascade starts with a quick one whatever the cost setting: it gives up
/// this much predicted F1 for a millisecond, up to a limit.
const HASTE: f32 = 0.1;
const MOST_HASTE: f32 = 0.03;

/// How parsers are chosen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// The most promising parser, then others while a field is in doubt. Each field's best candidate wins.
    Cascade,
    /// Every parser. Each field's best candidate wins.
    Everyone,
    /// For each field, the parser that the string alone predicts to be right: the published method.
    FieldFromString,
    /// The parser with the highest predicted F1 on the reference.
    PerReference,
    /// For each field, the parser that was best at it on the whole.
    Hybrid,
    /// Every parser. A value needs three votes, or a majority of a smaller panel.
    Vote,
    /// The first of these parsers that answers.
    Ranked(Vec<usize>),
}

/// Parsers with the meta-models that choose among them.
#[derive(Clone)]
pub struct Panel {
    parsers: Vec<Arc<dyn Parser>>,
    names: Vec<Arc<str>>,
    model: MetaModel,
    ngrams: Selection,
}

/// One parser's value for one field, or its claim that there is none.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub field: Field,
    pub parser: usize,
    pub bytes: Option<Range<usize>>,
    /// What the parser itself thinks.
    pub own_confidence: f32,
    /// The meta-model's probability that the candidate is right.
    pub probability: f32,
}

/// What happened to one reference.
#[derive(Debug, Default)]
pub struct Deliberation {
    /// The parsers that were asked, in order.
    pub asked: Vec<usize>,
    pub failures: Vec<(usize, ParseError)>,
    pub(crate) features: StringFeatures,
    pub(crate) answers: Vec<Answer>,
    pub(crate) verdicts: Verdicts,
}

impl Deliberation {
    /// The candidates of each field that some parser found or was unsure about, field by field.
    pub fn candidates(&self) -> &[Candidate] {
        &self.verdicts.candidates
    }

    /// The candidates that won, with the probability of their value. They do not overlap.
    pub fn chosen(&self) -> &[Candidate] {
        &self.verdicts.chosen
    }

    /// The chosen spans.
    pub fn labelling(&self) -> Labelling {
        let mut labelling = Labelling::new();
        for chosen in self.chosen() {
            labelling.set(
                chosen.field,
                chosen.bytes.clone().unwrap_or_default(),
                chosen.probability,
            );
        }
        labelling
    }

    /// Whether `parser` was asked, and failed or abstained.
    pub fn is_silent(&self, parser: usize) -> bool {
        self.asked.contains(&parser) && self.answers.iter().all(|answer| answer.parser != parser)
    }
}

impl Panel {
    pub fn new(parsers: Vec<Arc<dyn Parser>>, model: &MetaModel) -> Panel {
        let model = model.arranged_for(
            &parsers
                .iter()
                .map(|parser| parser.name())
                .collect::<Vec<_>>(),
        );
        Panel {
            names: parsers.iter().map(|parser| parser.name().into()).collect(),
            parsers,
            ngrams: Selection::of(&model.ngrams),
            model,
        }
    }

    pub fn parsers(&self) -> &[Arc<dyn Parser>] {
        &self.parsers
    }

    /// The meta-models, in the order of the parsers.
    pub fn model(&self) -> &MetaModel {
        &self.model
    }

    pub(crate) fn ranked_by(&self, merit: impl Fn(usize) -> f32) -> Vec<usize> {
        let mut merits: Vec<(f32, usize)> = (0..self.parsers.len())
            .map(|parser| (merit(parser), parser))
            .collect();
        merits.sort_by(|left, right| right.0.total_cmp(&left.0));
        merits.into_iter().map(|(_, parser)| parser).collect()
    }

    /// The parser with the best F1 on the whole.
    pub fn best(&self) -> Strategy {
        Strategy::Ranked(self.ranked_by(|parser| self.model.parsers[parser].f1()))
    }

    /// The quickest of the parsers that come close to the best.
    pub fn fast(&self) -> Strategy {
        let best = self
            .model
            .parsers
            .iter()
            .map(|parser| parser.f1())
            .fold(0.0, f32::max);
        Strategy::Ranked(self.ranked_by(|parser| match &self.model.parsers[parser] {
            model if model.f1() >= best - FAST_TOLERANCE => {
                1.0 + 1.0 / (1.0 + model.microseconds.unwrap_or(f32::MAX))
            }
            model => model.f1(),
        }))
    }

    /// The parser with the highest predicted F1 over a whole list.
    pub fn for_list<'a>(&self, texts: impl IntoIterator<Item = &'a str>) -> Strategy {
        let mut sums = vec![0.0_f64; self.parsers.len()];
        for input in texts.into_iter().filter_map(|text| Input::new(text).ok()) {
            let features = StringFeatures::of(&input, &self.ngrams);
            sums.iter_mut()
                .zip(&self.model.parsers)
                .for_each(|(sum, model)| *sum += f64::from(model.predict_f1(&features)));
        }
        Strategy::Ranked(self.ranked_by(|parser| sums[parser] as f32))
    }

    /// One deliberation for each input. Each parser gets all that is wanted of it in a round as one batch.
    pub fn deliberate(&self, inputs: &[&Input<'_>], strategy: &Strategy) -> Vec<Deliberation> {
        let begin = |input: &&Input<'_>| Deliberation {
            features: StringFeatures::of(input, &self.ngrams),
            ..Deliberation::default()
        };
        let mut states: Vec<Deliberation> = inputs.iter().map(begin).collect();
        let mut open: Vec<usize> = (0..inputs.len()).collect();
        while !open.is_empty() {
            let mut requests = vec![Vec::new(); self.parsers.len()];
            open.retain(|&index| {
                let wanted = self.wanted(&states[index], strategy);
                wanted
                    .iter()
                    .for_each(|&parser| requests[parser].push(index));
                !wanted.is_empty()
            });
            for (parser, indices) in requests
                .iter()
                .enumerate()
                .filter(|(_, indices)| !indices.is_empty())
            {
                self.ask(parser, indices, inputs, &mut states);
            }
            for &index in &open {
                states[index].verdicts =
                    select::decide(self, inputs[index], &states[index], strategy);
            }
        }
        states
    }

    fn ask(
        &self,
        parser: usize,
        indices: &[usize],
        inputs: &[&Input<'_>],
        states: &mut [Deliberation],
    ) {
        let batch: Vec<&Input<'_>> = indices.iter().map(|&index| inputs[index]).collect();
        for (&index, result) in indices
            .iter()
            .zip(ask_in_step(&*self.parsers[parser], &batch))
        {
            let state = &mut states[index];
            state.asked.push(parser);
            match result {
                Ok(labelling) => {
                    let priors = self.model.parsers[parser].predict(&state.features);
                    state
                        .answers
                        .extend(Answer::new(inputs[index], parser, labelling, priors));
                }
                Err(error) => state.failures.push((parser, error)),
            }
        }
    }

    /// The parsers to ask next; none when the strategy is done.
    fn wanted(&self, state: &Deliberation, strategy: &Strategy) -> Vec<usize> {
        let models = &self.model.parsers;
        let unasked = (0..models.len()).filter(|parser| !state.asked.contains(parser));
        let first_that_answers = |ranking: &[usize]| {
            ranking
                .iter()
                .copied()
                .find(|&parser| !state.is_silent(parser))
        };
        let mut wanted: Vec<usize> = match strategy {
            Strategy::Everyone | Strategy::Vote => unasked.collect(),
            // Nothing says when an unfitted parser is worth asking, so it always is.
            Strategy::Cascade => unasked
                .filter(|&parser| models[parser].microseconds.is_none())
                .chain(self.next_in_cascade(state))
                .collect(),
            Strategy::PerReference => first_that_answers(
                &self.ranked_by(|parser| models[parser].predict_f1(&state.features)),
            )
            .into_iter()
            .collect(),
            Strategy::Ranked(ranking) => first_that_answers(ranking).into_iter().collect(),
            Strategy::FieldFromString | Strategy::Hybrid => self
                .parser_of_each_field(state, strategy)
                .into_iter()
                .flatten()
                .collect(),
        };
        wanted.retain(|parser| !state.asked.contains(parser));
        wanted.sort_unstable();
        wanted.dedup();
        wanted
    }

    /// The most promising parser that is still worth its time, while a main field is in doubt.
    fn next_in_cascade(&self, state: &Deliberation) -> Option<usize> {
        let opinions = state.answers.len() as f32;
        if opinions > 0.0 && state.verdicts.weakest >= self.model.doubt {
            return None;
        }
        // Doubt that several opinions have not removed lies in the reference, so each promises less than the last.
        let expected_gain = GAIN_FROM_DOUBT * (1.0 - state.verdicts.weakest) / opinions;
        let merit = |parser: usize| {
            let (model, milliseconds) = (
                &self.model.parsers[parser],
                self.model.parsers[parser].microseconds? / 1000.0,
            );
            let price = self.model.cost * milliseconds;
            let haste = if opinions > 0.0 {
                0.0
            } else {
                (HASTE * milliseconds).min(MOST_HASTE)
            };
            (price < expected_gain)
                .then(|| (model.predict_f1(&state.features) - price - haste, parser))
        };
        let unasked = (0..self.parsers.len()).filter(|parser| !state.asked.contains(parser));
        unasked
            .filter_map(merit)
            .max_by(|left, right| left.0.total_cmp(&right.0))
            .map(|(_, parser)| parser)
    }

    /// For the strategies that assign fields before any parser runs. A silent parser is passed over.
    pub(crate) fn parser_of_each_field(
        &self,
        state: &Deliberation,
        strategy: &Strategy,
    ) -> [Option<usize>; F1_COLUMN] {
        let models = self.model.parsers.iter();
        let merits: Vec<_> = models
            .map(|model| {
                if *strategy == Strategy::Hybrid {
                    model.f1
                } else {
                    model.predict(&state.features)
                }
            })
            .collect();
        let speaking = (0..merits.len())
            .rev()
            .filter(|&parser| !state.is_silent(parser));
        std::array::from_fn(|field| {
            speaking
                .clone()
                .max_by(|&left, &right| merits[left][field].total_cmp(&merits[right][field]))
        })
    }

    /// The reference that a deliberation arrived at.
    pub fn reference(&self, input: &Input<'_>, deliberation: &Deliberation) -> Reference {
        if let Some((parser, error)) = deliberation
            .failures
            .first()
            .filter(|_| deliberation.failures.len() == deliberation.asked.len())
        {
            return Reference::failed(
                input.text(),
                ParseError::Failed(format!("{}: {error}", self.names[*parser])),
            );
        }
        let choices = deliberation.chosen().iter().filter_map(|chosen| {
            Some(Choice {
                field: chosen.field,
                bytes: chosen.bytes.clone()?,
                parser: self.names[chosen.parser].clone(),
                confidence: chosen.probability,
            })
        });
        Reference::assemble(input, choices.collect())
    }
}

/// Exactly one result for each input. With the wrong number there is no telling which is whose, so all fail.
pub(crate) fn ask_in_step(
    parser: &dyn Parser,
    batch: &[&Input<'_>],
) -> Vec<Result<Labelling, ParseError>> {
    match parser.parse_batch(batch) {
        results if results.len() == batch.len() => results,
        results => {
            vec![
                Err(ParseError::Failed(format!(
                    "it gave {} results for {} references",
                    results.len(),
                    batch.len()
                )));
                batch.len()
            ]
        }
    }
}
