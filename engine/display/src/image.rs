//! Raster images.

use std::sync::Arc;

/// A raster image. Clones share its data.
#[derive(Clone, Debug)]
pub struct Image(pub Arc<[u8]>);
