//! An agreement as the row of numbers that the reranker's trees read.

use super::whole::Agreement;

/// The length of a row of features.
pub const FEATURE_COUNT: usize = 44;

/// What the trees read for a measure that a side lacks.
const UNKNOWN: f32 = -1.0;
/// What they read for `cited_in_title` where the title is plainly another, and was not measured.
const NOT_MEASURED: f32 = -2.0;

/// The row of features. The stored trees depend on its values and their order.
pub fn features(agreement: &Agreement) -> [f32; FEATURE_COUNT] {
    let Agreement {
        title,
        authors,
        container,
        numbers,
        ..
    } = agreement;
    let title_in_text = title.near.map_or(0.0, |near| score(near.in_text));
    let cited_in_title = title
        .near
        .map_or(NOT_MEASURED, |near| score(near.cited_in_title));
    let title_edits = (1.0 - title_in_text) * title.recorded_letters as f32;
    let lacked = title.near.and_then(|near| near.lacked);
    let added = title.near.and_then(|near| near.added);

    [
        score(title.grams_in_text),
        title_in_text,
        cited_in_title,
        title_edits,
        score(title.cited_grams_in_title),
        score(title.cited_grams_in_record),
        title.recorded_letters as f32,
        title.cited_letters as f32,
        score(title.confidence),
        lacked.map_or(UNKNOWN, |words| words.long as f32),
        lacked.map_or(UNKNOWN, |words| words.numerals as f32),
        added.map_or(UNKNOWN, |words| words.long as f32),
        added.map_or(UNKNOWN, |words| words.numerals as f32),
        score(authors.first),
        score(authors.first_in_opening),
        score(authors.cited_in_record),
        score(authors.first_three_in_text),
        score(authors.as_many_in_text),
        authors.cited_count as f32,
        authors.cited_count as f32 - authors.recorded_count as f32,
        flag(authors.same_initial),
        score(container.likeness),
        score(container.words_in_text),
        score(container.likeness_to_cited_title),
        score(container.in_text),
        distance(numbers.years_apart),
        flag(numbers.year_in_text),
        flag(numbers.same_volume),
        flag(numbers.volume_in_text),
        flag(numbers.same_page),
        flag(numbers.page_in_text),
        distance(numbers.pages_apart),
        flag(numbers.same_last_page),
        numbers.recorded_page_digits as f32 - numbers.cited_page_digits as f32,
        flag(numbers.same_issue),
        numbers.count_in_text() as f32,
        agreement.longest_unexplained as f32,
        score(agreement.text_in_record),
        agreement.text_letters as f32,
        f32::from(agreement.is_same_kind),
        f32::from(agreement.is_one_a_notice),
        flag(agreement.same_identifier),
        agreement.confidence,
        f32::from(agreement.cites_publisher),
    ]
}

fn score(measure: Option<f32>) -> f32 {
    measure.unwrap_or(UNKNOWN)
}

fn flag(answer: Option<bool>) -> f32 {
    answer.map_or(UNKNOWN, f32::from)
}

fn distance(apart: Option<u32>) -> f32 {
    apart.map_or(UNKNOWN, |apart| apart as f32)
}
