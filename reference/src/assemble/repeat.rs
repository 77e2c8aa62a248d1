//! Fills in the names that a ditto mark stands for.

use std::ops::Range;

use crate::names::{self, Name};
use crate::value::Value;

/// The longest text that joins a ditto mark to further names, as ", and " does.
const MAX_CONJUNCTION_BYTES: usize = 6;

/// If `raw` starts with a ditto mark, adds the first list of names in `earlier` to its `values`.
pub(crate) fn repeat_names(raw: &str, values: &mut Vec<Value>, earlier: &[Value]) {
    let Some(mark) = names::ditto(raw) else {
        return;
    };
    let Some(repeated) = earlier.iter().find(|value| value.field().is_names()) else {
        return;
    };

    let written = values
        .iter_mut()
        .find(|value| value.field() == repeated.field());
    let Some(written) = written else {
        insert_at_mark(values, repeated, &mark);
        return;
    };
    if continues_mark(raw, &mark, written) {
        let repeated_names = repeated.names().iter().map(|name| moved_to(name, &mark));
        written.names.splice(..0, repeated_names);
        written.has_et_al |= repeated.has_et_al;
    }
}

fn moved_to(name: &Name, mark: &Range<usize>) -> Name {
    Name {
        span: mark.clone(),
        ..name.clone()
    }
}

/// Whether the names in `written` go on from the mark, as in "Ders./Orr, K.".
fn continues_mark(raw: &str, mark: &Range<usize>, written: &Value) -> bool {
    let Some(between) = raw.get(mark.end..written.span().start) else {
        // The span of the names takes in the mark.
        return true;
    };
    // The "d" is that of "and" or "und".
    between.len() <= MAX_CONJUNCTION_BYTES && between.contains(['/', '&', ',', ';', 'd'])
}

/// Puts a copy of `repeated` where the mark is, in place of any value that overlaps the mark.
fn insert_at_mark(values: &mut Vec<Value>, repeated: &Value, mark: &Range<usize>) {
    let mut copy = repeated.clone();
    copy.choice.bytes = mark.clone();
    for name in &mut copy.names {
        name.span = mark.clone();
    }

    values.retain(|value| value.span().start >= mark.end || value.span().end <= mark.start);
    let index = values.partition_point(|value| value.span().start < mark.start);
    values.insert(index, copy);
}
