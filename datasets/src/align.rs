//! Labels a reference from the record that it cites, by finding the record's values in its text.

use std::ops::Range;

use parsrec_reference::Field::{self, *};
use parsrec_reference::labels::{Example, LabelSet};
use parsrec_reference::text::fold;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokens_in};

use crate::records::{Person, Record};
use crate::scheme::{Draft, minor_labels};

/// Long values go first, so that a year or volume is not found inside the title.
const ORDER: [Field; 15] =
    [Title, Container, Series, Url, Doi, Publisher, Place, Genre, Pages, Date, Volume, Issue, Edition, Isbn, Note];

/// Where a value is not in the text as the record has it, the unclaimed words may be that field.
pub fn align(text: &str, record: &Record) -> Example {
    let mut aligner = Aligner::new(text);
    let mut open = minor_labels();
    if !aligner.paint_names(Author, &record.authors) {
        open = open | Author;
    }
    for field in ORDER {
        let Some(value) = record.get(field) else { continue };
        let found = match field {
            Pages => aligner.paint_pages(value),
            Date => aligner.paint(Date, record.year().unwrap_or(value)),
            _ => aligner.paint(field, value),
        };
        if !found {
            open = open | field;
        }
    }
    aligner.paint_names(Editor, &record.editors);
    aligner.paint_names(Translator, &record.translators);
    if record.get(Pages).is_none() {
        open = open | Pages;
    }
    aligner.draft.finish(open)
}

pub struct Aligner {
    pub draft: Draft,
    folded: Vec<String>,
}

impl Aligner {
    pub fn new(text: &str) -> Aligner {
        let draft = Draft::new(text);
        Aligner { folded: draft.tokens().iter().map(|token| fold(&text[token.bytes()])).collect(), draft }
    }

    /// The runs of unclaimed tokens that spell `value`.
    fn find(&self, value: &str) -> impl Iterator<Item = Range<usize>> {
        let wanted = fold(value);
        (0..self.folded.len()).filter_map(move |start| {
            let mut rest = wanted.as_str();
            let length = self.folded[start..].iter().map_while(|word| {
                rest = rest.strip_prefix(word.as_str()).filter(|_| !rest.is_empty())?;
                Some(())
            });
            let run = start..start + length.count();
            (rest.is_empty() && !run.is_empty() && self.draft.is_free(run.clone())).then_some(run)
        })
    }

    fn paint(&mut self, field: Field, value: &str) -> bool {
        let tokens = self.draft.tokens();
        let cue = match field {
            Volume => Cues::VOLUME,
            Issue => Cues::ISSUE,
            _ => Cues::NONE,
        };
        let unlikeliness = |run: &Range<usize>| {
            let (first, last) = (&tokens[run.start], &tokens[run.end - 1]);
            let before = &tokens[run.start.saturating_sub(4)..run.start];
            let is_number_in_list = run.start == 0 && first.is_number();
            let is_access_date = field == Date && before.iter().any(|token| token.is(Cues::ACCESSED));
            let is_cued = before.last().is_some_and(|token| token.is(cue));
            let is_amid_words = !first.is_number() && (first.before.is_bare() && run.start > 0 || last.after.is_bare());
            (is_number_in_list || is_access_date, !is_cued, is_amid_words)
        };
        let best = self.find(value).min_by_key(unlikeliness);
        best.map(|run| self.draft.paint_tokens(run, field)).is_some()
    }

    /// Labels the value of `record` that a style has rendered, with any affixes, in `bytes`.
    /// `None` if no value is there, or two fields have the same one.
    pub fn paint_variable(&mut self, bytes: &Range<usize>, record: &Record) -> Option<()> {
        let within = tokens_in(self.draft.tokens(), bytes);
        let in_place = |field: Field| {
            let value = record.get(field)?;
            let tokens = self.draft.tokens();
            if matches!(field, Doi | Url)
                && within.clone().any(|at| tokens[at].is_link() && self.folded[at].ends_with(&fold(value)))
            {
                return Some((field, within.clone()));
            }
            let run = self
                .find(if field == Pages { value.split('-').next()? } else { value })
                .find(|run| within.start <= run.start && run.end <= within.end)?;
            let is_range = field == Pages && run.end < within.end && tokens[run.end].before.has(Mark::Dash);
            Some((field, if is_range { run.start..within.end } else { run }))
        };
        let mut found: Vec<(Field, Range<usize>)> = Field::ALL.iter().copied().filter_map(in_place).collect();
        found.sort_by_key(|(_, run)| std::cmp::Reverse(run.len()));
        match found.as_slice() {
            [] => within.is_empty().then_some(()),
            [(_, longest), (_, next), ..] if longest.len() == next.len() => None,
            [(field, run), ..] => {
                self.draft.paint_tokens(run.clone(), *field);
                Some(())
            }
        }
    }

    /// Labels a rendered date, without the words that a style puts around it.
    pub fn paint_date(&mut self, bytes: &Range<usize>, field: Field) {
        let mut run = tokens_in(self.draft.tokens(), bytes);
        let is_wording = |token: &&Token| {
            !token.is_number()
                && !token.is(Cues::MONTH)
                && token.is(Cues::ACCESSED | Cues::FUNCTION_WORD | Cues::ONLINE | Cues::IN)
        };
        run.start += self.draft.tokens()[run.clone()].iter().take_while(is_wording).count();
        self.draft.paint_tokens(run, field);
    }

    /// The text may shorten the last page, so only the first is looked for.
    fn paint_pages(&mut self, pages: &str) -> bool {
        let tokens = self.draft.tokens();
        let continues = |run: &Range<usize>| tokens.get(run.end).is_some_and(|next| next.before.is_only(Mark::Dash));
        let is_cued = |run: &Range<usize>| run.start > 0 && tokens[run.start - 1].is(Cues::PAGE);
        let first = pages.split('-').next().unwrap_or(pages);
        let Some(mut run) = self.find(first).max_by_key(|run| (continues(run), is_cued(run))) else { return false };
        if continues(&run) {
            run.end += 1 + tokens[run.end + 1..].iter().take_while(|token| token.before.is_empty()).count();
        }
        self.draft.paint_tokens(run, Pages);
        true
    }

    /// From the first family name to the last, with the given names on either side.
    fn paint_names(&mut self, field: Field, people: &[Person]) -> bool {
        let mut found: Option<Range<usize>> = None;
        for person in people {
            let near = |run: &Range<usize>| {
                found.as_ref().is_none_or(|found| (found.end..found.end + 12).contains(&run.start))
            };
            if let Some(run) = self.find(&person.family).find(near) {
                found = Some(found.map_or(run.start, |found| found.start)..run.end);
            }
        }
        let Some(mut run) = found else { return people.is_empty() };
        let given: Vec<String> =
            people.iter().flat_map(|person| person.given.split([' ', '-', '.'])).map(fold).collect();
        let initials: String = given.iter().filter_map(|name| name.chars().next()).collect();
        let is_given = |&at: &usize| {
            let (token, word) = (&self.draft.tokens()[at], &self.folded[at]);
            let is_initials = matches!(token.shape, Shape::Initial | Shape::ShortCapitals | Shape::Capitals)
                && initials.contains(word.as_str());
            self.draft.is_free(at..at + 1) && (given.contains(word) || is_initials)
        };
        run.start -= (0..run.start).rev().take_while(is_given).count();
        let after = (run.end..self.folded.len()).take_while(is_given).count();
        // A last "A" may be an initial or start the title; the title, found next, decides.
        let doubtful = after > 1
            && self.folded[run.end + after - 1].len() == 1
            && self.draft.tokens()[run.end + after - 1].after.is_bare();
        run.end += after - usize::from(doubtful);
        self.draft.paint_tokens(run, LabelSet::from(field));
        true
    }
}
