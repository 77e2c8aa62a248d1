//! Measures how well lists are split into their references.

use std::fs::File;
use std::io::Cursor;
use std::path::Path;

use anyhow::Result;
use parsrec_formats::lists::{Entry, ListOptions, read_list};

use super::layout::{LAYOUTS, ListLayout};

/// Each list is laid out with lines of so many characters.
const WIDTHS: [usize; 5] = [60, 70, 80, 90, 100];

/// Lays out each document of a JSON Lines file in several ways, and prints the share of the
/// references that come back exactly.
pub fn measure(path: &Path) -> Result<()> {
    let entries: Vec<Entry> =
        read_list(File::open(path)?, "", &ListOptions::default())?.collect::<Result<_, _>>()?;

    for layout in &LAYOUTS {
        let mut recovered = 0;
        for document in entries.chunk_by(|left, right| left.document == right.document) {
            for width in WIDTHS {
                recovered += count_recovered(document, layout, width)?;
            }
        }
        let percent = 100.0 * recovered as f64 / (entries.len() * WIDTHS.len()) as f64;
        println!("{:26} {percent:.2}%", layout.name);
    }
    Ok(())
}

/// How many references of a list come back exactly when it is laid out and split again.
fn count_recovered(list: &[Entry], layout: &ListLayout, width: usize) -> Result<usize> {
    let mut wanted = Vec::with_capacity(list.len());
    for (number, entry) in (1..).zip(list) {
        wanted.push(layout.label(number, width) + &single_spaced(&entry.text));
    }

    let text = layout.text(&wanted, width);
    let entries = read_list(Cursor::new(text), "", &ListOptions::default())?;
    let found: Vec<String> = entries
        .flatten()
        .map(|entry| single_spaced(&entry.text))
        .collect();
    Ok(wanted.iter().filter(|text| found.contains(text)).count())
}

fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
