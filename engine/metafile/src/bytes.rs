//! Little-endian fields, and the ways in which a record can fail.

use jopan_model::LimitExceeded;
use kurbo::{Affine, Point, Rect, Vec2};

/// Why a record is not played.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Damaged,
    /// Names what is left out, in the plural.
    Unsupported(&'static str),
    /// The picture has used up the work that it is allowed.
    TooComplex,
    Limit(LimitExceeded),
}

impl From<LimitExceeded> for Fault {
    fn from(limit: LimitExceeded) -> Self {
        Self::Limit(limit)
    }
}

pub(crate) type Played<T = ()> = Result<T, Fault>;

/// The bytes that are still to be read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bytes<'a>(pub &'a [u8]);

impl<'a> Bytes<'a> {
    /// What follows `offset`.
    pub fn at(self, offset: usize) -> Played<Self> {
        self.0.get(offset..).map(Self).ok_or(Fault::Damaged)
    }

    pub fn take(&mut self, count: usize) -> Played<&'a [u8]> {
        let (head, rest) = self.0.split_at_checked(count).ok_or(Fault::Damaged)?;
        self.0 = rest;
        Ok(head)
    }

    pub fn array<const N: usize>(&mut self) -> Played<[u8; N]> {
        let (head, rest) = self.0.split_first_chunk().ok_or(Fault::Damaged)?;
        self.0 = rest;
        Ok(*head)
    }

    /// Grows as items are read, so a false count cannot reserve memory.
    pub fn list<T>(&mut self, count: usize, mut item: impl FnMut(&mut Self) -> Played<T>) -> Played<Vec<T>> {
        (0..count).map(|_| item(self)).collect()
    }

    pub fn u8(&mut self) -> Played<u8> {
        self.array().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Played<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn i16(&mut self) -> Played<i16> {
        self.array().map(i16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Played<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn i32(&mut self) -> Played<i32> {
        self.array().map(i32::from_le_bytes)
    }

    /// A 32-bit count, size or offset.
    pub fn count(&mut self) -> Played<usize> {
        self.u32().map(|count| count as usize)
    }

    pub fn short(&mut self) -> Played<f64> {
        self.i16().map(f64::from)
    }

    pub fn long(&mut self) -> Played<f64> {
        self.i32().map(f64::from)
    }

    pub fn float(&mut self) -> Played<f64> {
        let value = f32::from_le_bytes(self.array()?);
        if value.is_finite() { Ok(value.into()) } else { Err(Fault::Damaged) }
    }

    pub fn point16(&mut self) -> Played<Point> {
        Ok(Point::new(self.short()?, self.short()?))
    }

    pub fn point32(&mut self) -> Played<Point> {
        Ok(Point::new(self.long()?, self.long()?))
    }

    pub fn vector32(&mut self) -> Played<Vec2> {
        self.point32().map(Point::to_vec2)
    }

    pub fn rect16(&mut self) -> Played<Rect> {
        Ok(Rect::new(self.short()?, self.short()?, self.short()?, self.short()?))
    }

    pub fn rect32(&mut self) -> Played<Rect> {
        Ok(Rect::new(self.long()?, self.long()?, self.long()?, self.long()?))
    }

    pub fn affine(&mut self) -> Played<Affine> {
        let mut coefficients = [0.0; 6];
        for coefficient in &mut coefficients {
            *coefficient = self.float()?;
        }
        Ok(Affine::new(coefficients))
    }
}

/// The rectangle from `origin` to `origin + extent`. A negative extent leaves it reversed, which mirrors a
/// bitmap.
pub(crate) fn span(origin: Point, extent: Vec2) -> Rect {
    Rect::new(origin.x, origin.y, origin.x + extent.x, origin.y + extent.y)
}
