//! Sorts out what corpora call "note" or "other", or leave unlabelled.

use std::ops::Range;

use parsrec_reference::Field::*;
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokens_in};

use super::Draft;

impl Draft {
    /// Labels a remark by its keywords, or else as `otherwise`.
    pub fn paint_remark(&mut self, bytes: &Range<usize>, otherwise: impl Into<LabelSet>) {
        let run = tokens_in(&self.tokens, bytes);
        let labels = self.classify(run.clone()).unwrap_or(otherwise.into());
        // Identifiers are found by their form later, and the words before them announce them.
        let words = self.tokens[run.clone()]
            .iter()
            .position(Token::is_link)
            .unwrap_or(run.len());
        if words == run.len()
            && !self.tokens[run.clone()]
                .iter()
                .any(|token| token.is(Cues::PMID | Cues::ISBN))
        {
            self.paint_tokens(run, labels);
        }
    }

    pub(super) fn label_leftover(&mut self, mut run: Range<usize>, otherwise: LabelSet) {
        let first = self.tokens[run.start];
        if run.start == 0 && first.shape == Shape::Number && self.tokens.len() > 1 {
            self.paint_tokens(0..1, CitationNumber);
            run.start = 1;
        }
        // An article number, as in "9:e112963", is often left untagged.
        let follows_volume = run.start > 0
            && matches!(
                self.labels[run.start - 1].and_then(LabelSet::single),
                Some(Volume | Issue)
            );
        let digits =
            run.start + usize::from(first.shape == Shape::LowerLetter && first.after.is_empty());
        if otherwise.contains(Pages)
            && follows_volume
            && digits < run.end
            && self.tokens[digits].shape == Shape::Number
            && !self.tokens[digits].after.has(Mark::Dash)
            && first.before.has_any([Mark::Colon, Mark::Comma])
        {
            self.paint_tokens(run.start..digits + 1, Pages);
            run.start = digits + 1;
        }
        // A leftover often holds several remarks: "[cited 3 May 2020]. Available from:".
        let is_date = |token: &Token| token.is_number() || token.is(Cues::MONTH);
        let accessed = self.tokens[run.clone()]
            .iter()
            .position(|token| token.is(Cues::ACCESSED));
        let date_end = self.tokens[run.clone()]
            .iter()
            .rposition(is_date)
            .filter(|&end| accessed.is_some_and(|at| at < end));
        let cuts = [
            0,
            date_end.and(accessed).unwrap_or(0),
            date_end.map_or(0, |end| end + 1),
            run.len(),
        ];
        for part in cuts
            .windows(2)
            .map(|cut| run.start + cut[0]..run.start + cut[1])
            .filter(|part| !part.is_empty())
        {
            let has_month = self.tokens[part.clone()]
                .iter()
                .any(|token| token.is(Cues::MONTH));
            let labels = self.classify(part.clone()).unwrap_or(if has_month {
                otherwise | Date
            } else {
                otherwise
            });
            self.paint_tokens(part.clone(), labels);
            if let Some(field) = labels.single() {
                self.strip_cues(field, part);
            }
        }
    }

    fn classify(&self, run: Range<usize>) -> Option<LabelSet> {
        let tokens = &self.tokens[run.clone()];
        let says = |cues| {
            tokens
                .iter()
                .any(|token| token.length > 1 && token.is(cues))
        };
        let has_number = tokens.iter().any(Token::is_number);
        let is_cue = |index: usize| {
            self.tokens[index].is(Cues::ANNOUNCING)
                || matches!(
                    self.written(index),
                    "f" | "ff" | "unter" | "de" | "di" | "第" | "제"
                )
        };
        if run.clone().all(is_cue) {
            Some(LabelSet::NO_FIELD)
        } else if says(Cues::ACCESSED) && has_number && tokens.len() <= 9 {
            Some(Accessed.into())
        } else if says(Cues::THESIS) && tokens.len() <= 4 && !says(Cues::INSTITUTION) {
            Some(Genre.into())
        } else if says(Cues::EDITION)
            && tokens.len() <= 6
            && tokens.last().is_some_and(|last| last.is(Cues::EDITION))
            && (has_number || !says(Cues::EDITOR))
        {
            Some(Edition.into())
        } else {
            None
        }
    }
}
