//! The JSON API, as `openapi.json` describes it.

use std::time::Instant;

use axum::extract::Request;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use serde_json::Value;

use super::admission;
use super::guard::Workload;
use super::options::{Keys, Options};
use super::refusal::Refusal;
use super::state::{Shared, State};
use super::upload::{JSON, Upload};
use crate::error::Error;
use crate::pipeline::output::Output;
use crate::reading::entries::{Entries, Entry};
use crate::source::Source;

#[derive(Clone, Copy, PartialEq)]
enum Route {
    Parse,
    Link,
}

pub async fn parse(state: Shared, request: Request) -> Result<Response, Refusal> {
    serve_items(state, request, Route::Parse).await
}

pub async fn link(state: Shared, request: Request) -> Result<Response, Refusal> {
    serve_items(state, request, Route::Link).await
}

pub async fn find(state: Shared, request: Request) -> Result<Response, Refusal> {
    let upload = Upload::of(request).await?.with_true_type();
    admission::run(state, Workload::Document, move |state, _| {
        let mut objects = Vec::new();
        state
            .engine
            .reader()
            .find([document(&upload)?], |bibliography| {
                objects = bibliography.json_objects();
                Ok::<(), Error>(())
            })?;
        let array = format!("[{}]", objects.join(","));
        Ok(([(CONTENT_TYPE, JSON)], array).into_response())
    })
    .await
}

fn document(upload: &Upload) -> Result<Source, Refusal> {
    let source = match Keys::of(upload)?.text {
        Some(Value::String(text)) => Some(Source::bytes(&upload.file_name(), text)),
        Some(_) => None,
        None => upload.file(),
    };
    source.ok_or_else(|| {
        Refusal::malformed(
            r#"send a document as the body, as the part "file" of a form, or as "text" in JSON"#,
        )
    })
}

async fn serve_items(state: Shared, request: Request, route: Route) -> Result<Response, Refusal> {
    let upload = Upload::of(request).await?.with_true_type();
    let workload = upload.workload();
    let work = move |state: &State, deadline| items(state, &upload, route, deadline);
    admission::run(state, workload, work).await
}

fn items(
    state: &State,
    upload: &Upload,
    route: Route,
    deadline: Instant,
) -> Result<Response, Refusal> {
    let keys = Keys::of(upload)?;
    let options = keys.options()?;
    let entries = entries(state, upload, keys, &options)?;
    let entries = entries.take(state.guard.references_to_read());
    let entries = entries.collect::<Result<Vec<Entry>, Error>>()?;
    state
        .guard
        .check_batch(entries.len().max(options.corrections.len()))?;
    state.metrics.count_references(entries.len());

    let layout = options.layout()?;
    let mut pipeline = state.engine.pipeline(options.mode()?, deadline)?;
    if route == Route::Link {
        let linker = state.engine.linker().ok_or(Error::NothingToLinkTo)?;
        pipeline = pipeline
            .linker(linker)
            .top(options.top)
            .enrich(options.enrich);
    }
    if !options.corrections.is_empty() {
        pipeline = pipeline.corrections(&options.corrected()?);
    }

    let entries = if options.list {
        Entries::list_of(entries)
    } else {
        Entries::from(entries)
    };
    let media_type = layout.media_type();
    let mut body = Vec::new();
    pipeline.write(
        entries,
        [Output::new(layout, &mut body).candidates(options.explain)],
    )?;
    Ok(([(CONTENT_TYPE, media_type)], body).into_response())
}

fn entries(
    state: &State,
    upload: &Upload,
    keys: Keys,
    options: &Options,
) -> Result<Entries, Refusal> {
    let source = match (keys.references, keys.text) {
        (Some(Value::Array(mut references)), None) => {
            references.truncate(state.guard.references_to_read());
            return Ok(Entries::batch(strings(references)?));
        }
        (None, Some(Value::String(text))) => Some(Source::text(text)),
        (None, None) => upload.file(),
        _ => None,
    };
    let source = source.ok_or_else(|| {
        Refusal::malformed(
            "send a file, or JSON with either \"references\", a list of strings, or \"text\", one \
             string",
        )
    })?;

    let mut reader = state.engine.reader().as_documents(options.find);
    if let Some(column) = &options.column {
        reader = reader.column(column);
    }
    Ok(reader.read([source])?)
}

fn strings(references: Vec<Value>) -> Result<Vec<String>, Refusal> {
    let string = |(number, reference): (usize, Value)| match reference {
        Value::String(text) => Ok(text),
        _ => Err(Refusal::malformed(format!(
            "reference {number} is not a string"
        ))),
    };
    (1..).zip(references).map(string).collect()
}
