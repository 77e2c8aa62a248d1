//! Resolves "ibid.", "op. cit." and short forms to the reference that they repeat.

use parsrec_reference::text::year_in;
use rustc_hash::FxHashMap;

use super::phrases::{EarlierWork, is_repeat, is_same_work};
use super::words::{key_words, names};
use crate::found::Found;

/// The most key words in a short form such as "Orr, Deep Moats, 12".
const SHORT_FORM_WORDS: usize = 7;
/// Only so many of the latest references in notes of one number are compared.
const MOST_CANDIDATES_BY_NOTE: usize = 20;
/// Only so many of the latest references with one name are compared.
const MOST_CANDIDATES_BY_NAME: usize = 50;

/// A reference, with its place in the document.
pub struct Citation {
    /// The index of the line that it starts on.
    pub first_line: usize,
    /// The number of the note that it is in, or its own number in a list.
    pub note_number: Option<u32>,
    pub found: Found,
}

/// Fills in the work that each citation repeats. They must be in reading order.
pub fn resolve(citations: &mut [Citation]) {
    let mut works = FullReferences {
        key_words: citations
            .iter()
            .map(|citation| key_words(&citation.found.text))
            .collect(),
        by_name: FxHashMap::default(),
        by_note: FxHashMap::default(),
    };

    // A list usually comes last, and is where a note's "op. cit." points if no note before it does.
    let (listed, noted): (Vec<usize>, Vec<usize>) =
        (0..citations.len()).partition(|&index| !citations[index].found.is_in_note);
    for index in listed.into_iter().chain(noted) {
        let antecedent = works.antecedent(citations, index);
        let work = antecedent.map(|earlier| citations[earlier].found.work());
        match work {
            Some(work) if !is_repeat(work) => {
                citations[index].found.repeats = Some(work.to_owned())
            }
            _ if is_repeat(&citations[index].found.text) => {}
            _ => works.add(index, &citations[index]),
        }
    }
}

/// The citations so far that give a work in full, by their indices.
struct FullReferences {
    /// The key words of every citation, full or not.
    key_words: Vec<Vec<u64>>,
    by_name: FxHashMap<u64, Vec<usize>>,
    by_note: FxHashMap<u32, Vec<usize>>,
}

impl FullReferences {
    fn add(&mut self, index: usize, citation: &Citation) {
        for name in names(&citation.found.text) {
            self.by_name.entry(name).or_default().push(index);
        }
        if let Some(number) = citation.note_number {
            self.by_note.entry(number).or_default().push(index);
        }
    }

    /// The index of the citation that the one at `index` repeats.
    fn antecedent(&self, citations: &[Citation], index: usize) -> Option<usize> {
        let found = &citations[index].found;
        if !found.is_in_note {
            return None;
        }
        if is_same_work(&found.text) {
            return adjacent_citation(citations, index);
        }
        if let Some(earlier_work) = EarlierWork::in_text(&found.text) {
            return self.find_earlier_work(&earlier_work, citations, index);
        }

        let words = &self.key_words[index];
        if words.len() > SHORT_FORM_WORDS || year_in(&found.text).is_some() {
            return None;
        }
        self.by_first_word(words).find(|&earlier| {
            self.key_words[earlier].len() > words.len() && self.missing_words(words, earlier) == 0
        })
    }

    /// Tries the note that is named, then the author, and for a bare "op. cit." the note before.
    fn find_earlier_work(
        &self,
        work: &EarlierWork<'_>,
        citations: &[Citation],
        index: usize,
    ) -> Option<usize> {
        let words = key_words(work.short_form);
        let missing = |earlier: &usize| self.missing_words(&words, *earlier);

        if let Some(number) = work.note_number {
            let best_in_note = latest(self.by_note.get(&number), MOST_CANDIDATES_BY_NOTE)
                .filter(|earlier| words.is_empty() || missing(earlier) < words.len())
                .min_by_key(missing);
            if best_in_note.is_some() {
                return best_in_note;
            }
        } else if words.is_empty() {
            let previous = index.checked_sub(1)?;
            return citations[previous].found.is_in_note.then_some(previous);
        }

        self.by_first_word(&words)
            .filter(|earlier| 2 * missing(earlier) < words.len())
            .min_by_key(missing)
    }

    /// The references that have the first of `words` among their names, latest first.
    fn by_first_word(&self, words: &[u64]) -> impl Iterator<Item = usize> {
        let indices = words.first().and_then(|name| self.by_name.get(name));
        latest(indices, MOST_CANDIDATES_BY_NAME)
    }

    /// How many of `words` the citation at `index` lacks.
    fn missing_words(&self, words: &[u64], index: usize) -> usize {
        words
            .iter()
            .filter(|word| !self.key_words[index].contains(word))
            .count()
    }
}

/// The last `count` indices, latest first.
fn latest(indices: Option<&Vec<usize>>, count: usize) -> impl Iterator<Item = usize> {
    let indices: &[usize] = indices.map_or(&[], Vec::as_slice);
    indices.iter().rev().take(count).copied()
}

/// The citation that an "ibid." at `index` repeats: the one before it, if that is in a note.
fn adjacent_citation(citations: &[Citation], index: usize) -> Option<usize> {
    let previous_index = index.checked_sub(1)?;
    let previous = &citations[previous_index];

    // After a note in which nothing was found, it repeats something unknown.
    if let Some(previous_number) = previous.note_number
        && let Some(number) = citations[index].note_number
        && number > previous_number + 1
    {
        return None;
    }
    // A numbered item of a list may be an endnote.
    let may_be_in_note = previous.found.is_in_note || previous.note_number.is_some();
    may_be_in_note.then_some(previous_index)
}

#[cfg(test)]
mod tests {
    use super::*;

    const MOATS: &str = "K. Orr, Deep Moats (1999)";
    const WALLS: &str = "K. Orr, High Walls (2003)";
    const ITO: &str = "M. Ito, Gräben, Kiel 1988";

    fn in_note(number: u32, text: &str) -> Citation {
        let found = Found {
            text: text.into(),
            page: None,
            is_in_note: true,
            repeats: None,
        };
        Citation {
            first_line: 0,
            note_number: Some(number),
            found,
        }
    }

    #[test]
    fn short_forms_find_their_work() {
        let cases = [
            (in_note(1, MOATS), None),
            (in_note(2, "Ibid., p. 7."), Some(MOATS)),
            (in_note(3, WALLS), None),
            (in_note(3, ITO), None),
            (in_note(4, "Ebd., S. 12 ff."), Some(ITO)),
            (in_note(5, "Orr, op. cit., p. 3."), Some(WALLS)),
            (in_note(6, "ibid."), Some(WALLS)),
            (in_note(7, "Orr, Deep Moats, op. cit."), Some(MOATS)),
            (in_note(8, "Orr (n 1) 14."), Some(MOATS)),
            (in_note(9, "Ito, a.a.O., S. 4"), Some(ITO)),
            (in_note(10, "Vane, op. cit."), None),
            (in_note(11, ITO), None),
            (in_note(13, "Ibid."), None),
            (in_note(14, "Orr, Moats, 99."), Some(MOATS)),
            (
                in_note(15, "Ibid., chapter 3, especially the second table."),
                Some(MOATS),
            ),
            (
                in_note(16, "J. Vance, The Supraspinatus (Leeds: Orr Press, 1970)"),
                None,
            ),
            (in_note(17, "Orr, op. cit."), Some(WALLS)),
            (in_note(18, "Orr, Low Dykes, 4."), None),
            (in_note(19, "Orr Brewer, op. cit."), None),
        ];
        let (mut citations, wanted): (Vec<_>, Vec<_>) = cases.into_iter().unzip();

        resolve(&mut citations);
        for (citation, want) in citations.iter().zip(wanted) {
            assert_eq!(
                citation.found.repeats.as_deref(),
                want,
                "{}",
                citation.found.text
            );
        }
    }
}
