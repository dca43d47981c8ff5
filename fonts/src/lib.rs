//! Finding, substituting, measuring and shaping fonts.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.
//!
//! Most fonts that Hangul documents name cannot be shipped. A [`Font`] therefore measures with the widths
//! of the named font and draws with a [`Face`] that is at hand, each glyph fitted to its width, so that
//! lines break as they did for the author.

mod built_in;
mod character;
mod estimate;
mod face;
mod family;
mod fetched;
mod fit;
mod font;
mod index;
mod installed;
mod library;
mod line_metrics;
mod look;
mod math;
mod measure;
mod name;
mod old_syllables;
mod private_use;
mod set;
mod shape;
mod stand_in;
mod symbol_codes;
mod widths;

pub use character::{is_right_to_left, needs_shaping};
pub use estimate::{Candidates, Estimate, Figure, Figures, Strays};
pub use face::{Face, FaceId, FaceMetrics};
pub use fetched::fetch_faces_with;
pub use fit::FittedGlyph;
pub use font::Font;
pub use library::{FontLibrary, FontSources};
pub use line_metrics::{LineMetrics, METRICS_EM};
pub use math::{GrownSign, Growth};
pub use set::{FontRequest, FontSet, FontUse, Hiding, WidthSource};
pub use shape::ShapedGlyph;
