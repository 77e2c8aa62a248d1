//! Fits meta-models to what parsers answered on labelled references that they were not trained on.

mod answers;
mod case;
mod error;
mod from_string;
mod judges;
mod ngram_choice;
mod regression;
mod stages;

pub use answers::Answers;
pub use error::{FitError, FitWarning};
pub use stages::{Fitted, STAGES, fit_panel};
