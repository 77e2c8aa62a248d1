//! Finds an encoder's files in a folder, or fetches them once from Hugging Face.
//!
//! The hub's own client would add a transfer protocol and a second TLS library to the build, for three files.

use std::env;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::EncoderError;

pub const FILES: [&str; 3] = ["config.json", "tokenizer.json", "model.safetensors"];

/// The folder that holds [`FILES`].
pub fn folder(source: &str) -> Result<PathBuf, EncoderError> {
    let is_name_part = |part: &str| {
        part.starts_with(|c: char| c.is_ascii_alphanumeric())
            && part
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
    };
    if Path::new(source).exists()
        || source.split('/').count() > 2
        || !source.split('/').all(is_name_part)
    {
        return Ok(source.into());
    }
    let folder = cache().join("encoders").join(source.replace('/', "--"));
    for file in FILES.into_iter().filter(|file| !folder.join(file).exists()) {
        download(source, file, &folder).map_err(|error| {
            let root = std::iter::successors(Some(&*error), |&error| error.source())
                .last()
                .unwrap_or(&*error);
            EncoderError::Download {
                name: source.to_owned(),
                cause: root.to_string(),
            }
        })?;
    }
    Ok(folder)
}

/// The folder for what parsrec keeps between runs.
pub fn cache() -> PathBuf {
    let user_cache = env::var_os("XDG_CACHE_HOME")
        .or_else(|| env::var_os("LOCALAPPDATA"))
        .map(PathBuf::from);
    let user_cache = user_cache
        .or_else(|| Some(env::home_dir()?.join(".cache")))
        .unwrap_or_else(env::temp_dir);
    env::var_os("PARSREC_CACHE").map_or_else(|| user_cache.join("parsrec"), PathBuf::from)
}

fn download(name: &str, file: &str, folder: &Path) -> Result<(), Box<dyn Error>> {
    if env::var("HF_HUB_OFFLINE").is_ok_and(|offline| offline != "0") {
        return Err("HF_HUB_OFFLINE is set".into());
    }
    // It fails only if a provider is installed already.
    #[allow(
        deprecated,
        reason = "the other provider adds minutes of C to every build"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let endpoint = env::var("HF_ENDPOINT").unwrap_or_else(|_| "https://huggingface.co".into());
    let client = reqwest::blocking::Client::builder()
        .connect_timeout(Duration::from_secs(20))
        .timeout(Duration::from_secs(300))
        .build()?;
    let mut reply = client
        .get(format!(
            "{}/{name}/resolve/main/{file}",
            endpoint.trim_end_matches('/')
        ))
        .send()?
        .error_for_status()?;
    std::fs::create_dir_all(folder)?;
    let mut partial = tempfile::NamedTempFile::new_in(folder)?;
    reply.copy_to(&mut partial)?;
    partial.persist(folder.join(file))?;
    Ok(())
}
