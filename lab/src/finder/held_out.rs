//! Scores a finder on documents that it was not trained on.

use parsrec_documents::Finder;
use parsrec_documents::train::{self, Labelled, LabelledReference};

use super::lexicon::ParserLexicon;
use super::score::{self, Comparison, Counts, Place};
use super::{generated, training_set};

#[derive(clap::Args)]
pub struct Arguments {
    /// Print each missed and each wrongly found reference
    #[arg(long)]
    errors: bool,
}

/// The kinds of document that are scored apart.
#[derive(Clone, Copy)]
enum Group {
    Excite,
    ExciteAsPlainText,
    Generated,
}

impl Group {
    const ALL: [Group; 3] = [Group::Excite, Group::ExciteAsPlainText, Group::Generated];

    fn name(self) -> &'static str {
        match self {
            Group::Excite => "EXCITE",
            Group::ExciteAsPlainText => "EXCITE as plain text",
            Group::Generated => "generated",
        }
    }

    fn contains(self, document: &Labelled) -> bool {
        match self {
            // No other documents have the full weight.
            Group::Excite => document.weight == 1.0,
            Group::ExciteAsPlainText => document.weight < 1.0 && document.name.ends_with(".xml"),
            Group::Generated => document.name.starts_with(generated::NAME_PREFIX),
        }
    }
}

/// Trains a finder without the hidden documents, and prints its scores on them.
pub fn run(documents: Vec<Labelled>, arguments: &Arguments) {
    let (hidden, seen): (Vec<_>, Vec<_>) = documents.into_iter().partition(training_set::is_hidden);
    let finder = train::from_scratch(&seen, ParserLexicon::shipped());

    for group in Group::ALL {
        let name = group.name();
        let mut lists = Counts::default();
        let mut notes = Counts::default();
        let mut tokens = Counts::default();
        for document in hidden.iter().filter(|document| group.contains(document)) {
            let wanted = document.without_furniture().references();
            let found = found_in(&finder, document);
            let comparison = Comparison::of(&wanted, &found);

            lists += comparison.counts(Place::List);
            notes += comparison.counts(Place::Note);
            tokens += score::by_token(texts(&wanted), texts(&found));
            if arguments.errors {
                print_errors(&format!("{name}: {}", document.name), &comparison);
            }
        }
        println!("{name}\n  lists:  {lists}\n  notes:  {notes}\n  tokens: {tokens}");
    }
}

fn found_in(finder: &Finder, document: &Labelled) -> Vec<LabelledReference> {
    let mut references = Vec::new();
    for found in finder.find(&document.document()) {
        references.push(LabelledReference {
            text: found.text,
            is_in_note: found.is_in_note,
        });
    }
    references
}

fn texts(references: &[LabelledReference]) -> impl Iterator<Item = &str> {
    references.iter().map(|reference| reference.text.as_str())
}

fn print_errors(prefix: &str, comparison: &Comparison<'_>) {
    for (sign, references) in [('-', &comparison.missed), ('+', &comparison.spurious)] {
        for reference in references {
            let place = Place::of(reference).name();
            eprintln!("{prefix} {place} {sign} {}", reference.text);
        }
    }
}
