//! Whether a span looks like a value of its field, whoever found it.

use parsrec_reference::tokens::{Cues, Mark, Shape, Token};
use parsrec_reference::{Field, Input, ValueKind};

use crate::reading::Part;

/// A span of this many tokens has a length of 1.
const TOKENS_PER_LENGTH_UNIT: f32 = 15.0;
const MAX_LENGTH: f32 = 2.0;
/// Enough for "accepted for publication" or "Unpublished raw data file".
const MAX_SET_PHRASE_TOKENS: usize = 4;
/// Without its hyphen.
const ISSN_CHARACTERS: usize = 8;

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
    pub fn of(input: &Input<'_>, part: &Part) -> SpanSigns {
        let all_tokens = input.tokens();
        let range = &part.tokens;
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
            has_usual_form: has_usual_form(part.field, tokens),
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

/// `tokens` is not empty. Stored judges were fitted to these forms, so a field's must not change.
fn has_usual_form(field: Field, tokens: &[Token]) -> bool {
    match field.kind() {
        ValueKind::Names => is_running_text(tokens),
        ValueKind::Date => is_usual_date(field, tokens),
        ValueKind::Text => is_usual_text(field, tokens),
        ValueKind::Number => is_usual_number(field, tokens),
        ValueKind::Identifier => is_usual_identifier(field, tokens),
    }
}

fn is_usual_date(field: Field, tokens: &[Token]) -> bool {
    let years = count_shape(tokens, Shape::Year);
    match field {
        // The days of a meeting often go without their year.
        Field::EventDate => count_numbers(tokens) > 0 && years <= 1,
        _ => years == 1,
    }
}

fn is_usual_text(field: Field, tokens: &[Token]) -> bool {
    let numbers = count_numbers(tokens);
    let has_link = tokens.iter().any(Token::is_link);
    match field {
        // These are set phrases, which often start with a small letter: "in press".
        Field::Medium | Field::Status | Field::Language => {
            numbers == 0 && !has_link && tokens.len() <= MAX_SET_PHRASE_TOKENS
        }
        // Meetings and courts are often numbered: "6th Cir.".
        Field::EventTitle | Field::Authority => {
            numbers < tokens.len() && !has_link && !tokens[0].is_lower_case()
        }
        Field::ArchiveLocation => numbers > 0 && !has_link,
        _ => is_running_text(tokens),
    }
}

fn is_usual_number(field: Field, tokens: &[Token]) -> bool {
    let numbers = count_numbers(tokens);
    match field {
        Field::Volume | Field::Issue | Field::CitationNumber | Field::NumberOfVolumes => {
            is_one_plain_number(tokens)
        }
        // The number of pages of a long book looks like a year.
        Field::NumberOfPages => tokens.len() == 1 && numbers == 1,
        Field::Pages => numbers == 2 && tokens[tokens.len() - 1].before.has(Mark::Dash),
        Field::Section | Field::Locator => numbers + count_shape(tokens, Shape::Roman) > 0,
        _ => numbers > 0,
    }
}

fn is_usual_identifier(field: Field, tokens: &[Token]) -> bool {
    let numbers = count_numbers(tokens);
    match field {
        Field::Doi | Field::Url | Field::Arxiv => tokens.len() == 1 && tokens[0].is_link(),
        Field::Pmid => is_one_plain_number(tokens),
        // The "PMC" is a token of its own.
        Field::Pmcid => tokens.len() <= 2 && is_one_plain_number(&tokens[tokens.len() - 1..]),
        Field::Issn => {
            let characters: usize = tokens.iter().map(|token| usize::from(token.length)).sum();
            numbers > 0 && characters == ISSN_CHARACTERS
        }
        _ => numbers > 0,
    }
}

/// Whether `tokens` look like a title or a list of names.
fn is_running_text(tokens: &[Token]) -> bool {
    count_numbers(tokens) == 0 && !tokens.iter().any(Token::is_link) && !tokens[0].is_lower_case()
}

/// Whether `tokens` are one number that is not a year.
fn is_one_plain_number(tokens: &[Token]) -> bool {
    tokens.len() == 1 && tokens[0].shape == Shape::Number
}

fn count_numbers(tokens: &[Token]) -> usize {
    tokens.iter().filter(|token| token.is_number()).count()
}

fn count_shape(tokens: &[Token], shape: Shape) -> usize {
    tokens.iter().filter(|token| token.shape == shape).count()
}

#[cfg(test)]
mod tests {
    use parsrec_reference::tokens::tokenize;

    use super::*;

    #[test]
    fn each_field_has_its_usual_form() {
        // A field, a usual value and an unusual one.
        let cases = [
            (Field::Author, "Orr, K.", "Orr 1999"),
            (Field::ContainerAuthor, "K. Orr", "edited by"),
            (Field::Date, "May 1999", "12 May"),
            (Field::OriginalDate, "1851", "1851, 1999"),
            (Field::EventDate, "12-14 May", "Leeds"),
            (Field::Title, "Deep moats", "deep moats"),
            (Field::Genre, "PhD thesis", "thesis"),
            (Field::OriginalTitle, "Tiefe Gräben", "www.example.org"),
            (Field::EventTitle, "3rd Dig Days 1999", "1999"),
            (Field::EventPlace, "Leeds, UK", "Leeds 1999"),
            (Field::Authority, "6th Cir.", "6"),
            (Field::Status, "in press", "in 1999"),
            (Field::Medium, "EB/OL", "A long history of very deep moats"),
            (Field::ArchiveLocation, "box 4, folder 2", "Moat Archive"),
            (Field::Volume, "12", "1999"),
            (Field::Pages, "3-9", "3"),
            (Field::Edition, "2nd", "II"),
            (Field::Number, "TR-99-7", "Report"),
            (Field::Version, "2.1.0", "latest"),
            (Field::NumberOfVolumes, "3", "1999"),
            (Field::NumberOfPages, "1504", "3-9"),
            (Field::Locator, "xii", "passim"),
            (Field::Section, "12(b)", "Moats"),
            (Field::Doi, "10.5555/moat", "5555"),
            (Field::Pmid, "1234567", "PMC1234567"),
            (Field::Pmcid, "PMC1234567", "PMC"),
            (Field::Isbn, "978-1-23456-789-7", "ISBN"),
            (Field::Issn, "1234-567X", "1234-56"),
        ];
        for (field, usual, unusual) in cases {
            assert!(has_usual_form(field, &tokenize(usual)), "{field}");
            assert!(!has_usual_form(field, &tokenize(unusual)), "{field}");
        }
    }
}
