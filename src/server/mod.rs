//! The page, the JSON API and GROBID's citation routes, over the public pipeline.

mod admission;
mod api;
mod connections;
mod engine;
mod grobid;
mod guard;
mod metrics;
mod options;
mod refusal;
mod routes;
mod settings;
mod state;
mod upload;

pub use self::settings::Server;
