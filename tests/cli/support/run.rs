//! Runs the built program in a temporary folder, and checks what it says.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

/// A temporary folder to run commands in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn empty() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    /// A folder of files, each given by its name and its content.
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder::empty();
        for (name, content) in files {
            folder.write(name, content);
        }
        folder
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    /// Writes a file, and makes the folders that its name has.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn read_bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Every file below the folder `name`, at any depth.
    pub fn files_under(&self, name: &str) -> Vec<PathBuf> {
        let mut files = Vec::new();
        let mut folders = vec![self.path(name)];
        while let Some(folder) = folders.pop() {
            for entry in folder.read_dir().unwrap() {
                let path = entry.unwrap().path();
                if path.is_dir() {
                    folders.push(path);
                } else {
                    files.push(path);
                }
            }
        }
        files
    }

    /// The program, ready to run here and offline. `arguments` are divided by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_parsrec"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.root())
            .stdin(Stdio::null())
            .env("PARSREC_CACHE", self.path("downloads"))
            .env("HF_HUB_OFFLINE", "1");
        command
    }

    /// A run that must end with the exit code `code`.
    #[track_caller]
    pub fn run_expecting(&self, code: i32, arguments: &str) -> Outcome {
        Outcome::expecting(code, &mut self.command(arguments))
    }

    /// A run that must succeed.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> Outcome {
        self.run_expecting(SUCCESS, arguments)
    }

    /// The output of a run that must succeed.
    #[track_caller]
    pub fn output(&self, arguments: &str) -> String {
        self.run(arguments).stdout
    }

    /// The JSON array that a run prints. The run must succeed.
    #[track_caller]
    pub fn items(&self, arguments: &str) -> Vec<Value> {
        self.run(arguments).items()
    }

    /// The message of a run that must fail.
    #[track_caller]
    pub fn failure(&self, arguments: &str) -> String {
        self.run_expecting(FAILURE, arguments).stderr
    }
}

/// The exit code of a run that did all that was asked.
pub const SUCCESS: i32 = 0;
/// The exit code of a run that gave no result.
pub const FAILURE: i32 = 1;
/// The exit code of a run that gave a result, though some of its input could not be read.
pub const PARTLY_FAILED: i32 = 3;

/// What a finished run printed. It cannot be had without checking the exit code.
pub struct Outcome {
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// Runs `command`, which must end with the exit code `code`.
    #[track_caller]
    pub fn expecting(code: i32, command: &mut Command) -> Outcome {
        let output = command.output().unwrap();
        let stdout = String::from_utf8(output.stdout).unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(code), "{command:?}: {stderr}");
        Outcome { stdout, stderr }
    }

    /// The output, read as a JSON array.
    #[track_caller]
    pub fn items(&self) -> Vec<Value> {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// The lines of `text`, in a form that `assert_eq` can compare with a list.
pub fn lines(text: &str) -> Vec<&str> {
    text.lines().collect()
}

/// Asserts that each of `parts` is somewhere in `text`.
#[track_caller]
pub fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "wanted {part:?} in:\n{text}");
    }
}

/// Asserts that `part` is nowhere in `text`.
#[track_caller]
pub fn assert_omits(text: &str, part: &str) {
    assert!(!text.contains(part), "did not want {part:?} in:\n{text}");
}

/// Asks a process to end, with SIGTERM.
#[cfg(unix)]
#[track_caller]
pub fn terminate(process: &std::process::Child) {
    Outcome::expecting(SUCCESS, Command::new("kill").arg(process.id().to_string()));
}
