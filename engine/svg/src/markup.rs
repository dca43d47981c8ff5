//! Writing XML, with short numbers and paths.

use jopan_display::Rgba;
use jopan_display::kurbo::{Affine, BezPath, PathEl, Point};
use jopan_display::number::{round_scaled, write_number, write_scaled};

/// Coordinates are written to a hundredth of a point, the precision of the document itself.
pub(crate) const PLACES: u32 = 2;

/// An id made from what it names, so that two pages never give one id to different things.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Id([u8; 11]);

impl Id {
    pub fn of(definition: &[u8], salt: u64) -> Self {
        const DIGITS: &[u8; 62] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
        let mut hash = xxhash_rust::xxh3::xxh3_64_with_seed(definition, salt);
        let mut id = [b'j'; 11];
        for digit in &mut id[1..] {
            *digit = DIGITS[(hash % 62) as usize];
            hash /= 62;
        }
        Self(id)
    }
}

#[derive(Default)]
pub(crate) struct Markup(pub Vec<u8>);

impl Markup {
    pub fn raw(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    /// Writes text from the document, as content or within an attribute.
    pub fn escaped(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            match character {
                '&' => self.raw("&amp;"),
                '<' => self.raw("&lt;"),
                '>' => self.raw("&gt;"),
                '"' => self.raw("&quot;"),
                '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => self.raw(" "),
                _ => self.raw(character.encode_utf8(&mut [0; 4])),
            };
        }
        self
    }

    pub fn id(&mut self, id: Id) -> &mut Self {
        self.0.extend_from_slice(&id.0);
        self
    }

    pub fn number(&mut self, number: f64, places: u32) -> &mut Self {
        write_number(&mut self.0, number, places);
        self
    }

    pub fn numbers(&mut self, numbers: impl IntoIterator<Item = f64>, places: u32) -> &mut Self {
        for (index, number) in numbers.into_iter().enumerate() {
            self.raw(if index == 0 { "" } else { " " }).number(number, places);
        }
        self
    }

    /// Writes an attribute up to its value, which a quote must follow.
    pub fn open(&mut self, name: &str) -> &mut Self {
        self.raw(" ").raw(name).raw("=\"")
    }

    pub fn attribute(&mut self, name: &str, number: f64, places: u32) -> &mut Self {
        self.open(name).number(number, places).raw("\"")
    }

    pub fn reference(&mut self, name: &str, id: Id) -> &mut Self {
        self.open(name).raw("url(#").id(id).raw(")\"")
    }

    pub fn transform(&mut self, name: &str, transform: Affine) -> &mut Self {
        let [a, b, c, d, e, f] = transform.as_coeffs();
        self.open(name).raw("matrix(").numbers([a, b, c, d], 6).raw(" ").numbers([e, f], PLACES).raw(")\"")
    }

    /// Writes a colour, and its alpha under another name unless it is opaque.
    pub fn color(&mut self, name: &str, opacity_name: &str, color: Rgba) -> &mut Self {
        self.open(name).raw("#");
        for level in [color.red, color.green, color.blue] {
            self.0.extend([level >> 4, level & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]));
        }
        self.raw("\"");
        if color.alpha < 255 {
            self.attribute(opacity_name, f64::from(color.alpha) / 255.0, 3);
        }
        self
    }

    /// Writes the `d` attribute, in steps between rounded points so that errors do not add up.
    pub fn outline(&mut self, outline: &BezPath, places: u32) -> &mut Self {
        self.open("d");
        let (mut at, mut start) = ([0; 2], [0; 2]);
        for element in outline.iter() {
            let round = |point: Point| [point.x, point.y].map(|number| round_scaled(number, places));
            let step = |point: Point| [round(point)[0] - at[0], round(point)[1] - at[1]];
            match element {
                PathEl::MoveTo(to) => {
                    start = round(to);
                    self.command("M", &start, places);
                }
                PathEl::LineTo(to) => match step(to) {
                    [x, 0] => self.command("h", &[x], places),
                    [0, y] => self.command("v", &[y], places),
                    both => self.command("l", &both, places),
                },
                PathEl::QuadTo(control, to) => {
                    self.command("q", [control, to].map(step).as_flattened(), places)
                }
                PathEl::CurveTo(a, b, to) => self.command("c", [a, b, to].map(step).as_flattened(), places),
                PathEl::ClosePath => self.command("z", &[], places),
            }
            at = element.end_point().map_or(start, round);
        }
        self.raw("\"")
    }

    fn command(&mut self, letter: &str, numbers: &[i64], places: u32) {
        self.raw(letter);
        for (index, &number) in numbers.iter().enumerate() {
            self.raw(if index == 0 || number < 0 { "" } else { " " });
            write_scaled(&mut self.0, number, places);
        }
    }
}
