//! Finding references in files and folders, for the commands that do so.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};

use anyhow::{Context, Result, anyhow, bail, ensure};
use parsrec_documents::read::{self, EXTENSIONS, MAX_FILE_BYTES, Worker};
use parsrec_documents::{Document, Found};
use parsrec_formats::Origin;
use parsrec_formats::lists::{Entry, with_antecedents};

use super::{PartlyFailed, has_extension, report};
use crate::Finder;

/// How to run this program again, where it is not the running executable, as under Python.
pub static OWN_COMMAND: OnceLock<Worker> = OnceLock::new();

/// A user's finder or the embedded one, which reads each PDF in a process of its own.
pub fn finder(model: Option<&Path>) -> Result<Finder> {
    let mut finder = model.map_or_else(|| Ok(Finder::new()), Finder::load)?;
    finder.worker = OWN_COMMAND.get().cloned();
    Ok(match std::env::current_exe() {
        Ok(program) if finder.worker.is_none() => finder.isolated(program),
        _ => finder,
    })
}

pub fn is_standard_input(file: &Path) -> bool {
    file == Path::new("-")
}

pub fn name_of(file: &Path) -> Arc<str> {
    if is_standard_input(file) {
        "standard input".into()
    } else {
        file.display().to_string().into()
    }
}

pub fn open(file: &Path) -> io::Result<Box<dyn Read + Send>> {
    Ok(if is_standard_input(file) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(file)?)
    })
}

/// Whether a file in a folder is a document, by its name. Word keeps a lock beside an open file.
pub fn is_known(file: &Path) -> bool {
    let is_lock = file
        .file_name()
        .is_some_and(|name| name.to_string_lossy().starts_with("~$"));
    has_extension(file, &EXTENSIONS) && !is_lock && (file.is_file() || !file.exists())
}

/// The documents below a folder, in order of name.
pub fn in_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    let (known, others): (Vec<_>, Vec<_>) = parsrec_datasets::files_under(folder)?
        .into_iter()
        .partition(|file| is_known(file));
    ensure!(
        !known.is_empty(),
        "the folder {} holds no PDF, DOCX, HTML, Markdown or text file",
        folder.display()
    );
    if let Some(first) = others.first() {
        report(
            "note",
            format_args!(
                "{} files of other kinds are passed over, such as {}",
                others.len(),
                first.display()
            ),
        );
    }
    Ok(known)
}

/// All of a file, or at once an error if it is too large.
pub fn read_whole(file: &Path, bytes: impl Read) -> Result<Vec<u8>> {
    read::check_size(file.metadata().map_or(0, |metadata| metadata.len()))?;
    let mut whole = Vec::new();
    bytes
        .take(MAX_FILE_BYTES as u64 + 1)
        .read_to_end(&mut whole)?;
    Ok(whole)
}

/// The references of a document. The user is told if there are none, or if some pages could not be searched.
pub fn search(finder: &Finder, document: &Document, name: &str) -> Result<Vec<Found>> {
    let found = finder.find_in(document)?;
    // A few pages of pictures are usual, and matter only if the references may be among them.
    let pages = document.lines.last().map_or(0, |line| line.page as usize);
    if document.scanned_pages > if found.is_empty() { 0 } else { pages / 4 } {
        let count = document.scanned_pages;
        report(
            "warning",
            format_args!(
                "{name}: there is only a picture on {count} of its pages, which need OCR, for example with ocrmypdf"
            ),
        );
    }
    if found.is_empty() {
        report("note", format_args!("{name}: no references were found"));
    }
    Ok(found)
}

pub fn origin(found: &Found, file: &Arc<str>) -> Origin {
    let written = found.repeats.is_some().then(|| found.text.clone());
    Origin {
        file: file.clone(),
        page: found.page,
        is_in_note: found.is_in_note,
        written,
    }
}

/// Found references as entries to parse. "Ibid." stands for the reference that it repeats.
pub fn entries(found: &[Found], file: &Arc<str>) -> Vec<Entry> {
    let entry = |(number, found): (usize, &Found)| {
        let (document, origin) = (Some(file.to_string()), Some(origin(found, file)));
        Entry {
            document,
            origin,
            ..Entry::new(found.work().to_owned(), number)
        }
    };
    with_antecedents((1..).zip(found).map(entry).collect())
}

/// Does `work` on a few items at a time, and gives the results in order.
pub fn in_parallel<Item: Send + 'static, Output: Send + 'static>(
    items: Vec<Item>,
    threads: usize,
    work: impl Fn(Item) -> Result<Output> + Send + Sync + 'static,
) -> impl Iterator<Item = Result<Output>> + Send {
    let (mut items, work, mut running) = (
        items.into_iter(),
        Arc::new(work),
        VecDeque::<JoinHandle<_>>::new(),
    );
    // More than one for each thread, so that one long file does not leave the others idle.
    let most = 2 * threads - 1;
    std::iter::from_fn(move || {
        for (item, work) in items
            .by_ref()
            .take(most - running.len())
            .map(|item| (item, work.clone()))
        {
            running.push_back(thread::spawn(move || work(item)));
        }
        Some(
            running
                .pop_front()?
                .join()
                .unwrap_or_else(|_| Err(anyhow!("a file could not be read"))),
        )
    })
}

/// Counts the documents that could not be read, so that the others go on.
#[derive(Clone)]
pub struct Unread {
    count: Arc<AtomicUsize>,
    files: usize,
}

impl Unread {
    pub fn of(files: usize) -> Unread {
        Unread {
            count: Arc::default(),
            files,
        }
    }

    /// Reports a failure and goes on, unless nothing else was asked for.
    pub fn excuse<Value: Default>(&self, result: Result<Value>) -> Result<Value> {
        result.or_else(|error| {
            if self.files == 1 {
                return Err(error);
            }
            report("error", format_args!("{error:#}"));
            if self.count.fetch_add(1, Ordering::Relaxed) + 1 == self.files {
                bail!("none of the {} files could be read", self.files);
            }
            Ok(Value::default())
        })
    }

    pub fn check(&self) -> Result<()> {
        match self.count.load(Ordering::Relaxed) {
            0 => Ok(()),
            count => Err(PartlyFailed(format!(
                "{count} of {} files could not be read",
                self.files
            ))
            .into()),
        }
    }
}

/// Reads one document.
pub fn read(finder: &Finder, file: &Path) -> Result<Document> {
    let read =
        || -> Result<Document> { Ok(finder.read(read_whole(file, open(file)?)?, &name_of(file))?) };
    read().with_context(|| format!("cannot read {}", name_of(file)))
}
