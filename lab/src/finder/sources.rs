//! Takes the material of made-up papers out of real documents.

use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use parsrec_documents::train::{Labelled, LabelledLine};
use parsrec_formats::decode::read_text;
use parsrec_formats::folder::files_under;
use parsrec_formats::records::markup::{Marked, sections};
use parsrec_reference::labels::Example;
use rayon::prelude::*;

use super::block::{Block, BlockKind, tagged};

/// The elements of a JATS article that become blocks.
const JATS_BLOCKS: [(&str, BlockKind); 3] = [
    ("title", BlockKind::Heading),
    ("p", BlockKind::Prose),
    ("tr", BlockKind::TableRow),
];
/// The rest of a longer block is left out.
const LONGEST_BLOCK_CHARACTERS: usize = 900;
/// A block is left out unless it is longer than this.
const SHORT_BLOCK_BYTES: usize = 3;

/// A line of running text is longer than this.
const SHORT_LINE_BYTES: usize = 40;
/// A line with one of these may hold a year, and so an unmarked reference.
const YEAR_DIGITS: [char; 4] = ['0', '1', '2', '9'];
/// So many lines of running text make a paragraph.
const PARAGRAPH_LINES: usize = 9;
/// A reference of another length is probably marked wrongly.
const REFERENCE_BYTES: Range<usize> = 30..400;

/// A file that was read whole.
pub struct TextFile {
    /// Without its folder.
    pub name: String,
    pub content: String,
}

impl TextFile {
    /// Reads each file under `folder`.
    pub fn all_under(folder: &Path) -> Result<Vec<TextFile>> {
        files_under(folder)?
            .par_iter()
            .map(|path| TextFile::read(path))
            .collect()
    }

    fn read(path: &Path) -> Result<TextFile> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Ok(TextFile {
            name: name.into_owned(),
            content: read_text(path)?,
        })
    }
}

/// The prose and the list of a real document, to be set again in other layouts.
pub struct RealPaper {
    pub prose: Vec<Block>,
    pub references: Vec<Example>,
}

impl RealPaper {
    /// `None` if the document has too little of either.
    pub fn of(document: &Labelled) -> Option<RealPaper> {
        const FEWEST_PARAGRAPHS: usize = 6;
        const FEWEST_REFERENCES: usize = 4;

        let prose = prose_of(document);
        let references = listed_references(document);
        let has_enough = prose.len() >= FEWEST_PARAGRAPHS && references.len() >= FEWEST_REFERENCES;
        has_enough.then_some(RealPaper { prose, references })
    }
}

/// The running text in the first half of a document, in paragraphs of a few lines.
fn prose_of(document: &Labelled) -> Vec<Block> {
    let mut lines = Vec::new();
    for LabelledLine { line, pieces } in &document.lines[..document.lines.len() / 2] {
        let is_prose = pieces.is_empty()
            && line.text.len() > SHORT_LINE_BYTES
            && !line.text.contains(YEAR_DIGITS);
        if is_prose {
            lines.push(line.text.as_str());
        }
    }
    lines
        .chunks(PARAGRAPH_LINES)
        .filter_map(whole_sentences)
        .collect()
}

/// The lines as one paragraph, without the broken sentences at either end.
fn whole_sentences(lines: &[&str]) -> Option<Block> {
    let text = lines.join(" ").replace("- ", "");
    let (_, after_first_stop) = text.split_once(". ")?;
    let (sentences, _) = after_first_stop.rsplit_once(". ")?;
    Some(Block::new(BlockKind::Prose, format!("{sentences}.")))
}

/// The references in a document's list, without their labels and the hyphens of line breaks.
fn listed_references(document: &Labelled) -> Vec<Example> {
    let mut examples = Vec::new();
    for reference in document.references() {
        if reference.is_in_note || !REFERENCE_BYTES.contains(&reference.text.len()) {
            continue;
        }
        let unlabelled = reference
            .text
            .trim_start_matches(|first: char| !first.is_alphabetic());
        examples.push(Example {
            text: unlabelled.replace("- ", ""),
            ..Example::default()
        });
    }
    examples
}

/// The headings, paragraphs and table rows of a JATS article, in reading order.
pub fn jats_blocks(article: &str) -> Vec<Block> {
    let before_references = article.split("<ref-list").next().unwrap_or_default();
    let body = before_references
        .replace("</td>", " </td>")
        .replace("</th>", " </th>");

    let mut elements = Vec::new();
    for (name, kind) in JATS_BLOCKS {
        elements.extend(sections(&body, name).map(|markup| (markup, kind)));
    }
    // They are all slices of `body`, so their addresses give their order.
    elements.sort_by_key(|(markup, _)| markup.as_ptr());

    let mut blocks = Vec::new();
    for (markup, kind) in elements {
        let text: String = Marked::read(markup)
            .text
            .chars()
            .take(LONGEST_BLOCK_CHARACTERS)
            .collect();
        if text.len() > SHORT_BLOCK_BYTES {
            blocks.push(Block { kind, text });
        }
    }
    blocks
}

/// The notes of a legal-footnotes file, with their references marked and without their numbers.
pub fn legal_notes(content: &str) -> Vec<String> {
    sections(content, "output")
        .filter(|output| output.starts_with("<output type=\"segmented-instance\""))
        .map(legal_note)
        .collect()
}

fn legal_note(markup: &str) -> String {
    let marked = Marked::read(markup);
    let mut copied_to = marked
        .all("label")
        .next()
        .map_or(0, |label| label.bytes.end);

    let mut note = String::new();
    for reference in marked.all("bibl") {
        // A reference inside the last one starts before `copied_to`, and is skipped.
        if let Some(before) = marked.text.get(copied_to..reference.bytes.start) {
            note += before;
            note += &tagged(marked.text_of(reference).trim());
            note += " ";
            copied_to = reference.bytes.end;
        }
    }
    note + &marked.text[copied_to..]
}
