//! The features that the trees judge a line by: its wording and its place, and those of the lines around it.
//!
//! Some let a list teach its own layout. If the lines nearby with this indent mostly read like the starts of
//! references, so does this one, whatever its words.

use parsrec_reference::tokens::{Mark, Shape, Token};

use super::geometry::{self, Geometry};
use super::headings::{Heading, heading};
use super::weights::Scores;
use super::wording::{INSIDE, NOTE, START, marked, tokens_of};
use crate::Line;

/// Model files depend on the features and their order.
pub const WIDTH: usize = 128;
/// Stands for a distance to something that is not there.
const FAR: f32 = 5000.0;
/// A list's layout is learned from this many lines on either side.
const REACH: usize = 30;

/// What is known of one line by itself.
#[derive(Clone, Copy, Default)]
struct Facts {
    /// By the wording: the probabilities of being in a list, of starting a reference if so, and of citing in a note.
    list: f32,
    start: f32,
    note: f32,
    geometry: Geometry,
    /// The number that labels the line, with the punctuation around it.
    label: Option<(u32, u64)>,
    opening: u64,
    /// The first letters of the first word, as a number that sorts as they do.
    initials: f32,
    /// How the line ends: 0 in a hyphen, 1 in a comma or the like, 2 in a word, 3 in a number, 4 in a link, 5 in a stop.
    ending: f32,
    has_year: bool,
    /// The length, the first token's shape, and the shares of numbers and of lower-case words.
    counts: [f32; 4],
}

fn label(tokens: &[Token]) -> Option<(u32, u64)> {
    let first = tokens
        .first()
        .filter(|first| first.shape == Shape::Number && first.length <= 3)?;
    let is_apart =
        first.after.is_spaced() && !first.after.has_any([Mark::Dash, Mark::Comma, Mark::Colon]);
    (is_apart && tokens.len() > 1).then(|| {
        let closing = first
            .after
            .marks()
            .next()
            .filter(|&mark| mark != Mark::OpenQuote as u8 && mark != Mark::OpenRound as u8);
        (
            first.number,
            u64::from(first.before.pattern) << 8 | u64::from(closing.unwrap_or(0)),
        )
    })
}

impl Facts {
    fn of(line: &Line, scores: Scores, geometry: Geometry) -> Facts {
        let tokens = tokens_of(&line.text);
        let share = |is: fn(&&Token) -> bool| {
            tokens.iter().filter(is).count() as f32 / tokens.len().max(1) as f32
        };
        let mut letters = Vec::new();
        let first_word = tokens
            .iter()
            .find(|token| !token.is_number())
            .map_or("", |token| &line.text[token.bytes()]);
        parsrec_reference::text::for_each_folded(first_word, |letter| {
            letters.push((letter as u32).saturating_sub(96).min(27))
        });
        Facts {
            list: scores[START] + scores[INSIDE],
            start: scores[START] / (scores[START] + scores[INSIDE]).max(1e-30),
            note: scores[NOTE],
            geometry,
            label: label(&tokens),
            opening: tokens.first().map_or(0, |first| {
                marked(first) ^ u64::from(first.before.pattern) << 40
            }),
            initials: letters
                .iter()
                .take(3)
                .rev()
                .fold(0.0, |value, &letter| value / 28.0 + letter as f32),
            ending: match line.text.chars().next_back() {
                Some('-' | '–' | '\u{ad}' | '\u{2010}') => 0.0,
                Some(',' | ';' | ':' | '&') => 1.0,
                Some('.' | '。') => 5.0,
                _ => tokens.last().map_or(2.0, |last| {
                    2.0 + f32::from(last.is_number()) + 2.0 * f32::from(last.is_link())
                }),
            },
            has_year: tokens.iter().any(|token| token.shape == Shape::Year),
            counts: [
                line.text.len() as f32,
                tokens
                    .first()
                    .map_or(0.0, |first| f32::from(first.shape as u8)),
                share(|token| token.is_number()),
                share(|token| token.shape == Shape::Lower),
            ],
        }
    }
}

pub struct Context<'a> {
    lines: &'a [Line],
    facts: Vec<Facts>,
    /// Running sums of the probabilities of a list and of a note.
    sums: Vec<[f64; 2]>,
    /// For each line: the lines since a heading of each kind and since any title-like line, then the size after a list's heading.
    since: Vec<[f32; 5]>,
    /// Of the whole document: its densest stretch of list, and how many lines read like lists and like notes.
    whole: [f32; 3],
}

impl<'a> Context<'a> {
    pub fn new(lines: &'a [Line], wording: &[Scores]) -> Context<'a> {
        let described = lines.iter().zip(wording).zip(geometry::of(lines));
        let facts: Vec<Facts> = described
            .map(|((line, &scores), geometry)| Facts::of(line, scores, geometry))
            .collect();
        let (mut sums, mut since, mut last) =
            (vec![[0.0; 2]], Vec::new(), [FAR, FAR, FAR, FAR, 0.0]);
        for (at, (line, own)) in lines.iter().zip(&facts).enumerate() {
            sums.push([
                sums[at][0] + f64::from(own.list),
                sums[at][1] + f64::from(own.note),
            ]);
            last[..4]
                .iter_mut()
                .for_each(|distance| *distance = FAR.min(*distance + 1.0));
            let kind = heading(&line.text).filter(|_| !line.is_wrapped);
            kind.iter().for_each(|&kind| last[kind as usize] = 0.0);
            let is_set_off = own.geometry.turns || own.geometry.gap > 0.7;
            if is_set_off
                && own.list < 0.5
                && (own.geometry.size > 1.1 || line.text.len() < 40 && own.ending == 2.0)
            {
                last[3] = 0.0;
            }
            if last[Heading::List as usize] == 1.0 {
                last[4] = line.size;
            }
            since.push(last);
        }
        let densest = sums
            .iter()
            .zip(sums.iter().skip(12))
            .map(|(from, to)| to[0] - from[0])
            .fold(0.0, f64::max);
        let count = |is: fn(&&Facts) -> bool| facts.iter().filter(is).count() as f32;
        let whole = [
            densest as f32,
            count(|facts| facts.list > 0.8),
            count(|facts| facts.note > 0.5),
        ];
        Context {
            lines,
            facts,
            sums,
            since,
            whole,
        }
    }

    pub fn geometry(&self, at: usize) -> Geometry {
        self.facts[at].geometry
    }

    /// Whether the wording of the line and of those around it is so plainly prose that the trees need not be asked.
    pub fn is_plain_prose(&self, at: usize) -> bool {
        let near = &self.facts[at.saturating_sub(3)..self.facts.len().min(at + 4)];
        near.iter().all(|facts| facts.list + facts.note < 0.03)
    }

    pub fn row(&self, at: usize) -> Vec<f32> {
        let (own, line, count) = (&self.facts[at], &self.lines[at], self.facts.len());
        let near = |offset: isize| {
            at.checked_add_signed(offset)
                .and_then(|at| self.facts.get(at))
                .copied()
                .unwrap_or_default()
        };
        let mut row = Vec::with_capacity(WIDTH);
        for facts in (-2..=2).map(near) {
            row.extend([
                facts.list,
                facts.start,
                facts.note,
                facts.geometry.gap,
                facts.geometry.shift,
            ]);
        }
        for Facts {
            geometry,
            ending,
            has_year,
            label,
            counts,
            ..
        } in (-1..=1).map(near)
        {
            row.extend([
                geometry.indent,
                geometry.shortfall,
                geometry.size,
                geometry.room_above,
                ending,
            ]);
            row.extend([
                f32::from(has_year),
                f32::from(label.is_some()),
                counts[0],
                counts[1],
            ]);
            row.push(geometry.size / own.geometry.size.max(0.01));
        }
        let Geometry {
            leading,
            size_below,
            lines_below,
            lines_above,
            ..
        } = own.geometry;
        row.extend([
            leading,
            size_below,
            lines_below,
            lines_above,
            own.counts[2],
            own.counts[3],
        ]);
        let mean = |from: usize, to: usize, kind: usize| {
            ((self.sums[to][kind] - self.sums[from][kind]) / (to - from).max(1) as f64) as f32
        };
        for (reach, kind) in [(3, 0), (8, 0), (20, 0), (60, 0), (4, 1), (150, 1)] {
            let (before, after) = (
                mean(at.saturating_sub(reach), at, kind),
                mean(at + 1, count.min(at + 1 + reach), kind),
            );
            row.extend([before, after, before.min(after)]);
        }
        let [list, notes, other, title, list_size] = self.since[at];
        row.extend([
            list,
            notes,
            other,
            title,
            list - other,
            list - title,
            notes - list,
            list_size / line.size.max(0.1),
        ]);
        row.push(if list < FAR {
            mean(at - list as usize, at + 1, 0)
        } else {
            -1.0
        });
        row.extend(self.whole);
        row.extend([
            at as f32 / count as f32,
            FAR.min((count - at) as f32),
            f32::from(line.is_wrapped),
            f32::from(line.is_note),
        ]);
        row.extend(self.paragraph(at));
        row.extend(self.numbering(at));
        row.extend(self.order(at));
        row.extend(self.likeness(at));
        debug_assert_eq!(row.len(), WIDTH);
        row
    }

    fn before(&self, at: usize, reach: usize) -> impl Iterator<Item = &Facts> + Clone {
        self.facts[..at].iter().rev().take(reach)
    }

    fn after(&self, at: usize, reach: usize) -> impl Iterator<Item = &Facts> + Clone {
        self.facts[at + 1..].iter().take(reach)
    }

    /// The wording of the paragraph that the line is in, as gaps, short lines and changes of size bound it.
    fn paragraph(&self, at: usize) -> [f32; 7] {
        let opens = |facts: &Facts| {
            facts.geometry.gap > 0.25 || facts.geometry.room_above > 2.0 || facts.geometry.turns
        };
        let first = (at.saturating_sub(20)..=at)
            .rfind(|&at| opens(&self.facts[at]))
            .unwrap_or(at.saturating_sub(20));
        let lines =
            &self.facts[first..=at + self.after(at, 20).take_while(|facts| !opens(facts)).count()];
        let mean = |of: fn(&Facts) -> f32| lines.iter().map(of).sum::<f32>() / lines.len() as f32;
        let has_year = f32::from(lines.iter().any(|facts| facts.has_year));
        [
            mean(|facts| facts.list),
            mean(|facts| facts.note),
            lines.len() as f32,
            (at - first) as f32,
            lines[0].list,
            lines[0].start,
            has_year,
        ]
    }

    /// Whether the line's number is in a series, and how near other numbered lines are.
    fn numbering(&self, at: usize) -> [f32; 5] {
        let own = self.facts[at].label;
        let is_step = |other: &Facts, step: i32| {
            own.is_some_and(|(number, form)| {
                other.label == Some((number.wrapping_add_signed(step), form))
            })
        };
        let distance = |found: Option<usize>| found.map_or(99.0, |distance| distance as f32);
        let is_labelled = |facts: &&Facts| facts.label.is_some();
        [
            distance(self.before(at, 25).position(|other| is_step(other, -1))),
            distance(self.after(at, 25).position(|other| is_step(other, 1))),
            distance(self.before(at, 25).position(|other| other.label.is_some())),
            self.before(at, 15)
                .chain(self.after(at, 15))
                .filter(is_labelled)
                .count() as f32,
            own.or_else(|| self.before(at, 8).find_map(|other| other.label))
                .map_or(-1.0, |(_, form)| form.min(9999) as f32),
        ]
    }

    /// How the line fits the alphabet between the clear starts around it, and what the reference above still lacks.
    fn order(&self, at: usize) -> [f32; 6] {
        let is_start = |facts: &&Facts| facts.list * facts.start > 0.6;
        let (above, below) = (
            self.before(at, 15).find(is_start),
            self.after(at, 15).find(is_start),
        );
        let step = |from: Option<&Facts>, to: Option<&Facts>| {
            from.zip(to)
                .map_or(-99.0, |(from, to)| to.initials - from.initials)
        };
        let (own, open) = (
            Some(&self.facts[at]),
            self.before(at, 15)
                .take_while(|facts| !is_start(facts))
                .count(),
        );
        let to_next = self
            .after(at, 15)
            .take_while(|facts| !is_start(facts))
            .count();
        let has_year = self.before(at, open + 1).any(|facts| facts.has_year);
        [
            step(above, own),
            step(own, below),
            step(above, below),
            open as f32,
            to_next as f32,
            f32::from(has_year),
        ]
    }

    /// For several ways of being like this line: how often the list lines nearby that are so read like starts.
    fn likeness(&self, at: usize) -> [f32; 15] {
        let (own, above) = (&self.facts[at], &self.facts[at.saturating_sub(1)]);
        let step =
            |value: f32, threshold: f32| i8::from(value > threshold) - i8::from(value < -threshold);
        let mut sums = [[0.0; 2]; 7];
        for other in (at.saturating_sub(REACH).max(1)..self.facts.len().min(at + REACH))
            .filter(|&other| other != at)
        {
            let (facts, before) = (&self.facts[other], &self.facts[other - 1]);
            let (theirs, ours) = (facts.geometry, own.geometry);
            let is_alike = [
                true,
                (theirs.indent - ours.indent).abs() < 0.35,
                theirs.turns == ours.turns && step(theirs.shift, 0.35) == step(ours.shift, 0.35),
                theirs.turns == ours.turns && step(theirs.gap, 0.12) == step(ours.gap, 0.12),
                (theirs.room_above > 1.0) == (ours.room_above > 1.0),
                before.ending == above.ending,
                facts.opening == own.opening,
            ];
            for (sum, _) in sums
                .iter_mut()
                .zip(is_alike)
                .filter(|(_, is_alike)| *is_alike)
            {
                *sum = [sum[0] + facts.list * facts.start, sum[1] + facts.list];
            }
        }
        let [all_starts, all] = sums[0];
        let usual = (all_starts + 0.05) / (all + 0.1);
        let mut features = [0.0; 15];
        for (pair, [starts, lines]) in features.chunks_mut(2).zip(&sums[1..]) {
            pair.copy_from_slice(&[
                (starts + 0.5 * usual) / (lines + 0.5),
                starts / (all_starts + 0.1),
            ]);
        }
        let firm = features[..8].iter().step_by(2).copied();
        [features[12], features[13], features[14]] = [
            usual,
            firm.clone().fold(0.0, f32::max),
            firm.fold(1.0, f32::min),
        ];
        features
    }
}
