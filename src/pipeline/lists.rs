//! Makes jobs of entries. It marks the windows of a list that are read together and, in the modes
//! that choose one parser for a list, holds its entries back until that is done.

use std::iter::Peekable;
use std::sync::Arc;

use parsrec_meta_models::list::MAX_WINDOW;

use crate::error::Error;
use crate::mode::Mode;
use crate::reading::entries::{Entry, EntryStream};
use crate::recommender::Recommender;

/// A window ends after this much text, so that a list of huge references does not fill the memory.
const MAX_WINDOW_BYTES: usize = 1 << 20;

/// An entry, and who parses it.
pub(super) struct Job {
    pub entry: Entry,
    pub recommender: Arc<Recommender>,
    pub place: Place,
}

/// Where a job stands among those that are read together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Alone,
    StartsWindow,
    ContinuesWindow,
}

pub(super) type Jobs = Box<dyn Iterator<Item = Result<Job, Error>> + Send>;

/// The window that the last entry went into.
struct OpenWindow {
    source: Arc<str>,
    document: Option<String>,
    references: usize,
    bytes: usize,
}

impl OpenWindow {
    fn takes(&self, entry: &Entry) -> bool {
        Arc::ptr_eq(&self.source, &entry.source)
            && self.document == entry.read.document
            && self.references < MAX_WINDOW
            && self.bytes < MAX_WINDOW_BYTES
    }
}

/// The place of `entry`, which follows those of `window`.
fn place_of(entry: &Entry, window: &mut Option<OpenWindow>) -> Place {
    if !entry.read.is_in_list {
        *window = None;
        return Place::Alone;
    }
    if let Some(window) = window.as_mut().filter(|window| window.takes(entry)) {
        window.references += 1;
        window.bytes += entry.text().len();
        return Place::ContinuesWindow;
    }
    *window = Some(OpenWindow {
        source: entry.source.clone(),
        document: entry.read.document.clone(),
        references: 1,
        bytes: entry.text().len(),
    });
    Place::StartsWindow
}

/// Unless `reads_lists`, every job stands alone.
pub(super) fn jobs(entries: EntryStream, recommender: &Recommender, reads_lists: bool) -> Jobs {
    let reads_lists = reads_lists && recommender.reads_lists();
    let recommender = Arc::new(recommender.clone());
    let share_a_parser: fn(&Entry, &Entry) -> bool = match recommender.mode() {
        Mode::Document => are_of_one_document,
        Mode::Corpus => |_, _| true,
        _ => {
            let mut window = None;
            return Box::new(entries.map(move |entry| {
                let entry = entry?;
                let place = reads_lists.then(|| place_of(&entry, &mut window));
                Ok(Job {
                    entry,
                    recommender: recommender.clone(),
                    place: place.unwrap_or(Place::Alone),
                })
            }));
        }
    };

    let mut entries = entries.peekable();
    let lists = std::iter::from_fn(move || {
        Some(match next_list(&mut entries, share_a_parser)? {
            Ok(list) => jobs_of_list(list, &recommender),
            Err(error) => vec![Err(error)],
        })
    });
    Box::new(lists.flatten())
}

fn are_of_one_document(first: &Entry, second: &Entry) -> bool {
    Arc::ptr_eq(&first.source, &second.source) && first.read.document == second.read.document
}

fn next_list(
    entries: &mut Peekable<EntryStream>,
    share_a_parser: fn(&Entry, &Entry) -> bool,
) -> Option<Result<Vec<Entry>, Error>> {
    let mut list = match entries.next()? {
        Ok(first) => vec![first],
        Err(error) => return Some(Err(error)),
    };
    while let Some(Ok(entry)) = entries.next_if(|next| {
        next.as_ref()
            .is_ok_and(|next| share_a_parser(&list[0], next))
    }) {
        list.push(entry);
    }
    Some(Ok(list))
}

fn jobs_of_list(list: Vec<Entry>, recommender: &Recommender) -> Vec<Result<Job, Error>> {
    let chosen = Arc::new(recommender.for_list(list.iter().map(Entry::text)));
    let job = |entry| {
        Ok(Job {
            entry,
            recommender: chosen.clone(),
            place: Place::Alone,
        })
    };
    list.into_iter().map(job).collect()
}
