//! Trains a finder on a user's documents.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use parsrec_datasets::read_text;
use parsrec_documents::Found;
use parsrec_documents::read::EXTENSIONS;
use parsrec_documents::train::{self, Labelled, import};
use parsrec_learn::archive::Archive;

use super::corpus::data_error;
use super::storage::save_archive;
use crate::error::Error;
use crate::extension::has_extension;
use crate::finder::{Finder, ParserLexicon};
use crate::model::FINDER_SECTION;
use crate::observer::{Event, Observer};
use crate::reading::documents::{bad_document, read_whole};
use crate::source::{Source, files_under};

/// Trains a finder, on rayon's threads. Beside each `NAME.pdf`, or other document, stands
/// `NAME.txt` with its references, one a line. It also reads AnyStyle's `.ttx` and EXCITE's layout
/// XML.
///
/// ```
/// use parsrec::{Finder, FinderTrainer};
///
/// let folder = tempfile::tempdir()?;
/// let list = "Ito, M. (2003). High walls. Leeds: Fell Press.\n\n\
///             Orr, K. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.\n";
/// let paper = format!("# Moats\n\nThey were dug early.\n\n## Further reading\n\n{list}");
/// std::fs::write(folder.path().join("paper.md"), &paper)?;
/// std::fs::write(folder.path().join("paper.txt"), list)?;
///
/// let trained = FinderTrainer::new(Finder::new()).train([folder.path()])?;
/// assert_eq!(trained.finder.find(paper.into(), "paper.md")?.len(), 2);
/// trained.finder.save(folder.path().join("my.finder"))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct FinderTrainer {
    start: Finder,
    is_from_scratch: bool,
    observer: Observer,
}

/// What [`FinderTrainer::train`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TrainedFinder {
    /// The finder.
    pub finder: Finder,
    /// The number of documents that it learned from.
    pub documents: usize,
}

impl Finder {
    /// Writes the finder's file, whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut archive = Archive::default();
        archive.add(FINDER_SECTION, self.model().to_archive().to_bytes());
        save_archive(path.as_ref(), &archive)
    }
}

impl FinderTrainer {
    /// Goes on from this finder, which also reads the documents.
    pub fn new(start: Finder) -> FinderTrainer {
        FinderTrainer {
            start,
            is_from_scratch: false,
            observer: Observer::default(),
        }
    }

    /// Whether to learn from these documents alone.
    pub fn from_scratch(mut self, from_scratch: bool) -> FinderTrainer {
        self.is_from_scratch = from_scratch;
        self
    }

    /// Who is told of the documents and references that are passed over.
    pub fn observer(mut self, observer: Observer) -> FinderTrainer {
        self.observer = observer;
        self
    }

    /// Trains on files or folders of documents.
    ///
    /// # Errors
    /// If a file cannot be read, a list does not belong to its document, or no document has a list.
    pub fn train(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<TrainedFinder, Error> {
        let mut files = Vec::new();
        for path in paths {
            files.extend(files_under(path.as_ref())?);
        }
        let lists: HashSet<PathBuf> = files.iter().filter_map(|file| list_beside(file)).collect();

        let mut documents = Vec::new();
        for file in files.iter().filter(|&file| !lists.contains(file)) {
            match self.read(file)? {
                Some(document) => documents.push(document),
                None => self.observer.send(Event::Note(&format!(
                    "{} has no list of its references beside it, and is passed over",
                    file.display()
                ))),
            }
        }
        if documents.is_empty() {
            let cause = "there is nothing to train on; beside each NAME.pdf, put NAME.txt with its \
                         references, one a line";
            return Err(Error::TooLittleData(cause.to_owned()));
        }

        let mut finder = self.start.clone();
        finder.trained = Some(if self.is_from_scratch {
            train::from_scratch(&documents, ParserLexicon::shipped())
        } else {
            train::further(&documents, self.start.model())
        });
        Ok(TrainedFinder {
            finder,
            documents: documents.len(),
        })
    }

    /// `None` for a file that has no labels.
    fn read(&self, file: &Path) -> Result<Option<Labelled>, Error> {
        if has_extension(file, &["ttx", "xml"]) {
            return read_labelled_lines(file).map(Some);
        }
        match list_beside(file) {
            Some(list) if has_extension(file, &EXTENSIONS) => self.align(file, &list).map(Some),
            _ => Ok(None),
        }
    }

    /// Labels a document with the references of its list.
    fn align(&self, file: &Path, list: &Path) -> Result<Labelled, Error> {
        let content = read_text(list).map_err(data_error)?;
        let lines = content.lines();
        let listed: Vec<&str> = lines
            .filter(|line| line.contains(char::is_alphanumeric))
            .collect();

        let name = file.display().to_string();
        let failed = |cause| bad_document(&name, cause);
        let bytes = read_whole(Source::file(file).open(None)?)?;
        let document = self.start.read(bytes, &name).map_err(failed)?;
        let found = self.start.find_in(&document).map_err(failed)?;
        let references = as_written(&listed, &found);
        let (labelled, missing) = import::aligned(&name, document, &references);

        let list = list.display();
        if let Some(first) = missing.first() {
            self.observer.send(Event::Warning(&format!(
                "{list}: {} references are not in the document as written, such as {first:?}",
                missing.len()
            )));
        }
        // The document's references would be learned as prose.
        if 2 * missing.len() > references.len() {
            return Err(Error::BadData(format!(
                "{list} does not belong to {name}: most of its references are not there"
            )));
        }
        Ok(labelled)
    }
}

fn read_labelled_lines(file: &Path) -> Result<Labelled, Error> {
    let name = file.display().to_string();
    let content = read_text(file).map_err(data_error)?;
    let labelled = if has_extension(file, &["ttx"]) {
        import::ttx(&name, &content)
    } else {
        import::excite_layout(&name, &content)
    };
    labelled.ok_or_else(|| {
        Error::BadData(format!(
            "{name} is in neither AnyStyle's nor EXCITE's layout format"
        ))
    })
}

/// The list of references that stands beside a document.
fn list_beside(file: &Path) -> Option<PathBuf> {
    let names = [
        file.with_extension("refs.txt"),
        file.with_added_extension("txt"),
        file.with_extension("txt"),
    ];
    names
        .into_iter()
        .find(|list| list != file && list.is_file())
}

/// The listed references as the document words them. `find` gives the whole reference for an
/// "ibid.", so each repeat of a reference in a list stands for such a short form.
fn as_written<'a>(listed: &[&'a str], found: &'a [Found]) -> Vec<&'a str> {
    // In reverse, so that popping gives them in reading order.
    let mut short_forms = HashMap::<&str, Vec<&str>>::new();
    for found in found.iter().rev().filter(|found| found.repeats.is_some()) {
        short_forms
            .entry(found.work())
            .or_default()
            .push(&found.text);
    }

    let mut seen = HashSet::new();
    let mut written = Vec::new();
    for &text in listed {
        let is_repeat = !seen.insert(text);
        let short_form = match short_forms.get_mut(text.trim()) {
            Some(forms) if is_repeat => forms.pop(),
            _ => None,
        };
        written.push(short_form.unwrap_or(text));
    }
    written
}
