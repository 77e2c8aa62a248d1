//! Linked Books: a token a line, with its field, the kind of source cited, and the reference's extent.

use parsrec_reference::Field::*;
use parsrec_reference::labels::{Example, LabelSet};

use crate::scheme::{Draft, minor_labels};

/// Only whole references to publications are kept: most entries cite archives, or are fragments.
pub(super) fn read(content: &str) -> Vec<Example> {
    let (mut examples, mut words) = (Vec::new(), Vec::new());
    for line in content.lines() {
        let &[word, label, source, extent] = line.split(' ').collect::<Vec<_>>().as_slice() else {
            continue;
        };
        if extent == "b-r" {
            words.clear();
        }
        words.push((word, label));
        if extent == "e-r"
            && source.ends_with("secondary")
            && words[0].1 == "author"
            && words[0].0.starts_with(char::is_uppercase)
        {
            examples.extend(example(&words));
        }
    }
    examples
}

fn example(words: &[(&str, &str)]) -> Option<Example> {
    let has = |label| words.iter().any(|word| word.1 == label);
    if !has("title") || !has("year") && !has("publicationnumber-year") {
        return None;
    }
    let (mut text, mut chunks) = (String::new(), Vec::new());
    for chunk in words.chunk_by(|left, right| left.1 == right.1) {
        let start = text.len();
        for (word, _) in chunk {
            let attaches = word
                .starts_with(['.', ',', ';', ':', ')', ']', '»', '’', '\'', '-', '?'])
                || text.ends_with(['(', '[', '«', '’', '\'', '-']);
            if !text.is_empty() && !attaches {
                text.push(' ');
            }
            text.push_str(word);
        }
        chunks.push((chunk[0].1, start..text.len()));
    }
    let mut draft = Draft::new(&text);
    for (label, bytes) in &chunks {
        let is_after_title = draft.has(Title);
        match *label {
            "author" => draft.paint(bytes, if is_after_title { Editor } else { Author }),
            "title" if is_after_title => draft.paint_after_in(bytes, Container),
            // The corpus lets a title run on over its container.
            "title"
                if text[bytes.clone()].contains(", in ") || text[bytes.clone()].contains('«') =>
            {
                return None;
            }
            "title" => draft.paint(bytes, Title),
            "year" => draft.paint(bytes, Date),
            "volume" | "publicationnumber-year" => draft.paint_numbering(bytes),
            "pagination" => draft.paint(bytes, Pages),
            "publisher" => draft.paint(bytes, Publisher),
            "publicationplace" => draft.paint(bytes, Place),
            "conjunction" => draft.paint(bytes, LabelSet::NO_FIELD),
            _ => {}
        }
    }
    Some(draft.finish(minor_labels() | Container | Volume))
}
