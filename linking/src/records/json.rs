//! The works in one piece of a JSON file.

use parsrec_formats::json::json_cause;
use serde_json::Value;

use super::piece::{Fault, Malformed, Piece};
use crate::json::item;
use crate::work::Work;

/// Passes on each work of a piece, which is one record or a whole reply of a service.
pub fn emit_works<Stop>(
    piece: &Piece,
    mut emit: impl FnMut(Result<Work, Malformed>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let value = match parse(piece) {
        Ok(value) => value,
        Err(fault) => return emit(Err(piece.malformed(fault))),
    };
    for record in records_in(&value) {
        emit(piece.findable(item::work(record)))?;
    }
    Ok(())
}

fn parse(piece: &Piece) -> Result<Value, Fault> {
    if piece.is_too_long() {
        return Err(Fault::TooLong);
    }
    serde_json::from_str(piece.text().trim().trim_end_matches(',')).map_err(|error| {
        if error.is_eof() {
            Fault::CutShort
        } else {
            Fault::NotJson(json_cause(&error))
        }
    })
}

/// Looks inside the envelopes of Crossref and OpenAlex.
fn records_in(value: &Value) -> &[Value] {
    let message = value.get("message").unwrap_or(value);
    let content = message
        .get("items")
        .or(message.get("results"))
        .unwrap_or(message);
    match content {
        Value::Array(records) => records,
        record => std::slice::from_ref(record),
    }
}
