//! Fits meta-models to what parsers answered on labelled references that they were not trained on.

mod answers;
mod arbiter;
mod case;
mod error;
mod from_string;
mod judges;
mod ngram_choice;
mod regression;
mod situations;
mod stages;

pub use answers::Answers;
pub use error::{FitError, FitWarning};
pub use stages::{Fitted, STAGES, fit_arbiter, fit_panel, fit_regressions};
