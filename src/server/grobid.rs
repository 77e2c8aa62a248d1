//! GROBID's citation routes.

use std::sync::Once;
use std::time::Instant;

use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::header::{ACCEPT, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use parsrec_formats::write::grobid::{self, GrobidOptions};
use parsrec_reference::{Field, MAX_REFERENCE_BYTES, names};

use super::admission;
use super::guard::Workload;
use super::refusal::Refusal;
use super::state::{Shared, State};
use super::upload::{MULTIPART, Upload};
use crate::error::Error;
use crate::mode::Mode;
use crate::observer::Event;
use crate::pipeline::item::Item;
use crate::pipeline::run::Pipeline;
use crate::reading::entries::{Entries, Entry};
use crate::source::Source;

const BIBTEX: &str = "application/x-bibtex; charset=UTF-8";
const XML: &str = "application/xml; charset=UTF-8";

/// Whether a route answers with one citation or with a list of them.
#[derive(Clone, Copy, PartialEq)]
enum Reply {
    One,
    List,
}

/// A request with its fields. Those that mean nothing here are tolerated, as clients send many.
struct Form {
    upload: Upload,
    wants_bibtex: bool,
}

pub async fn citation(state: Shared, request: Request) -> Result<Response, Refusal> {
    serve_strings(state, request, Reply::One).await
}

pub async fn citation_list(state: Shared, request: Request) -> Result<Response, Refusal> {
    serve_strings(state, request, Reply::List).await
}

pub async fn references(state: Shared, request: Request) -> Result<Response, Refusal> {
    let form = Form::of(request).await?;
    if form.upload.media_type != MULTIPART || form.upload.bytes.is_empty() {
        return Err(Refusal::malformed(
            r#"send a multipart form with the PDF in the part "input""#,
        ));
    }
    admission::run(state, Workload::Document, move |state, deadline| {
        let pdf = Source::bytes("input.pdf", form.upload.bytes.to_vec());
        let entries = state.engine.reader().read([pdf])?;
        form.answer(state, entries, Reply::List, deadline)
    })
    .await
}

pub async fn names(state: Shared, request: Request) -> Result<Response, Refusal> {
    let mut form = Form::of(request).await?;
    admission::run(state, Workload::List, move |_, _| {
        let text = form.take_values("names")?.swap_remove(0);
        if text.len() > MAX_REFERENCE_BYTES {
            return Err(Refusal::too_large(format!(
                "the names may have {MAX_REFERENCE_BYTES} bytes"
            )));
        }
        let people = names::split(&text, 0..text.len());
        if people.is_empty() {
            return Ok(StatusCode::NO_CONTENT.into_response());
        }
        let lines: String = people
            .iter()
            .map(|name| grobid::person(name) + "\n")
            .collect();
        Ok(lines.into_response())
    })
    .await
}

async fn serve_strings(state: Shared, request: Request, reply: Reply) -> Result<Response, Refusal> {
    let mut form = Form::of(request).await?;
    admission::run(state, Workload::List, move |state, deadline| {
        let count = match reply {
            Reply::One => 1,
            Reply::List => state.guard.references_to_read(),
        };
        // A blank entry keeps its place, since clients pair results with their input by position.
        let citations = form.take_values("citations")?;
        let entries = Entries::batch(citations.iter().take(count).map(|text| text.trim()));
        form.answer(state, entries, reply, deadline)
    })
    .await
}

impl Form {
    async fn of(request: Request) -> Result<Form, Refusal> {
        let accepted = request
            .headers()
            .get(ACCEPT)
            .and_then(|value| value.to_str().ok());
        let wants_bibtex = accepted.is_some_and(|types| types.contains("bibtex"));
        Ok(Form {
            upload: Upload::of(request).await?,
            wants_bibtex,
        })
    }

    /// Reads a URL-encoded body, and takes the values of one field, of which there must be some.
    fn take_values(&mut self, name: &str) -> Result<Vec<String>, Refusal> {
        self.upload.read_body_as_fields();
        let named = self.upload.fields.extract_if(.., |(key, _)| key == name);
        let values: Vec<String> = named.map(|(_, value)| value).collect();
        if values.is_empty() {
            return Err(Refusal::malformed(format!(
                "the form has no field {name:?}"
            )));
        }
        Ok(values)
    }

    fn answer(
        &self,
        state: &State,
        entries: Entries,
        reply: Reply,
        deadline: Instant,
    ) -> Result<Response, Refusal> {
        let entries = entries.collect::<Result<Vec<Entry>, Error>>()?;
        state.guard.check_batch(entries.len())?;
        if !entries
            .iter()
            .any(|entry| entry.text().contains(char::is_alphanumeric))
        {
            return Ok(StatusCode::NO_CONTENT.into_response());
        }
        state.metrics.count_references(entries.len());

        let options = GrobidOptions {
            is_in_list: reply == Reply::List,
            has_raw: matches!(self.upload.field("includeRawCitations"), Some("1" | "true")),
        };
        let render = |items: Vec<Item>| -> String {
            items
                .into_iter()
                .map(|item| self.render(item, options))
                .collect()
        };
        let mut body = String::new();
        self.pipeline(state, deadline)?
            .for_each_batch(entries.into(), render, |rendered| {
                body += &rendered;
                Ok::<(), Error>(())
            })?;

        if !self.wants_bibtex && reply == Reply::List {
            body = grobid::tei_list(&body);
        }
        let media_type = if self.wants_bibtex { BIBTEX } else { XML };
        Ok(([(CONTENT_TYPE, media_type)], body).into_response())
    }

    /// Consolidation at level 1 fills the missing fields, and at level 2 adds only the DOI.
    fn pipeline(&self, state: &State, deadline: Instant) -> Result<Pipeline, Error> {
        static WARNED: Once = Once::new();

        let pipeline = state.engine.pipeline(Mode::default(), deadline)?;
        let Some(level @ ("1" | "2")) = self.upload.field("consolidateCitations") else {
            return Ok(pipeline);
        };
        let Some(linker) = state.engine.linker() else {
            let warning = "a client asks for consolidation, which needs --index or --source";
            WARNED.call_once(|| state.observer.send(Event::Warning(warning)));
            return Ok(pipeline);
        };
        Ok(pipeline.linker(linker).enrich(level == "1"))
    }

    fn render(&self, mut item: Item, options: GrobidOptions) -> String {
        let linked_doi = item.link().and_then(|link| link.doi()).map(str::to_owned);
        if let Some(doi) = linked_doi
            && item.reference.get(Field::Doi).is_none()
        {
            item.reference
                .supply(Field::Doi, doi, Vec::new(), "link", 1.0);
        }
        let write = if self.wants_bibtex {
            grobid::bibtex
        } else {
            grobid::tei
        };
        write(&item.writable(None), options)
    }
}
