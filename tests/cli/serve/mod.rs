//! `parsrec serve`.

mod api;
mod client;
mod grobid;
mod limits;
mod modes;
