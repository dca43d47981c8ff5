//! The web page at `/`, and its scripts.
//!
//! `viewer.js` and `parts` are links into the npm package, because a crate can only be packed with what is in its
//! own folder.

use axum::extract::Path;
use axum::extract::rejection::PathRejection;
use axum::http::header::{CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use axum::response::{Html, IntoResponse};

use super::problem::Problem;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src blob: data:; connect-src 'self'";

/// The modules that `viewer.js` imports.
const PARTS: [(&str, &str); 9] = [
    ("finder.js", include_str!("parts/finder.js")),
    ("layers.js", include_str!("parts/layers.js")),
    ("markup.js", include_str!("parts/markup.js")),
    ("matches.js", include_str!("parts/matches.js")),
    ("pages.js", include_str!("parts/pages.js")),
    ("print.js", include_str!("parts/print.js")),
    ("warnings.js", include_str!("parts/warnings.js")),
    ("words.js", include_str!("parts/words.js")),
    ("zoom.js", include_str!("parts/zoom.js")),
];

pub async fn page() -> impl IntoResponse {
    ([(CONTENT_SECURITY_POLICY, POLICY)], Html(include_str!("index.html")))
}

pub async fn page_script() -> impl IntoResponse {
    script(include_str!("index.js"))
}

pub async fn element() -> impl IntoResponse {
    script(include_str!("viewer.js"))
}

pub async fn part(wanted: Result<Path<String>, PathRejection>) -> Result<impl IntoResponse, Problem> {
    let part = wanted.ok().and_then(|Path(wanted)| PARTS.iter().find(|(name, _)| *name == wanted));
    part.map(|(_, text)| script(text)).ok_or_else(Problem::no_such_route)
}

fn script(text: &'static str) -> impl IntoResponse {
    ([(CONTENT_TYPE, "text/javascript; charset=utf-8")], text)
}
