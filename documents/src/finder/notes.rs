//! Cuts references out of footnotes, with a CRF over their words.

use std::ops::Range;

use parsrec_parsers::lexicon::Lexicon;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokenize};

use super::geometry::Geometry;
use super::weights::{Scorer, rough, row};
use super::wording::{form, marked, word};
use crate::Line;

/// The labels of a token.
pub const OUTSIDE: usize = 0;
pub const BEGIN: usize = 1;
pub const WITHIN: usize = 2;
pub const LABELS: usize = 3;

/// A longer run of notes is cut, which bounds the memory.
const LONGEST_PASSAGE: usize = 400;

/// The runs of lines around those that are `chosen`, widened by lines of the same size that are `free`.
pub fn passages(
    lines: &[Line],
    chosen: impl Fn(usize) -> bool,
    free: impl Fn(usize) -> bool,
) -> Vec<Range<usize>> {
    let adjoins = |at: usize| {
        let (upper, lower) = (&lines[at - 1], &lines[at]);
        (upper.size - lower.size).abs() < 0.08 * lower.size && upper.is_note == lower.is_note
    };
    let mut passages: Vec<Range<usize>> = Vec::new();
    for at in (0..lines.len()).filter(|&at| chosen(at)) {
        let start = (at.saturating_sub(2)..at)
            .rev()
            .take_while(|&at| free(at) && adjoins(at + 1))
            .last()
            .unwrap_or(at);
        let end = (at + 1..lines.len().min(at + 3))
            .take_while(|&at| free(at) && adjoins(at))
            .last()
            .unwrap_or(at)
            + 1;
        match passages.last_mut() {
            Some(last)
                if last.end >= start
                    && last.len() < LONGEST_PASSAGE
                    && (last.end > at || adjoins(last.end)) =>
            {
                last.end = last.end.max(end);
            }
            Some(last) if last.end >= end => {}
            Some(last) if last.end > start => {
                let start = last.end;
                passages.push(start..end);
            }
            _ => passages.push(start..end),
        }
    }
    passages
}

/// Some lines as one text, a line feed between them.
pub struct Passage {
    pub lines: Range<usize>,
    pub text: String,
    /// Where each line starts in the text.
    pub starts: Vec<usize>,
    pub tokens: Vec<Token>,
    /// For each token: zero within a line, else what sets its line off from the one above.
    breaks: Vec<u64>,
}

/// The features of a token, and of the step to it from each label.
pub struct Features {
    pub own: Vec<u32>,
    pub steps: [[u32; 3]; LABELS],
}

impl Passage {
    pub fn new(all: &[Line], lines: Range<usize>, geometry: impl Fn(usize) -> Geometry) -> Passage {
        let (mut text, mut starts) = (String::new(), Vec::new());
        for line in &all[lines.clone()] {
            starts.push(text.len());
            text.extend([&line.text, "\n"]);
        }
        let mut passage = Passage {
            lines,
            tokens: tokenize(&text),
            text,
            starts,
            breaks: Vec::new(),
        };
        let mut previous = None;
        for token in &passage.tokens {
            let at = passage.line_at(token.start());
            let Geometry {
                gap,
                shift,
                room_above,
                ..
            } = geometry(at);
            let signs = [
                true,
                gap > 0.15,
                shift > 0.3,
                shift < -0.3,
                room_above > 1.0,
            ];
            let opens = previous.replace(at) != Some(at) && !all[at].is_wrapped;
            passage.breaks.push(
                signs
                    .iter()
                    .fold(0, |bits, &sign| 2 * bits + u64::from(opens && sign)),
            );
        }
        passage
    }

    pub fn line_at(&self, byte: usize) -> usize {
        self.lines.start + self.starts.partition_point(|&start| start <= byte) - 1
    }

    /// The number of the note that starts at this token, if one seems to.
    pub fn note_number(&self, at: usize) -> Option<u32> {
        let token = &self.tokens[at];
        let is_apart = token.after.is_spaced() && !token.after.has_any([Mark::Dash, Mark::Comma]);
        let opens_sentence = self
            .tokens
            .get(at + 1)
            .is_some_and(|next| !next.is_lower_case() || next.is(Cues::REPEAT | Cues::SIGNAL));
        (self.breaks[at] != 0
            && token.shape == Shape::Number
            && token.length <= 3
            && is_apart
            && opens_sentence)
            .then_some(token.number)
    }

    pub fn features(&self, lexicon: &Lexicon) -> Vec<Features> {
        let tokens = &self.tokens;
        let roles: Vec<u64> = lexicon.typical_roles(tokens).collect();
        let is_note_start =
            |at: usize| self.note_number(at).is_some() || self.breaks[at] & 0b01001 != 0;
        let is_stop = |token: &Token| {
            token.after.has(Mark::Semicolon) || token.after.has(Mark::Dot) && token.length > 3
        };
        let features = |at: usize| {
            let near = |offset: isize| {
                at.checked_add_signed(offset)
                    .and_then(|at| tokens.get(at))
                    .copied()
                    .unwrap_or_default()
            };
            let (token, previous, next) = (&tokens[at], &near(-1), &near(1));
            let ahead = (at + 1..tokens.len())
                .take(30)
                .take_while(|&at| !is_note_start(at))
                .map(|at| &tokens[at]);
            let in_note = (0..=at)
                .rev()
                .take(31)
                .position(is_note_start)
                .unwrap_or(31)
                .min(at);
            let behind = tokens[at - in_note..at].iter().rev();
            let distance = |found: Option<usize>| found.map_or(0, |distance| 1 + rough(distance));
            let both = |is: &dyn Fn(&Token) -> bool| {
                [
                    distance(behind.clone().position(is)),
                    distance(ahead.clone().position(is)),
                ]
            };
            let [since_year, to_year] = both(&|token| token.shape == Shape::Year);
            let [since_stop, to_stop] = both(&is_stop);
            let [since_signal, to_signal] = both(&|token| token.is(Cues::SIGNAL));
            let [since_page, to_page] =
                both(&|token| token.is_number() && token.shape != Shape::Year);
            let [since_prose, to_prose] = both(&|token| {
                token.shape == Shape::Lower && token.length > 3 && token.cues.bits() == 0
            });
            let prose_ahead = ahead
                .clone()
                .take(8)
                .filter(|token| token.shape == Shape::Lower)
                .count() as u64;
            let prose_behind = behind
                .clone()
                .take(6)
                .filter(|token| token.shape == Shape::Lower)
                .count() as u64;
            let (gap, opens, shape) = (
                u64::from(token.before.pattern),
                self.breaks[at],
                form(token),
            );
            let (is_number, place) = (u64::from(self.note_number(at).is_some()), rough(in_note));
            let cues = |token: &Token| u64::from(token.cues.bits());
            let next_roles = roles.get(at + 1).copied().unwrap_or(0);
            let templates: [&[u64]; 30] = [
                &[word(token)],
                &[word(previous), gap],
                &[word(next)],
                &[word(&near(-2))],
                &[word(previous), word(token)],
                &[gap, marked(token)],
                &[form(previous), gap, shape],
                &[marked(token), marked(next)],
                &[marked(token), marked(next), marked(&near(2))],
                &[
                    marked(token),
                    marked(next),
                    marked(&near(2)),
                    form(&near(3)),
                ],
                &[marked(&near(-2)), marked(previous), shape],
                &[cues(token), marked(token)],
                &[cues(previous), gap, shape],
                &[cues(next), shape],
                &[cues(&near(2)), shape],
                &[roles[at], marked(token)],
                &[roles[at], next_roles, shape, form(next)],
                &[opens, is_number, shape],
                &[place, shape, to_year],
                &[since_year, to_year],
                &[since_year, gap, to_year.min(1)],
                &[to_year, to_prose, gap],
                &[
                    since_stop,
                    to_stop,
                    u64::from(to_year != 0 && to_year <= to_stop + 1),
                ],
                &[since_signal, to_signal],
                &[since_page, to_page, to_year.min(1)],
                &[since_prose, to_prose],
                &[prose_ahead, gap, shape],
                &[prose_ahead, prose_behind],
                &[rough(ahead.clone().count()), to_year.min(1), to_page.min(1)],
                &[
                    u64::from(token.quoted),
                    u64::from(token.bracketed),
                    shape,
                    gap,
                ],
            ];
            let step = |from: usize| {
                let from = from as u64;
                [
                    row(40, &[from, gap]),
                    row(41, &[from, opens, is_number]),
                    row(42, &[from, gap, form(previous), shape]),
                ]
            };
            Features {
                own: (0..)
                    .zip(templates)
                    .map(|(template, values)| row(template, values))
                    .collect(),
                steps: std::array::from_fn(step),
            }
        };
        (0..tokens.len()).map(features).collect()
    }

    /// The bytes of some tokens, with the brackets, quotes and stop that belong to them.
    pub fn bytes(&self, tokens: &Range<usize>) -> Range<usize> {
        let (start, end) = (
            self.tokens[tokens.start].start(),
            self.tokens[tokens.end - 1].end(),
        );
        let start = self.text[..start]
            .trim_end_matches(['"', '“', '„', '‘', '«', '»'])
            .len();
        let limit = self
            .tokens
            .get(tokens.end)
            .map_or(self.text.len(), Token::start);
        let mut end = end + self.text[end..limit].find(char::is_whitespace).unwrap_or(0);
        loop {
            let text = &self.text[start..end];
            let is_unpaired =
                text.ends_with(')') && text.matches(')').count() > text.matches('(').count();
            let is_outer_stop =
                text.ends_with(").") && text.matches(')').count() > text.matches('(').count();
            if !(is_unpaired || is_outer_stop || text.ends_with([';', ',', ':', '('])) {
                return start..end;
            }
            end -= 1;
        }
    }
}

/// The score of each label at a token, for each label before it.
pub fn scores(features: &Features, weights: &impl Scorer) -> [[f32; LABELS]; LABELS] {
    let own = weights.scores(&features.own);
    let mut scores = features.steps.map(|step| {
        let step = weights.scores(&step);
        std::array::from_fn(|label| own[label] + step[label])
    });
    scores[OUTSIDE][WITHIN] = -1e3;
    scores
}

/// The tokens of each reference on the best path.
pub fn references(features: &[Features], weights: &impl Scorer) -> Vec<Range<usize>> {
    let top = |values: [f32; LABELS]| {
        (0..LABELS)
            .rev()
            .max_by(|&a, &b| values[a].total_cmp(&values[b]))
            .unwrap_or(OUTSIDE)
    };
    let (mut best, mut origins) = ([0.0, -1e3, -1e3], Vec::new());
    for scores in features.iter().map(|features| scores(features, weights)) {
        let from: [usize; LABELS] = std::array::from_fn(|label| {
            top(std::array::from_fn(|from| best[from] + scores[from][label]))
        });
        best = std::array::from_fn(|label| best[from[label]] + scores[from[label]][label]);
        origins.push(from);
    }
    let (mut label, mut end, mut references) = (top(best), features.len(), Vec::new());
    for (at, from) in origins.iter().enumerate().rev() {
        references.extend((label == BEGIN).then_some(at..end));
        end = if label == WITHIN { end } else { at };
        label = from[label];
    }
    references.reverse();
    references
}
