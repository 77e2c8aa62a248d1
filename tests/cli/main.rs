//! The command line as its users see it.
#![cfg(feature = "cli")]

#[cfg(unix)]
mod adapters;
mod evaluate;
mod find;
mod link;
mod outputs;
mod papers;
mod parse;
mod serve;
mod server;
mod services;
mod training;

use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

const EXAMPLES: &str = include_str!("../../examples/references.txt");
const ARTICLE: &str = "Orr, K., & Ito, M. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.";

/// A folder to run commands in.
struct Folder(tempfile::TempDir);

struct Outcome {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files
            .iter()
            .for_each(|(name, content)| folder.write(name, content));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are divided by spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_parsrec"));
        command
            .args(arguments.split(' '))
            .current_dir(self.0.path())
            .stdin(Stdio::null())
            .env("PARSREC_CACHE", self.path("downloads"))
            .env("HF_HUB_OFFLINE", "1");
        command
    }

    fn run(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }

    /// The output of a run that must succeed.
    fn output(&self, arguments: &str) -> String {
        let outcome = self.run(arguments);
        assert_eq!(outcome.code, Some(0), "{arguments}: {}", outcome.err);
        outcome.out
    }

    fn items(&self, arguments: &str) -> Vec<Value> {
        serde_json::from_str(&self.output(arguments)).unwrap()
    }

    /// The message of a run that must fail.
    fn failure(&self, arguments: &str) -> String {
        let outcome = self.run(arguments);
        assert_eq!(outcome.code, Some(1), "{arguments}: {}", outcome.err);
        outcome.err
    }
}

impl Outcome {
    fn of(command: &mut Command) -> Outcome {
        let output = command.output().unwrap();
        Outcome {
            code: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    assert!(
        parts.iter().all(|part| text.contains(part)),
        "wanted {parts:?} in:\n{text}"
    );
}

/// Labelled references in a house style that no embedded parser knows: "title :: author :: year".
fn house_labels(count: usize) -> String {
    let words = [
        "Moats", "Weirs", "Dykes", "Locks", "Fords", "Sluices", "Ponds",
    ];
    let line = |index: usize| {
        let (title, author) = (
            format!("{} and {}", words[index % 7], words[index / 7 % 7]),
            ["Orr", "Ito", "Vance", "Quist", "Rask"][index % 5],
        );
        let (at, year) = (title.len() + 4, title.len() + author.len() + 8);
        let spans = [
            ("title", 0, title.len()),
            ("author", at, at + author.len()),
            ("issued", year, year + 4),
        ]
        .map(|(field, start, end)| serde_json::json!({"field": field, "start": start, "end": end}));
        serde_json::json!({"version": 1, "document": format!("list {}", index / 10), "text": format!("{title} :: {author} :: {}", 1950 + index % 60), "spans": spans}).to_string() + "\n"
    };
    (0..count).map(line).collect()
}
