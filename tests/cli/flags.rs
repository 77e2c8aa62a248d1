//! A snapshot of every command's flags, so that none is changed or lost by accident.
//!
//! The snapshot is read from the built program's help, and leaves out the descriptions.

use crate::support::run::{Folder, Outcome, SUCCESS};

const SNAPSHOT_PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/flags.txt");

/// How the notes in square brackets open that belong in the snapshot.
const NOTE_OPENINGS: [&str; 5] = [
    "[alias: ",
    "[aliases: ",
    "[default: ",
    "[env: ",
    "[possible values: ",
];

/// In the help, a line that is indented this far goes on with the description above it.
const DESCRIPTION_INDENT: &str = "        ";

#[test]
fn the_flags_are_those_of_the_snapshot() {
    let current = describe_program();
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some_and(|value| value == "1") {
        std::fs::write(SNAPSHOT_PATH, &current).unwrap();
    }

    let snapshot = std::fs::read_to_string(SNAPSHOT_PATH).unwrap();
    assert!(
        current.lines().eq(snapshot.lines()),
        "the flags differ from tests/cli/flags.txt.\n\n\
         Only in the snapshot:\n{}\n\
         Only in the program:\n{}\n\
         A released flag, alias or value may never go, since users' scripts depend on it. To \
         rename a flag, keep the old name as a visible alias.\n\
         If the change is meant, run `UPDATE_SNAPSHOTS=1 cargo test --test cli flags` and commit \
         flags.txt.",
        lines_missing_from(&current, &snapshot),
        lines_missing_from(&snapshot, &current),
    );
}

#[test]
fn help_is_reduced_to_names_and_notes() {
    let help = "\
Digs a moat

Usage: parsrec dig [OPTIONS] <SITE>

Arguments:
  <SITE>  Where to dig

Options:
  -d, --depth <METRES>  How deep, unless
                        --shallow is given [default:
                        2] [alias: --drop]
      --bank <KIND>
          The bank [of the moat] [possible values: clay, stone]

Examples:
  parsrec dig north --depth 3
";
    assert_eq!(
        describe_arguments(help),
        [
            "<SITE>",
            "--bank <KIND> [possible values: clay, stone]",
            "-d, --depth <METRES> [default: 2] [alias: --drop]",
        ]
    );
}

/// One line for each argument of each command, which starts with the command's name.
fn describe_program() -> String {
    let mut commands = vec!["parsrec".to_owned()];
    for name in subcommands(&short_help("")) {
        commands.push(format!("parsrec {name}"));
    }
    commands.sort();

    let mut description = String::new();
    for command in commands {
        let help = short_help(command.trim_start_matches("parsrec"));
        for argument in describe_arguments(&help) {
            description += &format!("{command} {argument}\n");
        }
    }
    description
}

/// The short help names the possible values in a note, where the long one describes each.
fn short_help(subcommand: &str) -> String {
    let folder = Folder::empty();
    let mut command = folder.command(&format!("{subcommand} -h"));
    command.env("NO_COLOR", "1").env_remove("COLUMNS");
    Outcome::expecting(SUCCESS, &mut command).stdout
}

/// The names under "Commands:", but for `help`, which has no help of its own.
fn subcommands(help: &str) -> Vec<String> {
    entries(help, |heading| heading == "Commands:")
        .into_iter()
        .map(|entry| entry.name)
        .filter(|name| name != "help")
        .collect()
}

/// The positional arguments in their order, and then the flags in order of their long names.
fn describe_arguments(help: &str) -> Vec<String> {
    let mut arguments = Vec::new();
    let mut flags = Vec::new();
    for entry in entries(help, |heading| heading != "Examples:") {
        if entry.name.starts_with(['<', '[']) {
            arguments.push(entry);
        } else if entry.name.starts_with('-') {
            flags.push(entry);
        }
    }
    flags.sort_by(|left, right| left.long_name().cmp(right.long_name()));
    arguments.extend(flags);
    arguments.iter().map(Entry::name_and_notes).collect()
}

/// A command or an argument, as the help lists it.
struct Entry {
    /// For a flag, its short name, long name and value name: "-o, --output <FILE>".
    name: String,
    description: String,
}

impl Entry {
    fn long_name(&self) -> &str {
        let start = self.name.find("--").unwrap_or(0);
        &self.name[start..]
    }

    fn name_and_notes(&self) -> String {
        let mut line = self.name.clone();
        for (start, _) in self.description.match_indices('[') {
            let rest = &self.description[start..];
            if NOTE_OPENINGS
                .iter()
                .any(|opening| rest.starts_with(opening))
            {
                line += " ";
                line += &rest[..=rest.find(']').unwrap()];
            }
        }
        line
    }
}

/// The entries under each heading that `is_wanted` accepts.
fn entries(help: &str, is_wanted: impl Fn(&str) -> bool) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut heading = "";
    for line in help.lines().filter(|line| !line.trim().is_empty()) {
        if !line.starts_with(' ') {
            heading = line;
            continue;
        }
        if !is_wanted(heading) {
            continue;
        }

        let text = line.trim();
        if !line.starts_with(DESCRIPTION_INDENT) {
            let (name, description) = text.split_once("  ").unwrap_or((text, ""));
            entries.push(Entry {
                name: name.to_owned(),
                description: description.to_owned(),
            });
        } else if let Some(entry) = entries.last_mut() {
            entry.description += " ";
            entry.description += text;
        }
    }
    entries
}

/// The lines of `other` that `text` does not have.
fn lines_missing_from(text: &str, other: &str) -> String {
    let present: Vec<&str> = text.lines().collect();
    other
        .lines()
        .filter(|line| !present.contains(line))
        .map(|line| format!("  {line}\n"))
        .collect()
}
