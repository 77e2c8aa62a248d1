//! Applies the rules of the scheme, in order.

use parsrec_reference::labels::{Example, LabelSet, Span};

use super::draft::Draft;
use super::{cue_words, identifiers, lookalikes, meetings, phrases, remarks, reports, widening};

impl Draft {
    /// Applies the scheme. Words that are still unpainted, and are no cue, get `leftover_labels`.
    ///
    /// Where those are [`LabelSet::NO_FIELD`], the painted fields are taken as exact: the rules that
    /// correct corpora leave them alone.
    pub fn finish(mut self, leftover_labels: LabelSet) -> Example {
        self.is_exact = leftover_labels == LabelSet::NO_FIELD;
        widening::join_lists_and_ranges(&mut self);
        identifiers::label_by_form(&mut self);
        widening::join_collaboration(&mut self);
        phrases::label(&mut self);
        widening::widen_dates(&mut self);
        lookalikes::correct(&mut self);
        if !self.is_exact {
            reports::correct(&mut self);
            meetings::correct(&mut self);
        }

        for run in self.runs() {
            let Some(labels) = run.labels else {
                remarks::label_leftover(&mut self, run.tokens, leftover_labels);
                continue;
            };
            if let Some(field) = labels.single() {
                cue_words::strip(&mut self, field, run.tokens);
            }
        }

        Example {
            spans: self.spans(),
            text: self.text,
            document: String::new(),
            item_type: None,
        }
    }

    fn spans(&self) -> Vec<Span> {
        let mut spans = Vec::new();
        for run in self.runs() {
            if let Some(labels) = run.labels
                && labels != LabelSet::NO_FIELD
            {
                let start = self.tokens[run.tokens.start].start();
                let end = self.tokens[run.tokens.end - 1].end();
                spans.push(Span::new(labels, start..end));
            }
        }
        spans
    }
}
