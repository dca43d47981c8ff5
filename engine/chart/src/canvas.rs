//! Gathers shapes and text into a display list.

use std::collections::BTreeSet;

use jopan_display::{Gradient, GradientShape, Group, Item, Paint, Path, Rgba, Stroke, TextPen, plain_text};
use jopan_fonts::FontSet;
use jopan_model::{Warning, WarningKind};
use kurbo::{Affine, BezPath, Join, Line, PathEl, Point, Rect, Shape, Size, Vec2};

use crate::model::{Fill, Hatch, Style, TextStyle};
use crate::read::mixed;
use crate::text::Block;

/// Bytes of text in one chart.
const MAX_TEXT: usize = 200_000;
const MAX_HATCH_LINES: usize = 200_000;
/// How far a curve may be from the true one.
pub(crate) const TOLERANCE: f64 = 0.01;

pub(crate) struct Canvas<'a> {
    pub fonts: &'a FontSet,
    /// The whole chart.
    pub size: Size,
    items: Vec<Item>,
    /// What is drawn over all series, and outside their clip.
    overlay: Vec<Item>,
    text_left: usize,
    hatch_lines_left: usize,
    warnings: BTreeSet<Warning>,
}

impl<'a> Canvas<'a> {
    pub fn new(fonts: &'a FontSet, warnings: BTreeSet<Warning>) -> Self {
        Self {
            fonts,
            size: Size::ZERO,
            items: Vec::new(),
            overlay: Vec::new(),
            text_left: MAX_TEXT,
            hatch_lines_left: MAX_HATCH_LINES,
            warnings,
        }
    }

    pub fn finish(self) -> (Vec<Item>, Vec<Warning>) {
        (self.items, self.warnings.into_iter().collect())
    }

    pub fn warn(&mut self, message: &str) {
        self.warnings.insert(Warning::new(WarningKind::Unsupported, message));
    }

    pub fn block(&self, text: &str, style: &TextStyle) -> Block {
        Block::new(self.fonts, text, style)
    }

    pub fn shape(&mut self, shape: impl Shape, style: &Style) {
        let outline = shape.into_path(TOLERANCE);
        if outline.is_empty() || !outline.is_finite() {
            return;
        }
        let mut fill = style.fill.as_ref().map(|fill| fill.paint(outline.bounding_box()));
        if let Some(Fill::Hatch(hatch)) = &style.fill
            && let Some(items) = self.hatch(hatch, outline.bounding_box())
        {
            self.items.push(Group::new(items).clipped(outline.clone()).into());
            fill = None;
        }
        if fill.is_some() || style.stroke.is_some() {
            self.items.push(
                Path { outline, fill, fill_rule: Default::default(), stroke: style.stroke.clone() }.into(),
            );
        }
    }

    /// Covers `area`, unless the chart has had its share of lines.
    fn hatch(&mut self, hatch: &Hatch, area: Rect) -> Option<Vec<Item>> {
        let mut lines = BezPath::new();
        for degrees in hatch.angles {
            let turn = Affine::rotate(degrees.to_radians());
            let level = turn.inverse().transform_rect_bbox(area);
            let count = (level.height() / hatch.pitch + 2.0) as usize;
            self.hatch_lines_left = self.hatch_lines_left.checked_sub(count)?;
            for line in 0..count {
                let y = ((level.y0 / hatch.pitch).floor() + line as f64) * hatch.pitch;
                lines.move_to(turn * Point::new(level.x0, y));
                lines.line_to(turn * Point::new(level.x1, y));
            }
        }
        let paper = Path::filled(area.to_path(0.0), hatch.paper);
        Some(vec![paper.into(), Path::stroked(lines, Stroke::new(hatch.ink, hatch.width)).into()])
    }

    pub fn stroke(&mut self, shape: impl Shape, stroke: Option<&Stroke>) {
        self.shape(shape, &Style { fill: None, stroke: stroke.cloned() });
    }

    pub fn lines(&mut self, lines: impl IntoIterator<Item = (Point, Point)>, stroke: Option<&Stroke>) {
        if stroke.is_some() {
            let path: BezPath =
                lines.into_iter().flat_map(|(from, to)| Line::new(from, to).path_elements(0.0)).collect();
            self.stroke(path, stroke);
        }
    }

    pub fn has_room_for_text(&self) -> bool {
        self.text_left > 0
    }

    pub fn text(&mut self, block: &Block, center: Point) {
        self.text_lines(block, center, 0.5);
    }

    /// `alignment` is 0 for lines that are flush left, and 0.5 for centred ones.
    pub fn text_lines(&mut self, block: &Block, center: Point, alignment: f64) {
        self.text_left = self.text_left.saturating_sub(block.lines.iter().map(|line| line.len() + 1).sum());
        if !self.has_room_for_text() {
            return self.warn("a chart has too much text, and some is left out");
        }
        if !center.is_finite() || block.style.color.alpha == 0 {
            return;
        }
        let (size, em) = (block.unturned_size(), block.style.size);
        let corner = center - size.to_vec2() / 2.0;
        let pen = TextPen::new(em as f32, block.style.color);
        let mut items = Vec::new();
        for (index, line) in block.lines.iter().enumerate() {
            let width = block.width_of(line);
            let baseline = block.font.ascent() * em + index as f64 * block.line_height();
            let origin = corner + Vec2::new((size.width - width) * alignment, baseline);
            items.extend(plain_text(self.fonts, &block.font, line, origin, &pen));
            if block.style.underline {
                let rule = Rect::from_origin_size(origin + Vec2::new(0.0, em * 0.12), (width, em * 0.05));
                items.push(Path::filled(rule.to_path(0.0), pen.color).into());
            }
            for character in line.chars().filter(|&character| block.font.glyph(character).missing) {
                let message = format!("no font has U+{:04X}", u32::from(character));
                self.warnings.insert(Warning::new(WarningKind::MissingGlyph, message));
            }
        }
        if block.angle() == 0.0 {
            self.items.append(&mut items);
        } else {
            self.items
                .push(Group::new(items).transformed(Affine::rotate_about(block.angle(), center)).into());
        }
    }

    pub fn clipped(&mut self, area: Rect, draw: impl FnOnce(&mut Self)) {
        let start = self.items.len();
        draw(self);
        let inside = self.items.split_off(start);
        self.items.push(Group::new(inside).clipped(area.to_path(0.0)).into());
    }

    /// Holds what is drawn back until [`Self::show_overlay`].
    pub fn on_top(&mut self, draw: impl FnOnce(&mut Self)) {
        let start = self.items.len();
        draw(self);
        self.overlay.extend(self.items.drain(start..));
    }

    pub fn show_overlay(&mut self) {
        self.items.append(&mut self.overlay);
    }
}

pub(crate) fn polyline(points: impl IntoIterator<Item = Point>) -> BezPath {
    let element = |(index, point)| if index == 0 { PathEl::MoveTo(point) } else { PathEl::LineTo(point) };
    points.into_iter().enumerate().map(element).collect()
}

pub(crate) fn polygon(points: impl IntoIterator<Item = Point>) -> BezPath {
    let mut path = polyline(points);
    if !path.elements().is_empty() {
        path.close_path();
    }
    path
}

fn darkened(color: Rgba, light: f64) -> Rgba {
    let [red, green, blue] =
        [color.red, color.green, color.blue].map(|value| (f64::from(value) * light) as u8);
    Rgba { red, green, blue, ..color }
}

impl Fill {
    /// The one colour that stands for the fill.
    pub fn color(&self) -> Rgba {
        match self {
            Self::Solid(color) => *color,
            Self::Hatch(hatch) => mixed(hatch.ink, hatch.paper, hatch.width / hatch.pitch),
            Self::Gradient { stops, .. } => stops[stops.len() / 2].1,
        }
    }

    fn paint(&self, area: Rect) -> Paint {
        let (stops, angle) = match self {
            Self::Gradient { stops, angle } if stops.len() > 1 && area.area() > 0.0 => (stops, angle),
            _ => return self.color().into(),
        };
        let center = area.center();
        let shape = match *angle {
            Some(angle) => {
                let direction = Vec2::from_angle(angle);
                let half =
                    direction * (area.width() * direction.x.abs() + area.height() * direction.y.abs()) / 2.0;
                GradientShape::Linear { start: center - half, end: center + half }
            }
            None => GradientShape::Radial { center, radius: area.size().to_vec2().hypot() / 2.0 },
        };
        Paint::Gradient(Box::new(Gradient { shape, transform: Affine::IDENTITY, stops: stops.to_vec() }))
    }
}

impl Style {
    /// For a face that gets a share of the light.
    pub fn lit(&self, light: f64) -> Self {
        Self {
            fill: self.fill.as_ref().map(|fill| Fill::Solid(darkened(fill.color(), light))),
            stroke: self.stroke.clone(),
        }
    }

    /// With an outline in the colour of the fill, unless it has one.
    pub fn outlined(self, width: f64) -> Self {
        let own =
            self.fill.as_ref().map(|fill| Stroke { join: Join::Round, ..Stroke::new(fill.color(), width) });
        Self { stroke: self.stroke.or(own), fill: self.fill }
    }

    /// For a curved face, whose share of the light changes in the direction of `angle`.
    pub fn shaded(&self, lights: &[(f32, f64)], angle: f64) -> Self {
        let gradient = |fill: &Fill| Fill::Gradient {
            stops: lights.iter().map(|&(offset, light)| (offset, darkened(fill.color(), light))).collect(),
            angle: Some(angle),
        };
        Self { fill: self.fill.as_ref().map(gradient), stroke: self.stroke.clone() }
    }
}
