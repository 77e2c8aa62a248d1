//! Whether a span looks like a value of its field, whoever found it.

use std::ops::Range;

use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokens_in};
use parsrec_reference::{Field, Input};

/// A span of this many tokens has a length of 1.
const TOKENS_PER_LENGTH_UNIT: f32 = 15.0;
const MAX_LENGTH: f32 = 2.0;

/// Signs that a span is right or wrong. The default describes an absent span.
#[derive(Clone, Copy, Default)]
pub struct SpanSigns {
    /// It has the form that its field usually has, such as two numbers and a dash for pages.
    pub has_usual_form: bool,
    /// It starts or ends between two words with no punctuation between them.
    pub cuts_a_phrase: bool,
    /// One end is inside brackets or quotes, and the other is not.
    pub is_unbalanced: bool,
    pub has_inner_full_stop: bool,
    pub has_inner_comma_or_bracket: bool,
    pub is_one_token: bool,
    /// The number of tokens, scaled and capped.
    pub length: f32,
}

impl SpanSigns {
    pub fn of(input: &Input<'_>, field: Field, bytes: &Range<usize>) -> SpanSigns {
        let all_tokens = input.tokens();
        let range = tokens_in(all_tokens, bytes);
        let tokens = &all_tokens[range.clone()];
        let Some(first) = tokens.first() else {
            return SpanSigns::default();
        };
        let last = &tokens[tokens.len() - 1];

        let starts_mid_phrase =
            range.start > 0 && are_one_phrase(&all_tokens[range.start - 1], first);
        let ends_mid_phrase = all_tokens
            .get(range.end)
            .is_some_and(|next| are_one_phrase(last, next));
        let inner_gaps = || tokens[1..].iter().map(|token| token.before);
        SpanSigns {
            has_usual_form: has_usual_form(field, tokens),
            cuts_a_phrase: starts_mid_phrase || ends_mid_phrase,
            is_unbalanced: first.bracketed != last.bracketed || first.quoted != last.quoted,
            has_inner_full_stop: inner_gaps().any(|gap| gap.has(Mark::Dot) && gap.is_spaced()),
            has_inner_comma_or_bracket: inner_gaps()
                .any(|gap| gap.has_any([Mark::OpenRound, Mark::OpenSquare, Mark::Comma])),
            is_one_token: tokens.len() == 1,
            length: (tokens.len() as f32 / TOKENS_PER_LENGTH_UNIT).min(MAX_LENGTH),
        }
    }
}

/// Whether a field is unlikely to end between these adjacent tokens.
fn are_one_phrase(left: &Token, right: &Token) -> bool {
    let is_unpunctuated = right.before.is_bare() || right.before.joins();
    let are_words = !left.is_number() && !right.is_number();
    is_unpunctuated && are_words && !left.is(Cues::IN | Cues::ET_AL)
}

/// `tokens` is not empty.
fn has_usual_form(field: Field, tokens: &[Token]) -> bool {
    let numbers = tokens.iter().filter(|token| token.is_number()).count();
    match field {
        Field::Date | Field::Accessed => {
            let years = tokens.iter().filter(|token| token.shape == Shape::Year);
            years.count() == 1
        }
        Field::Volume | Field::Issue | Field::CitationNumber | Field::Pmid => {
            tokens.len() == 1 && tokens[0].shape == Shape::Number
        }
        Field::Pages => numbers == 2 && tokens[tokens.len() - 1].before.has(Mark::Dash),
        Field::Doi | Field::Url | Field::Arxiv => tokens.len() == 1 && tokens[0].is_link(),
        Field::Isbn | Field::Edition => numbers > 0,
        // Any other field is taken for running text, such as a title or a list of names.
        _ => numbers == 0 && !tokens.iter().any(Token::is_link) && !tokens[0].is_lower_case(),
    }
}
