//! Tells whose JSON a record is.

use serde_json::Value;

use super::{crossref, openalex};
use crate::work::Work;

/// The work in one item of CSL-JSON, Crossref or OpenAlex. Whatever cannot be read is left empty.
pub fn work(item: &Value) -> Work {
    let is_openalex = item.get("authorships").is_some() || item.get("publication_year").is_some();
    if is_openalex {
        openalex::work(item)
    } else {
        crossref::work(item)
    }
}

/// The items of a list; none if it is anything else.
pub fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}
