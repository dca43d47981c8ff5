//! Why a file cannot be opened.

use jopan_model::{LimitExceeded, LoadError};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    /// `looks_like` is a noun with its article, such as "a PDF file".
    #[error("not a Hangul document{}", .looks_like.map(|kind| format!(": it is {kind}")).unwrap_or_default())]
    NotHangul { looks_like: Option<&'static str> },
    #[error("the document is damaged: {0}")]
    Damaged(String),
    #[error(transparent)]
    Protected(#[from] Protection),
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

impl ReadError {
    pub(crate) fn damaged(cause: impl Into<String>) -> Self {
        Self::Damaged(cause.into())
    }
}

impl From<LoadError> for ReadError {
    fn from(error: LoadError) -> Self {
        match error {
            LoadError::Damaged(cause) => Self::Damaged(cause),
            LoadError::Limit(limit) => Self::Limit(limit),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Protection {
    #[error("the document needs a password")]
    PasswordNeeded,
    #[error("the password is wrong")]
    WrongPassword,
    #[error("the document is encrypted by an unknown scheme, so its password would not help")]
    UnknownScheme,
    #[error("the document is locked by DRM")]
    Drm,
}
