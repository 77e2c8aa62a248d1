//! Calls a parser that may break the contract of the `Parser` trait.

use parsrec_reference::ParseError;

/// Exactly one result for each of `count` inputs. If the parser gave another number, `results`
/// cannot be matched to inputs, so all fail.
pub fn checked<Answer: Clone>(
    results: Vec<Result<Answer, ParseError>>,
    count: usize,
) -> Vec<Result<Answer, ParseError>> {
    if results.len() == count {
        return results;
    }
    let cause = format!("it gave {} results for {count} references", results.len());
    vec![Err(ParseError::Failed(cause)); count]
}
