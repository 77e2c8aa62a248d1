//! Finds a list of names.

use std::ops::Range;

use parsrec_reference::text::fold;
use parsrec_reference::tokens::{Shape, Token};

use super::alignment::Alignment;
use crate::records::record::Person;

/// Fewer tokens than this stand between two family names of one list.
const NAME_GAP_TOKENS: usize = 12;

impl Alignment {
    /// From the first family name to the last, with the given names on either side.
    pub(super) fn find_names(&self, people: &[Person]) -> Option<Range<usize>> {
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
