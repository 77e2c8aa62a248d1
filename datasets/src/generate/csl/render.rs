//! Runs the CSL renderer on one record.

use fastrand::Rng;
use hayagriva::{BibliographyDriver, BibliographyRequest, CitationItem, CitationRequest, Rendered};
use parsrec_formats::records::Record;
use parsrec_reference::labels::Example;

use super::item::to_item;
use super::output::Output;
use super::styles::LocalisedStyle;
use super::trace::trace;
use crate::generate::random::index_below;

/// Works are read online a few years after they appear, and after this year.
const FIRST_YEAR_ONLINE: u32 = 2004;
const MAX_CITATION_NUMBER: usize = 80;

/// `None` unless every variable in the output is traced to exactly one field.
pub fn render(style: &LocalisedStyle<'_>, record: &Record, random: &mut Rng) -> Option<Example> {
    let definition = style.definition?;
    let year_issued: u32 = record.year()?.parse().ok()?;
    // The two years differ, which is how the two dates are told apart in the output.
    let year_accessed = year_issued.max(FIRST_YEAR_ONLINE) + random.u32(1..5);
    let item = to_item(record, year_issued, year_accessed, random)?;

    let number_offset = index_below(random, MAX_CITATION_NUMBER);
    let mut driver = BibliographyDriver::new().with_citation_number_offset(number_offset);
    let locale = Some(style.locale_code.clone());
    let note_number = Some(1);
    driver.citation(CitationRequest::new(
        vec![CitationItem::with_entry(&item)],
        definition,
        locale.clone(),
        style.locales,
        note_number,
    ));
    let rendered = driver.finish(BibliographyRequest::new(definition, locale, style.locales));

    trace(&first_reference(&rendered)?, record, year_accessed)
}

/// The entry in the bibliography or, in a style that has none, the note.
fn first_reference(rendered: &Rendered) -> Option<Output<'_>> {
    let mut output = Output::default();
    if let Some(bibliography) = &rendered.bibliography {
        let entry = bibliography.items.first()?;
        output.add_children(entry.first_field.as_slice());
        output.add_space();
        output.add_children(&entry.content.0);
    } else {
        output.add_children(&rendered.citations.first()?.citation.0);
    }
    Some(output)
}
