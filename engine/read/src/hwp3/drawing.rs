//! Drawing objects. Each is placed in the frame of the whole drawing, so groups need no transform.

use jopan_model::{
    Align, ArcKind, Arrow, ArrowKind, Color, Ellipse, Fill, Geometry, GradientFill, GradientKind, Hatch, Hu,
    ImageFill, ImageFillMode, Line, Matrix, Outline, Point, Shape, Sides, Size, SolidFill, Sweep, TextBox,
    TextList, WarningKind,
};

use super::attachments::File;
use super::body::{Body, Parsed};
use super::frame::corners;
use super::picture::{image_ref, plain_shape};
use super::{Lengths, charset};
use crate::bytes::{Bits, Bytes};
use crate::codes;

mod kind {
    pub const GROUP: u16 = 0;
    pub const LINE: u16 = 1;
    pub const RECTANGLE: u16 = 2;
    pub const ELLIPSE: u16 = 3;
    pub const ARC: u16 = 4;
    pub const POLYGON: u16 = 5;
    pub const TEXT_BOX: u16 = 6;
    pub const CURVE: u16 = 7;
    pub const TURNED_ELLIPSE: u16 = 8;
    pub const TURNED_ARC: u16 = 9;
    pub const MIXED_CURVE: u16 = 10;
}

/// Bits of an object's options.
mod option {
    pub const ROUNDED: u32 = 0;
    pub const PIE: u32 = 1;
    pub const HALF_CIRCLE_ENDS: u32 = 2;
    pub const STRETCHED_IMAGE: u32 = 3;
    pub const CENTERED_TEXT: u32 = 4;
    pub const CLOSED: u32 = 5;
    pub const HAS_GRADIENT: u32 = 16;
    pub const HAS_ROTATION: u32 = 17;
    pub const HAS_IMAGE: u32 = 18;
    pub const HAS_TEXT: u32 = 19;
    pub const HAS_WATERMARK: u32 = 20;
}

/// What the geometry of an object is made from.
struct Figure<'a> {
    kind: u16,
    options: Bits,
    size: Size,
    /// The object's box after rotation, clockwise from its first corner.
    corners: [Point; 4],
    details: [Bytes<'a>; 2],
}

impl<'a> Body<'a> {
    pub(super) fn drawing(&mut self, mut data: Bytes<'a>) -> Parsed<Vec<Shape>> {
        sized(&mut data);
        let shapes = self.siblings(&mut data)?;
        if data.overrun() {
            self.warnings.add(WarningKind::Damaged, "a drawing is cut short");
        }
        Ok(shapes)
    }

    /// The members of a group come right after it, and before its next sibling.
    fn siblings(&mut self, data: &mut Bytes<'a>) -> Parsed<Vec<Shape>> {
        let mut shapes = Vec::new();
        loop {
            self.budget.spend_on::<Shape>(4)?;
            let header = sized(data);
            let links = header.at(2).bits16();
            let mut shape = self.shape(header, data)?;
            if links.has(1) {
                let members = self.nested(|body| body.siblings(data))?;
                shape = Shape {
                    transform: shape.transform,
                    ..plain_shape(shape.original_size, Geometry::Group(members))
                };
            }
            shapes.push(shape);
            if !links.has(0) {
                return Ok(shapes);
            }
        }
    }

    fn shape(&mut self, header: Bytes<'a>, data: &mut Bytes<'a>) -> Parsed<Shape> {
        let (kind, options) = (header.at(0).u16(), header.at(84).bits());
        let (Point { x: width, y: height }, origin) = (point(&mut header.at(12)), point(&mut header.at(20)));
        let size = Size::new(width, height);
        let mut optional = header.at(88);
        let [rotation, gradient, image, watermark] = [
            (option::HAS_ROTATION, 32),
            (option::HAS_GRADIENT, 28),
            (option::HAS_IMAGE, 278),
            (option::HAS_WATERMARK, 3),
        ]
        .map(|(bit, size)| (options.has(bit) && optional.has(size)).then(|| optional.part(size)));
        let own_text = options.has(option::HAS_TEXT).then(|| [sized(data), sized(data)][1]);
        let details = [sized(data), sized(data)];
        let text = own_text.or((kind == kind::TEXT_BOX).then_some(details[1])).filter(|text| text.has(1));

        let corners =
            rotation.and_then(|rotation| turned_corners(rotation.at(8), size)).unwrap_or(corners(size));
        let geometry = Figure { kind, options, size, corners, details }.geometry().unwrap_or_else(|| {
            self.warnings.add(WarningKind::Unsupported, "a drawing of an unknown kind is left out");
            Geometry::default()
        });
        let is_open = !options.has(option::CLOSED)
            && matches!(
                kind,
                kind::LINE | kind::ARC | kind::POLYGON | kind::CURVE | kind::TURNED_ARC | kind::MIXED_CURVE
            );
        let fill = Fill {
            solid: solid(header.at(64)).filter(|_| gradient.is_none()),
            gradient: gradient.map(self::gradient),
            image: image.map(|image| self.image_fill(image, watermark.unwrap_or_default(), options)),
        };
        Ok(Shape {
            transform: Matrix([1.0, 0.0, origin.x.0.into(), 0.0, 1.0, origin.y.0.into()]),
            outline: outline(header.at(44), is_open),
            fill: if kind == kind::LINE { Fill::default() } else { fill },
            text: text.map(|text| self.text_box(text, header.at(76), options, width)).transpose()?,
            ..plain_shape(size, geometry)
        })
    }

    fn image_fill(&mut self, data: Bytes, mut watermark: Bytes, options: Bits) -> ImageFill {
        let name = charset::narrow_string(data.at(16).take(261));
        let binary =
            self.file(if data.at(277).u8() == 0 { File::Linked(name) } else { File::Embedded(name) });
        let mode =
            if options.has(option::STRETCHED_IMAGE) { ImageFillMode::Stretch } else { ImageFillMode::Tile };
        ImageFill { image: image_ref(binary, &mut watermark.items(3, 1)), mode }
    }

    fn text_box(
        &mut self,
        paragraphs: Bytes<'a>,
        mut margins: Bytes,
        options: Bits,
        width: Hu,
    ) -> Parsed<TextBox> {
        let outer = std::mem::replace(&mut self.data, paragraphs);
        let text = self.list()?;
        if std::mem::replace(&mut self.data, outer).overrun() {
            self.warnings.add(WarningKind::Damaged, "the text of a drawing is cut short");
        }
        let Point { x, y } = point(&mut margins);
        let vertical_align = if options.has(option::CENTERED_TEXT) { Align::Center } else { Align::Start };
        Ok(TextBox {
            margins: Sides { left: x, right: x, top: y, bottom: y },
            saved_width: width,
            text: TextList { vertical_align, ..text },
            ..TextBox::default()
        })
    }
}

impl Figure<'_> {
    fn geometry(&self) -> Option<Geometry> {
        let arc_kind = if self.options.has(option::PIE) { ArcKind::Pie } else { ArcKind::Open };
        let [first, second, third, fourth] = self.corners;
        let middle = |one: Point, other: Point| Point::new((one.x + other.x) / 2, (one.y + other.y) / 2);
        // The corner that a line starts in, or that is the centre of an arc, moves with its flips.
        let flips = self.details[0].at(0).bits();
        let corner = |right: bool, down: bool| {
            let [right, down] = [right != flips.has(0), down != flips.has(1)].map(i32::from);
            Point::new(self.size.width * right, self.size.height * down)
        };
        Some(match self.kind {
            kind::GROUP => Geometry::default(),
            kind::LINE => Geometry::Line { start: corner(false, false), end: corner(true, true) },
            kind::RECTANGLE | kind::TEXT_BOX => {
                Geometry::Rectangle { corners: self.corners, rounding: self.rounding() }
            }
            kind::ELLIPSE | kind::TURNED_ELLIPSE => {
                let mut ends = self.details[0];
                let sweep = Sweep { start: point(&mut ends), end: point(&mut ends), kind: arc_kind };
                Geometry::Ellipse(Ellipse {
                    center: middle(first, third),
                    axes: [middle(first, second), middle(second, third)],
                    sweep: (sweep.start != sweep.end).then_some(sweep),
                })
            }
            kind::ARC => Geometry::Arc {
                center: corner(false, false),
                axes: [corner(true, false), corner(false, true)],
                kind: arc_kind,
            },
            kind::TURNED_ARC => Geometry::Arc { center: fourth, axes: [first, third], kind: arc_kind },
            kind::POLYGON => Geometry::Polygon(self.points().0),
            kind::CURVE | kind::MIXED_CURVE => {
                let (points, mut segments) = self.points();
                let curved =
                    points.iter().skip(1).map(|_| self.kind == kind::CURVE || segments.u8() != 0).collect();
                Geometry::Curve { points, curved }
            }
            _ => return None,
        })
    }

    fn rounding(&self) -> u8 {
        match self.options {
            options if options.has(option::HALF_CIRCLE_ENDS) => 50,
            options if options.has(option::ROUNDED) => 10,
            _ => 0,
        }
    }

    /// The points, and the data after them.
    fn points(&self) -> (Vec<Point>, Bytes<'_>) {
        let [mut count, mut data] = self.details;
        let mut points: Vec<_> = data.items(count.u32(), 8).map(|mut item| point(&mut item)).collect();
        if self.options.has(option::CLOSED) && points.first() != points.last() {
            points.extend_from_within(..1);
        }
        (points, data)
    }
}

/// Data after its length.
fn sized<'a>(data: &mut Bytes<'a>) -> Bytes<'a> {
    let size = data.u32();
    data.part(size as usize)
}

fn point(data: &mut Bytes) -> Point {
    Point::new(data.long_length(), data.long_length())
}

/// Completes the parallelogram of three corners and fits it to the object, because it is not always updated
/// when the object is resized.
fn turned_corners(mut data: Bytes, size: Size) -> Option<[Point; 4]> {
    let [first, second, third] = std::array::from_fn(|_| point(&mut data));
    let corners = [first, second, third, first + third - second];
    let (right, bottom) =
        (corners.iter().map(|corner| corner.x).max()?, corners.iter().map(|corner| corner.y).max()?);
    let fit = |corner: Point| {
        Point::new(corner.x.scaled(size.width.0, right.0), corner.y.scaled(size.height.0, bottom.0))
    };
    (right > Hu::ZERO && bottom > Hu::ZERO).then(|| corners.map(fit))
}

/// A bit beyond the three channels means that there is no colour.
fn color(data: &mut Bytes) -> Option<Color> {
    Some(data.u32()).filter(|code| code >> 24 == 0).map(codes::color)
}

fn outline(mut data: Bytes, is_open: bool) -> Option<Outline> {
    let style = codes::text_line_style(data.u32());
    let [tail, head] = std::array::from_fn(|_| {
        let kind = codes::pick(
            &[ArrowKind::Arrow, ArrowKind::Spear, ArrowKind::Concave],
            data.u32().wrapping_sub(1),
        );
        kind.filter(|_| is_open).map(|kind| Arrow { kind, filled: true, size: (0, 0) })
    });
    let line = Line { style, color: color(&mut data)?, width: data.long_length() };
    Some(Outline { line, head, tail, ..Outline::default() })
}

fn solid(mut data: Bytes) -> Option<SolidFill> {
    use Hatch::*;
    let (background, pattern, hatch_color) = (color(&mut data), data.bits(), color(&mut data));
    let hatch =
        codes::pick(&[Horizontal, Vertical, Falling, Rising, Cross, DiagonalCross], pattern.get(0, 23));
    let hatch = hatch.filter(|_| pattern.has(24)).zip(hatch_color);
    (background.is_some() || hatch.is_some()).then_some(SolidFill {
        background,
        hatch,
        ..SolidFill::default()
    })
}

fn gradient(mut data: Bytes) -> GradientFill {
    use GradientKind::*;
    GradientFill {
        colors: vec![data.color(), data.color()],
        kind: codes::pick(&[Linear, Linear, Radial, Conical, Square], data.u32()).unwrap_or_default(),
        angle: data.i32(),
        center: (data.i32(), data.i32()),
        steps: data.i32(),
        midpoint: 50,
        ..GradientFill::default()
    }
}
