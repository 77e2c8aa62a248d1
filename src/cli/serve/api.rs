//! The JSON API, as `openapi.json` describes it.

use axum::body::{Bytes, to_bytes};
use axum::extract::{FromRequest, Multipart, Request, State};
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use parsrec_documents::read::DocumentFormat;
use parsrec_formats::write::Format;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::{Refusal, Shared, guard};
use crate::cli::front_end::{Entry, Options};

/// What a request sent, in any of the usual ways.
pub struct Upload {
    pub media_type: String,
    /// The body, or the file in a form.
    pub bytes: Bytes,
    /// Only ever a label, and a hint at the format.
    pub name: Option<String>,
    /// From the query and from the other parts of a form.
    pub fields: Vec<(String, String)>,
}

impl Upload {
    /// In a multipart form, the file is the part with one of the names `file` and `input`.
    pub async fn of(request: Request) -> Result<Upload, Refusal> {
        let media_type = request
            .headers()
            .get(CONTENT_TYPE)
            .and_then(|value| value.to_str().ok())
            .unwrap_or_default();
        let mut upload = Upload {
            media_type: media_type
                .split(';')
                .next()
                .unwrap_or_default()
                .trim()
                .to_lowercase(),
            fields: form_urlencoded::parse(request.uri().query().unwrap_or_default().as_bytes())
                .into_owned()
                .collect(),
            bytes: Bytes::new(),
            name: None,
        };
        if upload.media_type != "multipart/form-data" {
            upload.bytes = to_bytes(request.into_body(), usize::MAX)
                .await
                .map_err(Refusal::malformed)?;
            return Ok(upload);
        }
        let malformed =
            |cause: String| Refusal::malformed(format_args!("the form is malformed: {cause}"));
        let mut form = Multipart::from_request(request, &())
            .await
            .map_err(|cause| malformed(cause.body_text()))?;
        while let Some(part) = form
            .next_field()
            .await
            .map_err(|cause| malformed(cause.body_text()))?
        {
            let (key, name) = (
                part.name().unwrap_or_default().to_owned(),
                part.file_name().map(str::to_owned),
            );
            let bytes = part
                .bytes()
                .await
                .map_err(|cause| malformed(cause.body_text()))?;
            match key.as_str() {
                "file" | "input" if !upload.bytes.is_empty() => {
                    return Err(Refusal::malformed("a form may hold one file"));
                }
                "file" | "input" => (upload.bytes, upload.name) = (bytes, name),
                _ => upload
                    .fields
                    .push((key, String::from_utf8_lossy(&bytes).into_owned())),
            }
        }
        Ok(upload)
    }

    /// curl calls any body a form, be it JSON, a file, or indeed a form.
    fn sniffed(mut self) -> Upload {
        if self.media_type == "application/x-www-form-urlencoded" {
            let opening: Vec<u8> = self
                .bytes
                .iter()
                .copied()
                .filter(|byte| !byte.is_ascii_whitespace())
                .take(14)
                .collect();
            if opening.starts_with(b"{\"references\"") || opening.starts_with(b"[\"") {
                self.media_type = "application/json".into();
            } else if opening.starts_with(b"text=") {
                self.fields
                    .extend(form_urlencoded::parse(&self.bytes).into_owned());
            }
        }
        self
    }

    pub fn field(&self, name: &str) -> Option<&str> {
        self.fields
            .iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value.as_str())
    }

    fn file_name(&self) -> String {
        let by_type = match self.media_type.as_str() {
            "application/pdf" => "upload.pdf",
            "text/html" => "upload.html",
            "text/markdown" => "upload.md",
            "text/csv" => "upload.csv",
            _ => "upload",
        };
        // Every item repeats it.
        self.field("name")
            .or(self.name.as_deref())
            .unwrap_or(by_type)
            .chars()
            .take(255)
            .collect()
    }

    fn is_document(&self) -> bool {
        self.media_type != "application/json"
            && DocumentFormat::of(&self.bytes, &self.file_name()) != DocumentFormat::Text
    }

    /// The options, and the `references` or `text` if the body is JSON.
    fn object(&self) -> Result<Map<String, Value>, Refusal> {
        let mut object = match self.media_type == "application/json" {
            true => match serde_json::from_slice(&self.bytes) {
                Ok(Value::Object(object)) => object,
                Ok(list @ Value::Array(_)) => Map::from_iter([("references".into(), list)]),
                Ok(_) => {
                    return Err(Refusal::malformed(
                        "expected an object with \"references\" or \"text\"",
                    ));
                }
                Err(cause) => {
                    return Err(Refusal::malformed(format_args!(
                        "the body is not JSON: {cause}"
                    )));
                }
            },
            false => Map::new(),
        };
        for (key, value) in self.fields.iter().filter(|(key, _)| key != "name") {
            let typed = serde_json::from_str(value)
                .ok()
                .filter(|_| key != "text" && key != "column");
            object.insert(key.clone(), typed.unwrap_or_else(|| value.as_str().into()));
        }
        Ok(object)
    }
}

fn media_type(format: &Format) -> &'static str {
    match format {
        Format::Csl => "application/json",
        Format::JsonLines | Format::Labels => "application/x-ndjson",
        Format::Tei | Format::Jats => "application/xml",
        Format::BibTeX | Format::BibLaTeX => "application/x-bibtex; charset=utf-8",
        Format::Csv(_) => "text/csv; charset=utf-8",
        _ => "text/plain; charset=utf-8",
    }
}

fn options(object: Map<String, Value>) -> Result<Options, Refusal> {
    Options::deserialize(&object).map_err(|cause| {
        let is_wrong =
            |(key, value): &(&String, &Value)| Options::deserialize(json!({*key: value})).is_err();
        let name = object.iter().find(is_wrong).map_or("", |(key, _)| key);
        Refusal::malformed(format_args!("the option {name:?} is wrong: {cause}"))
    })
}

async fn items(server: Shared, request: Request, links: bool) -> Result<Response, Refusal> {
    let upload = Upload::of(request).await?.sniffed();
    guard::run(server, upload.is_document(), move |server, deadline| {
        let (mut object, most) = (upload.object()?, server.guard.max_batch() + 1);
        let (references, text) = (object.remove("references"), object.remove("text"));
        let options = Options { links, deadline: Some(deadline), ..options(object)? };
        let entries = match (references, text) {
            (Some(Value::Array(references)), None) => {
                let entry = |(number, reference)| match reference {
                    Value::String(text) => Ok(Entry::new(text, number)),
                    _ => Err(Refusal::malformed(format_args!("reference {number} is not a string"))),
                };
                (1..).zip(references).take(most).map(entry).collect::<Result<_, _>>()?
            }
            (None, Some(Value::String(text))) => server.engine.entries(text.into(), "text", &options, most)?,
            (None, None) if upload.media_type != "application/json" && !upload.bytes.is_empty() => {
                server.engine.entries(upload.bytes.to_vec(), &upload.file_name(), &options, most)?
            }
            _ => {
                return Err(Refusal::malformed(
                    "send a file, or JSON with either \"references\", a list of strings, or \"text\", one string",
                ));
            }
        };
        server.guard.check_batch(entries.len().max(options.corrections.len()))?;
        server.metrics.count_references(entries.len());
        let (format, body) = server.engine.render(entries, &options, &server.pool)?;
        Ok(([(CONTENT_TYPE, media_type(&format))], body).into_response())
    })
    .await
}

pub async fn parse(State(server): State<Shared>, request: Request) -> Result<Response, Refusal> {
    items(server, request, false).await
}

pub async fn link(State(server): State<Shared>, request: Request) -> Result<Response, Refusal> {
    items(server, request, true).await
}

pub async fn find(State(server): State<Shared>, request: Request) -> Result<Response, Refusal> {
    let upload = Upload::of(request).await?.sniffed();
    guard::run(server, true, move |server, _| {
        let bytes = match upload.object()?.remove("text") {
            Some(Value::String(text)) => text.into_bytes(),
            None if upload.media_type != "application/json" && !upload.bytes.is_empty() => upload.bytes.to_vec(),
            _ => {
                return Err(Refusal::malformed(
                    "send a document as the body, as the part \"file\" of a form, or as \"text\" in JSON",
                ));
            }
        };
        let found = Value::from(server.engine.find(bytes, &upload.file_name())?);
        Ok(([(CONTENT_TYPE, "application/json")], found.to_string()).into_response())
    })
    .await
}
