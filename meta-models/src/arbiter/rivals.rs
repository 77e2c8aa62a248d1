//! Describes each of the values that are proposed for one field, beside its rivals.

use parsrec_reference::{Field, ValueKind};

use super::MISSING;
use crate::answer::log_odds;
use crate::hearing::Hearing;
use crate::list::{ListSupport, ReadingSupport};
use crate::plausibility::SpanSigns;
use crate::proposal::Proposal;

/// How many features describe a value.
pub const VALUE_FEATURES: usize = MERITS * 2 + 26;
/// How many of them are also given as their distance from the best rival's.
const MERITS: usize = 15;

/// The trees tell these fields apart, by their position here. Any other is known by its kind.
const NAMED_FIELDS: [Field; 14] = [
    Field::Author,
    Field::Editor,
    Field::Title,
    Field::Container,
    Field::Series,
    Field::Publisher,
    Field::Place,
    Field::Genre,
    Field::Note,
    Field::Volume,
    Field::Issue,
    Field::Pages,
    Field::Date,
    Field::Doi,
];

/// What speaks for a value. More is better.
struct Merits {
    /// The log-odds that the judges give it, if some parser's best reading has it.
    judged: f32,
    /// The parsers' own probabilities of it, in either reading, averaged by the judges' trust.
    believed: f32,
    believed_in_list: Option<f32>,
    believed_by_leader: f32,
    /// The parser's confidence in the weakest value of the reading that it comes from.
    reading_confidence: f32,
    /// The words that this reading leaves unclaimed, negated.
    claimed: f32,
    tokens: f32,
    list: Option<ListSupport>,
    reading_in_list: Option<ReadingSupport>,
    /// The share of the list that has the field, or for an absence that lacks it.
    presence_in_list: Option<f32>,
}

impl Merits {
    fn of(hearing: &Hearing<'_>, proposal: &Proposal<'_>) -> Merits {
        let field = proposal.candidate.field;
        let reading = proposal.reading;
        let parts = reading.parts.iter();
        let confidences = parts.map(|part| reading.labelling.confidence(part.field));
        let presence = hearing.list.map(|list| list.share_with(field));
        let is_present = proposal.candidate.bytes.is_some();
        Merits {
            judged: log_odds(proposal.judged.unwrap_or(0.0)),
            believed: log_odds(proposal.believed),
            believed_in_list: hearing.list.map(|_| proposal.believed_in_list),
            believed_by_leader: proposal.believed_by_leader,
            reading_confidence: confidences.fold(1.0, f32::min),
            claimed: -(reading.unclaimed_words(hearing.input) as f32),
            tokens: reading.part(field).map_or(0, |part| part.tokens.len()) as f32,
            list: proposal.candidate.list,
            reading_in_list: hearing
                .list
                .map(|list| list.reading_support(hearing.input, reading)),
            presence_in_list: presence.map(|share| if is_present { share } else { 1.0 - share }),
        }
    }

    fn to_array(&self) -> [f32; MERITS] {
        let of_list = |share: fn(ListSupport) -> f32| self.list.map_or(MISSING, share);
        let of_reading =
            |share: fn(ReadingSupport) -> f32| self.reading_in_list.map_or(MISSING, share);
        [
            self.judged,
            self.believed,
            self.believed_in_list.unwrap_or(MISSING),
            self.believed_by_leader,
            self.reading_confidence,
            self.claimed,
            self.tokens,
            of_list(|list| list.start),
            of_list(|list| list.end),
            of_list(|list| list.opening),
            of_list(|list| list.closing),
            of_list(|list| list.recurrences),
            of_reading(|reading| reading.mean),
            of_reading(|reading| 1.0 / (1.0 + reading.odd_joints)),
            self.presence_in_list.unwrap_or(MISSING),
        ]
    }
}

/// The features of each of `proposals`, which are at least two values for one field.
pub fn value_features(
    hearing: &Hearing<'_>,
    proposals: &[Proposal<'_>],
) -> Vec<[f32; VALUE_FEATURES]> {
    let merits: Vec<[f32; MERITS]> = proposals
        .iter()
        .map(|proposal| Merits::of(hearing, proposal).to_array())
        .collect();

    let mut rows = vec![[0.0; VALUE_FEATURES]; proposals.len()];
    for (index, (row, proposal)) in rows.iter_mut().zip(proposals).enumerate() {
        let own = merits[index];
        let mut margins = [f32::MAX; MERITS];
        for rival in merits[..index].iter().chain(&merits[index + 1..]) {
            for (merit, margin) in margins.iter_mut().enumerate() {
                *margin = margin.min(own[merit] - rival[merit]);
            }
        }
        row[..MERITS].copy_from_slice(&own);
        row[MERITS..2 * MERITS].copy_from_slice(&margins);
        row[2 * MERITS..].copy_from_slice(&circumstances(hearing, proposal, proposals));
    }
    rows
}

/// What is not compared with the rivals.
fn circumstances(
    hearing: &Hearing<'_>,
    proposal: &Proposal<'_>,
    proposals: &[Proposal<'_>],
) -> [f32; VALUE_FEATURES - 2 * MERITS] {
    let candidate = &proposal.candidate;
    let part = proposal.reading.part(candidate.field);
    let signs = part.map_or_else(SpanSigns::default, |part| {
        SpanSigns::of(hearing.input, part)
    });
    let is_absence_proposed = proposals
        .iter()
        .any(|other| other.candidate.bytes.is_none());
    let first_token = part.and_then(|part| hearing.input.tokens().get(part.tokens.start));
    let last_token = part.and_then(|part| hearing.input.tokens()[..part.tokens.end].last());
    let novelty = hearing.novelty();
    [
        field_code(candidate.field),
        f32::from(part.is_some()),
        f32::from(candidate.reading as u8),
        candidate.own_confidence,
        hearing.answers.len() as f32,
        hearing.lag_of_leader(),
        proposal.votes as f32 / hearing.answers.len() as f32,
        proposals.len() as f32,
        f32::from(is_absence_proposed),
        f32::from(signs.has_usual_form),
        f32::from(signs.cuts_a_phrase),
        f32::from(signs.is_unbalanced),
        f32::from(signs.has_inner_full_stop),
        f32::from(signs.has_inner_comma_or_bracket),
        first_token.map_or(MISSING, |token| f32::from(token.shape as u8)),
        last_token.map_or(MISSING, |token| f32::from(token.shape as u8)),
        proposal.reading.parts.len() as f32,
        f32::from(proposal.reading.part(Field::Title).is_some()),
        f32::from(proposal.reading.part(Field::Container).is_some()),
        candidate
            .list
            .map_or(MISSING, |list| list.recurrences_elsewhere),
        hearing.list.map_or(MISSING, |list| list.weight()),
        hearing.list.map_or(MISSING, |list| list.sureness()),
        novelty.map_or(MISSING, |novelty| novelty.unknown_features),
        novelty.map_or(MISSING, |novelty| novelty.unknown_words),
        hearing.foreign_share(),
        hearing.input.tokens().len() as f32,
    ]
}

fn field_code(field: Field) -> f32 {
    let position = NAMED_FIELDS.iter().position(|&named| named == field);
    let kind = match field.kind() {
        ValueKind::Identifier => 0,
        ValueKind::Date => 1,
        ValueKind::Number => 2,
        ValueKind::Text => 3,
        ValueKind::Names => 4,
    };
    position.unwrap_or(NAMED_FIELDS.len() + kind) as f32
}
