//! The same work, as another catalogue or another author has it.

use std::collections::HashMap;

use fastrand::Rng;
use parsrec_linking::Work;
use parsrec_reference::text::fold;

use super::draws::chance;
use super::slips::{misquoted, mistyped};

/// A title keeps its subtitle if it would be shorter than this without.
const MIN_MAIN_TITLE_BYTES: usize = 21;

/// Another record of `work`. `journal_names` has each journal's other name, and `works` lend words.
pub fn variant(
    work: &Work,
    journal_names: &HashMap<String, String>,
    works: &[Work],
    random: &mut Rng,
) -> Work {
    let mut work = work.clone();
    if let Some(other_name) = journal_names.get(&fold(&work.container))
        && chance(random, 45)
    {
        work.container.clone_from(other_name);
    }
    perhaps_spoil_fields(&mut work, random);
    if chance(random, 10) {
        work.title = misquoted(&work.title, works, random);
    }
    if chance(random, 6) {
        work.pages = mistyped(&work.pages, random);
    }
    work
}

/// Gives a record at most one of the gaps and errors that catalogues have.
fn perhaps_spoil_fields(work: &mut Work, random: &mut Rng) {
    match random.u8(..100) {
        0..7 => {
            work.year = work
                .year
                .map(|year| if random.bool() { year + 1 } else { year - 1 })
        }
        // Online, but not yet in an issue.
        7..11 => {
            work.volume.clear();
            work.issue.clear();
            work.pages.clear();
        }
        11..14 => work.pages.clear(),
        14..16 => work.pages = format!("1-{}", random.u8(5..25)),
        16..21 => remove_subtitle(&mut work.title),
        21..24 => work.authors.truncate(1),
        24 => work.authors.clear(),
        25 => work.container.clear(),
        26 => work.volume = random.u8(1..99).to_string(),
        27 => work.year = work.year.map(|year| year - random.u16(2..11)),
        28 => {
            for author in &mut work.authors {
                std::mem::swap(&mut author.family, &mut author.given);
            }
        }
        29..32 => {
            work.container.clear();
            work.volume.clear();
            work.pages.clear();
        }
        _ => {}
    }
}

fn remove_subtitle(title: &mut String) {
    if let Some(colon) = title.find(": ")
        && colon >= MIN_MAIN_TITLE_BYTES
    {
        title.truncate(colon);
    }
}
