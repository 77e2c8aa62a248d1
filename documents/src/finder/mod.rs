//! Labels the lines of a document, and makes references of them.
//!
//! A linear model reads each line's words. Boosted trees then weigh that against the layout and the lines around, and
//! answer three questions: is the line in a list, does it start a reference there, and does it cite in a note.

pub(crate) mod context;
pub(crate) mod geometry;
mod headings;
mod hyphens;
mod lists;
pub(crate) mod notes;
mod repeats;
#[cfg(feature = "transformer")]
pub mod transformer;
pub(crate) mod weights;
pub(crate) mod wording;

use std::sync::LazyLock;

use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_learn::trees::{Trees, logistic};
use parsrec_parsers::lexicon::Lexicon;
use parsrec_parsers::shipped;

use self::context::Context;
use self::hyphens::Spelling;
use self::notes::Passage;
use self::weights::{Scorer, Scores, Weights, softmax};
use crate::{Document, DocumentError, Line, furniture};

/// The log-odds of a line that the trees are not asked about.
const PROSE: f32 = -8.0;
/// A line this likely to cite has its note searched, and a reference there is kept if its lines are as likely.
const NOTE_THRESHOLD: f32 = 0.35;
/// Anything shorter is a stray word.
const FEWEST_LETTERS: usize = 8;

/// A reference in a document.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// As it is written, on one line.
    pub text: String,
    /// The page that it starts on, from 1, if the format has pages.
    pub page: Option<u32>,
    /// Whether it is in a footnote or an endnote, and not in a list.
    pub is_in_note: bool,
    /// For "ibid.", "op. cit." and the like: the full reference that it repeats.
    pub repeats: Option<String>,
}

impl Found {
    /// The text that names the cited work: the reference that it repeats, or else its own.
    pub fn work(&self) -> &str {
        self.repeats.as_deref().unwrap_or(&self.text)
    }
}

/// The learned models.
#[derive(Clone, Debug)]
pub struct Finder {
    pub(crate) lexicon: Lexicon,
    pub(crate) wording: Weights,
    pub(crate) list: Trees,
    pub(crate) start: Trees,
    pub(crate) note: Trees,
    pub(crate) note_words: Weights,
}

impl Finder {
    pub fn shipped() -> &'static Finder {
        static SHIPPED: LazyLock<Finder> = LazyLock::new(|| {
            let archive = Archive::open(Bytes::Embedded(include_bytes!("../../models/finder.bin")));
            archive
                .and_then(|archive| Finder::open(&archive))
                .expect("the shipped finder is valid")
        });
        &SHIPPED
    }

    pub fn open(archive: &Archive) -> Result<Finder, ModelError> {
        let trees = |name| {
            Trees::from_bytes(&archive.get(name)?, context::WIDTH)
                .ok_or_else(|| ModelError::Damaged("its trees are malformed".into()))
        };
        let own_lexicon = archive
            .all("lexicon")
            .next()
            .map(|bytes| Lexicon::open(&Archive::open(bytes)?));
        Ok(Finder {
            lexicon: own_lexicon.unwrap_or_else(|| Ok(shipped::lexicon()))?,
            wording: Weights::open(archive.get("wording")?)?,
            list: trees("list")?,
            start: trees("start")?,
            note: trees("note")?,
            note_words: Weights::open(archive.get("note-words")?)?,
        })
    }

    /// A user's finder is stored `with_lexicon`, so that it outlives changes to the shipped one.
    pub fn to_archive(&self, with_lexicon: bool) -> Archive {
        let mut archive = Archive::default();
        archive.add("wording", self.wording.0.clone());
        archive.add("note-words", self.note_words.0.clone());
        for (name, trees) in [
            ("list", &self.list),
            ("start", &self.start),
            ("note", &self.note),
        ] {
            archive.add(name, trees.to_bytes());
        }
        if with_lexicon {
            archive.add("lexicon", self.lexicon.to_archive().to_bytes());
        }
        archive
    }

    /// The references, in reading order.
    pub fn find(&self, document: &Document) -> Vec<Found> {
        let read = |line: &Line| {
            softmax(self.wording.scores(&wording::features(
                &wording::tokens_of(&line.text),
                &self.lexicon,
            )))
        };
        self.find_by(document, |lines| Ok(lines.iter().map(read).collect()))
            .unwrap_or_default()
    }

    /// With another judge of each line's wording.
    fn find_by(
        &self,
        document: &Document,
        wording: impl FnOnce(&[Line]) -> Result<Vec<Scores>, DocumentError>,
    ) -> Result<Vec<Found>, DocumentError> {
        let kept = document
            .lines
            .iter()
            .zip(furniture::of(&document.lines))
            .filter(|(_, is_furniture)| !is_furniture);
        let lines: Vec<Line> = kept.map(|(line, _)| line.clone()).collect();
        let context = Context::new(&lines, &wording(&lines)?);
        let (mut list, note): (Vec<f32>, Vec<f32>) = (0..lines.len())
            .map(|at| self.judge(&context, at, &lines[at]))
            .unzip();
        // A paragraph is in a list or out of it as a whole.
        let mut start = 0;
        for paragraph in lines.chunk_by(|_, lower| lower.is_wrapped) {
            let odds = &mut list[start..start + paragraph.len()];
            odds.fill(odds.iter().sum::<f32>() / paragraph.len() as f32);
            start += paragraph.len();
        }
        let mut members = lists::members(&list);
        lists::finish_references(&lines, &mut members);

        let spelling = Spelling::of(&lines);
        let found = |first: usize, parts: &mut dyn Iterator<Item = &str>, is_in_note| {
            let mut text = String::new();
            parts.for_each(|part| spelling.append(&mut text, part));
            let text = text
                .trim_start_matches(['•', '◦', '▪', '●', '\u{f0b7}', ' '])
                .replace('\u{ad}', "");
            Found {
                text,
                page: document.has_pages.then_some(lines[first].page),
                is_in_note,
                repeats: None,
            }
        };
        let mut all = Vec::new();
        for own in lists::references(&lines, &members, |at| self.start.log_odds(&context.row(at))) {
            let mut reference = found(
                own[0],
                &mut own.iter().map(|&at| lines[at].text.as_str()),
                false,
            );
            // Endnotes that each hold one reference look like a numbered list.
            let (number, rest) = split_number(&reference.text);
            if repeats::is_repeat(rest) && rest.len() < 80 {
                (reference.text, reference.is_in_note) = (rest.to_owned(), true);
            }
            all.push((own[0], number, reference));
        }
        for range in notes::passages(
            &lines,
            |at| !members[at] && note[at] > NOTE_THRESHOLD,
            |at| !members[at],
        ) {
            let passage = Passage::new(&lines, range, |at| context.geometry(at));
            let (mut number, mut done) = (None, 0);
            for tokens in notes::references(&passage.features(&self.lexicon), &self.note_words) {
                number = (done..tokens.start)
                    .rev()
                    .find_map(|at| passage.note_number(at))
                    .or(number);
                done = tokens.end;
                let bytes = passage.bytes(&tokens);
                let own = &note[passage.line_at(bytes.start)..=passage.line_at(bytes.end - 1)];
                if own.iter().sum::<f32>() > NOTE_THRESHOLD * own.len() as f32 {
                    let first = passage.line_at(bytes.start);
                    all.push((
                        first,
                        number,
                        found(first, &mut passage.text[bytes].lines(), true),
                    ));
                }
            }
        }
        all.retain(|(_, _, found)| {
            found.text.matches(char::is_alphanumeric).count() >= FEWEST_LETTERS
                || repeats::is_repeat(&found.text)
        });
        let mut pointers =
            repeats::pointers(&all.iter().map(|(.., found)| found).collect::<Vec<_>>()).into_iter();
        all.retain(|_| pointers.next() == Some(false));
        all.sort_by_key(|&(first, ..)| first);
        let (numbers, mut found): (Vec<_>, Vec<_>) = all
            .into_iter()
            .map(|(_, number, found)| (number, found))
            .unzip();
        repeats::resolve(&mut found, &numbers);
        Ok(found)
    }

    /// The log-odds that a line is in a list, and the probability that it cites in a note.
    fn judge(&self, context: &Context<'_>, at: usize, line: &Line) -> (f32, f32) {
        if line.is_note {
            (PROSE, 1.0)
        } else if context.is_plain_prose(at) {
            (PROSE, 0.0)
        } else {
            let row = context.row(at);
            (self.list.log_odds(&row), logistic(self.note.log_odds(&row)))
        }
    }
}

/// The number that labels a reference, and the text after it.
fn split_number(text: &str) -> (Option<u32>, &str) {
    let labelled = text.split_once(' ').and_then(|(label, rest)| {
        Some((
            label.trim_matches(['[', ']', '(', ')', '.']).parse().ok()?,
            rest,
        ))
    });
    labelled.map_or((None, text), |(number, rest)| (Some(number), rest))
}
