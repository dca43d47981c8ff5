//! Reads the little-endian fields of the binary formats.

use jopan_model::{Color, Hu, Point, Sides, Size};

use crate::codes;

/// A cursor that reads zeros beyond its end: records grow with each version, and a missing tail means defaults.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bytes<'a> {
    rest: &'a [u8],
    overrun: bool,
}

impl<'a> Bytes<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, overrun: false }
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub fn has(&self, count: usize) -> bool {
        self.rest.len() >= count
    }

    /// Whether anything was read beyond the end.
    pub fn overrun(&self) -> bool {
        self.overrun
    }

    /// A cursor that is `offset` bytes further on.
    pub fn at(mut self, offset: usize) -> Self {
        self.skip(offset);
        self
    }

    /// The next `count` bytes, or as many as there are.
    pub fn take(&mut self, count: usize) -> &'a [u8] {
        self.overrun |= count > self.rest.len();
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        taken
    }

    /// A cursor over the next `count` bytes.
    pub fn part(&mut self, count: usize) -> Self {
        Self::new(self.take(count))
    }

    pub fn skip(&mut self, count: usize) {
        self.take(count);
    }

    /// Up to `count` items of `size` bytes each. The count comes from the file, so only the data bounds it.
    pub fn items(&mut self, count: u32, size: usize) -> impl ExactSizeIterator<Item = Self> + use<'a> {
        self.take((count as usize).saturating_mul(size)).chunks_exact(size).map(Self::new)
    }

    pub fn array<const N: usize>(&mut self) -> [u8; N] {
        self.take(N).try_into().unwrap_or([0; N])
    }

    pub fn u8(&mut self) -> u8 {
        u8::from_le_bytes(self.array())
    }

    pub fn i8(&mut self) -> i8 {
        i8::from_le_bytes(self.array())
    }

    pub fn u16(&mut self) -> u16 {
        u16::from_le_bytes(self.array())
    }

    pub fn i16(&mut self) -> i16 {
        i16::from_le_bytes(self.array())
    }

    pub fn u32(&mut self) -> u32 {
        u32::from_le_bytes(self.array())
    }

    pub fn i32(&mut self) -> i32 {
        i32::from_le_bytes(self.array())
    }

    /// Zero in place of a number that is not finite.
    pub fn f32(&mut self) -> f32 {
        Some(f32::from_le_bytes(self.array())).filter(|number| number.is_finite()).unwrap_or_default()
    }

    pub fn f64(&mut self) -> f64 {
        f64::from_le_bytes(self.array())
    }

    pub fn bits(&mut self) -> Bits {
        Bits(self.u32())
    }

    pub fn bits16(&mut self) -> Bits {
        Bits(self.u16().into())
    }

    pub fn hu(&mut self) -> Hu {
        Hu(self.i32())
    }

    pub fn hu16(&mut self) -> Hu {
        Hu(self.i16().into())
    }

    pub fn point(&mut self) -> Point {
        Point::new(self.hu(), self.hu())
    }

    pub fn size(&mut self) -> Size {
        Size::new(self.hu(), self.hu())
    }

    /// Left, right, top and bottom, each read by `side`.
    pub fn sides<T>(&mut self, side: impl Fn(&mut Self) -> T) -> Sides<T> {
        Sides { left: side(self), right: side(self), top: side(self), bottom: side(self) }
    }

    pub fn color(&mut self) -> Color {
        codes::color(self.u32())
    }

    /// One UTF-16 unit, where zero is none.
    pub fn character(&mut self) -> Option<char> {
        char::from_u32(self.u16().into()).filter(|character| *character >= ' ')
    }

    pub fn utf16(&mut self, units: u32) -> String {
        let units = self.items(units, 2).map(|mut unit| unit.u16());
        char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    }

    /// UTF-16 text after its length.
    pub fn string(&mut self) -> String {
        let units = self.u16();
        self.utf16(units.into())
    }

    /// A four-character id, which is stored as a number and so reads backwards.
    pub fn id(&mut self) -> [u8; 4] {
        self.u32().to_be_bytes()
    }
}

/// A word of flags and small fields.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bits(pub u32);

impl Bits {
    pub fn has(self, bit: u32) -> bool {
        self.0 >> bit & 1 != 0
    }

    /// The field in the bits from `first` to `last`, both included.
    pub fn get(self, first: u32, last: u32) -> u32 {
        self.0 << (31 - last) >> (31 - last + first)
    }

    /// The entry of `table` that the field selects, or the default.
    pub fn pick<T: Copy + Default>(self, first: u32, last: u32, table: &[T]) -> T {
        codes::pick(table, self.get(first, last)).unwrap_or_default()
    }
}
