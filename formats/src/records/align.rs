//! Finds a record's values in the text of a reference.

use std::ops::Range;

use parsrec_reference::labels::LabelSet;
use parsrec_reference::text::{fold, is_dash, year_in};
use parsrec_reference::tokens::{Cues, Mark, Shape, Token, bytes_of, tokenize};
use parsrec_reference::{Field, Labelling};

use super::record::{Person, Record};

/// Long values go first, so that a year or volume is not found inside the title. A field that is
/// not listed is looked for after these.
const SEARCH_ORDER: &[Field] = &[
    Field::Title,
    Field::Container,
    Field::Series,
    Field::Doi,
    Field::Url,
    Field::Arxiv,
    Field::Publisher,
    Field::Place,
    Field::Genre,
    Field::Pages,
    Field::Date,
    Field::Volume,
    Field::Issue,
    Field::Edition,
    Field::Isbn,
    Field::Pmid,
    Field::Accessed,
    Field::CitationNumber,
    Field::Note,
];
/// A shorter value could be the end of a link by chance.
const MIN_LINK_END_BYTES: usize = 7;
/// A word such as "accessed" stands at most this many tokens before its year.
const ACCESS_CUE_TOKENS: usize = 4;
/// Fewer tokens than this stand between two family names of one list.
const NAME_GAP_TOKENS: usize = 12;

impl Record {
    /// The record's values as spans of `text`. A value that the text does not contain is dropped.
    pub fn locate(&self, text: &str, confidence: f32) -> Labelling {
        let mut labelling = Labelling::new();
        for &field in Field::ALL {
            labelling.set(field, 0..0, confidence);
        }

        let alignment = Alignment::of(text, self);
        for (field, run) in alignment.found {
            let bytes = bytes_of(&alignment.tokens[run]).unwrap_or_default();
            labelling.set(field, bytes, confidence);
        }
        labelling
    }
}

/// Where in a text the values of a record are.
pub struct Alignment {
    /// The tokens of the text.
    pub tokens: Vec<Token>,
    /// The folded text of each token.
    folded: Vec<String>,
    /// The run of tokens that each value has claimed. They do not overlap.
    pub found: Vec<(Field, Range<usize>)>,
    /// The fields that the record has and the text, as far as can be seen, lacks.
    pub missing: LabelSet,
}

/// What speaks against a run of tokens that spells a value, from the gravest. The least is best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Doubts {
    /// It is the number of the reference in its list, or a date of access.
    is_another_field: bool,
    /// No word such as "vol." stands before it.
    lacks_cue: bool,
    /// It is a word with no punctuation on one side.
    is_amid_words: bool,
}

impl Alignment {
    /// An alignment with nothing found yet.
    pub fn new(text: &str) -> Alignment {
        let tokens = tokenize(text);
        let folded = tokens
            .iter()
            .map(|token| fold(&text[token.bytes()]))
            .collect();
        Alignment {
            tokens,
            folded,
            found: Vec::new(),
            missing: LabelSet::EMPTY,
        }
    }

    /// Looks for each value of `record` in `text`.
    pub fn of(text: &str, record: &Record) -> Alignment {
        let mut alignment = Alignment::new(text);
        match alignment.find_names(&record.authors) {
            Some(run) => alignment.found.push((Field::Author, run)),
            None if record.authors.is_empty() => {}
            None => alignment.missing = Field::Author.into(),
        }

        let unlisted = Field::ALL
            .iter()
            .filter(|field| !field.is_names() && !SEARCH_ORDER.contains(field));
        for &field in SEARCH_ORDER.iter().chain(unlisted) {
            let Some(value) = record.get(field) else {
                continue;
            };
            match alignment.find_value(field, value) {
                Some(run) => alignment.found.push((field, run)),
                None => alignment.missing = alignment.missing | field,
            }
        }

        if let Some(run) = alignment.find_names(&record.editors) {
            alignment.found.push((Field::Editor, run));
        }
        if let Some(run) = alignment.find_names(&record.translators) {
            alignment.found.push((Field::Translator, run));
        }
        alignment
    }

    /// The runs of unclaimed tokens that spell `value`.
    pub fn find(&self, value: &str) -> impl Iterator<Item = Range<usize>> {
        let wanted = fold(value);
        (0..self.folded.len())
            .filter_map(move |start| self.run_spelling(&wanted, start))
            .filter(|run| self.is_free(run.clone()))
    }

    /// The unclaimed link that ends in `value`, as a resolver's address ends in a DOI.
    pub fn find_link(&self, value: &str) -> Option<usize> {
        let wanted = fold(value);
        if wanted.len() < MIN_LINK_END_BYTES {
            return None;
        }
        (0..self.tokens.len()).find(|&index| {
            self.tokens[index].is_link()
                && self.folded[index].ends_with(&wanted)
                && self.is_token_free(index)
        })
    }

    fn is_free(&self, run: Range<usize>) -> bool {
        self.found
            .iter()
            .all(|(_, taken)| taken.end <= run.start || run.end <= taken.start)
    }

    fn is_token_free(&self, index: usize) -> bool {
        self.is_free(index..index + 1)
    }

    /// The tokens from `start` on, if together they are the folded text `wanted`.
    fn run_spelling(&self, wanted: &str, start: usize) -> Option<Range<usize>> {
        let mut rest = wanted;
        let mut end = start;
        while !rest.is_empty() {
            rest = rest.strip_prefix(self.folded.get(end)?.as_str())?;
            end += 1;
        }
        (end > start).then_some(start..end)
    }

    fn find_value(&self, field: Field, value: &str) -> Option<Range<usize>> {
        match field {
            Field::Pages => self.find_pages(value),
            Field::Date | Field::Accessed => self.find_best(field, year_in(value).unwrap_or(value)),
            Field::Doi | Field::Url | Field::Arxiv => self
                .find_best(field, value)
                .or_else(|| self.find_link(value).map(|index| index..index + 1)),
            _ => self.find_best(field, value),
        }
    }

    fn find_best(&self, field: Field, value: &str) -> Option<Range<usize>> {
        self.find(value).min_by_key(|run| self.doubts(field, run))
    }

    fn doubts(&self, field: Field, run: &Range<usize>) -> Doubts {
        let first = &self.tokens[run.start];
        let last = &self.tokens[run.end - 1];
        let before = &self.tokens[run.start.saturating_sub(ACCESS_CUE_TOKENS)..run.start];
        let cue = match field {
            Field::Volume => Cues::VOLUME,
            Field::Issue => Cues::ISSUE,
            _ => Cues::NONE,
        };

        let is_list_number = run.start == 0 && first.is_number() && field != Field::CitationNumber;
        let is_access_date =
            field == Field::Date && before.iter().any(|token| token.is(Cues::ACCESSED));
        let follows_word = run.start > 0 && first.before.is_bare();
        Doubts {
            is_another_field: is_list_number || is_access_date,
            lacks_cue: !before.last().is_some_and(|token| token.is(cue)),
            is_amid_words: !first.is_number() && (follows_word || last.after.is_bare()),
        }
    }

    /// The text may shorten the last page, so only the first is looked for.
    fn find_pages(&self, pages: &str) -> Option<Range<usize>> {
        let starts_range = |run: &Range<usize>| {
            let next = self.tokens.get(run.end);
            next.is_some_and(|next| next.before.is_only(Mark::Dash))
        };
        let has_cue =
            |run: &Range<usize>| run.start > 0 && self.tokens[run.start - 1].is(Cues::PAGE);
        let first_page = pages.split(is_dash).next().unwrap_or(pages);
        let mut run = self
            .find(first_page)
            .max_by_key(|run| (starts_range(run), has_cue(run)))?;

        if starts_range(&run) && self.is_token_free(run.end) {
            run.end += 1;
            // The last page may be several tokens with nothing between them.
            while let Some(next) = self.tokens.get(run.end)
                && next.before.is_empty()
                && self.is_token_free(run.end)
            {
                run.end += 1;
            }
        }
        Some(run)
    }

    /// From the first family name to the last, with the given names on either side.
    fn find_names(&self, people: &[Person]) -> Option<Range<usize>> {
        let mut run = self.find_family_names(people)?;
        let given_names = GivenNames::of(people);
        let is_given_name = |&index: &usize| {
            self.is_token_free(index)
                && given_names.include(&self.tokens[index], &self.folded[index])
        };
        run.start -= (0..run.start).rev().take_while(is_given_name).count();
        let names_after = (run.end..self.tokens.len())
            .take_while(is_given_name)
            .count();
        run.end += names_after;

        // A last "A" may be an initial or start the title; the title, found next, decides.
        let last = run.end - 1;
        if names_after > 1 && self.folded[last].len() == 1 && self.tokens[last].after.is_bare() {
            run.end -= 1;
        }
        Some(run)
    }

    /// From the first family name that is found to the last that follows closely.
    fn find_family_names(&self, people: &[Person]) -> Option<Range<usize>> {
        let mut people = people.iter();
        let mut run = people.find_map(|person| self.find(&person.family).next())?;
        for person in people {
            let follows_closely = |next: &Range<usize>| {
                (run.end..run.end + NAME_GAP_TOKENS).contains(&next.start)
                    && self.is_free(run.end..next.start)
            };
            if let Some(next) = self.find(&person.family).find(follows_closely) {
                run.end = next.end;
            }
        }
        Some(run)
    }
}

/// The given names of a list of people, folded.
struct GivenNames {
    words: Vec<String>,
    /// The first letter of each word, in order.
    initials: String,
}

impl GivenNames {
    fn of(people: &[Person]) -> GivenNames {
        let words: Vec<String> = people
            .iter()
            .flat_map(|person| person.given.split([' ', '-', '.']))
            .map(fold)
            .collect();
        let initials = words
            .iter()
            .filter_map(|word| word.chars().next())
            .collect();
        GivenNames { words, initials }
    }

    fn include(&self, token: &Token, folded: &str) -> bool {
        let may_be_initials = matches!(
            token.shape,
            Shape::Initial | Shape::ShortCapitals | Shape::Capitals
        );
        self.words.iter().any(|word| word == folded)
            || (may_be_initials && self.initials.contains(folded))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_found_as_the_text_writes_them_and_invented_ones_dropped() {
        let text = "Orr, K.T. (1999). Moats of 1999 and their main-tenance. Dig 4(4), 714–23. \
                    https://doi.org/10.5555/dig.4";
        let mut record = Record::default();
        record.authors.push(Person {
            family: "Orr".into(),
            given: "Karin T".into(),
        });
        record.set(Field::Title, "MOATS OF 1999 AND THEIR MAINTENANCE");
        record.set(Field::Date, "1999-05");
        record.set(Field::Pages, "714--723");
        record.set(Field::Doi, "10.5555/dig.4");
        record.set(Field::Publisher, "Fell Press");

        let labelling = record.locate(text, 1.0);
        let found: Vec<&str> = labelling.spans().map(|(_, bytes)| &text[bytes]).collect();
        let expected = [
            "Orr, K.T",
            "Moats of 1999 and their main-tenance",
            "1999",
            "714–23",
            "https://doi.org/10.5555/dig.4",
        ];
        assert_eq!(found, expected);
    }

    /// A new row in the table of fields must pass this with no change here.
    #[test]
    fn every_field_of_a_record_is_looked_for() {
        for &field in Field::ALL.iter().filter(|field| !field.is_names()) {
            let mut record = Record::default();
            record.set(field, "Quist");
            let labelling = record.locate("See Quist.", 1.0);
            assert_eq!(labelling.span(field), Some(4..9), "{field}");
        }
    }
}
