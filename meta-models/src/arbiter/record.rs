//! Describes the whole of what was chosen for a reference.

use parsrec_reference::Field;

use super::MISSING;
use crate::answer::log_odds;
use crate::deliberation::{Candidate, ReadingKind};
use crate::hearing::Hearing;
use crate::reading::Reading;

/// How many features describe a record.
pub const RECORD_FEATURES: usize = 26;

/// The probabilities of some of the choices.
#[derive(Clone, Copy)]
struct Probabilities {
    lowest: f32,
    product: f32,
}

impl Probabilities {
    const CERTAIN: Probabilities = Probabilities {
        lowest: 1.0,
        product: 1.0,
    };

    fn add(&mut self, probability: f32) {
        self.lowest = self.lowest.min(probability);
        self.product *= probability;
    }
}

/// `chosen` are the winners among `candidates`, and `reading` has their spans.
pub fn record_features(
    hearing: &Hearing<'_>,
    candidates: &[Candidate],
    chosen: &[Candidate],
    reading: &Reading,
) -> [f32; RECORD_FEATURES] {
    let mut main = Probabilities::CERTAIN;
    let mut lesser = Probabilities::CERTAIN;
    let mut absent = Probabilities::CERTAIN;
    let mut own = Probabilities::CERTAIN;
    let mut strongest_rival = 0.0_f32;
    let mut disputes = 0.0;
    for contest in candidates.chunk_by(|left, right| left.field == right.field) {
        let field = contest[0].field;
        // A note is whatever is left, so its edges matter little.
        if field == Field::Note {
            continue;
        }
        let choice = chosen.iter().find(|choice| choice.field == field);
        let probability = choice.map_or(0.0, |choice| choice.probability);
        let bytes = choice.and_then(|choice| choice.bytes.clone());
        match (field.is_main(), &bytes) {
            (true, _) => main.add(probability),
            (false, Some(_)) => lesser.add(probability),
            (false, None) => absent.add(probability),
        }
        own.add(choice.map_or(0.0, |choice| choice.own_confidence));

        let mut is_disputed = false;
        for rival in contest.iter().filter(|other| other.bytes != bytes) {
            strongest_rival = strongest_rival.max(rival.probability);
            is_disputed |= rival.reading != ReadingKind::Second;
        }
        disputes += f32::from(is_disputed);
    }

    let input = hearing.input;
    let support = hearing
        .list
        .map(|list| list.reading_support(input, reading));
    let novelty = hearing.novelty();
    let tokens_of = |field| reading.part(field).map_or(0, |part| part.tokens.len()) as f32;
    [
        log_odds(main.product * lesser.product * absent.product),
        main.lowest,
        main.product,
        lesser.lowest,
        absent.lowest,
        own.lowest,
        own.product,
        strongest_rival,
        disputes,
        hearing.answers.len() as f32,
        hearing.lag_of_leader(),
        reading.unclaimed_words(input) as f32,
        reading.parts.len() as f32,
        input.tokens().len() as f32,
        tokens_of(Field::Author),
        tokens_of(Field::Title),
        tokens_of(Field::Container),
        tokens_of(Field::Date),
        tokens_of(Field::Note),
        support.map_or(MISSING, |support| support.mean),
        support.map_or(MISSING, |support| support.lowest),
        support.map_or(MISSING, |support| support.odd_joints),
        hearing.list.map_or(MISSING, |list| list.sureness()),
        novelty.map_or(MISSING, |novelty| novelty.unknown_features),
        novelty.map_or(MISSING, |novelty| novelty.unknown_words),
        hearing.foreign_share(),
    ]
}
