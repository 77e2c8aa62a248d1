//! How long-running work tells its caller what is happening.

use std::fmt;
use std::sync::Arc;

/// Something that a program may want to show while parsrec works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Something was guessed or passed over, such as an encoding or a heading.
    Note(&'a str),
    /// Something went wrong, and the result may be the worse for it.
    Warning(&'a str),
    /// One of several files could not be read. The others go on.
    FileFailed(&'a str),
    /// A task has started or advanced.
    Progress {
        /// What is being done, such as "training my-parser".
        task: &'a str,
        /// The steps or bytes that are done.
        done: u64,
        /// The steps or bytes in all, if that is known.
        total: Option<u64>,
    },
    /// A task has ended, well or not.
    Finished {
        /// The name that its progress had.
        task: &'a str,
    },
}

/// Receives [`Event`]s, from any thread. The default one ignores them: the library prints nothing.
///
/// ```
/// use parsrec::{Event, Observer, Recommender};
///
/// let observer = Observer::new(|event| {
///     if let Event::Warning(message) = event {
///         eprintln!("warning: {message}");
///     }
/// });
/// let recommender = Recommender::builder().observer(observer).build()?;
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Observer {
    receive: Option<Arc<Receive>>,
}

type Receive = dyn Fn(Event<'_>) + Send + Sync;

impl Observer {
    /// An observer that calls `receive` with each event.
    pub fn new(receive: impl Fn(Event<'_>) + Send + Sync + 'static) -> Observer {
        Observer {
            receive: Some(Arc::new(receive)),
        }
    }

    /// Passes on an event.
    pub fn send(&self, event: Event<'_>) {
        if let Some(receive) = &self.receive {
            receive(event);
        }
    }
}

impl fmt::Debug for Observer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Observer").finish_non_exhaustive()
    }
}
