//! Device-independent bitmaps, as records hold them: without the file header of a BMP.

use jopan_display::{Image, Rgba};
use jopan_model::{Limit, Limits};
use kurbo::Rect;

use crate::bytes::{Bytes, Fault, Played};

/// Red, green, blue and alpha, not premultiplied.
pub(crate) type Pixel = [u8; 4];

pub(crate) const BLACK: Pixel = [0, 0, 0, 255];
pub(crate) const WHITE: Pixel = [255; 4];
pub(crate) const CLEAR: Pixel = [255, 255, 255, 0];

pub(crate) fn pixel(color: Rgba) -> Pixel {
    [color.red, color.green, color.blue, color.alpha]
}

/// At least one pixel, in rows from the top.
#[derive(Clone, Debug)]
pub(crate) struct Bitmap {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<Pixel>,
}

impl Bitmap {
    pub fn from_fn(width: usize, height: usize, mut at: impl FnMut(usize, usize) -> Pixel) -> Self {
        let mut pixels = Vec::with_capacity(width * height);
        for y in 0..height {
            pixels.extend((0..width).map(|x| at(x, y)));
        }
        Self { width, height, pixels }
    }

    /// Repeats in both directions.
    pub fn at(&self, x: usize, y: usize) -> Pixel {
        self.pixels[y % self.height * self.width + x % self.width]
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(0.0, 0.0, self.width as f64, self.height as f64)
    }

    /// `part` has whole coordinates within the bounds.
    pub fn cropped(self, part: Rect) -> Self {
        if part == self.bounds() {
            return self;
        }
        let (left, top) = (part.x0 as usize, part.y0 as usize);
        Self::from_fn(part.width() as usize, part.height() as usize, |x, y| self.at(left + x, top + y))
    }

    pub fn average(&self) -> Rgba {
        let mean = |channel: usize| {
            let sum: u64 = self.pixels.iter().map(|pixel| u64::from(pixel[channel])).sum();
            (sum / self.pixels.len() as u64) as u8
        };
        Rgba::opaque(mean(0), mean(1), mean(2))
    }

    pub fn into_image(self) -> Option<Image> {
        Image::from_rgba(self.width as u32, self.height as u32, self.pixels.into_flattened())
    }
}

/// Where a record keeps a bitmap.
#[derive(Clone, Copy)]
pub(crate) struct Dib<'a> {
    /// The header and colour table.
    pub info: &'a [u8],
    /// `None` if the rows follow the colour table.
    pub bits: Option<&'a [u8]>,
    /// The colour table holds indices into the selected palette.
    pub indexed: bool,
    /// The fourth byte of a 32-bit pixel is a premultiplied alpha.
    pub has_alpha: bool,
}

const RLE8: u32 = 1;
const RLE4: u32 = 2;
const BIT_FIELDS: u32 = 3;
const JPEG: u32 = 4;
const PNG: u32 = 5;

/// The length of the oldest header, which has 16-bit sizes and 3-byte colours.
const BYTE_MASKS: [u32; 3] = [0xFF_0000, 0xFF00, 0xFF];

const CORE_HEADER: usize = 12;
const INFO_HEADER: usize = 40;

struct Header {
    length: usize,
    width: usize,
    height: usize,
    top_down: bool,
    depth: usize,
    compression: u32,
    colors: usize,
}

impl<'a> Dib<'a> {
    pub fn packed(bytes: &'a [u8], usage: u32) -> Self {
        Self { info: bytes, bits: None, indexed: usage == 1, has_alpha: false }
    }

    fn header(&self) -> Played<Header> {
        let mut bytes = Bytes(self.info);
        let length = bytes.count()?;
        let core = length == CORE_HEADER;
        let (width, height) =
            if core { (bytes.u16()?.into(), bytes.u16()?.into()) } else { (bytes.i32()?, bytes.i32()?) };
        let depth = usize::from(bytes.at(2)?.u16()?);
        let (compression, stated) = if core { (0, 0) } else { (bytes.at(4)?.u32()?, bytes.at(20)?.count()?) };
        if width <= 0 || height == 0 {
            return Err(Fault::Damaged);
        }
        Ok(Header {
            length,
            width: width as usize,
            height: height.unsigned_abs() as usize,
            top_down: height < 0,
            depth,
            compression,
            colors: if stated == 0 && (1..=8).contains(&depth) { 1 << depth } else { stated },
        })
    }

    pub fn is_top_down(&self) -> bool {
        self.header().is_ok_and(|header| header.top_down)
    }

    pub fn pixel_count(&self) -> Played<u64> {
        self.header().map(|header| header.width as u64 * header.height as u64)
    }

    pub fn decode(&self, palette: &[Rgba], limits: &Limits) -> Played<Bitmap> {
        limits.check(Limit::ImagePixels, self.pixel_count()?)?;
        let header = self.header()?;
        let masks = match (header.compression, header.depth) {
            (BIT_FIELDS, _) => {
                let mut fields = Bytes(self.info).at(INFO_HEADER)?;
                [fields.u32()?, fields.u32()?, fields.u32()?]
            }
            (_, 16) => [0x7C00, 0x03E0, 0x001F],
            _ => BYTE_MASKS,
        };
        let after_masks = if header.compression == BIT_FIELDS { INFO_HEADER + 12 } else { 0 };
        let mut rest = Bytes(self.info).at(header.length.max(after_masks))?;
        let table = self.color_table(&header, &mut rest, palette)?;
        let bits = self.bits.unwrap_or(rest.0);
        match header.compression {
            0 | BIT_FIELDS => self.unpack(&header, bits, &table, masks),
            RLE8 | RLE4 => Ok(expand_runs(&header, Bytes(bits), &table)),
            JPEG | PNG => decode_file(bits, self.pixel_count()?),
            _ => Err(Fault::Unsupported("bitmaps in CMYK or with an unknown compression")),
        }
    }

    fn color_table(&self, header: &Header, bytes: &mut Bytes, palette: &[Rgba]) -> Played<[Pixel; 256]> {
        let mut table = [BLACK; 256];
        // The bitmap of a monochrome brush comes without a table.
        if self.bits.is_some() && bytes.0.is_empty() {
            table[1] = WHITE;
            return Ok(table);
        }
        for index in 0..header.colors {
            let color = if self.indexed {
                palette.get(usize::from(bytes.u16()?)).copied().map_or(BLACK, pixel)
            } else {
                let entry = bytes.take(if header.length == CORE_HEADER { 3 } else { 4 })?;
                [entry[2], entry[1], entry[0], 255]
            };
            if let Some(entry) = table.get_mut(index) {
                *entry = color;
            }
        }
        Ok(table)
    }

    /// Rows that the record lacks stay clear: a band of a large bitmap has the whole one's header.
    fn unpack(&self, header: &Header, bits: &[u8], table: &[Pixel; 256], masks: [u32; 3]) -> Played<Bitmap> {
        let &Header { width, height, depth, .. } = header;
        if !matches!(depth, 1 | 2 | 4 | 8 | 16 | 24 | 32) {
            return Err(Fault::Damaged);
        }
        let stride = width.checked_mul(depth).ok_or(Fault::Damaged)?.div_ceil(32) * 4;
        if bits.len() < stride {
            return Err(Fault::Damaged);
        }
        let mut pixels = vec![CLEAR; width * height];
        for (index, row) in bits.chunks_exact(stride).take(height).enumerate() {
            let y = if header.top_down { index } else { height - 1 - index };
            let out = pixels[y * width..][..width].iter_mut();
            match depth {
                8 => out.zip(row).for_each(|(out, &index)| *out = table[usize::from(index)]),
                16 => out
                    .zip(row.as_chunks().0)
                    .for_each(|(out, &word)| *out = from_fields(u16::from_le_bytes(word).into(), masks)),
                24 => out
                    .zip(row.as_chunks().0)
                    .for_each(|(out, &[blue, green, red])| *out = [red, green, blue, 255]),
                32 => {
                    out.zip(row.as_chunks().0).for_each(|(out, bytes)| *out = self.true_color(*bytes, masks))
                }
                _ => out.enumerate().for_each(|(x, out)| {
                    *out = table[usize::from(row[x * depth / 8] << (x * depth % 8) >> (8 - depth))];
                }),
            }
        }
        Ok(Bitmap { width, height, pixels })
    }

    fn true_color(&self, bytes @ [blue, green, red, alpha]: [u8; 4], masks: [u32; 3]) -> Pixel {
        let color = if masks == BYTE_MASKS {
            [red, green, blue, 255]
        } else {
            from_fields(u32::from_le_bytes(bytes), masks)
        };
        if self.has_alpha { unpremultiplied(color, alpha) } else { color }
    }
}

fn from_fields(value: u32, masks: [u32; 3]) -> Pixel {
    let [red, green, blue] = masks.map(|mask| (u64::from(value & mask) * 255 / u64::from(mask.max(1))) as u8);
    [red, green, blue, 255]
}

fn unpremultiplied(color: Pixel, alpha: u8) -> Pixel {
    let [red, green, blue, _] =
        color.map(|value| (u32::from(value) * 255 / u32::from(alpha.max(1))).min(255) as u8);
    [red, green, blue, alpha]
}

/// Pixels that the runs skip stay clear.
fn expand_runs(header: &Header, mut bytes: Bytes, table: &[Pixel; 256]) -> Bitmap {
    let &Header { width, height, .. } = header;
    let nibbles = header.compression == RLE4;
    let mut pixels = vec![CLEAR; width * height];
    let mut put = |x: usize, y: usize, byte: u8, position: usize| {
        let index = if nibbles { byte << (position % 2 * 4) >> 4 } else { byte };
        if x < width && y < height {
            pixels[(height - 1 - y) * width + x] = table[usize::from(index)];
        }
    };
    let (mut x, mut y) = (0, 0);
    while let Ok([count, value]) = bytes.array() {
        match (usize::from(count), usize::from(value)) {
            (0, 0) => (x, y) = (0, y + 1),
            (0, 1) => break,
            (0, 2) => {
                let Ok([right, up]) = bytes.array() else { break };
                (x, y) = (x + usize::from(right), y + usize::from(up));
            }
            (0, count) => {
                let per_byte = if nibbles { 2 } else { 1 };
                let Ok(literal) = bytes.take(count.div_ceil(per_byte).next_multiple_of(2)) else { break };
                (0..count).for_each(|index| put(x + index, y, literal[index / per_byte], index));
                x += count;
            }
            (count, _) => {
                (0..count.min(width.saturating_sub(x))).for_each(|index| put(x + index, y, value, index));
                x += count;
            }
        }
    }
    Bitmap { width, height, pixels }
}

fn decode_file(bytes: &[u8], stated_pixels: u64) -> Played<Bitmap> {
    let image = Image::open(bytes.to_vec().into()).map_err(|_| Fault::Damaged)?;
    if !(1..=stated_pixels).contains(&(u64::from(image.width()) * u64::from(image.height()))) {
        return Err(Fault::Damaged);
    }
    let decoded = image.pixels().map_err(|_| Fault::Damaged)?;
    let pixels = decoded.data.as_chunks().0.to_vec();
    Ok(Bitmap { width: decoded.width as usize, height: decoded.height as usize, pixels })
}

/// The rows of a device-dependent bitmap, whose colours are known only if it has one bit to a pixel or
/// stores them directly.
pub(crate) fn device_bitmap(mut header: Bytes, bits: &[u8]) -> Played<Bitmap> {
    header.take(2)?;
    let (width, height, stride) = (header.u16()?.into(), header.u16()?.into(), usize::from(header.u16()?));
    let (planes, depth) = (header.u8()?, usize::from(header.u8()?));
    if planes != 1 || !matches!(depth, 1 | 24 | 32) {
        return Err(Fault::Unsupported("bitmaps in the colours of a device"));
    }
    if width == 0 || height == 0 || stride * 8 < width * depth || bits.len() < stride * height {
        return Err(Fault::Damaged);
    }
    Ok(Bitmap::from_fn(width, height, |x, y| {
        let from = &bits[y * stride + x * depth / 8..];
        match depth {
            1 if from[0] & (0x80 >> (x % 8)) == 0 => BLACK,
            1 => WHITE,
            _ => [from[2], from[1], from[0], 255],
        }
    }))
}
