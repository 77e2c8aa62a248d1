//! Keeps a tool's answers on disk: a JSON line for each, in a file for each way of calling the tool.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::sync::Mutex;

use parsrec_formats::records::Record;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::AdapterSettings;

/// A line of another version is passed over, and its reference is asked again.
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

pub struct Cache(Mutex<(HashMap<String, Answer>, File)>);

impl Cache {
    pub fn open(folder: &Path, settings: &AdapterSettings) -> io::Result<Cache> {
        std::fs::create_dir_all(folder)?;
        let identity = Sha256::digest(serde_json::to_vec(&(
            settings.kind.name(),
            &settings.url,
            &settings.command,
            &settings.model,
        ))?);
        let path = folder.join(format!(
            "{}-{:.16}.jsonl",
            settings.name,
            format!("{identity:x}")
        ));
        let mut file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(path)?;
        let (mut answers, mut is_torn) = (HashMap::new(), false);
        for line in BufReader::new(&file).split(b'\n') {
            let (bytes, known) = (line?, answers.len());
            let line = serde_json::from_slice::<Line>(&bytes)
                .ok()
                .filter(|line| line.version == VERSION);
            answers.extend(line.map(|line| (line.text, line.answer)));
            is_torn = !bytes.is_empty() && answers.len() == known;
        }
        // A run that was killed may have left half a line.
        if is_torn {
            file.write_all(b"\n")?;
        }
        Ok(Cache(Mutex::new((answers, file))))
    }

    pub fn get(&self, text: &str) -> Option<Answer> {
        self.0.lock().ok()?.0.get(text).cloned()
    }

    pub fn add(&self, texts: &[String], answers: &[Answer]) -> io::Result<()> {
        let mut lines = Vec::new();
        for (text, answer) in texts.iter().zip(answers) {
            serde_json::to_writer(
                &mut lines,
                &Line {
                    version: VERSION,
                    text: text.clone(),
                    answer: answer.clone(),
                },
            )?;
            lines.push(b'\n');
        }
        let (known, file) = &mut *self
            .0
            .lock()
            .unwrap_or_else(|poisoned| poisoned.into_inner());
        known.extend(texts.iter().cloned().zip(answers.iter().cloned()));
        file.write_all(&lines)
    }
}
