//! What an editor should look at in the references of a document, as text or as a web page.

mod check_report;
mod finding;
mod html;
mod review;
mod section;
mod terminal;

pub use check_report::CheckReport;
pub use finding::{Concern, Finding};
pub use review::{CheckedReference, report};
