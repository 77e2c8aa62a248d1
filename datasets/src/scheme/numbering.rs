//! Takes apart a span in which a corpus holds volume, issue and sometimes the date together.

use std::ops::Range;

use parsrec_reference::Field::{
    self, Date, Edition, Issue, Note, Number, NumberOfVolumes, Pages, Series, Volume,
};
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokens_in};

use super::draft::Draft;

/// The fields that may be in a numbering that cannot be taken apart.
const POSSIBLE_FIELDS: LabelSet = LabelSet::of(&[
    Volume,
    Issue,
    Date,
    Pages,
    Note,
    Series,
    Edition,
    Number,
    NumberOfVolumes,
]);

impl Draft {
    /// Labels a span such as "vol. 4, no. 2, May 1999".
    pub fn paint_numbering(&mut self, bytes: &Range<usize>) {
        let run = tokens_in(&self.tokens, bytes);
        let Some(token_labels) = label_numbering(&self.tokens[run.clone()]) else {
            self.paint_tokens(run, LabelSet::NO_FIELD | POSSIBLE_FIELDS);
            return;
        };
        for (index, labels) in run.zip(token_labels) {
            self.labels[index] = Some(labels);
        }
    }
}

/// `None` where the span holds words, or more numbers than a volume and an issue.
fn label_numbering(tokens: &[Token]) -> Option<Vec<LabelSet>> {
    let mut numbering = Numbering {
        tokens,
        number_count: tokens.iter().filter(|token| token.is_number()).count(),
        labels: Vec::with_capacity(tokens.len()),
    };
    for token in tokens {
        let labels = numbering.label_next(token)?;
        numbering.labels.push(labels);
    }
    Some(numbering.labels)
}

/// A span that is being labelled from left to right.
struct Numbering<'a> {
    tokens: &'a [Token],
    number_count: usize,
    /// The labels of the tokens so far.
    labels: Vec<LabelSet>,
}

impl Numbering<'_> {
    fn label_next(&self, token: &Token) -> Option<LabelSet> {
        if self.continues_range(token)
            && let Some(&previous) = self.labels.last()
            && previous != LabelSet::NO_FIELD
        {
            return Some(previous);
        }
        if is_cue_word(token) {
            return Some(LabelSet::NO_FIELD);
        }
        if token.is(Cues::MONTH) {
            return Some(Date.into());
        }
        if !is_numeral(token) {
            return None;
        }
        self.field_of_numeral(token).map(LabelSet::from)
    }

    /// Whether a token is the second half of "3-4", "12A" or the issue "3/4".
    fn continues_range(&self, token: &Token) -> bool {
        let is_double_issue = token.before.is_only(Mark::Slash) && self.has(Issue);
        let is_joined = token.before.is_only(Mark::Dash) || token.before.is_empty();
        is_numeral(token) && (is_joined || is_double_issue)
    }

    fn field_of_numeral(&self, token: &Token) -> Option<Field> {
        let follows_month = self.follows(Cues::MONTH) && token.before.is_bare();
        let is_year = token.shape == Shape::Year && (self.number_count > 1 || self.has(Date));

        if follows_month {
            Some(Date)
        } else if self.is_announced_by(Cues::ISSUE) && !self.has(Issue) {
            Some(Issue)
        } else if self.is_announced_by(Cues::VOLUME) && !self.has(Volume) {
            Some(Volume)
        } else if is_year {
            Some(Date)
        } else if self.has(Issue) {
            None
        } else if self.has(Volume) {
            Some(Issue)
        } else {
            Some(Volume)
        }
    }

    fn has(&self, field: Field) -> bool {
        self.labels.contains(&field.into())
    }

    /// Whether the token that was labelled last is one of `cues`.
    fn follows(&self, cues: Cues) -> bool {
        let labelled = &self.tokens[..self.labels.len()];
        labelled.last().is_some_and(|previous| previous.is(cues))
    }

    /// Whether that token was also taken as a cue word, and not as a numeral.
    fn is_announced_by(&self, cues: Cues) -> bool {
        self.follows(cues) && self.labels.last() == Some(&LabelSet::NO_FIELD)
    }
}

/// A number, a Roman numeral, or a capital that is no abbreviation.
fn is_numeral(token: &Token) -> bool {
    let is_lone_capital = token.shape == Shape::Initial && !token.after.has(Mark::Dot);
    token.is_number() || token.shape == Shape::Roman || is_lone_capital
}

/// "V." and "N°" announce a number, but a bare "V" is one.
fn is_cue_word(token: &Token) -> bool {
    let is_letter_numeral =
        token.shape == Shape::Initial && is_numeral(token) && !token.after.has(Mark::NumberSign);
    token.is(Cues::VOLUME | Cues::ISSUE) && !is_letter_numeral
}
