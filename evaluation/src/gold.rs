//! The right answers, from span labels or from a file of scored fields.

use std::path::Path;

use parsrec_datasets::import::paired::{self, SCORED};
use parsrec_datasets::import::{self, Format};
use parsrec_datasets::{DatasetError, read_text};
use parsrec_reference::labels::Example;
use parsrec_reference::text::year_in;
use parsrec_reference::{Field, names, normalize};

use crate::score::first_page;

/// One reference with the right value of each scored field.
#[derive(Clone, Debug)]
pub struct Gold {
    /// The text without markup, its document, and its spans as far as they are known.
    pub example: Example,
    pub corpus: String,
    /// In the order of [`Field::MAIN`]: empty for an absent field, and `None` where the labels do not settle it.
    pub values: [Option<String>; 8],
}

/// Reads a file or folder. Its name is the corpus of each reference that names none.
pub fn read(path: &Path) -> Result<Vec<Gold>, DatasetError> {
    let name = path
        .file_stem()
        .unwrap_or(path.as_os_str())
        .to_string_lossy();
    let content = if path.is_dir() {
        String::new()
    } else {
        read_text(path)?
    };
    if Format::of(&content) != Some(Format::Paired) {
        return Ok(import::read(path)?
            .into_iter()
            .map(|example| Gold::of(example, &name))
            .collect());
    }
    let (pairs, mut examples): (Vec<_>, Vec<_>) =
        paired::pairs(path, &content)?.into_iter().unzip();
    import::name_documents(path, &mut examples);
    let gold = |(pair, example): (paired::Pair, Example)| {
        let mut gold = Gold::of(example, pair.corpus.as_deref().unwrap_or(&name));
        if let Some(fields) = pair.fields {
            gold.values = SCORED.map(|name| {
                (!pair.unknown.iter().any(|unknown| unknown == name))
                    .then(|| fields.get(name).cloned().unwrap_or_default())
            });
        }
        gold
    };
    Ok(pairs.into_iter().zip(examples).map(gold).collect())
}

impl Gold {
    pub fn of(example: Example, corpus: &str) -> Gold {
        Gold {
            values: Field::MAIN.map(|field| value(&example, field)),
            example,
            corpus: corpus.to_owned(),
        }
    }
}

fn value(example: &Example, field: Field) -> Option<String> {
    let mut spans = example.spans_of(field).peekable();
    if field == Field::Container && spans.peek().is_none() {
        // A series is the source of a work that has no other.
        return example
            .judge(field, None)
            .and_then(|_| value(example, Field::Series).or(Some(String::new())));
    }
    let Some(bytes) = spans.next() else {
        return example.judge(field, None).map(|_| String::new());
    };
    let written = &example.text[bytes.clone()];
    match field {
        Field::Author => names::split(&example.text, bytes)
            .first()
            .map(|name| name.sort_name().to_owned()),
        Field::Date => {
            let mut years = example
                .spans_of(field)
                .filter_map(|bytes| year_in(&example.text[bytes]));
            years
                .next()
                .filter(|&first| years.all(|year| year == first))
                .map(str::to_owned)
        }
        _ if spans.next().is_some() => None,
        Field::Pages => first_page(written).map(str::to_owned),
        _ => normalize::value(field, written),
    }
}
