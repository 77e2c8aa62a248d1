//! The labelling scheme of `docs/labelling.md`, as code.
//!
//! An importer paints what its corpus says onto a [`Draft`]. Finishing the draft applies the rules on which the
//! corpora disagree, and leaves a partial label where neither the corpus nor a rule settles a word.

mod cue_words;
mod numbering;
mod remarks;

use std::ops::Range;

use parsrec_reference::Field::{self, *};
use parsrec_reference::labels::{Example, LabelSet, Span};
use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokenize, tokens_in};

/// What a word may be when its corpus labels the main fields and has left it out.
pub fn minor_labels() -> LabelSet {
    LabelSet::ANY.without(LabelSet::of(&[
        Author, Title, Container, Date, Volume, Issue, Pages,
    ]))
}

/// A reference on its way into the scheme.
pub struct Draft {
    text: String,
    tokens: Vec<Token>,
    labels: Vec<Option<LabelSet>>,
}

impl Draft {
    pub fn new(text: &str) -> Draft {
        let tokens = tokenize(text);
        Draft {
            text: text.to_owned(),
            labels: vec![None; tokens.len()],
            tokens,
        }
    }

    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    pub fn is_free(&self, tokens: Range<usize>) -> bool {
        self.labels[tokens].iter().all(Option::is_none)
    }

    pub fn has(&self, field: Field) -> bool {
        self.labels.contains(&Some(field.into()))
    }

    /// Labels the tokens that start in `bytes`, over any earlier label.
    pub fn paint(&mut self, bytes: &Range<usize>, labels: impl Into<LabelSet>) {
        self.paint_tokens(tokens_in(&self.tokens, bytes), labels);
    }

    pub fn paint_tokens(&mut self, tokens: Range<usize>, labels: impl Into<LabelSet>) {
        self.labels[tokens].fill(Some(labels.into()));
    }

    /// Labels a container whose span may start with "In".
    pub fn paint_after_in(&mut self, bytes: &Range<usize>, labels: impl Into<LabelSet>) {
        let mut tokens = tokens_in(&self.tokens, bytes);
        tokens.start += usize::from(
            tokens.len() > 1
                && self.tokens[tokens.start].is(Cues::IN)
                && self.tokens[tokens.start].length > 1,
        );
        self.paint_tokens(tokens, labels);
    }

    /// Applies the scheme. Words that are still unlabelled, and are no cue, get `unlabelled`.
    pub fn finish(mut self, unlabelled: LabelSet) -> Example {
        self.join_name_lists();
        self.label_identifiers();
        self.widen_dates();
        self.correct_lookalikes();
        for (tokens, labels) in self.runs() {
            match labels.map(LabelSet::single) {
                Some(Some(field)) => self.strip_cues(field, tokens),
                Some(None) => {}
                None => self.label_leftover(tokens, unlabelled),
            }
        }
        let spans = self.runs().into_iter().filter_map(|(tokens, labels)| {
            let bytes = self.tokens[tokens.start].start()..self.tokens[tokens.end - 1].end();
            Some(Span::new(
                labels.filter(|&labels| labels != LabelSet::NO_FIELD)?,
                bytes,
            ))
        });
        Example {
            spans: spans.collect(),
            text: self.text,
            document: String::new(),
        }
    }

    fn runs(&self) -> Vec<(Range<usize>, Option<LabelSet>)> {
        let mut end = 0;
        let runs = self.labels.chunk_by(PartialEq::eq).map(|run| {
            end += run.len();
            (end - run.len()..end, run[0])
        });
        runs.collect()
    }

    fn written(&self, token: usize) -> &str {
        &self.text[self.tokens[token].bytes()]
    }

    /// A list of names is one span, with its "and"; so is a range of pages, with its "to".
    fn join_name_lists(&mut self) {
        for index in 1..self.tokens.len().saturating_sub(1) {
            let [before, here, after] = [index - 1, index, index + 1].map(|at| self.labels[at]);
            let links = match before.and_then(LabelSet::single) {
                Some(Pages) => matches!(self.written(index), "to" | "bis" | "à" | "a"),
                Some(field) => {
                    field.is_names()
                        && self.tokens[index].is(Cues::AND | Cues::PARTICLE | Cues::SUFFIX)
                }
                None => false,
            };
            if links && here.is_none() && before == after {
                self.labels[index] = before;
            }
        }
    }

    /// An identifier is what its form says, whatever the corpus calls it.
    fn label_identifiers(&mut self) {
        for index in 0..self.tokens.len() {
            let token = self.tokens[index];
            let digits_after = |most: usize| {
                let is_part = |&(at, next): &(usize, &Token)| {
                    next.is_number() && (at == 0 || !next.before.is_spaced())
                        || next.length == 1 && !next.before.is_spaced()
                };
                index + 1
                    ..index
                        + 1
                        + self.tokens[index + 1..]
                            .iter()
                            .take(most)
                            .enumerate()
                            .take_while(is_part)
                            .count()
            };
            let (field, mut tokens) = match token.shape {
                Shape::Doi => (Doi, index..index + 1),
                Shape::Url => (Url, index..index + 1),
                Shape::Arxiv => (Arxiv, index..index + 1),
                _ if token.is(Cues::PMID) => (Pmid, digits_after(1)),
                _ if token.is(Cues::ISBN) => (Isbn, digits_after(6)),
                _ => continue,
            };
            let given = self.labels[index].and_then(LabelSet::single);
            if token.is_link() && matches!(given, Some(Title | Container)) {
                continue;
            }
            // The rest of a link that wrapped.
            while token.is_link()
                && matches!(given, Some(Doi | Url))
                && self.labels.get(tokens.end) == Some(&self.labels[index])
                && !self.tokens[tokens.end].is_link()
                && !self.tokens[tokens.end].is(Cues::DOI | Cues::ACCESSED | Cues::PMID)
            {
                tokens.end += 1;
            }
            if !token.is_link() && !tokens.is_empty() {
                self.labels[index] = Some(LabelSet::NO_FIELD);
            }
            self.paint_tokens(tokens, field);
        }
    }

    /// Corpora often give a book's extent ("212 p.") as its pages, and the day of reading as its date.
    fn correct_lookalikes(&mut self) {
        for (run, labels) in self.runs() {
            let is_unclaimed = |at: usize| {
                run.contains(&at)
                    || self.labels[at].is_none_or(|labels| labels == LabelSet::NO_FIELD)
            };
            let Some(number) = run.clone().rfind(|&at| self.tokens[at].is_number()) else {
                continue;
            };
            match labels.and_then(LabelSet::single) {
                Some(Pages) => {
                    let is_unit = |unit: &Token| {
                        unit.is(Cues::PAGE)
                            && unit.shape != Shape::Caseless
                            && !unit.before.has(Mark::Comma)
                            && !matches!(self.written(number + 1), "s" | "ss")
                    };
                    let is_range = self.tokens[number].before.has(Mark::Dash) && number > run.start;
                    let is_last = self
                        .tokens
                        .get(number + 2)
                        .is_none_or(|next| !next.is_number() || next.shape == Shape::Year);
                    if self.tokens.get(number + 1).is_some_and(is_unit)
                        && is_unclaimed(number + 1)
                        && !is_range
                        && is_last
                    {
                        self.paint_tokens(run.start..run.end.max(number + 2), Note);
                    }
                }
                Some(Date)
                    if (run.start.saturating_sub(2)..=run.start).any(|at| {
                        self.tokens[at].is(Cues::ACCESSED) && (at..run.start).all(is_unclaimed)
                    }) =>
                {
                    self.paint_tokens(run, Accessed);
                }
                _ => {}
            }
        }
    }

    /// A date takes in the month, day and letter beside its year.
    fn widen_dates(&mut self) {
        let is_date = |labels: Option<LabelSet>| labels == Some(Date.into());
        let count = self.tokens.len();
        for (index, from) in (1..count)
            .map(|at| (at, at - 1))
            .chain((1..count).rev().map(|at| (at - 1, at)))
        {
            let (token, neighbour) = (&self.tokens[index], &self.tokens[from]);
            let is_day = token.is_number() && token.length <= 2 && neighbour.is(Cues::MONTH);
            let is_letter =
                from < index && token.shape == Shape::LowerLetter && token.before.is_empty();
            if self.labels[index].is_none()
                && is_date(self.labels[from])
                && (token.is(Cues::MONTH) || is_day || is_letter)
            {
                self.labels[index] = Some(Date.into());
            }
        }
    }
}

/// Each span as `field[text]`, with the labels of a partial span joined by `|`, or as `?` when there are many.
#[cfg(test)]
pub fn describe(example: &Example) -> String {
    let spans = example.spans.iter().map(|span| {
        let names: Vec<&str> = span.labels.fields().map(Field::name).collect();
        format!(
            "{}[{}]",
            if names.len() > 3 {
                "?".to_owned()
            } else {
                names.join("|")
            },
            &example.text[span.bytes.clone()]
        )
    });
    spans.collect::<Vec<_>>().join(" ")
}
