//! Reads labelled files with the importer for their format.

use std::path::Path;

use parsrec_formats::folder::files_under;
use parsrec_formats::labels;
use parsrec_reference::MAX_REFERENCE_BYTES;
use parsrec_reference::labels::Example;

use super::documents::name_documents;
use super::format::Format;
use super::{chunked, conll, excite, jats, paired, prose, tagged_lines, tei};
use crate::error::DatasetError;
use crate::files::{parse_lines, read_text};

/// One field alone is a fragment, or a reference that its corpus gave up on.
const MIN_SETTLED_SPANS: usize = 2;

/// Reads a labelled file, or those in a folder. References that name no document get one from
/// their file.
pub fn read(path: &Path) -> Result<Vec<Example>, DatasetError> {
    let mut examples = Vec::new();
    for file in files_under(path)? {
        let mut imported = import(&file, &read_text(&file)?)?;
        name_documents(&file, &mut imported);
        examples.extend(imported.into_iter().map(Example::without_markup));
    }

    if examples.is_empty() {
        let cause = "no labelled reference was found; expected parsrec's JSON Lines or tagged \
                     lines, or TEI, JATS, AnyStyle, ParsCit, EXCITE or CoNLL markup";
        return Err(DatasetError::Unusable {
            path: path.to_owned(),
            cause: cause.into(),
        });
    }
    Ok(examples)
}

/// The examples in the content of one file; none if its format is unknown.
pub(super) fn import(path: &Path, content: &str) -> Result<Vec<Example>, DatasetError> {
    let Some(format) = Format::of(content) else {
        return Ok(Vec::new());
    };
    let examples = match format {
        Format::Labels => parse_lines(path, content, labels::parse)?,
        Format::Paired => paired::read(path, content)?,
        Format::TaggedLines => tagged_lines::read(path, content)?,
        Format::Ttx => prose::from_ttx(content),
        Format::Layout => prose::from_layout(content),
        Format::Tei => keep_usable(tei::read(content)),
        Format::AnyStyle => keep_usable(chunked::read_anystyle(content)),
        Format::ParsCit => keep_usable(chunked::read_parscit(content)),
        Format::Excite => keep_usable(excite::read(content)),
        Format::Jats => keep_usable(jats::read(content)),
        Format::Conll => keep_usable(conll::read(content)),
    };
    Ok(examples)
}

fn keep_usable(mut examples: Vec<Example>) -> Vec<Example> {
    examples.retain(is_usable);
    examples
}

fn is_usable(example: &Example) -> bool {
    let settled_spans = example
        .spans
        .iter()
        .filter(|span| span.labels.single().is_some())
        .count();
    settled_spans >= MIN_SETTLED_SPANS && example.text.len() <= MAX_REFERENCE_BYTES
}
