//! Lengths, and the small values built from them.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// A length in HWPUNIT, 1/7200 inch. Arithmetic saturates, because files hold any value.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hu(pub i32);

impl Hu {
    pub const ZERO: Self = Self(0);
    /// Longer than any page, and still safe to add lengths to.
    pub const ENDLESS: Self = Self(i32::MAX / 2);

    pub const fn pt(points: i32) -> Self {
        Self(points.saturating_mul(100))
    }

    pub fn mm(millimetres: f64) -> Self {
        Self((millimetres * 7200.0 / 25.4).round() as i32)
    }

    pub fn from_points(points: f64) -> Self {
        Self((points * 100.0).round() as i32)
    }

    pub fn to_points(self) -> f64 {
        f64::from(self.0) / 100.0
    }

    /// `self * numerator / denominator`, rounded half away from zero. Zero if the denominator is.
    #[inline]
    pub fn scaled(self, numerator: i32, denominator: i32) -> Self {
        if denominator == 0 {
            return Self::ZERO;
        }
        let product = i64::from(self.0) * i64::from(numerator) * i64::from(denominator.signum());
        let denominator = i64::from(denominator).abs();
        let rounded = (product + product.signum() * (denominator / 2)) / denominator;
        Self(rounded.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
    }

    #[inline]
    pub fn percent(self, percent: i32) -> Self {
        self.scaled(percent, 100)
    }

    pub fn abs(self) -> Self {
        Self(self.0.saturating_abs())
    }

    /// The length, or zero if it is negative.
    pub fn non_negative(self) -> Self {
        self.max(Self::ZERO)
    }
}

impl fmt::Debug for Hu {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}hu", self.0)
    }
}

impl Add for Hu {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Hu {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Neg for Hu {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.saturating_neg())
    }
}

impl Mul<i32> for Hu {
    type Output = Self;
    fn mul(self, factor: i32) -> Self {
        Self(self.0.saturating_mul(factor))
    }
}

/// Truncates. Dividing by zero gives zero.
impl Div<i32> for Hu {
    type Output = Self;
    fn div(self, divisor: i32) -> Self {
        Self(self.0.checked_div(divisor).unwrap_or(0))
    }
}

impl AddAssign for Hu {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Hu {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Hu {
    fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
        lengths.fold(Self::ZERO, Add::add)
    }
}

/// A position or an offset, with y pointing down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Point {
    pub x: Hu,
    pub y: Hu,
}

impl Point {
    pub const ZERO: Self = Self::new(Hu::ZERO, Hu::ZERO);

    pub const fn new(x: Hu, y: Hu) -> Self {
        Self { x, y }
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub width: Hu,
    pub height: Hu,
}

impl Size {
    pub const fn new(width: Hu, height: Hu) -> Self {
        Self { width, height }
    }
}

/// A rectangle, by its four edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub left: Hu,
    pub top: Hu,
    pub right: Hu,
    pub bottom: Hu,
}

impl Rect {
    pub fn new(origin: Point, size: Size) -> Self {
        Self { left: origin.x, top: origin.y, right: origin.x + size.width, bottom: origin.y + size.height }
    }

    pub fn origin(self) -> Point {
        Point::new(self.left, self.top)
    }

    pub fn width(self) -> Hu {
        self.right - self.left
    }

    pub fn height(self) -> Hu {
        self.bottom - self.top
    }

    pub fn size(self) -> Size {
        Size::new(self.width(), self.height())
    }

    pub fn moved(self, by: Point) -> Self {
        Self::new(self.origin() + by, self.size())
    }

    pub fn inset(self, by: Sides<Hu>) -> Self {
        Self {
            left: self.left + by.left,
            top: self.top + by.top,
            right: self.right - by.right,
            bottom: self.bottom - by.bottom,
        }
    }

    pub fn outset(self, by: Sides<Hu>) -> Self {
        self.inset(by.map(Neg::neg))
    }

    /// Whether the two share an area; touching is not enough.
    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }
}

/// One value for each side of a box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sides<T> {
    pub left: T,
    pub right: T,
    pub top: T,
    pub bottom: T,
}

impl<T: Copy> Sides<T> {
    pub const fn all(value: T) -> Self {
        Self { left: value, right: value, top: value, bottom: value }
    }

    pub fn map<U>(self, change: impl Fn(T) -> U) -> Sides<U> {
        Sides {
            left: change(self.left),
            right: change(self.right),
            top: change(self.top),
            bottom: change(self.bottom),
        }
    }
}

impl Sides<Hu> {
    pub fn horizontal(self) -> Hu {
        self.left + self.right
    }

    pub fn vertical(self) -> Hu {
        self.top + self.bottom
    }

    pub fn top_left(self) -> Point {
        Point::new(self.left, self.top)
    }
}

/// An opaque sRGB colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Color {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
}

impl Color {
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    pub const WHITE: Self = Self::rgb(255, 255, 255);

    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self { red, green, blue }
    }
}

/// From 0, opaque, to 255, invisible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Transparency(pub u8);

impl Transparency {
    /// From 0, invisible, to 255, opaque.
    pub fn alpha(self) -> u8 {
        255 - self.0
    }
}

/// Where something stands along one axis: left or top, centre, right or bottom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Align {
    #[default]
    Start,
    Center,
    End,
}

impl Align {
    /// The part of `slack` that goes before the content.
    pub fn offset(self, slack: Hu) -> Hu {
        match self {
            Self::Start => Hu::ZERO,
            Self::Center => slack / 2,
            Self::End => slack,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scaling_rounds_half_away_from_zero() {
        assert_eq!(Hu(25).percent(10), Hu(3));
        assert_eq!(Hu(25).percent(-10), Hu(-3));
        assert_eq!(Hu(24).scaled(1, -10), Hu(-2));
    }

    #[test]
    fn arithmetic_never_overflows() {
        assert_eq!(Hu(i32::MAX) + Hu(1), Hu(i32::MAX));
        assert_eq!(Hu(i32::MAX).scaled(i32::MAX, 1), Hu(i32::MAX));
        assert_eq!(-Hu(i32::MIN), Hu(i32::MAX));
        assert_eq!(Hu(7) / 0, Hu::ZERO);
    }
}
