//! Corpora of footnotes call the page that is pointed at the work's pages.

use parsrec_reference::Field::{Container, Locator, Pages, Title};
use parsrec_reference::labels::{Example, LabelSet};

/// Lets pages be a locator where they follow other pages, or where the work is a whole book.
pub(super) fn doubt_pages(example: &mut Example) {
    let may_be_part = example
        .spans
        .iter()
        .any(|span| span.labels.contains(Container));
    let is_whole_work = !may_be_part && example.spans_of(Title).next().is_some();

    let mut is_doubtful = is_whole_work;
    for span in &mut example.spans {
        if span.labels != Pages.into() {
            continue;
        }
        if is_doubtful {
            span.labels = LabelSet::of(&[Pages, Locator]);
        }
        is_doubtful = true;
    }
}
