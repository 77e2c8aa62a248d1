//! Progress bars on standard error. They are drawn only on a terminal.

use std::sync::LazyLock;

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

fn styled(bar: ProgressBar, template: &str, message: String) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    BARS.add(
        bar.with_style(style)
            .with_message(message)
            .with_finish(ProgressFinish::AndClear),
    )
}

pub fn bar(message: impl Into<String>, length: usize) -> ProgressBar {
    styled(
        ProgressBar::new(length as u64),
        "{msg} {wide_bar} {percent}% {elapsed}, {eta} left",
        message.into(),
    )
}

/// For work of unknown length.
pub fn counter(message: impl Into<String>) -> ProgressBar {
    styled(
        ProgressBar::no_length(),
        "{msg} {bytes} {elapsed}",
        message.into(),
    )
}

/// A bar, as the function that trainers report `(done, total)` to.
pub fn of_training(message: impl Into<String>) -> impl Fn(usize, usize) + Sync {
    let bar = bar(message, 1);
    move |done, total| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    }
}

/// Lets `print` write without a bar running into it.
pub fn above_bars<Outcome>(print: impl FnOnce() -> Outcome) -> Outcome {
    BARS.suspend(print)
}
