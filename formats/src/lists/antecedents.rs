//! Marks the entries that form a list, and finds the reference whose authors a ditto mark stands for.

use std::sync::Arc;

use parsrec_reference::names;

use super::entry::{Entries, Entry};

/// Which entries are known to form a list, so that one may refer to the one above it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ListMembers {
    All,
    /// Those that name their document. The others may be unrelated to their neighbours.
    WithDocument,
}

/// Makes `entries` a list, and gives each that starts with a ditto mark its antecedent.
pub fn with_antecedents(mut entries: Vec<Entry>) -> Vec<Entry> {
    let mut tracker = Tracker::new(ListMembers::All);
    for entry in &mut entries {
        tracker.visit(entry);
    }
    entries
}

/// Like [`with_antecedents`], for entries that are still being read.
pub(super) fn add_antecedents(entries: Entries, members: ListMembers) -> Entries {
    let mut tracker = Tracker::new(members);
    Box::new(entries.map(move |entry| {
        let mut entry = entry?;
        tracker.visit(&mut entry);
        Ok(entry)
    }))
}

struct Tracker {
    members: ListMembers,
    document: Option<String>,
    /// The last reference of the document that has no ditto mark. Empty if there is none.
    last_full_reference: String,
}

impl Tracker {
    fn new(members: ListMembers) -> Tracker {
        Tracker {
            members,
            document: None,
            last_full_reference: String::new(),
        }
    }

    fn visit(&mut self, entry: &mut Entry) {
        if entry.document != self.document {
            self.document.clone_from(&entry.document);
            self.last_full_reference.clear();
        }

        entry.is_in_list = self.members == ListMembers::All || entry.document.is_some();
        if names::ditto(&entry.text).is_some() {
            let above = self.last_full_reference.as_str();
            entry.antecedent = (!above.is_empty()).then(|| Arc::from(above));
        } else if entry.is_in_list {
            self.last_full_reference.clone_from(&entry.text);
        }
    }
}
