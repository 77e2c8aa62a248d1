//! The tokens of a reference, and the search for one value among those that are unclaimed.

use std::ops::Range;

use parsrec_reference::Field;
use parsrec_reference::labels::LabelSet;
use parsrec_reference::text::{fold, is_dash, year_in};
use parsrec_reference::tokens::{Cues, Mark, Token, tokenize};

/// A shorter value could be the end of a link by chance.
const MIN_LINK_END_BYTES: usize = 7;
/// A word such as "accessed" stands at most this many tokens before its year.
const ACCESS_CUE_TOKENS: usize = 4;

/// Where in a text the values of a record are.
pub struct Alignment {
    /// The tokens of the text.
    pub tokens: Vec<Token>,
    /// The folded text of each token.
    pub(super) folded: Vec<String>,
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

    pub(super) fn is_free(&self, run: Range<usize>) -> bool {
        self.found
            .iter()
            .all(|(_, taken)| taken.end <= run.start || run.end <= taken.start)
    }

    pub(super) fn is_token_free(&self, index: usize) -> bool {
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

    pub(super) fn find_value(&self, field: Field, value: &str) -> Option<Range<usize>> {
        match field {
            Field::Pages => self.find_pages(value),
            Field::Date | Field::Accessed => self.find_best(field, year_in(value).unwrap_or(value)),
            _ if field.is_date() => self
                .find_best(field, value)
                .or_else(|| self.find_best(field, year_in(value)?)),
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
}
