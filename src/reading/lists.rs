//! Reads a source that is a list or a table.

use std::sync::Arc;

use parsrec_formats::lists::{self, ListOptions};

use super::entries::{Entry, EntryStream};
use crate::error::Error;
use crate::observer::{Event, Observer};
use crate::source::{OpenSource, bad_input};

pub(super) fn read_list(
    source: OpenSource,
    options: &ListOptions,
    observer: &Observer,
) -> Result<EntryStream, Error> {
    let name = source.name;
    let options = ListOptions {
        may_pause: source.length.is_none(),
        notify: notes_about(name.clone(), observer.clone()),
        ..options.clone()
    };
    let entries = lists::read_list(source.bytes, &name, &options);
    let entries = entries.map_err(|cause| bad_input(&name, cause))?;

    Ok(Box::new(entries.map(move |read| match read {
        Ok(read) => Ok(Entry {
            source: name.clone(),
            read,
        }),
        Err(cause) => Err(bad_input(&name, cause)),
    })))
}

fn notes_about(name: Arc<str>, observer: Observer) -> lists::Notify {
    Arc::new(move |note| observer.send(Event::Note(&format!("{name}: {note}"))))
}
