//! Calls a parser that may break the contract of the `Parser` trait.

use parsrec_reference::{Input, Labelling, ParseError, Parser};

/// Exactly one result for each input. If the parser gives another number, results cannot be matched
/// to inputs, so all fail.
pub fn parse_checked(
    parser: &dyn Parser,
    batch: &[&Input<'_>],
) -> Vec<Result<Labelling, ParseError>> {
    let results = parser.parse_batch(batch);
    if results.len() == batch.len() {
        return results;
    }
    let cause = format!(
        "it gave {} results for {} references",
        results.len(),
        batch.len()
    );
    vec![Err(ParseError::Failed(cause)); batch.len()]
}
