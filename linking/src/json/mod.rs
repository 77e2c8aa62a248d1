//! Works from the JSON of CSL, Crossref and OpenAlex, whether in a dump or in a reply.

mod crossref;
pub mod item;
pub mod lenient;
mod openalex;
pub mod parts;
