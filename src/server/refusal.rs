//! The reply to a request that is not served.

use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, RETRY_AFTER, WWW_AUTHENTICATE};
use axum::response::{IntoResponse, Response};
use parsrec_documents::DocumentError;

use crate::error::Error;

/// A status, and the cause that the body gives as JSON.
pub struct Refusal {
    status: StatusCode,
    cause: String,
}

impl Refusal {
    pub fn new(status: StatusCode, cause: impl ToString) -> Refusal {
        Refusal {
            status,
            cause: cause.to_string(),
        }
    }

    pub fn malformed(cause: impl ToString) -> Refusal {
        Refusal::new(StatusCode::BAD_REQUEST, cause)
    }

    pub fn too_large(cause: impl ToString) -> Refusal {
        Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, cause)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        let status = match &error {
            Error::BadDocument { cause, .. } => match cause {
                DocumentError::PastLimit(_) => StatusCode::PAYLOAD_TOO_LARGE,
                DocumentError::Failed(_) => StatusCode::INTERNAL_SERVER_ERROR,
                _ => StatusCode::BAD_REQUEST,
            },
            Error::TooSlow => StatusCode::SERVICE_UNAVAILABLE,
            Error::System { .. } => StatusCode::INTERNAL_SERVER_ERROR,
            // The models were loaded at the start, so the fault is in what the request holds.
            _ => StatusCode::BAD_REQUEST,
        };
        Refusal::new(status, error)
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let advice = match self.status {
            StatusCode::SERVICE_UNAVAILABLE => Some([(RETRY_AFTER, "1")]),
            StatusCode::UNAUTHORIZED => Some([(WWW_AUTHENTICATE, "Bearer")]),
            _ => None,
        };
        let body = serde_json::json!({"error": self.cause}).to_string();
        (
            self.status,
            advice,
            [(CONTENT_TYPE, "application/json")],
            body,
        )
            .into_response()
    }
}
