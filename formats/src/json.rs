//! What the readers of JSON Lines share.

/// The message of an error in one JSON line. It leaves out serde's "line 1", which would
/// contradict the number of the line in its file.
pub fn json_cause(error: &serde_json::Error) -> String {
    error.to_string().replace(" at line 1 column", " at column")
}
