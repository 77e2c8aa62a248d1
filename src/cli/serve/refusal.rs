use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, RETRY_AFTER, WWW_AUTHENTICATE};
use axum::response::{IntoResponse, Response};

use crate::DocumentError;
use crate::cli::front_end::TooSlow;

/// A reply that says why a request was not served.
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
}

/// The engine fails only for what a request holds.
impl From<anyhow::Error> for Refusal {
    fn from(error: anyhow::Error) -> Refusal {
        let status = match error.downcast_ref() {
            Some(DocumentError::PastLimit(_)) => StatusCode::PAYLOAD_TOO_LARGE,
            Some(DocumentError::Failed(_)) => StatusCode::INTERNAL_SERVER_ERROR,
            _ if error.is::<TooSlow>() => StatusCode::SERVICE_UNAVAILABLE,
            _ => StatusCode::BAD_REQUEST,
        };
        Refusal::new(status, format_args!("{error:#}"))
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
