//! The parsers' answers for one reference, and the evidence for each.

use parsrec_reference::normalize::comparison_key;
use parsrec_reference::{Field, Input, Labelling};

use crate::model::Row;
use crate::plausibility::{self, SIGNS};

/// How many features describe a candidate itself, and how many each other parser adds.
pub const OWN_EVIDENCE: usize = 13 + SIGNS;
pub const PEER_EVIDENCE: usize = 3;

/// Where the features that the untrained judge uses are.
pub const SPAN_CONFIDENCE: usize = 3;
pub const ABSENCE_CONFIDENCE: usize = 4;
pub const AGREEMENT: usize = 7;

/// One parser's answer.
#[derive(Clone, Debug)]
pub struct Answer {
    /// The parser's place in the panel.
    pub parser: usize,
    pub labelling: Labelling,
    /// Equal for equal values; `None` where the field is absent.
    pub keys: [Option<u64>; Field::COUNT],
    /// For each field, the log-odds that this parser is right, from the string alone.
    pub priors: Row,
    /// The log-odds of the parser's least confident main field.
    weakest: f32,
    fields_found: usize,
}

pub fn log_odds(probability: f32) -> f32 {
    let probability = probability.clamp(1e-4, 1.0 - 1e-4);
    (probability / (1.0 - probability)).ln()
}

impl Answer {
    /// `None` if the parser abstained. A span that is not a slice of the input is dropped.
    pub fn new(
        input: &Input<'_>,
        parser: usize,
        mut labelling: Labelling,
        priors: Row,
    ) -> Option<Answer> {
        if labelling == Labelling::default() {
            return None;
        }
        let mut keys = [None; Field::COUNT];
        for &field in Field::ALL {
            let Some(bytes) = labelling.span(field) else {
                continue;
            };
            match input.text().get(bytes) {
                Some(written) => keys[field as usize] = Some(comparison_key(field, written)),
                None => labelling.set(field, 0..0, 0.0),
            }
        }
        let weakest = log_odds(
            Field::MAIN
                .iter()
                .map(|&field| labelling.confidence(field))
                .fold(1.0, f32::min),
        );
        Some(Answer {
            parser,
            keys,
            priors,
            weakest,
            fields_found: keys.iter().flatten().count(),
            labelling,
        })
    }
}

/// Whether there is anything to decide. Most fields are plainly absent from most references.
pub fn is_contested(answers: &[&Answer], field: Field) -> bool {
    answers.iter().any(|answer| {
        answer.keys[field as usize].is_some() || answer.labelling.confidence(field) < 0.99
    })
}

/// Fills `evidence` with the features of `own` answer for `field`, given all `answers` so far.
/// Its length is [`OWN_EVIDENCE`], and [`PEER_EVIDENCE`] for each parser of the panel.
pub fn weigh(
    input: &Input<'_>,
    answers: &[&Answer],
    own: &Answer,
    field: Field,
    evidence: &mut [f32],
) {
    let (about_own, about_peers) = evidence.split_at_mut(OWN_EVIDENCE);
    about_peers.fill(0.0);
    let (mut agreement, mut support, mut opposition) = (0.0, 0.0, 0.0);
    let peers = (answers.len() - 1).max(1) as f32;
    for peer in answers.iter().filter(|peer| peer.parser != own.parser) {
        let agrees = peer.keys[field as usize] == own.keys[field as usize];
        // How many nines the peer's confidence has, roughly.
        let strength = -(1.0 - peer.labelling.confidence(field)).max(1e-4).ln() / 4.0;
        let sign = if agrees { 1.0 } else { -1.0 };
        about_peers[peer.parser * PEER_EVIDENCE..][..PEER_EVIDENCE].copy_from_slice(&[
            f32::from(agrees),
            f32::from(!agrees),
            sign * strength,
        ]);
        agreement += sign / peers;
        *(if agrees {
            &mut support
        } else {
            &mut opposition
        }) += strength / peers;
    }
    let span = own.labelling.span(field);
    let (present, alone) = (f32::from(span.is_some()), f32::from(answers.len() == 1));
    let confidence = log_odds(own.labelling.confidence(field)) / 4.0;
    let (general, signs) = about_own.split_at_mut(OWN_EVIDENCE - SIGNS);
    general.copy_from_slice(&[
        1.0,
        own.priors[field as usize].clamp(-8.0, 8.0) / 4.0,
        present,
        confidence * present,
        confidence * (1.0 - present),
        alone,
        confidence * alone,
        agreement,
        support,
        opposition,
        own.weakest / 4.0,
        own.weakest / 4.0 * alone,
        f32::from(own.fields_found < 3) * present,
    ]);
    signs.copy_from_slice(&span.map_or([0.0; SIGNS], |bytes| {
        plausibility::signs(input, field, &bytes)
    }));
}
