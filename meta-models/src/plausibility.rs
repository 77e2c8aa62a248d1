//! Whether a span looks like a value of its field, whoever found it.

use std::ops::Range;

use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokens_in};
use parsrec_reference::{Field, Input};

pub const SIGNS: usize = 7;

pub fn signs(input: &Input<'_>, field: Field, bytes: &Range<usize>) -> [f32; SIGNS] {
    let all = input.tokens();
    let place = tokens_in(all, bytes);
    let tokens = &all[place.clone()];
    let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
        return [0.0; SIGNS];
    };
    let inner_gaps = || tokens[1..].iter().map(|token| token.before);
    let is_mid_phrase = |left: &Token, right: &Token| {
        (right.before.is_bare() || right.before.joins())
            && !left.is_number()
            && !right.is_number()
            && !left.is(Cues::IN | Cues::ET_AL)
    };
    let cuts_a_phrase = place.start > 0 && is_mid_phrase(&all[place.start - 1], first)
        || all
            .get(place.end)
            .is_some_and(|next| is_mid_phrase(last, next));
    [
        f32::from(has_usual_form(field, tokens)),
        f32::from(cuts_a_phrase),
        f32::from(first.bracketed != last.bracketed || first.quoted != last.quoted),
        f32::from(inner_gaps().any(|gap| gap.has(Mark::Dot) && gap.is_spaced())),
        f32::from(
            inner_gaps().any(|gap| gap.has_any([Mark::OpenRound, Mark::OpenSquare, Mark::Comma])),
        ),
        f32::from(tokens.len() == 1),
        (tokens.len() as f32 / 15.0).min(2.0),
    ]
}

fn has_usual_form(field: Field, tokens: &[Token]) -> bool {
    let numbers = tokens.iter().filter(|token| token.is_number()).count();
    match field {
        Field::Date | Field::Accessed => {
            tokens
                .iter()
                .filter(|token| token.shape == Shape::Year)
                .count()
                == 1
        }
        Field::Volume | Field::Issue | Field::CitationNumber | Field::Pmid => {
            tokens.len() == 1 && tokens[0].shape == Shape::Number
        }
        Field::Pages => numbers == 2 && tokens[tokens.len() - 1].before.has(Mark::Dash),
        Field::Doi | Field::Url | Field::Arxiv => tokens.len() == 1 && tokens[0].is_link(),
        Field::Isbn | Field::Edition => numbers > 0,
        _ => numbers == 0 && !tokens.iter().any(Token::is_link) && !tokens[0].is_lower_case(),
    }
}
