//! The library's values as JSON. Field names are part of the program's interface.

use serde::Serialize;

use crate::failure::{Failure, Result};

#[derive(Serialize)]
pub struct Warning {
    code: &'static str,
    page: Option<usize>,
    message: String,
}

pub fn warnings<'a>(warnings: impl IntoIterator<Item = &'a jopan::Warning>) -> Vec<Warning> {
    let convert = |warning: &jopan::Warning| Warning {
        code: warning.code.as_str(),
        page: warning.page,
        message: warning.message.clone(),
    };
    warnings.into_iter().map(convert).collect()
}

/// Indented, with a final line break.
pub fn pretty(value: &impl Serialize) -> Result<String> {
    let text =
        serde_json::to_string_pretty(value).map_err(|cause| Failure::cannot("write", "JSON", cause))?;
    Ok(text + "\n")
}
