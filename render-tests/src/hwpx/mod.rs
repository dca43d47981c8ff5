//! Writes small HWPX documents.

mod content;
mod format;
mod node;
mod objects;
mod package;
mod structure;

pub use content::*;
pub use format::*;
pub use node::*;
pub use objects::*;
pub use package::*;
pub use structure::*;

/// Points as HWPUNIT, for attributes: `format!("gap={}", hu(3))`.
pub fn hu(points: impl Into<f64>) -> i64 {
    (points.into() * 100.0).round() as i64
}
