//! What content streams refer to by name, and the objects that all pages share.

use jopan_display::kurbo::{Rect, Size};
use jopan_display::{Image, ImageKey, Rgba};
use pdf_writer::types::FunctionShadingType;
use pdf_writer::{Dict, Filter, Name, Ref};
use rustc_hash::FxHashMap;

use crate::file::File;
use crate::image::Images;

/// A content stream. It calls its resources `R0`, `R1` and so on.
pub(crate) struct Content {
    pub deflated: Vec<u8>,
    pub resources: Vec<Resource>,
}

pub(crate) enum Resource {
    /// The index of a subset.
    Font(usize),
    /// Of fills and of strokes.
    Alpha(u8, u8),
    Shading(Shading),
    /// With the largest size at which it is shown.
    Image(Image, Size),
    Layer(Content, Rect),
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum ResourceKey {
    Font(usize),
    Alpha(u8, u8),
    Shading(Shading),
    Image(ImageKey),
}

/// A gradient along the unit vector, or over the unit circle.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Shading {
    is_radial: bool,
    /// The offsets are in ten-thousandths.
    stops: Vec<(u16, [u8; 3])>,
}

impl Resource {
    /// Equal for resources that can be one object.
    pub fn key(&self) -> Option<ResourceKey> {
        match self {
            Self::Font(font) => Some(ResourceKey::Font(*font)),
            Self::Alpha(fill, stroke) => Some(ResourceKey::Alpha(*fill, *stroke)),
            Self::Shading(shading) => Some(ResourceKey::Shading(shading.clone())),
            Self::Image(image, _) => Some(ResourceKey::Image(image.key())),
            Self::Layer(..) => None,
        }
    }

    /// Takes in another use of the same resource.
    pub fn absorb(&mut self, other: &Self) {
        if let (Self::Image(_, size), Self::Image(_, other)) = (self, other) {
            *size = size.max(*other);
        }
    }

    fn category(&self) -> &'static str {
        match self {
            Self::Font(_) => "Font",
            Self::Alpha(..) => "ExtGState",
            Self::Shading(_) => "Shading",
            Self::Image(..) | Self::Layer(..) => "XObject",
        }
    }
}

/// The resource dictionary of one stream: the category, index and object of each resource.
pub(crate) struct Dictionary(Vec<(&'static str, usize, Ref)>);

impl Dictionary {
    pub fn write(&self, owner: &mut Dict) {
        let mut resources = owner.insert(Name(b"Resources")).dict();
        for category in self.0.chunk_by(|a, b| a.0 == b.0) {
            let mut entries = resources.insert(Name(category[0].0.as_bytes())).dict();
            for (_, index, id) in category {
                entries.pair(Name(format!("R{index}").as_bytes()), *id);
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct Resources {
    objects: FxHashMap<ResourceKey, Ref>,
    pub images: Images,
}

impl Resources {
    /// Gives each resource of a stream on a page its object.
    pub fn resolve(&mut self, file: &mut File, resources: &[Resource], page: usize) -> Dictionary {
        let mut entries = Vec::with_capacity(resources.len());
        for (index, resource) in resources.iter().enumerate() {
            entries.push((resource.category(), index, self.object(file, resource, page)));
        }
        entries.sort_unstable();
        Dictionary(entries)
    }

    /// The object of a subset, if any page shows it.
    pub fn font(&self, index: usize) -> Option<Ref> {
        self.objects.get(&ResourceKey::Font(index)).copied()
    }

    fn object(&mut self, file: &mut File, resource: &Resource, page: usize) -> Ref {
        let key = resource.key();
        let known = key.as_ref().and_then(|key| self.objects.get(key)).copied();
        let id = known.unwrap_or_else(|| file.reserve());
        self.objects.extend(key.map(|key| (key, id)));
        match resource {
            // Fonts and images are written last, when all their uses are known.
            Resource::Font(_) => {}
            Resource::Image(image, size) => self.images.note_use(id, image, *size, page),
            _ if known.is_some() => {}
            Resource::Alpha(fill, stroke) => file.object(id, |chunk| {
                chunk.ext_graphics(id).non_stroking_alpha(share(*fill)).stroking_alpha(share(*stroke));
            }),
            Resource::Shading(shading) => shading.write(file, id),
            Resource::Layer(content, bounds) => {
                let dictionary = self.resolve(file, &content.resources, page);
                let [x0, y0, x1, y1] = [bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(|edge| edge as f32);
                file.stream(id, |chunk| {
                    let mut form = chunk.form_xobject(id, &content.deflated);
                    form.bbox(pdf_writer::Rect::new(x0, y0, x1, y1)).filter(Filter::FlateDecode);
                    form.group().transparency().isolated(true);
                    dictionary.write(&mut form);
                });
            }
        }
        id
    }
}

fn share(level: u8) -> f32 {
    f32::from(level) / 255.0
}

impl Shading {
    const OFFSET_UNITS: f32 = 10_000.0;

    pub fn new(is_radial: bool, stops: &[(f32, Rgba)]) -> Self {
        let stop = |&(offset, Rgba { red, green, blue, .. }): &(f32, Rgba)| {
            ((offset * Self::OFFSET_UNITS).round() as u16, [red, green, blue])
        };
        Self { is_radial, stops: stops.iter().map(stop).collect() }
    }

    fn write(&self, file: &mut File, id: Ref) {
        let spans: Vec<_> = self.stops.windows(2).filter(|span| span[0].0 < span[1].0).collect();
        let function = file.reserve();
        file.object(function, |chunk| {
            let mut stitching = chunk.stitching_function(function);
            stitching.domain([0.0, 1.0]).encode(spans.iter().flat_map(|_| [0.0, 1.0]));
            stitching.bounds(spans.iter().skip(1).map(|span| f32::from(span[0].0) / Self::OFFSET_UNITS));
            let mut parts = stitching.insert(Name(b"Functions")).array();
            for span in &spans {
                let mut part = parts.push().start::<pdf_writer::writers::ExponentialFunction>();
                part.domain([0.0, 1.0]).c0(span[0].1.map(share)).c1(span[1].1.map(share)).n(1.0);
            }
        });
        file.object(id, |chunk| {
            let mut shading = chunk.function_shading(id);
            shading.color_space().device_rgb();
            shading.function(function).extend([true, true]);
            if self.is_radial {
                shading.shading_type(FunctionShadingType::Radial).coords([0.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
            } else {
                shading.shading_type(FunctionShadingType::Axial).coords([0.0, 0.0, 1.0, 0.0]);
            }
        });
    }
}
