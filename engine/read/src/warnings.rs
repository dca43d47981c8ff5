//! Gathers the warnings of one part of a file.

use jopan_model::{Warning, WarningKind};

/// Keeps each message once, and no more of them than a person would read.
#[derive(Debug, Default)]
pub(crate) struct Warnings(Vec<Warning>);

impl Warnings {
    const MOST: usize = 32;

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, kind: WarningKind, message: &str) {
        if self.0.len() < Self::MOST && !self.0.iter().any(|warning| warning.message == message) {
            self.0.push(Warning::new(kind, message));
        }
    }
}

impl From<Warnings> for Vec<Warning> {
    fn from(warnings: Warnings) -> Self {
        warnings.0
    }
}
