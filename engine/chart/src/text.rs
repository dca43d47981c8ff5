//! Measured blocks of centred lines.

use jopan_fonts::{Font, FontRequest, FontSet};
use kurbo::Size;

use crate::model::TextStyle;

#[derive(Clone)]
pub(crate) struct Block {
    pub lines: Vec<String>,
    pub font: Font,
    pub style: TextStyle,
}

impl Block {
    pub fn new(fonts: &FontSet, text: &str, style: &TextStyle) -> Self {
        let name = if text.is_ascii() { &style.latin } else { &style.east_asian };
        // Charts are set in sans-serif faces, so one of those stands in for a face that is unknown.
        let type_info = Some([2, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
        let font = fonts.font(&FontRequest {
            type_info,
            bold: style.bold,
            italic: style.italic,
            ..FontRequest::named(name)
        });
        let lines = text.split('\n').map(|line| line.replace(char::is_control, "")).collect();
        Self { lines, font, style: style.clone() }
    }

    pub fn width_of(&self, text: &str) -> f64 {
        self.font.width(text) * self.style.size
    }

    pub fn line_height(&self) -> f64 {
        (self.font.ascent() + self.font.descent()) * self.style.size
    }

    pub fn angle(&self) -> f64 {
        self.style.angle.unwrap_or(0.0)
    }

    pub fn turned(mut self, angle: f64) -> Self {
        self.style.angle = Some(angle);
        self
    }

    pub fn unturned_size(&self) -> Size {
        let width = self.lines.iter().map(|line| self.width_of(line)).fold(0.0, f64::max);
        Size::new(width, self.line_height() * self.lines.len() as f64)
    }

    /// Of the upright box around it.
    pub fn size(&self) -> Size {
        let Size { width, height } = self.unturned_size();
        let (sin, cos) = (self.angle().sin().abs(), self.angle().cos().abs());
        Size::new(width * cos + height * sin, width * sin + height * cos)
    }

    /// Breaks lines at spaces. A word that is wider stays whole.
    pub fn wrapped(mut self, width: f64) -> Self {
        let mut lines: Vec<String> = Vec::new();
        for paragraph in &self.lines {
            for (index, word) in paragraph.split(' ').enumerate() {
                match lines.last_mut() {
                    Some(line)
                        if index > 0
                            && self.width_of(line) + self.width_of(" ") + self.width_of(word)
                                <= width + 1e-6 =>
                    {
                        line.push(' ');
                        line.push_str(word);
                    }
                    _ => lines.push(word.to_owned()),
                }
            }
        }
        self.lines = lines;
        self
    }

    /// Ends each line that is wider with an ellipsis.
    pub fn shortened(mut self, width: f64) -> Self {
        let shorten = |line: &String| {
            if self.width_of(line) <= width + 1e-6 || line.chars().count() < 3 {
                return line.clone();
            }
            let mut used = self.width_of("…");
            let kept = line.chars().take_while(|&character| {
                used += self.font.advance(character) * self.style.size;
                used <= width
            });
            kept.chain(['…']).collect()
        };
        self.lines = self.lines.iter().map(shorten).collect();
        self
    }
}

/// The size that holds any of the blocks.
pub(crate) fn largest<'a>(blocks: impl IntoIterator<Item = &'a Block>) -> Size {
    blocks.into_iter().map(Block::size).fold(Size::ZERO, Size::max)
}
