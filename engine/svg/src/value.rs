//! The values of attributes: ids, short numbers, colours and a document's text.

use jopan_display::Rgba;
use jopan_display::kurbo::{Affine, Rect};
use jopan_display::number::write_number;
use svg::Node;
use svg::node::element::Rectangle;

/// Coordinates are written to a hundredth of a point, the precision of the document itself.
pub(crate) const PLACES: u32 = 2;

/// An id made from what it names, so that two pages never give one id to different things.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Id([u8; 11]);

impl Id {
    pub fn of(definition: &str, salt: u64) -> Self {
        const DIGITS: &[u8; 62] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
        let mut hash = xxhash_rust::xxh3::xxh3_64_with_seed(definition.as_bytes(), salt);
        let mut id = [b'j'; 11];
        for digit in &mut id[1..] {
            *digit = DIGITS[(hash % 62) as usize];
            hash /= 62;
        }
        Self(id)
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default()
    }

    /// As a link names it.
    pub fn fragment(&self) -> String {
        ["#", self.as_str()].concat()
    }

    /// As a paint or a clip names it.
    pub fn url(&self) -> String {
        ["url(#", self.as_str(), ")"].concat()
    }
}

/// The `svg` crate escapes `&`, `<`, `>` and quotes. It passes control characters on, which XML forbids even when
/// they are escaped. Each becomes one space, so the characters after it keep their places.
pub(crate) fn legal_text(text: &str) -> String {
    text.replace(|character| matches!(character, '\0'..' ' | '\u{FFFE}' | '\u{FFFF}'), " ")
}

pub(crate) fn ascii(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_default()
}

pub(crate) fn number(number: f64, places: u32) -> String {
    numbers(&[number], places)
}

pub(crate) fn numbers(numbers: &[f64], places: u32) -> String {
    let mut list = Vec::with_capacity(8 * numbers.len());
    write_list(&mut list, numbers, places);
    ascii(list)
}

pub(crate) fn matrix(transform: Affine) -> String {
    rounded_matrix(transform, 6, PLACES)
}

pub(crate) fn rounded_matrix(transform: Affine, axis_places: u32, shift_places: u32) -> String {
    let [axes @ .., x, y] = transform.as_coeffs();
    let mut matrix = Vec::with_capacity(64);
    matrix.extend_from_slice(b"matrix(");
    write_list(&mut matrix, &axes, axis_places);
    matrix.push(b' ');
    write_list(&mut matrix, &[x, y], shift_places);
    matrix.push(b')');
    ascii(matrix)
}

fn write_list(out: &mut Vec<u8>, numbers: &[f64], places: u32) {
    for (index, &number) in numbers.iter().enumerate() {
        if index > 0 {
            out.push(b' ');
        }
        write_number(out, number, places);
    }
}

/// Sets a colour, and its alpha under another name unless it is opaque.
pub(crate) fn assign_color(element: &mut impl Node, name: &str, opacity_name: &str, color: Rgba) {
    let digits = [color.red, color.green, color.blue]
        .map(|level| [level >> 4, level & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]));
    element.assign(name, ascii([b"#", digits.as_flattened()].concat()));
    if color.alpha < 255 {
        element.assign(opacity_name, number(f64::from(color.alpha) / 255.0, 3));
    }
}

pub(crate) fn rectangle(area: Rect) -> Rectangle {
    let sides = [("x", area.x0), ("y", area.y0), ("width", area.width()), ("height", area.height())];
    sides
        .into_iter()
        .fold(Rectangle::new(), |rectangle, (name, length)| rectangle.set(name, number(length, PLACES)))
}
