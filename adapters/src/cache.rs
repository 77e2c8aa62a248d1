//! Keeps a tool's answers on disk: a JSON line for each, in a file for each way of calling the
//! tool.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use parsrec_formats::records::Record;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::settings::AdapterSettings;

/// A line of another version is passed over, and its reference is asked about again.
const VERSION: u32 = 1;

/// A tool's answer, and its share of the time that the call took.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Answer {
    pub record: Record,
    pub microseconds: f32,
}

#[derive(Serialize, Deserialize)]
struct Line {
    version: u32,
    text: String,
    #[serde(flatten)]
    answer: Answer,
}

/// The answers of one tool, by the text of the reference.
pub struct Cache {
    store: Mutex<Store>,
}

struct Store {
    answers: HashMap<String, Answer>,
    file: File,
}

impl Cache {
    /// Reads the tool's file in `folder`, making both if need be.
    pub fn open(folder: &Path, settings: &AdapterSettings) -> io::Result<Cache> {
        fs::create_dir_all(folder)?;
        let mut file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(folder.join(file_name(settings)?))?;

        let mut answers = HashMap::new();
        let mut ends_mid_line = false;
        let mut reader = BufReader::new(&file);
        let mut bytes = Vec::new();
        while reader.read_until(b'\n', &mut bytes)? > 0 {
            if let Ok(line) = serde_json::from_slice::<Line>(&bytes)
                && line.version == VERSION
            {
                answers.insert(line.text, line.answer);
            }
            ends_mid_line = !bytes.ends_with(b"\n");
            bytes.clear();
        }
        // A run that was killed may have left half a line, which must not spoil the next one.
        if ends_mid_line {
            file.write_all(b"\n")?;
        }

        let store = Mutex::new(Store { answers, file });
        Ok(Cache { store })
    }

    pub fn get(&self, text: &str) -> Option<Answer> {
        self.store.lock().ok()?.answers.get(text).cloned()
    }

    /// Adds one answer for each text, with a single write.
    pub fn add(&self, texts: &[String], answers: &[Answer]) -> io::Result<()> {
        let mut store = self.store.lock().unwrap_or_else(PoisonError::into_inner);
        let mut bytes = Vec::new();
        for (text, answer) in texts.iter().zip(answers) {
            let line = Line {
                version: VERSION,
                text: text.clone(),
                answer: answer.clone(),
            };
            serde_json::to_writer(&mut bytes, &line)?;
            bytes.push(b'\n');
            store.answers.insert(line.text, line.answer);
        }
        store.file.write_all(&bytes)
    }
}

/// The parser's name, and a hash of every setting that could change its answers.
fn file_name(settings: &AdapterSettings) -> serde_json::Result<String> {
    let identity = serde_json::json!([
        settings.kind.name(),
        settings.url,
        settings.command,
        settings.model,
    ]);
    let hash = format!("{:x}", Sha256::digest(serde_json::to_vec(&identity)?));
    Ok(format!("{}-{hash:.16}.jsonl", settings.name))
}
