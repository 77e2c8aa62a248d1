//! Separates references that run together in one paragraph.

use parsrec_reference::text::year_in;

use super::boundary;
use super::labels::Label;

/// No reference is shorter, which bounds the work for a paragraph.
const SHORTEST: usize = 25;
/// Every sentence end in a paragraph is a candidate, so the model must be surer than at a line end.
const SURE: f32 = 2.0;
const SAMPLE: usize = 30;

/// Cuts each text into its references, if most of them hold several. In a list of one reference a line, the
/// odd footnote that cites two works stays whole.
pub fn separate(texts: Vec<(String, usize)>) -> Vec<(String, usize)> {
    let sample = texts.iter().step_by(texts.len().div_ceil(SAMPLE).max(1));
    let may_hold_several = |text: &str| {
        text.len() > 4 * SHORTEST
            && text
                .split(' ')
                .filter(|word| year_in(word).is_some() && !word.contains('/'))
                .nth(1)
                .is_some()
    };
    let is_most = |is_one: &dyn Fn(&str) -> bool| {
        sample.clone().filter(|(text, _)| is_one(text)).count() * 2 > sample.clone().count()
    };
    if !is_most(&may_hold_several) || !is_most(&|text| pieces(text).len() > 1) {
        return texts;
    }
    texts
        .iter()
        .flat_map(|(text, line)| {
            pieces(text)
                .into_iter()
                .map(|piece| (piece.to_owned(), *line))
        })
        .collect()
}

fn pieces(text: &str) -> Vec<&str> {
    let words = || {
        text.match_indices([' ', '\t', '。'])
            .map(|(at, separator)| at + separator.len())
            .filter(|&at| text[at..].starts_with(|next: char| !next.is_whitespace()))
    };
    let mut starts = vec![0];
    if let Some(mut last) =
        Label::of(text).filter(|label| label.number.is_some() || !"-–+*".contains(label.form))
    {
        for at in words() {
            let start = starts[starts.len() - 1];
            let is_plausible = |label: &Label| {
                label.follows(last)
                    && at - start >= SHORTEST
                    && (label.form == '['
                        || label.number.is_none()
                        || boundary::log_odds(&text[start..at], &text[at..]) > -SURE)
            };
            if let Some(label) = Label::of(&text[at..]).filter(is_plausible) {
                last = label;
                starts.push(at);
            }
        }
    }
    if starts.len() == 1 {
        for at in words() {
            let (before, after) = (text[starts[starts.len() - 1]..at].trim_end(), &text[at..]);
            let is_candidate = before.len() >= SHORTEST
                && after.len() >= SHORTEST
                && !before.ends_with([',', ':', '&'])
                && !after.starts_with(|next: char| next.is_ascii_digit() || next == '(');
            let ends_sentence = before.ends_with(|last: char| !last.is_alphabetic())
                || before
                    .rsplit(' ')
                    .next()
                    .is_some_and(|word| word.contains('/'));
            if is_candidate && ends_sentence && boundary::log_odds(before, after) > SURE {
                starts.push(at);
            }
        }
    }
    starts
        .iter()
        .zip(starts.iter().skip(1).chain([&text.len()]))
        .map(|(&start, &end)| text[start..end].trim_end())
        .collect()
}
