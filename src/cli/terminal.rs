//! Messages and progress bars on standard error. Bars are drawn only on a terminal.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, PoisonError};

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};
use parsrec_formats::write::printable;

use crate::{Event, Observer};

const BAR: &str = "{msg} {wide_bar} {percent}% {elapsed}, {eta} left";
/// For input of unknown length.
const COUNTER: &str = "{msg} {bytes} {elapsed}";

static DISPLAY: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);
static BARS_BY_TASK: LazyLock<Mutex<HashMap<String, ProgressBar>>> = LazyLock::new(Mutex::default);

/// Shows messages, and progress too.
pub fn observer() -> Observer {
    if !io::stderr().is_terminal() {
        return observer_without_bars();
    }
    Observer::new(|event| match event {
        Event::Progress { task, done, total } => show_progress(task, done, total),
        Event::Finished { task } => clear_progress(task),
        message => show_message(message),
    })
}

pub fn observer_without_bars() -> Observer {
    Observer::new(show_message)
}

/// Tells the user. If standard error is closed there is nobody to tell.
pub fn report(kind: &str, message: impl Display) {
    let line = printable(&message.to_string());
    let _ = above_bars(|| writeln!(io::stderr(), "{kind}: {line}"));
}

/// Lets `print` write without a bar running into it.
pub fn above_bars<Outcome>(print: impl FnOnce() -> Outcome) -> Outcome {
    DISPLAY.suspend(print)
}

fn show_message(event: Event<'_>) {
    match event {
        Event::Note(message) => report("note", message),
        Event::Warning(message) => report("warning", message),
        Event::FileFailed(message) => report("error", message),
        Event::Progress { .. } | Event::Finished { .. } => {}
    }
}

fn show_progress(task: &str, done: u64, total: Option<u64>) {
    let mut bars = BARS_BY_TASK.lock().unwrap_or_else(PoisonError::into_inner);
    let bar = bars.entry(task.to_owned()).or_insert_with(|| {
        let template = if total.is_some() { BAR } else { COUNTER };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::no_length()
            .with_style(style)
            .with_message(printable(task));
        DISPLAY.add(bar.with_finish(ProgressFinish::AndClear))
    });
    if let Some(total) = total {
        bar.set_length(total);
    }
    bar.set_position(done);
}

fn clear_progress(task: &str) {
    BARS_BY_TASK
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .remove(task);
}
