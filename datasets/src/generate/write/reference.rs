//! Renders a record with one of a convention's templates.

use fastrand::Rng;
use parsrec_formats::records::Record;
use parsrec_reference::labels::{Example, LabelSet};

use super::digits;
use super::voice::Voice;
use super::writer::{MissingField, Writer};
use crate::generate::random::{chance, one_in};
use crate::generate::work_kinds;
use crate::scheme::Draft;

/// How many templates are tried for one that the record has the fields for.
const ATTEMPTS: usize = 8;
/// One reference in so many starts with its number or key in the list.
const LIST_LABEL_ONE_IN: u8 = 6;
/// One in so many ends with what a publisher's site puts after it, such as "[CrossRef]".
const LIST_TAIL_ONE_IN: u8 = 40;
const OWN_DIGITS_PERCENT: u8 = 67;

/// `None` if the templates that are drawn all need a field that the record lacks.
pub fn render(voice: Voice<'_>, record: &Record, random: &mut Rng) -> Option<Example> {
    let writer = (0..ATTEMPTS).find_map(|_| write(voice, record, random).ok())?;

    let mut draft = Draft::new(writer.text.trim_end());
    draft.paint(&(0..writer.text.len()), LabelSet::NO_FIELD);
    for span in &writer.spans {
        draft.paint(&span.bytes, span.labels);
    }
    let mut example = draft.finish(LabelSet::NO_FIELD);

    if !voice.work.digits.is_empty() && chance(random, OWN_DIGITS_PERCENT) {
        digits::localise(&mut example, &voice.work.digits);
    }
    Some(example)
}

fn write<'a>(
    voice: Voice<'a>,
    record: &'a Record,
    random: &mut Rng,
) -> Result<Writer<'a>, MissingField> {
    let mut writer = Writer::for_record(voice, record);
    if one_in(random, LIST_LABEL_ONE_IN) {
        writer.write_one_of("list-label", random)?;
    }
    writer.write_one_of(work_kinds::key_of(record.item_type), random)?;
    if one_in(random, LIST_TAIL_ONE_IN) {
        writer.write_one_of("list-tail", random)?;
    }
    Ok(writer)
}
