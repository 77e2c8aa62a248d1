//! The search of one document: from its lines to its references.

use std::ops::Range;

use super::context::Context;
use super::hyphens::Spelling;
use super::lists;
use super::model::Finder;
use super::notes::{self, Passage};
use super::repeats::{self, Citation, ListedWorks};
use super::wording::{self, PerClass};
use crate::document::{Document, Line};
use crate::found::Found;
use crate::furniture;

/// The log-odds of being in a list, for a line that the trees are not asked about.
const UNLISTED_LOG_ODDS: f32 = -8.0;
/// A line that is more likely than this to cite has its note searched. A reference there is kept
/// if its lines are as likely on average.
const NOTE_THRESHOLD: f32 = 0.35;
/// Anything with fewer letters and digits is a stray word.
const FEWEST_LETTERS: usize = 8;
/// An "ibid." in a numbered list is taken for an endnote if it is shorter than this.
const SHORT_REPEAT_BYTES: usize = 80;
/// What may stand before an item of a list. U+F0B7 is the bullet of Word's Symbol font.
const BULLETS: [char; 6] = ['•', '◦', '▪', '●', '\u{f0b7}', ' '];
const SOFT_HYPHEN: char = '\u{ad}';

impl Finder {
    /// The references, in reading order.
    pub fn find(&self, document: &Document) -> Vec<Found> {
        let body = without_furniture(document);
        let mut by_wording = Vec::with_capacity(body.lines.len());
        for line in &body.lines {
            let features = wording::features(&line.text, &self.vocabulary);
            by_wording.push(wording::probabilities(&self.wording, &features));
        }
        self.find_in_body(&body, &by_wording)
    }

    /// The references of a document without furniture, given what each line's wording says.
    pub(crate) fn find_in_body(&self, body: &Document, by_wording: &[PerClass<f32>]) -> Vec<Found> {
        let search = Search::new(self, body, by_wording);
        let mut citations = search.listed_references();
        for lines in search.note_passages() {
            citations.extend(search.references_in_notes(lines));
        }

        citations.retain(|citation| !is_stray_word(&citation.found.text));
        let listed = ListedWorks::among(citations.iter().map(|citation| &citation.found));
        citations.retain(|citation| !listed.is_pointer(&citation.found));

        citations.sort_by_key(|citation| citation.first_line);
        repeats::resolve(&mut citations);
        citations
            .into_iter()
            .map(|citation| citation.found)
            .collect()
    }
}

/// The document without its running headers, footers and page numbers.
pub(crate) fn without_furniture(document: &Document) -> Document {
    let kept = furniture::body_lines(&document.lines);
    Document {
        lines: kept
            .into_iter()
            .map(|index| document.lines[index].clone())
            .collect(),
        ..*document
    }
}

/// A document whose lines the trees have judged.
struct Search<'a> {
    finder: &'a Finder,
    body: &'a Document,
    context: Context<'a>,
    spelling: Spelling,
    /// For each line, whether it is in a list of references.
    is_listed: Vec<bool>,
    /// For each line, the probability that it cites in a note.
    note_probabilities: Vec<f32>,
}

impl<'a> Search<'a> {
    fn new(finder: &'a Finder, body: &'a Document, by_wording: &[PerClass<f32>]) -> Search<'a> {
        let lines = &body.lines;
        let context = Context::new(lines, by_wording);

        let mut list_log_odds = vec![UNLISTED_LOG_ODDS; lines.len()];
        let mut note_probabilities = vec![0.0; lines.len()];
        for (index, line) in lines.iter().enumerate() {
            if line.is_note {
                note_probabilities[index] = 1.0;
            } else if !context.is_plain_prose(index) {
                let features = context.features(index);
                list_log_odds[index] = finder.list.log_odds(&features);
                note_probabilities[index] = finder.note.probability(&features);
            }
        }

        Search {
            finder,
            body,
            context,
            spelling: Spelling::of(lines),
            is_listed: lists::listed_lines(lines, list_log_odds),
            note_probabilities,
        }
    }

    fn listed_references(&self) -> Vec<Citation> {
        let lines: &[Line] = &self.body.lines;
        let start_log_odds = |index| self.finder.start.log_odds(&self.context.features(index));

        let mut citations = Vec::new();
        for indices in lists::references(lines, &self.is_listed, start_log_odds) {
            let first_line = indices[0];
            let text = self.join(indices.iter().map(|&index| lines[index].text.as_str()));

            // Endnotes that each hold one reference look like a numbered list.
            let (note_number, unnumbered) = split_number(&text);
            let is_in_note =
                repeats::is_repeat(unnumbered) && unnumbered.len() < SHORT_REPEAT_BYTES;
            let text = if is_in_note {
                unnumbered.to_owned()
            } else {
                text
            };

            let found = Found {
                text,
                page: self.page_of(first_line),
                is_in_note,
                repeats: None,
            };
            citations.push(Citation {
                first_line,
                note_number,
                found,
            });
        }
        citations
    }

    /// The runs of lines that may be notes with references.
    fn note_passages(&self) -> Vec<Range<usize>> {
        let is_free = |index: usize| !self.is_listed[index];
        let cites = |index| is_free(index) && self.note_probabilities[index] > NOTE_THRESHOLD;
        notes::passages(&self.body.lines, cites, is_free)
    }

    fn references_in_notes(&self, lines: Range<usize>) -> Vec<Citation> {
        let passage = Passage::new(&self.body.lines, lines, |index| {
            self.context.geometry(index)
        });
        let features = notes::features(&passage, &self.finder.vocabulary);

        let mut citations = Vec::new();
        let mut note_number = None;
        let mut previous_end = 0;
        for tokens in notes::references(&features, &self.finder.note_words) {
            let mut skipped = (previous_end..tokens.start).rev();
            note_number = skipped
                .find_map(|token| passage.note_number(token))
                .or(note_number);
            previous_end = tokens.end;

            let bytes = passage.bytes_of(&tokens);
            let first_line = passage.line_at(bytes.start);
            let last_line = passage.line_at(bytes.end - 1);
            let probabilities = &self.note_probabilities[first_line..=last_line];
            if probabilities.iter().sum::<f32>() > NOTE_THRESHOLD * probabilities.len() as f32 {
                let found = Found {
                    text: self.join(passage.text[bytes].lines()),
                    page: self.page_of(first_line),
                    is_in_note: true,
                    repeats: None,
                };
                citations.push(Citation {
                    first_line,
                    note_number,
                    found,
                });
            }
        }
        citations
    }

    /// The lines of a reference as one line, without a bullet or soft hyphens.
    fn join<'t>(&self, lines: impl Iterator<Item = &'t str>) -> String {
        let mut text = String::new();
        for line in lines {
            self.spelling.append(&mut text, line);
        }
        text.trim_start_matches(BULLETS).replace(SOFT_HYPHEN, "")
    }

    fn page_of(&self, line: usize) -> Option<u32> {
        self.body.has_pages.then_some(self.body.lines[line].page)
    }
}

fn is_stray_word(text: &str) -> bool {
    text.matches(char::is_alphanumeric).count() < FEWEST_LETTERS && !repeats::is_repeat(text)
}

/// The number that labels a reference, if one does, and the text after it.
fn split_number(text: &str) -> (Option<u32>, &str) {
    if let Some((label, rest)) = text.split_once(' ')
        && let Ok(number) = label.trim_matches(['[', ']', '(', ')', '.']).parse()
    {
        return (Some(number), rest);
    }
    (None, text)
}
