//! Holds back the entries of a list until one parser is chosen for it, in the modes that do so.

use std::iter::Peekable;
use std::sync::Arc;

use crate::error::Error;
use crate::mode::Mode;
use crate::reading::entries::{Entry, EntryStream};
use crate::recommender::Recommender;

/// An entry, and who parses it.
pub(super) struct Job {
    pub entry: Entry,
    pub recommender: Arc<Recommender>,
}

type Jobs = Box<dyn Iterator<Item = Result<Job, Error>> + Send>;

pub(super) fn jobs(entries: EntryStream, recommender: &Recommender) -> Jobs {
    let recommender = Arc::new(recommender.clone());
    let share_a_parser: fn(&Entry, &Entry) -> bool = match recommender.mode() {
        Mode::Document => are_of_one_document,
        Mode::Corpus => |_, _| true,
        _ => {
            return Box::new(entries.map(move |entry| {
                Ok(Job {
                    entry: entry?,
                    recommender: recommender.clone(),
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
        })
    };
    list.into_iter().map(job).collect()
}
