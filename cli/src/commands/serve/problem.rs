//! Errors as HTTP answers.

use std::fmt::Display;

use axum::http::header::{CONTENT_TYPE, RETRY_AFTER};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use jopan::{Error, Limit};

use crate::json;

pub struct Problem {
    status: StatusCode,
    code: &'static str,
    message: String,
}

/// Goes with a response, for the log.
#[derive(Clone, Copy)]
pub struct ErrorCode(pub &'static str);

impl Problem {
    pub fn new(status: StatusCode, code: &'static str, message: impl Display) -> Self {
        Self { status, code, message: message.to_string() }
    }

    pub fn bad_request(message: impl Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, "bad-request", message)
    }

    pub fn invalid_option(message: impl Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, "invalid-option", message)
    }

    pub fn too_large(allowed: u64) -> Self {
        let message = format!("the body is over the limit of {allowed} bytes");
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, "too-large", message)
    }

    pub fn busy() -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "busy", "the queue is full")
    }

    pub fn internal(cause: impl Display) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal", cause)
    }

    /// Names the file, among several, that the problem concerns.
    pub fn about(self, name: &str) -> Self {
        Self { message: format!("{name}: {}", self.message), ..self }
    }

    /// On one line.
    pub fn to_json(&self) -> String {
        let body = serde_json::json!({ "error": json::Error { code: self.code, message: &self.message } });
        format!("{body}\n")
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::InvalidOption(_) => StatusCode::BAD_REQUEST,
            Error::Limit { limit: Limit::FileBytes, allowed, .. } => return Self::too_large(allowed),
            Error::NotHangul { .. } => StatusCode::UNSUPPORTED_MEDIA_TYPE,
            Error::Timeout => StatusCode::SERVICE_UNAVAILABLE,
            Error::Internal(_) | Error::Io(_) => StatusCode::INTERNAL_SERVER_ERROR,
            _ => StatusCode::UNPROCESSABLE_ENTITY,
        };
        Self::new(status, error.code(), error)
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let mut response =
            (self.status, [(CONTENT_TYPE, "application/json")], self.to_json()).into_response();
        response.extensions_mut().insert(ErrorCode(self.code));
        if self.status == StatusCode::SERVICE_UNAVAILABLE {
            response.headers_mut().insert(RETRY_AFTER, HeaderValue::from_static("1"));
        }
        response
    }
}
