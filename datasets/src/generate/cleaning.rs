//! Drops the values that databases fill with something other than their field.

use parsrec_formats::records::{Person, Record};
use parsrec_reference::Field::{self, *};
use parsrec_reference::ItemType;
use parsrec_reference::text::year_in;
use parsrec_reference::tokens::{Cues, tokenize};

const MAX_NUMBERING_BYTES: usize = 14;
/// A value of this length or more is not taken.
const OVERLONG_VALUE_BYTES: usize = 400;
const MAX_BARE_INITIALS: usize = 4;

/// Signs of markup or of a cataloguer's remark.
const UNWANTED_IN_VALUES: [char; 6] = ['\\', '{', '$', '[', '<', '='];
const UNWANTED_IN_NAMES: [char; 6] = ['\\', '{', '[', '(', '?', ','];

/// `None` if the record is left without a title or a year.
pub(super) fn clean(mut record: Record) -> Option<Record> {
    split_imprint(&mut record);
    cut_meeting_details(&mut record);
    for &field in Field::ALL {
        let value = sound_value(&record, field).unwrap_or_default().to_owned();
        record.set(field, &value);
    }
    clean_names(&mut record.authors);
    clean_names(&mut record.editors);

    let year = record.year()?.to_owned();
    record.set(Date, &year);
    record.get(Title).is_some().then_some(record)
}

/// Takes apart a publisher such as "Leeds: Fell Press".
fn split_imprint(record: &mut Record) {
    let imprint = record.get(Publisher).unwrap_or_default().to_owned();
    if let Some((place, publisher)) = imprint.split_once(": ") {
        record.set(Place, place);
        record.set(Publisher, publisher);
    }
}

/// Cuts the place and the days off the name of proceedings. DBLP has them after the meeting's
/// acronym and year, and they are fields of their own.
fn cut_meeting_details(record: &mut Record) {
    let name = record.get(Container).unwrap_or_default().to_owned();
    let has_month = || tokenize(&name).iter().any(|token| token.is(Cues::MONTH));
    if record.item_type != ItemType::ConferencePaper || !has_month() {
        return;
    }
    let parts: Vec<&str> = name.split(", ").collect();
    let ends_name = |part: &&str| year_in(part).is_some() || part.contains('\'');
    let last = parts.iter().take(2).rposition(ends_name).unwrap_or(0);
    record.set(Container, &parts[..=last].join(", "));
}

/// The value without its final punctuation, if it is fit to keep.
fn sound_value(record: &Record, field: Field) -> Option<&str> {
    let mut value = record.get(field)?.trim_end_matches([',', ';', ' ']);
    if field == Title {
        value = value.trim_end_matches('.');
    }

    let is_sound = match field {
        Volume | Issue => is_numbering(value),
        Pages => is_numbering(value) && !is_extent(value, record.item_type),
        Doi => value.starts_with("10.") && !value.contains(' '),
        Url => value.starts_with("http") && !value.contains(' '),
        Edition | Note | Genre | OriginalDate | EventDate => false,
        NumberOfPages | NumberOfVolumes => value.bytes().all(|byte| byte.is_ascii_digit()),
        _ => !value.contains(UNWANTED_IN_VALUES) && value.len() < OVERLONG_VALUE_BYTES,
    };
    is_sound.then_some(value)
}

fn is_numbering(value: &str) -> bool {
    let is_allowed =
        |character: char| character.is_ascii_alphanumeric() || matches!(character, '-' | '/');
    value.len() <= MAX_NUMBERING_BYTES
        && value.contains(|character: char| character.is_ascii_digit())
        && value.chars().all(is_allowed)
}

/// Whether the pages of a record say how long the work is, and not where it is.
fn is_extent(pages: &str, item_type: ItemType) -> bool {
    let is_whole_work = matches!(
        item_type,
        ItemType::Book | ItemType::Thesis | ItemType::Report
    );
    is_whole_work || pages.ends_with('p')
}

fn clean_names(people: &mut Vec<Person>) {
    people.retain(|person| {
        !person.family.contains(UNWANTED_IN_NAMES) && !person.given.contains(UNWANTED_IN_NAMES)
    });
    for person in people {
        if is_bare_initials(&person.given) {
            let letters = person.given.chars();
            let initials: Vec<String> = letters.map(|letter| format!("{letter}.")).collect();
            person.given = initials.join(" ");
        }
    }
}

/// PubMed writes initials as "JRM".
fn is_bare_initials(given: &str) -> bool {
    given.len() <= MAX_BARE_INITIALS && given.chars().all(|letter| letter.is_ascii_uppercase())
}
