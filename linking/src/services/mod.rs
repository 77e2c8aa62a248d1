//! The online services. Each gets one request at a time, at its own pace.

mod cache;
mod client;
mod crossref;
mod hal;
mod openaire;
mod openalex;
mod pace;
mod protocol;
mod protocols;
mod pubmed;
mod request;
mod search_words;
mod service;
mod settings;

pub use client::{ServiceClient, ServiceError};
pub use protocols::read_works;
pub use service::{Service, UnknownService};
pub use settings::ServiceSettings;
