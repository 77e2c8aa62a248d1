//! Recognises a name and a year in a note, such as "Orr (1999: 31)", that only point to the list.

use parsrec_reference::tokens::{Shape, tokenize};
use rustc_hash::FxHashSet;

use super::words::{count_long_words, names};
use crate::found::Found;

/// A listed work is known by so many of its first names.
const MOST_NAMES: usize = 3;
/// And by so many of its first years.
const MOST_YEARS: usize = 3;
/// In a pointer, a name stands within so many tokens before the year.
const NAME_TO_YEAR_TOKENS: usize = 3;

/// The works in a document's lists, as pairs of the hash of a name and a year.
pub struct ListedWorks(FxHashSet<(u64, u32)>);

impl ListedWorks {
    /// The works of those references that are not in notes.
    pub fn among<'a>(references: impl IntoIterator<Item = &'a Found>) -> ListedWorks {
        let mut works = FxHashSet::default();
        for reference in references
            .into_iter()
            .filter(|reference| !reference.is_in_note)
        {
            let names = names(&reference.text);
            let tokens = tokenize(&reference.text);
            for year in tokens
                .iter()
                .filter(|token| token.shape == Shape::Year)
                .take(MOST_YEARS)
            {
                for &name in names.iter().take(MOST_NAMES) {
                    works.insert((name, year.number));
                }
            }
        }
        ListedWorks(works)
    }

    /// Whether the reference is in a note, and is only the name and the year of a listed work.
    pub fn is_pointer(&self, reference: &Found) -> bool {
        if !reference.is_in_note {
            return false;
        }
        let tokens = tokenize(&reference.text);
        let Some(year_index) = tokens.iter().position(|token| token.shape == Shape::Year) else {
            return false;
        };
        let year = tokens[year_index].number;

        // A title would follow the year, or stand between it and the name.
        let has_title_after_year = count_long_words(&tokens[year_index..]) > 1;
        let mut before_year = tokens[..year_index].iter().rev().take(NAME_TO_YEAR_TOKENS);
        !has_title_after_year && before_year.any(|name| self.0.contains(&(name.word, year)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_and_a_year_only_point_to_the_list() {
        let listed = Found {
            text: "Orr, K. (1999). Deep moats. Leeds.".into(),
            page: None,
            is_in_note: false,
            repeats: None,
        };
        let works = ListedWorks::among([&listed]);
        assert!(!works.is_pointer(&listed));

        let cases = [
            ("Orr (1999: 31).", true),
            ("Orr (2003).", false),
            ("K. Orr, Deep Moats, Leeds: Fell Press 1999", false),
        ];
        for (text, want) in cases {
            let noted = Found {
                text: text.into(),
                page: None,
                is_in_note: true,
                repeats: None,
            };
            assert_eq!(works.is_pointer(&noted), want, "{text}");
        }
    }
}
