//! Finds a record's values in the text of a reference.

use std::ops::Range;

use super::{Person, Record};
use parsrec_reference::Field::{self, *};
use parsrec_reference::Labelling;
use parsrec_reference::labels::LabelSet;
use parsrec_reference::text::{fold, is_dash, year_in};
use parsrec_reference::tokens::{Cues, Mark, Shape, Token, bytes_of, tokenize};

/// Long values go first, so that a year or volume is not found inside the title.
const ORDER: [Field; 19] = [
    Title,
    Container,
    Series,
    Doi,
    Url,
    Arxiv,
    Publisher,
    Place,
    Genre,
    Pages,
    Date,
    Volume,
    Issue,
    Edition,
    Isbn,
    Pmid,
    Accessed,
    CitationNumber,
    Note,
];

impl Record {
    /// The record's values as spans of `text`. A value that the text does not contain is dropped.
    pub fn locate(&self, text: &str, confidence: f32) -> Labelling {
        let (mut labelling, alignment) = (Labelling::new(), Alignment::of(text, self));
        Field::ALL
            .iter()
            .for_each(|&field| labelling.set(field, 0..0, confidence));
        for (field, tokens) in &alignment.found {
            labelling.set(
                *field,
                bytes_of(&alignment.tokens[tokens.clone()]).unwrap_or_default(),
                confidence,
            );
        }
        labelling
    }
}

/// Where in a text the values of a record are.
pub struct Alignment {
    pub tokens: Vec<Token>,
    folded: Vec<String>,
    /// Each value's tokens. They do not overlap.
    pub found: Vec<(Field, Range<usize>)>,
    /// The fields that the record has and the text, as far as can be seen, lacks.
    pub missing: LabelSet,
}

impl Alignment {
    /// With nothing found yet.
    pub fn new(text: &str) -> Alignment {
        let tokens = tokenize(text);
        Alignment {
            folded: tokens
                .iter()
                .map(|token| fold(&text[token.bytes()]))
                .collect(),
            tokens,
            found: Vec::new(),
            missing: LabelSet::EMPTY,
        }
    }

    pub fn of(text: &str, record: &Record) -> Alignment {
        let mut alignment = Alignment::new(text);
        if !alignment.paint_names(Author, &record.authors) {
            alignment.missing = Author.into();
        }
        for field in ORDER {
            let Some(value) = record.get(field) else {
                continue;
            };
            let is_found = match field {
                Pages => alignment.paint_pages(value),
                Date | Accessed => alignment.paint(field, year_in(value).unwrap_or(value)),
                Doi | Url | Arxiv => {
                    alignment.paint(field, value) || alignment.paint_link(field, value)
                }
                _ => alignment.paint(field, value),
            };
            if !is_found {
                alignment.missing = alignment.missing | field;
            }
        }
        alignment.paint_names(Editor, &record.editors);
        alignment.paint_names(Translator, &record.translators);
        alignment
    }

    fn is_free(&self, run: Range<usize>) -> bool {
        self.found
            .iter()
            .all(|(_, taken)| taken.end <= run.start || run.end <= taken.start)
    }

    /// The unclaimed link that ends in `value`, as a resolver's address ends in a DOI.
    pub fn find_link(&self, value: &str) -> Option<usize> {
        let wanted = fold(value);
        (0..self.tokens.len()).find(|&at| {
            self.tokens[at].is_link()
                && wanted.len() > 6
                && self.folded[at].ends_with(&wanted)
                && self.is_free(at..at + 1)
        })
    }

    fn paint_link(&mut self, field: Field, value: &str) -> bool {
        self.find_link(value)
            .map(|at| self.found.push((field, at..at + 1)))
            .is_some()
    }

    /// The runs of unclaimed tokens that spell `value`.
    pub fn find(&self, value: &str) -> impl Iterator<Item = Range<usize>> {
        let wanted = fold(value);
        (0..self.folded.len()).filter_map(move |start| {
            let mut rest = wanted.as_str();
            let length = self.folded[start..].iter().map_while(|word| {
                rest = rest
                    .strip_prefix(word.as_str())
                    .filter(|_| !rest.is_empty())?;
                Some(())
            });
            let run = start..start + length.count();
            (rest.is_empty() && !run.is_empty() && self.is_free(run.clone())).then_some(run)
        })
    }

    fn paint(&mut self, field: Field, value: &str) -> bool {
        let tokens = &self.tokens;
        let cue = match field {
            Volume => Cues::VOLUME,
            Issue => Cues::ISSUE,
            _ => Cues::NONE,
        };
        let unlikeliness = |run: &Range<usize>| {
            let (first, last) = (&tokens[run.start], &tokens[run.end - 1]);
            let before = &tokens[run.start.saturating_sub(4)..run.start];
            let is_number_in_list = run.start == 0 && first.is_number() && field != CitationNumber;
            let is_access_date =
                field == Date && before.iter().any(|token| token.is(Cues::ACCESSED));
            let is_cued = before.last().is_some_and(|token| token.is(cue));
            let is_amid_words = !first.is_number()
                && (first.before.is_bare() && run.start > 0 || last.after.is_bare());
            (is_number_in_list || is_access_date, !is_cued, is_amid_words)
        };
        let best = self.find(value).min_by_key(unlikeliness);
        best.map(|run| self.found.push((field, run))).is_some()
    }

    /// The text may shorten the last page, so only the first is looked for.
    fn paint_pages(&mut self, pages: &str) -> bool {
        let tokens = &self.tokens;
        let continues = |run: &Range<usize>| {
            tokens
                .get(run.end)
                .is_some_and(|next| next.before.is_only(Mark::Dash))
        };
        let is_cued = |run: &Range<usize>| run.start > 0 && tokens[run.start - 1].is(Cues::PAGE);
        let first = pages.split(is_dash).next().unwrap_or(pages);
        let Some(mut run) = self
            .find(first)
            .max_by_key(|run| (continues(run), is_cued(run)))
        else {
            return false;
        };
        if continues(&run) && self.is_free(run.end..run.end + 1) {
            run.end += 1 + tokens[run.end + 1..]
                .iter()
                .take_while(|token| token.before.is_empty())
                .enumerate()
                .take_while(|(at, _)| self.is_free(run.end + 1 + at..run.end + 2 + at))
                .count();
        }
        self.found.push((Pages, run));
        true
    }

    /// From the first family name to the last, with the given names on either side.
    fn paint_names(&mut self, field: Field, people: &[Person]) -> bool {
        let mut found: Option<Range<usize>> = None;
        for person in people {
            let near = |run: &Range<usize>| {
                found.as_ref().is_none_or(|found| {
                    (found.end..found.end + 12).contains(&run.start)
                        && self.is_free(found.end..run.start)
                })
            };
            if let Some(run) = self.find(&person.family).find(near) {
                found = Some(found.map_or(run.start, |found| found.start)..run.end);
            }
        }
        let Some(mut run) = found else {
            return people.is_empty();
        };
        let given: Vec<String> = people
            .iter()
            .flat_map(|person| person.given.split([' ', '-', '.']))
            .map(fold)
            .collect();
        let initials: String = given
            .iter()
            .filter_map(|name| name.chars().next())
            .collect();
        let is_given = |&at: &usize| {
            let (token, word) = (&self.tokens[at], &self.folded[at]);
            let is_initials = matches!(
                token.shape,
                Shape::Initial | Shape::ShortCapitals | Shape::Capitals
            ) && initials.contains(word.as_str());
            self.is_free(at..at + 1) && (given.contains(word) || is_initials)
        };
        run.start -= (0..run.start).rev().take_while(is_given).count();
        let after = (run.end..self.folded.len()).take_while(is_given).count();
        // A last "A" may be an initial or start the title; the title, found next, decides.
        let doubtful = after > 1
            && self.folded[run.end + after - 1].len() == 1
            && self.tokens[run.end + after - 1].after.is_bare();
        run.end += after - usize::from(doubtful);
        self.found.push((field, run));
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_found_as_the_text_writes_them_and_invented_ones_dropped() {
        let text = "Orr, K.T. (1999). Moats of 1999 and their main-tenance. Dig 4(4), 714–23. https://doi.org/10.5555/dig.4";
        let mut record = Record::default();
        record.authors.push(Person {
            family: "Orr".into(),
            given: "Karin T".into(),
        });
        let values = [
            (Title, "MOATS OF 1999 AND THEIR MAINTENANCE"),
            (Date, "1999-05"),
            (Pages, "714--723"),
            (Doi, "10.5555/dig.4"),
            (Publisher, "Fell Press"),
        ];
        values
            .into_iter()
            .for_each(|(field, value)| record.set(field, value));
        let found: Vec<&str> = record
            .locate(text, 1.0)
            .spans()
            .map(|(_, bytes)| &text[bytes])
            .collect();
        assert_eq!(
            found,
            [
                "Orr, K.T",
                "Moats of 1999 and their main-tenance",
                "1999",
                "714–23",
                "https://doi.org/10.5555/dig.4"
            ]
        );
    }
}
