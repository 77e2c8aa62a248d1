//! Joins two renderings of a record, as when an author pastes from two sources.

use parsrec_reference::Field;
use parsrec_reference::labels::{Example, Span};

/// `head` up to its container, and `tail` from its container on. `None` if either has no container,
/// or a field would come twice.
pub(super) fn splice(head: &Example, tail: &Example) -> Option<Example> {
    let head_end = head.spans_of(Field::Container).next()?.start;
    let tail_start = tail.spans_of(Field::Container).next()?.start;

    let mut spans = head.spans.clone();
    spans.retain(|span| span.bytes.end <= head_end);
    for span in &tail.spans {
        if span.bytes.start < tail_start {
            continue;
        }
        if spans.iter().any(|earlier| earlier.labels == span.labels) {
            return None;
        }
        let start = head_end + (span.bytes.start - tail_start);
        let end = head_end + (span.bytes.end - tail_start);
        spans.push(Span::new(span.labels, start..end));
    }

    Some(Example {
        text: format!("{}{}", &head.text[..head_end], &tail.text[tail_start..]),
        spans,
        document: String::new(),
        item_type: None,
    })
}
