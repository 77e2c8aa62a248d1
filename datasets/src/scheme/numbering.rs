//! Takes apart a span in which a corpus holds volume, issue and sometimes the date together.

use std::ops::Range;

use parsrec_reference::Field::*;
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokens_in};

use super::Draft;

impl Draft {
    pub fn paint_numbering(&mut self, bytes: &Range<usize>) {
        let run = tokens_in(&self.tokens, bytes);
        match read(&self.tokens[run.clone()]) {
            Some(labels) => self.labels[run]
                .iter_mut()
                .zip(labels)
                .for_each(|(slot, labels)| *slot = Some(labels)),
            None => self.paint_tokens(
                run,
                LabelSet::NO_FIELD | Volume | Issue | Date | Pages | Note | Series | Edition,
            ),
        }
    }
}

/// `None` where the span holds words, or more numbers than a volume and an issue.
fn read(tokens: &[Token]) -> Option<Vec<LabelSet>> {
    let numbers = tokens.iter().filter(|token| token.is_number()).count();
    let mut labels: Vec<LabelSet> = Vec::with_capacity(tokens.len());
    for (index, token) in tokens.iter().enumerate() {
        let previous = index.checked_sub(1).map(|at| (&tokens[at], labels[at]));
        let is_cued = |cues| {
            previous.is_some_and(|(token, labels)| labels == LabelSet::NO_FIELD && token.is(cues))
        };
        let is_taken = |field: parsrec_reference::Field| labels.contains(&field.into());
        let is_numeral = token.is_number()
            || token.shape == Shape::Roman
            || token.shape == Shape::Initial && !token.after.has(Mark::Dot);
        let is_range = token.before.is_only(Mark::Dash)
            || token.before.is_empty()
            || token.before.is_only(Mark::Slash) && is_taken(Issue);
        labels.push(match previous {
            Some((_, labels)) if is_range && is_numeral && labels != LabelSet::NO_FIELD => labels,
            _ if token.is(Cues::VOLUME | Cues::ISSUE)
                && (token.shape != Shape::Initial
                    || !is_numeral
                    || token.after.has(Mark::NumberSign)) =>
            {
                LabelSet::NO_FIELD
            }
            _ if token.is(Cues::MONTH) => Date.into(),
            Some((month, _)) if month.is(Cues::MONTH) && token.before.is_bare() && is_numeral => {
                Date.into()
            }
            _ if !is_numeral => return None,
            _ if is_cued(Cues::ISSUE) && !is_taken(Issue) => Issue.into(),
            _ if is_cued(Cues::VOLUME) && !is_taken(Volume) => Volume.into(),
            _ if token.shape == Shape::Year && (numbers > 1 || is_taken(Date)) => Date.into(),
            _ if !is_taken(Volume) && !is_taken(Issue) => Volume.into(),
            _ if !is_taken(Issue) => Issue.into(),
            _ => return None,
        });
    }
    Some(labels)
}
