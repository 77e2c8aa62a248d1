//! Other works that look like a given one, and so are easily linked in its place.

use fastrand::Rng;
use parsrec_linking::{Work, WorkKind};

use super::draws::pick;

/// `#` stands for the title of the work that the notice is about.
const NOTICE_TITLES: [&str; 7] = [
    "Erratum: #",
    "Correction to: #",
    "Corrigendum to “#”",
    "Comment on \"#\"",
    "# (Erratum)",
    "Retraction Note: #",
    "#",
];
const PREPRINT_SERVERS: [&str; 5] = [
    "bioRxiv",
    "arXiv",
    "medRxiv",
    "SSRN Electronic Journal",
    "arXiv preprint",
];
const SEQUEL_ENDINGS: [&str; 5] = [" II", ". Part 2", ": an update", " revisited", ". III"];
/// For a work whose first page is not a number.
const DEFAULT_FIRST_PAGE: u32 = 100;

/// Another work that looks like `work`. It may borrow fields from one of `works`.
pub fn look_alike(work: &Work, works: &[Work], random: &mut Rng) -> Work {
    let copy = Work {
        doi: format!("10.0/{}", random.u32(..)),
        ..work.clone()
    };
    let unrelated = pick(random, works);
    match random.u8(..9) {
        0 | 1 => notice(copy, random),
        2 | 3 => preprint(copy, random),
        4 => sequel(copy, random),
        5 => with_similar_title(copy, unrelated, random),
        6 => by_same_authors(copy, unrelated, random),
        7 => in_same_issue(copy, unrelated, random),
        _ => published_again(copy, unrelated, random),
    }
}

fn notice(mut work: Work, random: &mut Rng) -> Work {
    work.title = pick(random, &NOTICE_TITLES).replace('#', bare_title(&work));
    work.kind = WorkKind::Notice;
    published_later(work, 1, random)
}

fn preprint(mut work: Work, random: &mut Rng) -> Work {
    work.kind = WorkKind::Preprint;
    work.year = work.year.map(|year| year - random.u16(..3));
    work.container = pick(random, &PREPRINT_SERVERS).to_string();
    work.volume.clear();
    work.issue.clear();
    work.pages.clear();
    work.publisher.clear();
    work
}

fn sequel(mut work: Work, random: &mut Rng) -> Work {
    work.title = format!("{}{}", bare_title(&work), pick(random, &SEQUEL_ENDINGS));
    published_later(work, 2, random)
}

fn with_similar_title(mut work: Work, unrelated: &Work, random: &mut Rng) -> Work {
    let mut words: Vec<&str> = bare_title(&work).split(' ').collect();
    let spare_words: Vec<&str> = unrelated.title.split(' ').collect();
    for _ in 0..random.u8(2..5) {
        let position = random.usize(..words.len());
        words[position] = *pick(random, &spare_words);
    }
    work.title = words.join(" ");
    published_later(work, 2, random)
}

fn by_same_authors(mut work: Work, unrelated: &Work, random: &mut Rng) -> Work {
    work.title.clone_from(&unrelated.title);
    published_later(work, 1, random)
}

fn in_same_issue(mut work: Work, unrelated: &Work, random: &mut Rng) -> Work {
    work.authors.clone_from(&unrelated.authors);
    work.title.clone_from(&unrelated.title);
    work.pages = shifted_pages(&work.pages, random.u32(1..20));
    work
}

/// The article that followed a talk, or a new edition.
fn published_again(work: Work, unrelated: &Work, random: &mut Rng) -> Work {
    Work {
        doi: work.doi,
        authors: work.authors,
        title: work.title,
        year: work.year.map(|year| year + random.u16(1..5)),
        ..unrelated.clone()
    }
}

/// The work on other pages of the same journal, up to `max_years` later.
fn published_later(mut work: Work, max_years: u16, random: &mut Rng) -> Work {
    let years = random.u16(..=max_years);
    work.year = work.year.map(|year| year + years);
    if let Ok(volume) = work.volume.parse::<u16>() {
        work.volume = volume.saturating_add(years).to_string();
    }
    let shift = if random.bool() {
        random.u32(1..25)
    } else {
        random.u32(25..900)
    };
    work.pages = shifted_pages(&work.pages, shift);
    work
}

/// A range of 4 to 12 pages that starts `shift` pages later.
fn shifted_pages(pages: &str, shift: u32) -> String {
    let first_page = pages.split('-').next().unwrap_or_default();
    let first = first_page
        .parse()
        .unwrap_or(DEFAULT_FIRST_PAGE)
        .saturating_add(shift);
    let last = first.saturating_add(3 + shift % 9);
    format!("{first}-{last}")
}

fn bare_title(work: &Work) -> &str {
    work.title.trim_end_matches('.')
}
