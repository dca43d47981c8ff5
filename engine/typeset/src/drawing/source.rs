//! Opens the data of pictures, once for each document.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError};

use jopan_display::kurbo::{Rect, Size};
use jopan_display::{Adjustments, Image, Item, PlacedImage, Tone};
use jopan_model::{Binary, BinaryId, ImageRef, ImageTone, Limit, LoadError, WarningKind};

use super::Painter;

/// Hangul takes every picture for one of 96 dpi.
const POINTS_PER_PIXEL: f64 = 0.75;

/// The pictures of one document. Every use of a picture gets the same image, so that outputs store it once.
#[derive(Default)]
pub(crate) struct Pictures {
    sources: Cache<BinaryId, Result<Source, String>>,
}

struct Cache<K, V>(Mutex<HashMap<K, V>>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Cache<K, V> {
    /// `make` runs without the lock, so that other pages go on. If two threads race, both get the same value.
    fn get(&self, key: K, make: impl FnOnce() -> V) -> V {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = lock().get(&key) {
            return value.clone();
        }
        let value = make();
        lock().entry(key).or_insert(value).clone()
    }
}

/// Something that can be stretched over a rectangle.
#[derive(Clone)]
pub(super) enum Source {
    Raster(Image),
}

impl Source {
    /// The error says why the bytes are no picture.
    pub fn open(bytes: Arc<[u8]>) -> Result<Self, String> {
        Image::open(bytes).map(Self::Raster).map_err(|error| error.to_string())
    }

    /// In points.
    pub fn natural_size(&self) -> Option<Size> {
        match self {
            Self::Raster(image) => {
                Some(Size::new(image.width().into(), image.height().into()) * POINTS_PER_PIXEL)
            }
        }
    }
}

fn adjustments(image: &ImageRef) -> Adjustments {
    let tone = match image.tone {
        ImageTone::Original => Tone::Color,
        ImageTone::Grey => Tone::Gray,
        ImageTone::BlackAndWhite => Tone::BlackAndWhite,
    };
    Adjustments { brightness: image.brightness, contrast: image.contrast, tone }
}

impl Painter<'_> {
    /// The bytes of a binary, or a warning that calls it `what`.
    pub(super) fn bytes(&mut self, id: Option<BinaryId>, what: &str) -> Option<Arc<[u8]>> {
        match id.and_then(|id| self.document.binary(id)) {
            None => self.warn(WarningKind::Damaged, format!("the data of {what} is not in the file")),
            Some(Binary::Linked(path)) => {
                self.warn(WarningKind::Linked, format!("{what} is linked to {path:?}, which is not opened"));
            }
            Some(Binary::Embedded(part)) => match part.get() {
                Ok(loaded) => {
                    self.warnings.extend_from_slice(&loaded.warnings);
                    return Some(Arc::clone(&loaded.value));
                }
                Err(LoadError::Damaged(cause)) => {
                    self.warn(WarningKind::Damaged, format!("{what} cannot be read: {cause}"))
                }
                Err(LoadError::Limit(limit)) => self.exceeded = self.exceeded.or(Some(*limit)),
            },
        }
        None
    }

    /// The picture with its adjustments, but not its transparency.
    pub(super) fn source(&mut self, image: &ImageRef) -> Option<Source> {
        let bytes = self.bytes(image.binary, "a picture")?;
        let source = self.cached_source(image.binary?, "a picture", || Source::open(bytes))?;
        Some(match source {
            Source::Raster(raster) => Source::Raster(raster.adjusted(adjustments(image))),
        })
    }

    /// The picture that stands for a binary, if it can be opened and is within the limits.
    pub(super) fn cached_source(
        &mut self,
        id: BinaryId,
        what: &str,
        open: impl FnOnce() -> Result<Source, String>,
    ) -> Option<Source> {
        match self.pictures.sources.get(id, open) {
            Ok(Source::Raster(image)) => {
                let pixels = u64::from(image.width()) * u64::from(image.height());
                self.allows(self.limits.check(Limit::ImagePixels, pixels)).then_some(Source::Raster(image))
            }
            Err(cause) => {
                self.warn(WarningKind::Damaged, format!("{what} cannot be drawn: {cause}"));
                None
            }
        }
    }

    pub(super) fn draw_source(&mut self, source: &Source, area: Rect, out: &mut Vec<Item>) {
        match source {
            Source::Raster(image) => out.push(PlacedImage { image: image.clone(), area }.into()),
        }
    }

    pub(super) fn draw_chart(&mut self, _xml: &[u8], _size: Size) -> Result<Vec<Item>, String> {
        Err("charts are not supported".into())
    }
}
