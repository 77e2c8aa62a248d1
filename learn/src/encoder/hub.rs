//! Finds an encoder's files in a folder, or fetches them once from Hugging Face.
//!
//! The hub's own client would add a transfer protocol and a second TLS library to the build, for
//! three files.

use std::env;
use std::path::{Path, PathBuf};

use parsrec_network::{DownloadError, cache_folder, download, root_cause};

use super::error::EncoderError;
use super::pinned::{PINNED_MODELS, PinnedModel};

pub(super) const CONFIG_FILE: &str = "config.json";
pub(super) const TOKENIZER_FILE: &str = "tokenizer.json";
pub(super) const WEIGHTS_FILE: &str = "model.safetensors";
pub(super) const FILES: [&str; 3] = [CONFIG_FILE, TOKENIZER_FILE, WEIGHTS_FILE];

/// The folder that should hold the [`FILES`] of `source`, which is a folder or a model's name.
pub(super) fn folder_of(source: &str) -> Result<PathBuf, EncoderError> {
    if Path::new(source).exists() || !is_model_name(source) {
        return Ok(source.into());
    }
    Hub::from_environment().fetch(source)
}

/// Whether `source` has the form "model" or "owner/model".
fn is_model_name(source: &str) -> bool {
    let is_allowed =
        |character: char| character.is_ascii_alphanumeric() || "-_.".contains(character);
    let is_name_part = |part: &str| {
        part.starts_with(|first: char| first.is_ascii_alphanumeric())
            && part.chars().all(is_allowed)
    };
    source.split('/').count() <= 2 && source.split('/').all(is_name_part)
}

/// Where models come from, and where they are kept.
struct Hub {
    endpoint: String,
    is_offline: bool,
    cache: PathBuf,
    /// Any other model is taken from its main branch, unchecked.
    pinned: &'static [PinnedModel],
}

impl Hub {
    /// Heeds the same variables as Hugging Face's own clients.
    fn from_environment() -> Hub {
        Hub {
            endpoint: env::var("HF_ENDPOINT").unwrap_or_else(|_| "https://huggingface.co".into()),
            is_offline: env::var("HF_HUB_OFFLINE").is_ok_and(|offline| offline != "0"),
            cache: cache_folder().join("encoders"),
            pinned: PINNED_MODELS,
        }
    }

    /// Downloads the files of the model that are not in the cache yet, and gives their folder.
    fn fetch(&self, name: &str) -> Result<PathBuf, EncoderError> {
        let folder = self.cache.join(name.replace('/', "--"));
        for file in FILES {
            let path = folder.join(file);
            if !path.exists() {
                self.fetch_file(name, file, &path)?;
            }
        }
        Ok(folder)
    }

    fn fetch_file(&self, name: &str, file: &'static str, path: &Path) -> Result<(), EncoderError> {
        let failed = |cause: String| EncoderError::Download {
            name: name.to_owned(),
            cause,
        };
        if self.is_offline {
            return Err(failed("HF_HUB_OFFLINE is set".into()));
        }

        let pinned = self.pinned.iter().find(|model| model.name == name);
        let revision = pinned.map_or("main", |model| model.revision);
        let sha256 = pinned.map(|model| sha256_of(model, file));
        let endpoint = self.endpoint.trim_end_matches('/');
        let address = format!("{endpoint}/{name}/resolve/{revision}/{file}");

        download(&address, path, sha256).map_err(|error| match error {
            DownloadError::WrongChecksum { expected, actual } => EncoderError::WrongChecksum {
                name: name.to_owned(),
                file,
                expected,
                actual,
            },
            other => failed(root_cause(&other)),
        })
    }
}

fn sha256_of(model: &PinnedModel, file: &str) -> &'static str {
    match file {
        CONFIG_FILE => model.config_sha256,
        TOKENIZER_FILE => model.tokenizer_sha256,
        _ => model.weights_sha256,
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::io::{BufRead, BufReader, Write};
    use std::net::TcpListener;
    use std::sync::mpsc::{self, Receiver};

    use tempfile::TempDir;

    use super::*;
    use crate::encoder::pinned::{CROSS_ENCODER, DEFAULT_ENCODER};

    /// What the mock hub sends for every file.
    const CONTENT: &str = "abc";
    const CONTENT_SHA256: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

    const SOUND: PinnedModel = PinnedModel {
        name: "orr/sound",
        revision: "1a2b",
        config_sha256: CONTENT_SHA256,
        tokenizer_sha256: CONTENT_SHA256,
        weights_sha256: CONTENT_SHA256,
    };
    const REPLACED: PinnedModel = PinnedModel {
        name: "orr/replaced",
        weights_sha256: "0123",
        ..SOUND
    };

    struct MockHub {
        hub: Hub,
        cache: TempDir,
        requested_paths: Receiver<String>,
    }

    fn mock_hub(pinned: &'static [PinnedModel]) -> MockHub {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let endpoint = format!("http://{}", listener.local_addr().unwrap());
        let (sender, requested_paths) = mpsc::channel();
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                let mut stream = stream.unwrap();
                let lines = BufReader::new(&stream).lines().map(Result::unwrap);
                let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                let path = head[0].split(' ').nth(1).unwrap();
                sender.send(path.to_owned()).unwrap();
                write!(stream, "HTTP/1.0 200 OK\r\n\r\n{CONTENT}").unwrap();
            }
        });

        let cache = tempfile::tempdir().unwrap();
        let hub = Hub {
            endpoint,
            is_offline: false,
            cache: cache.path().to_owned(),
            pinned,
        };
        MockHub {
            hub,
            cache,
            requested_paths,
        }
    }

    #[test]
    fn a_pinned_model_is_fetched_once_at_its_revision() {
        let mock = mock_hub(&[SOUND]);
        let folder = mock.hub.fetch("orr/sound").unwrap();
        mock.hub.fetch("orr/sound").unwrap();

        let requested: Vec<String> = mock.requested_paths.try_iter().collect();
        let expected = FILES.map(|file| format!("/orr/sound/resolve/1a2b/{file}"));
        assert_eq!(requested, expected);
        let weights = fs::read_to_string(folder.join(WEIGHTS_FILE)).unwrap();
        assert_eq!(weights, CONTENT);
    }

    #[test]
    fn a_file_with_another_checksum_is_refused_and_not_kept() {
        let mock = mock_hub(&[REPLACED]);
        let message = mock.hub.fetch("orr/replaced").unwrap_err().to_string();
        for part in [WEIGHTS_FILE, "orr/replaced", CONTENT_SHA256, "be 0123"] {
            assert!(message.contains(part), "{message}");
        }

        let folder = fs::read_dir(mock.cache.path().join("orr--replaced")).unwrap();
        let mut kept: Vec<_> = folder.map(|entry| entry.unwrap().file_name()).collect();
        kept.sort();
        assert_eq!(kept, [CONFIG_FILE, TOKENIZER_FILE]);
    }

    #[test]
    fn the_models_that_we_depend_on_are_pinned_and_a_users_own_is_not() {
        let mock = mock_hub(PINNED_MODELS);
        mock.hub.fetch("orr/own").unwrap();
        let first_request = mock.requested_paths.recv().unwrap();
        assert_eq!(first_request, "/orr/own/resolve/main/config.json");

        for name in [DEFAULT_ENCODER, CROSS_ENCODER] {
            let error = mock.hub.fetch(name).unwrap_err();
            assert!(
                matches!(error, EncoderError::WrongChecksum { .. }),
                "{error}"
            );
        }
    }
}
