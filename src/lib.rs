//! Parses bibliographic references into fields.
//!
//! ```
//! let text = "Orr, K., & Ito, M. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.";
//! let reference = parsrec::parse(text);
//! assert_eq!(reference.title(), Some("Deep moats"));
//! assert_eq!(reference.year(), Some(1999));
//! assert_eq!(reference.authors()[1].sort_name(), "Ito");
//! assert_eq!(reference.text(parsrec::Field::Pages), Some("31-49"));
//! ```
//!
//! Several parsers are embedded, and meta-models decide which to trust for each field. A
//! [`Recommender`] sets how they decide, loads your own [`Model`]s, and takes any [`Parser`] that
//! you write. The rest of what the `parsrec` command does is behind features:
//!
//! | Feature | To | Start at |
//! |---|---|---|
//! | `find` | Find the references in a document | `Finder` |
//! | `files` | Read any input, and write any format or style | `Reader`, `Pipeline`, `Output` |
//! | `link` | Index works, link to them or online, and check a list | `Indexer`, `Linker` |
//! | `external` | Put GROBID, AnyStyle or any program in the panel | `ExternalParser` |
//! | `train` | Train parsers and finders, and fit meta-models | `Trainer`, `MetaTrainer` |
//! | `evaluate` | Score parsers and links | `Evaluator` |
//! | `transformer` | Use pretrained encoders, which are downloaded | `Builder::transformer` |
//! | `server` | Serve the page, the JSON API and GROBID's routes | `Server` |
//! | `cli` (default) | All of these, and the command | `run_command_line` |
//!
//! The library prints nothing. Give an [`Observer`] to hear of notes, warnings and progress.

// Only the whole build uses every crate-private helper, so dead code is looked for there.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod builder;
#[cfg(feature = "cli")]
mod cli;
mod error;
#[cfg(feature = "evaluate")]
mod evaluation;
mod extension;
#[cfg(feature = "external")]
mod external;
#[cfg(feature = "find")]
mod finder;
#[cfg(feature = "files")]
mod labels;
#[cfg(feature = "link")]
mod linking;
mod mode;
mod model;
mod observer;
#[cfg(feature = "files")]
mod pipeline;
#[cfg(feature = "files")]
mod reading;
mod recommender;
#[cfg(feature = "files")]
mod saving;
#[cfg(feature = "server")]
mod server;
mod shortcuts;
mod source;
mod task;
mod threads;
#[cfg(feature = "train")]
mod training;
#[cfg(feature = "transformer")]
mod transformer;

pub use parsrec_reference::{
    Date, Field, Input, ItemType, Labelling, MAX_REFERENCE_BYTES, Name, ParseError, Parser,
    Readings, Reference, Value,
};

pub use self::builder::{Builder, ParserInfo};
pub use self::error::Error;
pub use self::mode::{Mode, Select};
pub use self::model::Model;
pub use self::observer::{Event, Observer};
pub use self::recommender::Recommender;
pub use self::shortcuts::{parse, parse_batch, to_csl_json};

#[cfg(any(feature = "files", feature = "link"))]
pub use self::source::Source;

#[cfg(feature = "find")]
pub use {
    self::finder::Finder,
    parsrec_documents::{DocumentError, Found},
};

#[cfg(feature = "files")]
pub use {
    self::labels::Labels,
    self::pipeline::item::Item,
    self::pipeline::output::{Layout, Output},
    self::pipeline::run::{Pipeline, Summary},
    self::reading::bibliography::Bibliography,
    self::reading::entries::{Entries, Entry},
    self::reading::reader::Reader,
    self::saving::check_output,
    parsrec_formats::decode::{Encoding, UnknownEncoding},
    parsrec_formats::lists::Split,
    parsrec_formats::write::{Format, Style, StyleError, UnknownFormat},
};

#[cfg(feature = "link")]
pub use {
    self::linking::builder::LinkerBuilder,
    self::linking::indexer::{Indexed, Indexer},
    self::linking::linker::Linker,
    parsrec_linking::{CheckReport, Concern, Finding, Service, UnknownService},
    parsrec_reference::link::{Candidate, Difference, Link, Status},
};

#[cfg(feature = "external")]
pub use self::external::ExternalParser;

#[cfg(feature = "train")]
pub use self::training::{
    Architecture, Comparison, FinderTrainer, Fitted, Generator, MetaTrainer, TrainedFinder, Trainer,
};

#[cfg(feature = "evaluate")]
pub use self::evaluation::{Evaluation, Evaluator, Retrain, Scores};

#[cfg(all(feature = "evaluate", feature = "link"))]
pub use self::evaluation::LinkEvaluation;

#[cfg(all(feature = "transformer", feature = "find"))]
pub use self::finder::TransformerInput;

#[cfg(all(feature = "transformer", feature = "link"))]
pub use self::linking::builder::CrossEncoderSource;

#[cfg(feature = "server")]
pub use self::server::Server;

#[cfg(feature = "cli")]
pub use self::cli::{run_command_line, run_command_line_in};

/// The Rust in the manual is compiled and run as doc tests.
#[cfg(all(doctest, feature = "cli"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;

    #[doc = include_str!("../docs/library.md")]
    struct Library;
}
