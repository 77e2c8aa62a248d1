//! GROBID's citation routes.

use std::sync::Once;
use std::time::Instant;

use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::http::header::{ACCEPT, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use parsrec_formats::write::{Item, grobid};
use parsrec_reference::{MAX_REFERENCE_BYTES, names};

use super::api::Upload;
use super::{Refusal, Server, Shared, guard};
use crate::Field;
use crate::cli::front_end::{Entry, Options};
use crate::cli::report;

/// A request with its fields. Those that mean nothing here are tolerated, as clients send many.
struct Form {
    upload: Upload,
    wants_bibtex: bool,
}

impl Form {
    async fn of(request: Request) -> Result<Form, Refusal> {
        let wants_bibtex = request
            .headers()
            .get(ACCEPT)
            .and_then(|value| value.to_str().ok())
            .is_some_and(|types| types.contains("bibtex"));
        Ok(Form {
            upload: Upload::of(request).await?,
            wants_bibtex,
        })
    }

    /// Reads a URL-encoded body, and gives the values of one field, of which there must be some.
    fn values(&mut self, name: &str) -> Result<Vec<String>, Refusal> {
        let fields = &mut self.upload.fields;
        fields.extend(form_urlencoded::parse(&self.upload.bytes).into_owned());
        let values: Vec<String> = fields
            .extract_if(.., |(key, _)| key == name)
            .map(|(_, value)| value)
            .collect();
        if values.is_empty() {
            Err(Refusal::malformed(format_args!(
                "the form has no field {name:?}"
            )))
        } else {
            Ok(values)
        }
    }

    fn reply(
        &self,
        server: &Server,
        entries: Vec<Entry>,
        is_list: bool,
        deadline: Instant,
    ) -> Result<Response, Refusal> {
        server.guard.check_batch(entries.len())?;
        if entries
            .iter()
            .all(|entry| !entry.text.contains(char::is_alphanumeric))
        {
            return Ok(StatusCode::NO_CONTENT.into_response());
        }
        server.metrics.count_references(entries.len());
        let has_raw = matches!(self.upload.field("includeRawCitations"), Some("1" | "true"));
        let consolidation = self
            .upload
            .field("consolidateCitations")
            .filter(|level| matches!(*level, "1" | "2"));
        if consolidation.is_some() && server.engine.linker.is_none() {
            static WARNED: Once = Once::new();
            WARNED.call_once(|| {
                report(
                    "warning",
                    "a client asks for consolidation, which needs --index or --source",
                )
            });
        }
        let links = consolidation.is_some() && server.engine.linker.is_some();
        let options = Options {
            links,
            enrich: consolidation == Some("1"),
            deadline: Some(deadline),
            ..Options::default()
        };
        let rendered = server.engine.map(entries, &options, &server.pool, |item| {
            let mut reference = item.reference.clone();
            if let Some(doi) = item
                .extras
                .link
                .and_then(|link| link["DOI"].as_str())
                .filter(|_| reference.get(Field::Doi).is_none())
            {
                reference.supply(Field::Doi, doi.to_owned(), Vec::new(), "link", 1.0);
            }
            let write = if self.wants_bibtex {
                grobid::bibtex
            } else {
                grobid::bibl_struct
            };
            write(
                &Item {
                    reference: &reference,
                    ..*item
                },
                is_list,
                has_raw,
            )
        })?;
        let (media_type, body) = match (self.wants_bibtex, is_list) {
            (true, _) => ("application/x-bibtex; charset=UTF-8", rendered.concat()),
            (false, true) => (
                "application/xml; charset=UTF-8",
                grobid::tei_list(&rendered.concat()),
            ),
            (false, false) => ("application/xml; charset=UTF-8", rendered.concat()),
        };
        Ok(([(CONTENT_TYPE, media_type)], body).into_response())
    }
}

async fn strings(server: Shared, request: Request, is_list: bool) -> Result<Response, Refusal> {
    let mut form = Form::of(request).await?;
    guard::run(server, false, move |server, deadline| {
        // A blank entry keeps its place, since clients pair the results with their input by position.
        let citations = form.values("citations")?.into_iter().take(if is_list {
            server.guard.max_batch() + 1
        } else {
            1
        });
        let entries = (1..)
            .zip(citations)
            .map(|(number, text)| Entry::new(text.trim().to_owned(), number))
            .collect();
        form.reply(server, entries, is_list, deadline)
    })
    .await
}

pub async fn citation(State(server): State<Shared>, request: Request) -> Result<Response, Refusal> {
    strings(server, request, false).await
}

pub async fn citation_list(
    State(server): State<Shared>,
    request: Request,
) -> Result<Response, Refusal> {
    strings(server, request, true).await
}

pub async fn references(
    State(server): State<Shared>,
    request: Request,
) -> Result<Response, Refusal> {
    let form = Form::of(request).await?;
    if form.upload.media_type != "multipart/form-data" || form.upload.bytes.is_empty() {
        return Err(Refusal::malformed(
            "send a multipart form with the PDF in the part \"input\"",
        ));
    }
    guard::run(server, true, move |server, deadline| {
        let entries = server.engine.entries(
            form.upload.bytes.to_vec(),
            "input.pdf",
            &Options::default(),
            usize::MAX,
        )?;
        form.reply(server, entries, true, deadline)
    })
    .await
}

pub async fn names(State(server): State<Shared>, request: Request) -> Result<Response, Refusal> {
    let mut form = Form::of(request).await?;
    guard::run(server, false, move |_, _| {
        let text = form.values("names")?.swap_remove(0);
        if text.len() > MAX_REFERENCE_BYTES {
            return Err(Refusal::new(
                StatusCode::PAYLOAD_TOO_LARGE,
                format_args!("the names may have {MAX_REFERENCE_BYTES} bytes"),
            ));
        }
        let people: String = names::split(&text, 0..text.len())
            .iter()
            .map(|name| grobid::person(name) + "\n")
            .collect();
        Ok(if people.is_empty() {
            StatusCode::NO_CONTENT.into_response()
        } else {
            people.into_response()
        })
    })
    .await
}
