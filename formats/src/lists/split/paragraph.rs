//! Separates references that run together in one paragraph.

use parsrec_reference::text::year_in;

use super::boundary;
use super::labels::Label;

/// No reference is shorter, which bounds the work for a paragraph.
const MIN_REFERENCE_BYTES: usize = 25;
/// A text must be longer than this to be suspected of holding several references.
const MIN_PARAGRAPH_BYTES: usize = 4 * MIN_REFERENCE_BYTES;
/// Every sentence end in a paragraph is a candidate, so the model must be surer than at a line end.
const SENTENCE_END_LOG_ODDS: f32 = 2.0;
/// The next number in turn starts a reference, unless the model is this sure that it does not.
const NEXT_NUMBER_LOG_ODDS: f32 = -2.0;
/// How many passages decide whether all are cut.
const SAMPLE_PASSAGES: usize = 30;

/// Text that is one reference, or several.
pub struct Passage {
    pub text: String,
    /// The line that it starts on, from 1.
    pub line: usize,
}

/// Cuts each passage into its references, if most of them hold several. In a list of one reference
/// a line, the odd footnote that cites two works stays whole.
pub fn separate(passages: Vec<Passage>) -> Vec<Passage> {
    let is_run_together = holds_for_most(&passages, has_several_years)
        && holds_for_most(&passages, |text| references(text).len() > 1);
    if !is_run_together {
        return passages;
    }

    let mut separated = Vec::new();
    for passage in &passages {
        for reference in references(&passage.text) {
            separated.push(Passage {
                text: reference.to_owned(),
                line: passage.line,
            });
        }
    }
    separated
}

/// Whether `condition` holds for most of an evenly spread sample.
fn holds_for_most(passages: &[Passage], condition: impl Fn(&str) -> bool) -> bool {
    let step = passages.len().div_ceil(SAMPLE_PASSAGES).max(1);
    let sample = passages.iter().step_by(step);
    let sample_size = sample.len();
    sample.filter(|passage| condition(&passage.text)).count() * 2 > sample_size
}

/// A cheap test that spares the model most lists.
fn has_several_years(text: &str) -> bool {
    let mut years = text
        .split(' ')
        .filter(|word| year_in(word).is_some() && !word.contains('/'));
    text.len() > MIN_PARAGRAPH_BYTES && years.nth(1).is_some()
}

fn references(text: &str) -> Vec<&str> {
    let mut cuts = cuts_at_labels(text);
    if cuts.is_empty() {
        cuts = cuts_at_sentence_ends(text);
    }
    cuts.push(text.len());

    let mut references = Vec::new();
    let mut start = 0;
    for end in cuts {
        references.push(text[start..end].trim_end());
        start = end;
    }
    references
}

/// The offset of each word but the first.
fn word_starts(text: &str) -> impl Iterator<Item = usize> {
    text.match_indices([' ', '\t', '。'])
        .map(|(offset, separator)| offset + separator.len())
        .filter(|&offset| text[offset..].starts_with(|next: char| !next.is_whitespace()))
}

/// The offsets of the labels that follow the one that `text` starts with.
fn cuts_at_labels(text: &str) -> Vec<usize> {
    let Some(mut last_label) = Label::of(text) else {
        return Vec::new();
    };
    // These bullets also occur inside references.
    if matches!(last_label.form, '-' | '–' | '+' | '*') {
        return Vec::new();
    }

    let mut cuts = Vec::new();
    let mut start = 0;
    for offset in word_starts(text) {
        let before = &text[start..offset];
        let after = &text[offset..];
        let Some(label) = Label::of(after) else {
            continue;
        };
        if !label.follows(last_label) || before.len() < MIN_REFERENCE_BYTES {
            continue;
        }
        let is_unmistakable = label.form == '[' || label.number.is_none();
        if is_unmistakable || boundary::log_odds(before, after) > NEXT_NUMBER_LOG_ODDS {
            cuts.push(offset);
            start = offset;
            last_label = label;
        }
    }
    cuts
}

/// The offsets at which the model is sure that a reference starts.
fn cuts_at_sentence_ends(text: &str) -> Vec<usize> {
    let mut cuts = Vec::new();
    let mut start = 0;
    for offset in word_starts(text) {
        let before = text[start..offset].trim_end();
        let after = &text[offset..];
        if may_start_reference(after)
            && may_end_reference(before)
            && boundary::log_odds(before, after) > SENTENCE_END_LOG_ODDS
        {
            cuts.push(offset);
            start = offset;
        }
    }
    cuts
}

fn may_start_reference(text: &str) -> bool {
    text.len() >= MIN_REFERENCE_BYTES
        && !text.starts_with(|first: char| first.is_ascii_digit() || first == '(')
}

fn may_end_reference(text: &str) -> bool {
    if text.len() < MIN_REFERENCE_BYTES || text.ends_with([',', ':', '&']) {
        return false;
    }
    let last_word = text.rsplit(' ').next().unwrap_or(text);
    !text.ends_with(char::is_alphabetic) || last_word.contains('/')
}
