//! What a request sent, in any of the usual ways.

use axum::body::{Bytes, to_bytes};
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::header::CONTENT_TYPE;
use parsrec_documents::read::DocumentFormat;

use super::guard::Workload;
use super::refusal::Refusal;
use crate::source::Source;

pub const JSON: &str = "application/json";
pub const MULTIPART: &str = "multipart/form-data";
const URL_ENCODED: &str = "application/x-www-form-urlencoded";
/// Every item repeats the file's name, so a long one is cut.
const MAX_NAME_CHARACTERS: usize = 255;
/// So many bytes that are not blank tell JSON and a form from a file.
const OPENING_BYTES: usize = 14;

pub struct Upload {
    pub media_type: String,
    /// The body, or the file in a form.
    pub bytes: Bytes,
    /// Only ever a label, and a hint at the format.
    name: Option<String>,
    /// From the query and from the other parts of a form.
    pub fields: Vec<(String, String)>,
}

impl Upload {
    /// In a multipart form, the file is the part with one of the names `file` and `input`.
    pub async fn of(request: Request) -> Result<Upload, Refusal> {
        let header = request.headers().get(CONTENT_TYPE);
        let content_type = header
            .and_then(|value| value.to_str().ok())
            .unwrap_or_default();
        let media_type = content_type.split(';').next().unwrap_or_default();
        let query = request.uri().query().unwrap_or_default();
        let mut upload = Upload {
            media_type: media_type.trim().to_lowercase(),
            bytes: Bytes::new(),
            name: None,
            fields: form_urlencoded::parse(query.as_bytes())
                .into_owned()
                .collect(),
        };

        if upload.media_type == MULTIPART {
            upload.read_parts(request).await?;
        } else {
            let body = to_bytes(request.into_body(), usize::MAX).await;
            upload.bytes = body.map_err(Refusal::malformed)?;
        }
        Ok(upload)
    }

    async fn read_parts(&mut self, request: Request) -> Result<(), Refusal> {
        let malformed =
            |cause: String| Refusal::malformed(format!("the form is malformed: {cause}"));
        let form = Multipart::from_request(request, &()).await;
        let mut form = form.map_err(|cause| malformed(cause.body_text()))?;
        while let Some(part) = form
            .next_field()
            .await
            .map_err(|cause| malformed(cause.body_text()))?
        {
            let key = part.name().unwrap_or_default().to_owned();
            let file_name = part.file_name().map(str::to_owned);
            let bytes = part
                .bytes()
                .await
                .map_err(|cause| malformed(cause.body_text()))?;
            if key != "file" && key != "input" {
                self.fields
                    .push((key, String::from_utf8_lossy(&bytes).into_owned()));
            } else if self.bytes.is_empty() {
                self.bytes = bytes;
                self.name = file_name;
            } else {
                return Err(Refusal::malformed("a form may hold one file"));
            }
        }
        Ok(())
    }

    /// curl calls any body a form, be it JSON, a file, or indeed a form.
    pub fn with_true_type(mut self) -> Upload {
        if self.media_type != URL_ENCODED {
            return self;
        }
        let written = self
            .bytes
            .iter()
            .copied()
            .filter(|byte| !byte.is_ascii_whitespace());
        let opening: Vec<u8> = written.take(OPENING_BYTES).collect();
        if opening.starts_with(b"{\"references\"") || opening.starts_with(b"[\"") {
            self.media_type = JSON.to_owned();
        } else if opening.starts_with(b"text=") {
            self.read_body_as_fields();
        }
        self
    }

    pub fn read_body_as_fields(&mut self) {
        self.fields
            .extend(form_urlencoded::parse(&self.bytes).into_owned());
    }

    pub fn field(&self, name: &str) -> Option<&str> {
        let (_, value) = self.fields.iter().find(|(key, _)| key == name)?;
        Some(value)
    }

    /// The file, unless the body is JSON or empty.
    pub fn file(&self) -> Option<Source> {
        let is_file = self.media_type != JSON && !self.bytes.is_empty();
        is_file.then(|| Source::bytes(&self.file_name(), self.bytes.to_vec()))
    }

    pub fn file_name(&self) -> String {
        let name_by_type = match self.media_type.as_str() {
            "application/pdf" => "upload.pdf",
            "text/html" => "upload.html",
            "text/markdown" => "upload.md",
            "text/csv" => "upload.csv",
            _ => "upload",
        };
        let name = self
            .field("name")
            .or(self.name.as_deref())
            .unwrap_or(name_by_type);
        name.chars().take(MAX_NAME_CHARACTERS).collect()
    }

    pub fn workload(&self) -> Workload {
        let is_list = self.media_type == JSON
            || DocumentFormat::of(&self.bytes, &self.file_name()) == DocumentFormat::Text;
        if is_list {
            Workload::List
        } else {
            Workload::Document
        }
    }
}
