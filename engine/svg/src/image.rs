//! Images, as data URLs. Each is defined once, at the size that its largest use needs.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use jopan_display::kurbo::{Affine, Size};
use jopan_display::scene::{Op, Scene, side_lengths};
use jopan_display::{Embedded, Image, ImageError, ImageKey};
use jopan_model::{LimitExceeded, Limits};
use rustc_hash::FxHashMap;
use svg::node::element::{self, Use};

use crate::value::{Id, matrix};
use crate::writer::Writer;

/// An image's definition, which has a unit for each pixel.
pub(crate) struct Defined {
    id: Id,
    size: Size,
}

impl Writer<'_> {
    /// Defines the images of a scene that can be decoded.
    pub(crate) fn define_images(
        &mut self,
        scene: &Scene,
        limits: &Limits,
    ) -> Result<FxHashMap<ImageKey, Defined>, LimitExceeded> {
        let uses = || {
            scene.ops.iter().filter_map(|op| match op {
                Op::Image(image, transform) => Some((*image, side_lengths(*transform))),
                _ => None,
            })
        };
        let mut largest = FxHashMap::<ImageKey, Size>::default();
        for (image, size) in uses() {
            largest.entry(image.key()).and_modify(|largest| *largest = largest.max(size)).or_insert(size);
        }
        let mut defined = FxHashMap::default();
        for (image, _) in uses() {
            let Some(size) = largest.remove(&image.key()) else { continue };
            limits.check_time()?;
            match self.define_image(image, size) {
                Ok(definition) => defined.extend([(image.key(), definition)]),
                Err(error) => self.broken_images.push(error),
            }
        }
        Ok(defined)
    }

    fn define_image(&mut self, image: &Image, shown: Size) -> Result<Defined, ImageError> {
        let (width, height, url) = match image.embed(shown, self.options.image_dpi)? {
            Embedded::Jpeg(jpeg) => (jpeg.width, jpeg.height, data_url("jpeg", &jpeg.file)),
            Embedded::Png(file) => {
                // Decoding tells a damaged file, of which each viewer would show something else.
                image.scaled(1, 1)?;
                (image.width(), image.height(), data_url("png", file))
            }
            Embedded::Pixels(pixels) => {
                let file = pixels.to_png(None).map_err(|error| ImageError::Unsupported(error.to_string()))?;
                (pixels.width, pixels.height, data_url("png", &file))
            }
        };
        let id = self.define(url, |url| {
            element::Image::new().set("width", width).set("height", height).set("xlink:href", url)
        });
        Ok(Defined { id, size: Size::new(width.into(), height.into()) })
    }

    /// `to_page` leads from the unit square.
    pub(crate) fn image(&mut self, image: Option<&Defined>, to_page: Affine) {
        if let Some(&Defined { id, size }) = image {
            let transform = to_page.pre_scale_non_uniform(1.0 / size.width, 1.0 / size.height);
            self.body.add(&Use::new().set("xlink:href", id.fragment()).set("transform", matrix(transform)));
        }
    }
}

fn data_url(kind: &str, file: &[u8]) -> String {
    ["data:image/", kind, ";base64,", &STANDARD.encode(file)].concat()
}
