//! Images, each stored once at the size that its largest use needs.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use jopan_display::kurbo::Size;
use jopan_display::{BrokenImage, Channels, Embedded, Image, ImageError, Jpeg, Pixels};
use jopan_model::{LimitExceeded, Limits};
use pdf_writer::{Filter, Name, Rect, Ref, Str};
use rayon::prelude::*;

use crate::deflate::deflate;
use crate::file::File;

#[derive(Default)]
pub(crate) struct Images(BTreeMap<Ref, Uses>);

struct Uses {
    image: Image,
    size: Size,
    pages: Vec<usize>,
}

pub(crate) enum Encoded {
    Jpeg(Jpeg),
    Deflated { color: Samples, alpha: Option<Samples> },
}

/// Deflated rows.
pub(crate) struct Samples {
    width: u32,
    height: u32,
    bits: u8,
    colors: Colors,
    /// The rows are filtered as in a PNG file, which PDF reads as they are.
    is_filtered: bool,
    data: Vec<u8>,
}

enum Colors {
    Gray,
    Rgb,
    Palette(Vec<u8>),
}

impl Images {
    pub fn note_use(&mut self, id: Ref, image: &Image, size: Size, page: usize) {
        let uses = self.0.entry(id).or_insert_with(|| Uses { image: image.clone(), size, pages: Vec::new() });
        uses.size = uses.size.max(size);
        if uses.pages.last() != Some(&page) {
            uses.pages.push(page);
        }
    }

    /// Encodes the images in parallel. The largest go first, so that the threads finish together.
    pub fn encode(
        &self,
        dpi: Option<f64>,
        limits: &Limits,
    ) -> Result<Vec<Result<Encoded, ImageError>>, LimitExceeded> {
        let mut uses: Vec<_> = self.0.values().enumerate().collect();
        uses.sort_by_key(|(_, uses)| Reverse(u64::from(uses.image.width()) * u64::from(uses.image.height())));
        let encode = |uses: &Uses| limits.check_time().map(|()| Encoded::new(&uses.image, uses.size, dpi));
        let encoded: BTreeMap<_, _> =
            uses.into_iter().par_bridge().map(|(place, uses)| (place, encode(uses))).collect();
        encoded.into_values().collect()
    }

    /// Writes what [`Self::encode`] gave. `smooth` asks viewers to interpolate when they enlarge an image.
    pub fn write(
        &self,
        file: &mut File,
        encoded: Vec<Result<Encoded, ImageError>>,
        smooth: bool,
    ) -> Vec<BrokenImage> {
        let mut broken = Vec::new();
        for ((&id, uses), encoded) in self.0.iter().zip(encoded) {
            match encoded {
                Ok(encoded) => encoded.write(file, id, smooth),
                Err(cause) => {
                    broken.extend(uses.pages.iter().map(|&page| BrokenImage { page, cause: cause.clone() }));
                    file.stream(id, |chunk| {
                        chunk.form_xobject(id, &[]).bbox(Rect::new(0.0, 0.0, 1.0, 1.0)).resources();
                    });
                }
            }
        }
        broken.sort_by_key(|image| image.page);
        broken
    }
}

impl Encoded {
    fn new(image: &Image, size: Size, dpi: Option<f64>) -> Result<Self, ImageError> {
        let mut pixels = match image.embed(size, dpi)? {
            Embedded::Jpeg(jpeg) => return Ok(Self::Jpeg(jpeg)),
            Embedded::Png(file) => match Samples::of_png(file) {
                Some(color) => return Ok(Self::Deflated { color, alpha: None }),
                None => image.embeddable_pixels(size, dpi)?,
            },
            Embedded::Pixels(pixels) => pixels,
        };
        let alpha = pixels.take_alpha().map(Samples::of_pixels);
        Ok(Self::Deflated { color: Samples::of_pixels(pixels.reduced()), alpha })
    }

    fn write(&self, file: &mut File, id: Ref, smooth: bool) {
        match self {
            Self::Jpeg(jpeg) => file.stream(id, |chunk| {
                let mut image = chunk.image_xobject(id, &jpeg.file);
                image.width(jpeg.width as i32).height(jpeg.height as i32).bits_per_component(8);
                image.color_space_name(Name(if jpeg.gray { b"DeviceGray" } else { b"DeviceRGB" }));
                image.interpolate(smooth).filter(Filter::DctDecode);
            }),
            Self::Deflated { color, alpha } => {
                let mask = alpha.as_ref().map(|alpha| {
                    let mask = file.reserve();
                    alpha.write(file, mask, None, smooth);
                    mask
                });
                color.write(file, id, mask, smooth);
            }
        }
    }
}

impl Samples {
    /// The pixels have no alpha.
    fn of_pixels(mut pixels: Pixels) -> Self {
        let is_filtered = !pixels.is_flat();
        if is_filtered {
            filter_up(&mut pixels.data, pixels.height as usize);
        }
        let colors = if pixels.channels == Channels::Gray { Colors::Gray } else { Colors::Rgb };
        Self {
            width: pixels.width,
            height: pixels.height,
            bits: 8,
            colors,
            is_filtered,
            data: deflate(&pixels.data),
        }
    }

    /// `None` if the file is not sound, or is interlaced, transparent or of 16 bits.
    fn of_png(file: &[u8]) -> Option<Self> {
        let mut samples =
            Self { width: 0, height: 0, bits: 0, colors: Colors::Gray, is_filtered: true, data: Vec::new() };
        let mut rest = file.get(8..)?;
        loop {
            let (length, after) = rest.split_first_chunk()?;
            let (chunk, after) =
                after.split_at_checked((u32::from_be_bytes(*length) as usize).checked_add(4)?)?;
            let (checksum, after) = after.split_first_chunk()?;
            let mut crc = flate2::Crc::new();
            crc.update(chunk);
            if crc.sum() != u32::from_be_bytes(*checksum) {
                return None;
            }
            match (chunk.split_first_chunk()?, &mut samples.colors) {
                ((b"IHDR", header), _) => samples.read_header(header)?,
                ((b"PLTE", entries), Colors::Palette(palette)) => *palette = entries.to_vec(),
                ((b"IDAT", data), _) => samples.data.extend_from_slice(data),
                ((b"tRNS", _), _) => return None,
                ((b"IEND", _), _) => return samples.checked(),
                _ => {}
            }
            rest = after;
        }
    }

    fn read_header(&mut self, header: &[u8]) -> Option<()> {
        let ([width, height, [bits @ (1 | 2 | 4 | 8), color, 0, 0]], [0]) = header.as_chunks() else {
            return None;
        };
        (self.width, self.height, self.bits) =
            (u32::from_be_bytes(*width), u32::from_be_bytes(*height), *bits);
        self.colors = match color {
            0 => Colors::Gray,
            2 => Colors::Rgb,
            3 => Colors::Palette(Vec::new()),
            _ => return None,
        };
        Some(())
    }

    fn checked(self) -> Option<Self> {
        let has_colors = match &self.colors {
            Colors::Palette(palette) => (3..=768).contains(&palette.len()) && palette.len() % 3 == 0,
            Colors::Gray | Colors::Rgb => true,
        };
        (has_colors && !self.data.is_empty()).then_some(self)
    }

    fn write(&self, file: &mut File, id: Ref, mask: Option<Ref>, smooth: bool) {
        file.stream(id, |chunk| {
            let mut image = chunk.image_xobject(id, &self.data);
            image.width(self.width as i32).height(self.height as i32).bits_per_component(self.bits.into());
            match &self.colors {
                Colors::Gray => image.color_space().device_gray(),
                Colors::Rgb => image.color_space().device_rgb(),
                Colors::Palette(palette) => {
                    let mut space = image.insert(Name(b"ColorSpace")).array();
                    space.items([Name(b"Indexed"), Name(b"DeviceRGB")]);
                    space.item(palette.len() as i32 / 3 - 1).item(Str(palette));
                }
            }
            if let Some(mask) = mask {
                image.s_mask(mask);
            }
            image.interpolate(smooth).filter(Filter::FlateDecode);
            if self.is_filtered {
                image
                    .insert(Name(b"DecodeParms"))
                    .dict()
                    .pair(Name(b"Predictor"), 15)
                    .pair(Name(b"Colors"), if matches!(self.colors, Colors::Rgb) { 3 } else { 1 })
                    .pair(Name(b"BitsPerComponent"), i32::from(self.bits))
                    .pair(Name(b"Columns"), self.width as i32);
            }
        });
    }
}

/// Turns each row into its difference from the one above, after a byte that says so.
fn filter_up(data: &mut Vec<u8>, rows: usize) {
    const UP: u8 = 2;
    let stride = data.len() / rows;
    data.reserve_exact(rows);
    data.resize(data.len() + rows, 0);
    for row in (0..rows).rev() {
        let (above, rest) = data.split_at_mut(row * stride);
        rest.copy_within(..stride, row + 1);
        rest[row] = UP;
        let above = &above[above.len().saturating_sub(stride)..];
        rest[row + 1..].iter_mut().zip(above).for_each(|(level, above)| *level = level.wrapping_sub(*above));
    }
}
