//! Streams the works of a BibTeX file, a batch of entries at a time.

use std::borrow::Cow;
use std::io::{self, BufRead};

use parsrec_formats::records::{Record, bibtex};
use parsrec_reference::Field;

use super::lines::for_each_line;
use super::piece::{Fault, MAX_RECORD_BYTES, Malformed, Piece};
use crate::work::Work;

/// Entries are read so many at a time, and may cross-refer within them.
const BATCH_ENTRIES: usize = 2000;
/// The types of entry that are not works.
const OTHER_TYPES: [&str; 3] = ["string", "comment", "preamble"];

/// Passes on each work, or why an entry gives none.
pub fn read<Stop: From<io::Error>>(
    text: impl BufRead,
    mut emit: impl FnMut(Result<Work, Malformed>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut batch = Batch::default();
    for_each_line(text, |line| -> Result<(), Stop> {
        let content = line.bytes.trim_ascii();
        if bibtex::opens_entry(content) {
            if batch.is_full() {
                batch.flush(&mut emit)?;
            }
            batch.entries.push(Piece::starting_on(line.line));
        }
        batch.continue_last_entry(content);
        Ok(())
    })?;
    batch.flush(&mut emit)
}

#[derive(Default)]
struct Batch {
    /// Every `@string` so far, those of earlier batches too.
    macros: String,
    entries: Vec<Piece>,
}

impl Batch {
    fn is_full(&self) -> bool {
        let bytes: usize = self.entries.iter().map(|entry| entry.bytes.len()).sum();
        self.entries.len() >= BATCH_ENTRIES || bytes > MAX_RECORD_BYTES
    }

    fn continue_last_entry(&mut self, line: &[u8]) {
        if let Some(entry) = self.entries.last_mut()
            && !entry.is_too_long()
        {
            entry.bytes.extend_from_slice(line);
            entry.bytes.push(b'\n');
        }
    }

    /// Reads the entries, passes on what they give, and forgets them.
    fn flush<Stop>(
        &mut self,
        emit: &mut impl FnMut(Result<Work, Malformed>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        for entry in self
            .entries
            .iter()
            .filter(|entry| has_type(entry, "string"))
        {
            self.macros += &entry.text();
        }
        self.entries
            .retain(|entry| !OTHER_TYPES.iter().any(|name| has_type(entry, name)));

        let texts: Vec<Cow<'_, str>> = self.entries.iter().map(Piece::text).collect();
        let mut files = vec![self.macros.as_str()];
        files.extend(texts.iter().map(Cow::as_ref));
        let all_records = bibtex::read(&files);
        let is_one_for_each = all_records.len() == self.entries.len();

        for (index, (entry, text)) in self.entries.iter().zip(&texts).enumerate() {
            if is_one_for_each {
                emit_entry(entry, text, &all_records[index..=index], emit)?;
            } else {
                // Only reading them one by one tells which entry is at fault.
                emit_entry(entry, text, &bibtex::read(&[&self.macros, text]), emit)?;
            }
        }
        self.entries.clear();
        Ok(())
    }
}

fn has_type(entry: &Piece, name: &str) -> bool {
    let after_at_sign = entry.bytes.get(1..=name.len());
    after_at_sign.is_some_and(|written| written.eq_ignore_ascii_case(name.as_bytes()))
}

/// Passes on the records of one piece, and a fault for each of its entries that gave none. A piece
/// has several entries if one starts in the middle of a line.
fn emit_entry<Stop>(
    entry: &Piece,
    text: &str,
    records: &[Record],
    emit: &mut impl FnMut(Result<Work, Malformed>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let blocks = bibtex::blocks(text).filter(|block| bibtex::opens_entry(block.as_bytes()));
    let expected = blocks.count().max(1);
    for _ in records.len()..expected {
        emit(Err(entry.malformed(Fault::NotBibtex)))?;
    }

    for record in records {
        let mut work = Work::from_record(record);
        // A work has no number of its own, and indexes hold that of a report as its issue.
        if let Some(number) = record.get(Field::Number) {
            work.issue = number.to_owned();
        }
        if records.len() == 1 {
            work.add_id("id", citation_key(text));
        }
        emit(entry.findable(work))?;
    }
    Ok(())
}

fn citation_key(entry: &str) -> &str {
    entry
        .split(['{', '(', ','])
        .nth(1)
        .unwrap_or_default()
        .trim()
}
