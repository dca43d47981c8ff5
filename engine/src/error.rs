//! Why there is no result.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use jopan_display::RenderError;
use jopan_model::LimitExceeded;
use jopan_read::ReadError;

use crate::Limit;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no result. Its message is one line that names the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytes are in none of Hangul's formats.
    #[error("not a Hangul document{}", .looks_like.map(|kind| format!(": it is {kind}")).unwrap_or_default())]
    #[non_exhaustive]
    NotHangul {
        /// What they are instead, if that is known, such as "a PDF file".
        looks_like: Option<&'static str>,
    },
    /// Nothing of use can be read.
    #[error("the file is damaged: {0}")]
    Damaged(String),
    /// The document is encrypted.
    #[error(transparent)]
    Protected(Protection),
    /// The document needs more than one of the [`Limits`](crate::Limits) allows.
    #[error("over the limit of {allowed} {unit}")]
    #[non_exhaustive]
    Limit {
        /// Which limit.
        limit: Limit,
        /// Its value.
        allowed: u64,
        /// What there was too much of, for a person to read, such as "pages".
        unit: &'static str,
    },
    /// The [time limit](crate::Limits::time) or a [deadline](crate::Document::with_deadline) has passed.
    #[error("over the time limit")]
    Timeout,
    /// A [`Cancellation`](crate::Cancellation) has stopped the work.
    #[error("the work was cancelled")]
    Cancelled,
    /// A page was asked for that the document does not have.
    #[error("there is no page {page}: the document has {count} page{}", if *.count == 1 { "" } else { "s" })]
    #[non_exhaustive]
    NoSuchPage {
        /// The number asked for.
        page: usize,
        /// How many pages there are.
        count: usize,
    },
    /// An option makes no sense, or asks for what the output format cannot hold.
    #[error("{0}")]
    InvalidOption(String),
    /// A folder of fonts cannot be read.
    #[error("cannot read the font folder {}: {cause}", .path.display())]
    #[non_exhaustive]
    FontFolder {
        /// The folder.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// A bug in jopan stopped the work on this document. The engine and other documents are not affected.
    #[error("internal error: {0}")]
    Internal(String),
}

impl Error {
    /// A stable name for the kind of error, for logs and JSON.
    pub fn code(&self) -> &'static str {
        match self {
            Self::NotHangul { .. } => "not-hangul",
            Self::Damaged(_) => "damaged",
            Self::Protected(Protection::PasswordNeeded) => "password-needed",
            Self::Protected(Protection::WrongPassword) => "wrong-password",
            Self::Protected(Protection::UnknownScheme) => "unknown-encryption",
            Self::Protected(Protection::Drm) => "drm",
            Self::Limit { .. } => "limit",
            Self::Timeout => "timeout",
            Self::Cancelled => "cancelled",
            Self::NoSuchPage { .. } => "no-such-page",
            Self::InvalidOption(_) => "invalid-option",
            Self::FontFolder { .. } | Self::Io(_) => "io",
            Self::Internal(_) => "internal",
        }
    }

    // These are not `From` conversions, which would make the inner crates' types part of the API.

    pub(crate) fn exceeded(exceeded: LimitExceeded) -> Self {
        match exceeded {
            LimitExceeded::Amount { limit, allowed } => {
                let (limit, unit) = Limit::of(limit);
                Self::Limit { limit, allowed, unit }
            }
            LimitExceeded::Time => Self::Timeout,
            LimitExceeded::Cancelled => Self::Cancelled,
        }
    }

    pub(crate) fn reading(error: ReadError) -> Self {
        match error {
            ReadError::NotHangul { looks_like } => Self::NotHangul { looks_like },
            ReadError::Damaged(cause) => Self::Damaged(cause),
            ReadError::Limit(exceeded) => Self::exceeded(exceeded),
            ReadError::Protected(protection) => Self::Protected(match protection {
                jopan_read::Protection::PasswordNeeded => Protection::PasswordNeeded,
                jopan_read::Protection::WrongPassword => Protection::WrongPassword,
                jopan_read::Protection::UnknownScheme => Protection::UnknownScheme,
                jopan_read::Protection::Drm => Protection::Drm,
            }),
        }
    }

    pub(crate) fn rendering(error: RenderError) -> Self {
        match error {
            RenderError::Limit(exceeded) => Self::exceeded(exceeded),
            RenderError::Encoding(cause) => Self::InvalidOption(cause),
        }
    }
}

/// Why an encrypted document cannot be opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Protection {
    /// No [password](crate::OpenOptions::password) was given.
    #[error("the document needs a password")]
    PasswordNeeded,
    /// The password that was given does not open it.
    #[error("the password is wrong")]
    WrongPassword,
    /// jopan cannot decrypt it, even with the password.
    #[error("the document is encrypted by an unknown scheme")]
    UnknownScheme,
    /// Only the rights management system that locked it can open it.
    #[error("the document is locked by DRM")]
    Drm,
}

/// The last line of defence: a bug that one document sets off must not take a server down.
pub(crate) fn contain_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        Err(Error::Internal(message.unwrap_or("a panic").into()))
    })
}
