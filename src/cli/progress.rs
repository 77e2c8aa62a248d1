//! Progress bars on standard error. They are drawn only on a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

pub fn bar(message: impl Into<String>, length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {elapsed}, {eta} left")
        .expect("the template is valid");
    ProgressBar::new(length as u64).with_style(style).with_message(message.into()).with_finish(ProgressFinish::AndClear)
}

/// A bar, as the function that trainers report `(done, total)` to.
pub fn of_training(message: impl Into<String>) -> impl Fn(usize, usize) + Sync {
    let bar = bar(message, 1);
    move |done, total| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    }
}
