//! A reference whose tokens are being labelled.

use std::ops::Range;

use parsrec_reference::Field::{self, Author, Container, Date, Issue, Note, Pages, Title, Volume};
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Token, tokenize, tokens_in};

/// What a word may be when its corpus labels the main fields and has left it out.
pub const MINOR_LABELS: LabelSet = LabelSet::ANY.without(LabelSet::of(&[
    Author, Title, Container, Date, Volume, Issue, Pages,
]));

/// A reference on its way into the scheme. To paint a token is to give it labels.
pub struct Draft {
    pub(super) text: String,
    pub(super) tokens: Vec<Token>,
    /// For each token, the labels that it may have, or `None` until it is painted.
    pub(super) labels: Vec<Option<LabelSet>>,
    /// Whether what is painted is known to be right, so that no rule may guess otherwise.
    pub(super) is_exact: bool,
}

/// Neighbouring tokens that have the same labels.
pub(super) struct Run {
    pub tokens: Range<usize>,
    pub labels: Option<LabelSet>,
}

impl Draft {
    /// A draft with no token painted.
    pub fn new(text: &str) -> Draft {
        let tokens = tokenize(text);
        Draft {
            text: text.to_owned(),
            labels: vec![None; tokens.len()],
            tokens,
            is_exact: false,
        }
    }

    /// The tokens that start in `bytes`.
    pub fn tokens_in(&self, bytes: &Range<usize>) -> &[Token] {
        &self.tokens[tokens_in(&self.tokens, bytes)]
    }

    /// Whether none of the tokens that start in `bytes` is painted.
    pub fn is_unpainted(&self, bytes: &Range<usize>) -> bool {
        let tokens = tokens_in(&self.tokens, bytes);
        self.labels[tokens].iter().all(Option::is_none)
    }

    /// Whether some token is labelled as `field` and nothing else.
    pub fn has(&self, field: Field) -> bool {
        self.labels.contains(&Some(field.into()))
    }

    /// Labels the tokens that start in `bytes`, over any earlier label.
    pub fn paint(&mut self, bytes: &Range<usize>, labels: impl Into<LabelSet>) {
        self.paint_tokens(tokens_in(&self.tokens, bytes), labels);
    }

    /// Labels the tokens with these indices, over any earlier label.
    pub fn paint_tokens(&mut self, tokens: Range<usize>, labels: impl Into<LabelSet>) {
        self.labels[tokens].fill(Some(labels.into()));
    }

    /// Labels a container, without the "In" that its span may start with.
    pub fn paint_after_in(&mut self, bytes: &Range<usize>, labels: impl Into<LabelSet>) {
        let mut tokens = tokens_in(&self.tokens, bytes);
        if tokens.len() > 1 {
            let first = &self.tokens[tokens.start];
            if first.is(Cues::IN) && first.length > 1 {
                tokens.start += 1;
            }
        }
        self.paint_tokens(tokens, labels);
    }

    /// The field of a token that is labelled as one field and nothing else.
    pub(super) fn field_at(&self, index: usize) -> Option<Field> {
        self.labels[index]?.single()
    }

    /// Whether a rule may label a token anew: it is unpainted, or its corpus has given it no field,
    /// a note, or one of the `mistaken` fields.
    pub(super) fn may_relabel(&self, index: usize, mistaken: LabelSet) -> bool {
        let Some(labels) = self.labels[index] else {
            return true;
        };
        let is_vague = labels.allows_no_field() || labels.contains(Note);
        let is_mistaken = labels.without(mistaken) == LabelSet::EMPTY;
        !self.is_exact && (is_vague || is_mistaken)
    }

    /// A token as it is written.
    pub(super) fn word_at(&self, index: usize) -> &str {
        &self.text[self.tokens[index].bytes()]
    }

    /// The runs of tokens that are labelled as `field` and nothing else.
    pub(super) fn runs_of(&self, field: Field) -> Vec<Range<usize>> {
        self.runs()
            .into_iter()
            .filter(|run| run.labels == Some(field.into()))
            .map(|run| run.tokens)
            .collect()
    }

    pub(super) fn runs(&self) -> Vec<Run> {
        let mut runs = Vec::new();
        let mut start = 0;
        for chunk in self.labels.chunk_by(PartialEq::eq) {
            let end = start + chunk.len();
            runs.push(Run {
                tokens: start..end,
                labels: chunk[0],
            });
            start = end;
        }
        runs
    }
}
