//! Ways to compare text that a scanner's slips, accents, case and punctuation do not disturb.

pub mod abbreviation;
pub mod edits;
pub mod grams;
pub mod words;
