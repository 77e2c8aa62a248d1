//! The help, the shell completions and the manual.

use crate::support::run::{Folder, assert_says};

#[test]
fn people_get_help_completions_and_a_manual() {
    let folder = Folder::empty();
    assert_says(&folder.output("--help"), &["Examples:", "Exit codes:"]);
    assert_says(
        &folder.output("completions bash"),
        &["fit-meta", "--min-confidence"],
    );
    assert_says(&folder.output("man"), &[".TH", "PARSREC FIT-META"]);
}
