//! The 32-bit Enhanced Metafile.

mod bitmaps;
mod kind;
mod text;

use jopan_display::{Item, Rgba};
use jopan_fonts::FontSet;
use jopan_model::{Limits, Warning};
use kurbo::{Affine, PathEl, Point, Rect, Size, Vec2};

use self::kind::*;
use crate::MetafileError;
use crate::bytes::{Bytes, Fault, Played};
use crate::context::{ArcKind, Brush, Combine, Context, Mapping, Object, Pen, Rop, curves, placement};

const STOCK_OBJECT: u32 = 0x8000_0000;
/// The bounds that start most drawing records, and that playing does not need.
const BOUNDS: usize = 16;

#[derive(Clone, Copy)]
struct Record<'a> {
    kind: u32,
    /// What the record's offsets count in.
    whole: Bytes<'a>,
    fields: Bytes<'a>,
}

pub(crate) struct Emf<'a> {
    /// The picture, in the units of the device that it was recorded for.
    frame: Rect,
    units_per_millimetre: Vec2,
    records: Bytes<'a>,
}

impl<'a> Emf<'a> {
    pub fn open(bytes: &'a [u8]) -> Option<Self> {
        if !bytes.starts_with(&HEADER.to_le_bytes()) || bytes.get(40..44)? != b" EMF" {
            return None;
        }
        Self::read_header(Bytes(bytes)).ok()
    }

    fn read_header(records: Bytes<'a>) -> Played<Self> {
        let (bounds, frame) = (records.at(8)?.rect32()?, records.at(24)?.rect32()?);
        let (pixels, millimetres) = (records.at(72)?.vector32()?, records.at(80)?.vector32()?);
        let density = |pixels: f64, length: f64| {
            if pixels > 0.0 && length > 0.0 { pixels / length } else { 96.0 / 25.4 }
        };
        let density = Vec2::new(density(pixels.x, millimetres.x), density(pixels.y, millimetres.y));
        let frame = match frame.area() {
            0.0 => bounds,
            _ => Affine::scale_non_uniform(density.x / 100.0, density.y / 100.0).transform_rect_bbox(frame),
        };
        // The frame names its last pixel, not the edge beyond it.
        let frame = if frame.area() > 0.0 {
            Rect { x1: frame.x1 + 1.0, y1: frame.y1 + 1.0, ..frame }
        } else {
            Rect::ZERO
        };
        Ok(Self { frame, units_per_millimetre: density, records })
    }

    pub fn natural_size(&self) -> Size {
        let density = self.units_per_millimetre;
        Size::new(self.frame.width() / density.x, self.frame.height() / density.y) * (72.0 / 25.4)
    }

    /// Ends after the first record whose length is wrong.
    fn records(&self) -> impl Iterator<Item = Played<Record<'a>>> {
        let mut rest = self.records;
        std::iter::from_fn(move || {
            let mut head = rest;
            let (kind, length) = (head.u32().ok().filter(|&kind| kind != END)?, head.count().ok()?);
            let record = rest
                .take(length)
                .map(Bytes)
                .and_then(|whole| Ok(Record { kind, whole, fields: whole.at(8)? }));
            if record.is_err() {
                rest = Bytes(&[]);
            }
            Some(record)
        })
    }

    pub fn draw(
        &self,
        size: Size,
        fonts: &FontSet,
        limits: &Limits,
    ) -> Result<(Vec<Item>, Vec<Warning>), MetafileError> {
        if self.frame.area() <= 0.0 {
            return Err(MetafileError::NoArea);
        }
        let device = placement(size.to_rect()) * placement(self.frame).inverse();
        let mut context =
            Context::sized(Mapping::for_device(device, self.units_per_millimetre), size, fonts, limits);
        context.play(self.records(), change_state)?;
        Ok(context.finish())
    }
}

fn change_state(context: &mut Context, mut record: Record) -> Played {
    let fields = &mut record.fields;
    let state = &mut context.state;
    match record.kind {
        SET_WINDOW_EXTENT => state.mapping.set_window_extent(fields.vector32()?),
        SET_WINDOW_ORIGIN => state.mapping.window_origin = fields.point32()?,
        SET_VIEWPORT_EXTENT => state.mapping.set_viewport_extent(fields.vector32()?),
        SET_VIEWPORT_ORIGIN => state.mapping.viewport_origin = fields.point32()?,
        SCALE_VIEWPORT => {
            state.mapping.scale_viewport(fields.long()? / fields.long()?, fields.long()? / fields.long()?)
        }
        SCALE_WINDOW => {
            state.mapping.scale_window(fields.long()? / fields.long()?, fields.long()? / fields.long()?)
        }
        SET_MAP_MODE => state.mapping.set_mode(fields.u32()?),
        SET_WORLD_TRANSFORM => state.mapping.world = fields.affine()?,
        MODIFY_WORLD_TRANSFORM => {
            state.mapping.world = match (fields.affine(), record.whole.at(32)?.u32()?) {
                (_, 1) => Affine::IDENTITY,
                (change, 2) => state.mapping.world * change?,
                (change, 3) => change? * state.mapping.world,
                (change, _) => change?,
            };
        }
        SET_BACKGROUND_MODE => state.opaque = fields.u32()? == 2,
        SET_FILL_MODE => context.set_fill_mode(fields.u32()?),
        SET_MIX_MODE => state.mix = Rop::binary(fields.u32()?),
        SET_TEXT_ALIGN => state.text_align = fields.u32()?,
        SET_TEXT_COLOR => context.state.text_color = context.color(fields.u32()?),
        SET_BACKGROUND_COLOR => context.state.background = context.color(fields.u32()?),
        SET_ARC_DIRECTION => state.clockwise = fields.u32()? == 2,
        SET_JUSTIFICATION => {
            let (extra, spaces) = (fields.long()?, fields.long()?);
            state.word_spacing = if spaces > 0.0 { extra / spaces } else { 0.0 };
        }
        MOVE_TO => context.move_to(fields.point32()?),
        SAVE_DC => context.save(),
        RESTORE_DC => context.restore(fields.i32()?),
        SELECT_OBJECT | SELECT_PALETTE => match fields.u32()? {
            stock @ STOCK_OBJECT.. => {
                context.select(Object::stock(stock - STOCK_OBJECT).ok_or(Fault::Damaged)?)?
            }
            index => context.select_index(index)?,
        },
        DELETE_OBJECT => drop(context.objects.remove(&fields.u32()?)),
        CREATE_PEN | CREATE_EXTENDED_PEN | CREATE_BRUSH | CREATE_MONO_BRUSH | CREATE_PATTERN_BRUSH
        | CREATE_FONT | CREATE_PALETTE => {
            let index = fields.u32()?;
            let object = create_object(context, record)?;
            context.objects.insert(index, object);
        }
        EXCLUDE_CLIP_RECT => context.clip_to_rect(fields.rect32()?, Combine::Subtract)?,
        INTERSECT_CLIP_RECT => context.clip_to_rect(fields.rect32()?, Combine::Intersect)?,
        OFFSET_CLIP => context.offset_clip(fields.vector32()?)?,
        SET_META_REGION => context.fix_clip(),
        SELECT_CLIP_PATH => context.clip_to_path(Combine::new(fields.u32()?)?)?,
        SELECT_CLIP_REGION => match (fields.u32()?, Combine::new(fields.u32()?)?) {
            (0, _) => context.reset_clip(),
            (_, how) => context.clip_to_region(&region(*fields)?, how)?,
        },
        BEGIN_PATH => context.begin_path(),
        END_PATH => context.end_path(),
        ABORT_PATH => context.abort_path(),
        CLOSE_FIGURE => context.close_figure(),
        WIDEN_PATH => context.widen_path()?,
        // An EMF+ header whose first flag is clear says that no plain records repeat the picture.
        COMMENT => {
            if let [_, _, _, _, b'E', b'M', b'F', b'+', 0x01, 0x40, flags, ..] = fields.0
                && flags & 1 == 0
            {
                return Err(Fault::Unsupported("EMF+ drawings without EMF equivalents"));
            }
        }
        kind if tunes_device(kind) => {}
        _ => draw(context, record)?,
    }
    Ok(())
}

/// The record's index has been read.
fn create_object(context: &mut Context, mut record: Record) -> Played<Object> {
    let fields = &mut record.fields;
    Ok(match record.kind {
        CREATE_PEN => Pen::new(fields.u32()?, fields.point32()?.x, context.color(fields.u32()?)).into(),
        CREATE_EXTENDED_PEN => {
            const GEOMETRIC: u32 = 0x1_0000;
            const OWN_DASHES: u32 = 7;
            fields.take(16)?;
            let (style, width, brush_style) = (fields.u32()?, fields.long()?, fields.u32()?);
            let brush = Brush::new(brush_style, context.color(fields.u32()?), fields.u32()?);
            let width = if style & GEOMETRIC == 0 { 0.0 } else { width };
            let mut pen = brush
                .color()
                .map_or(Pen::new(Pen::NONE, 0.0, Rgba::BLACK), |color| Pen::new(style, width, color));
            if style & 0xF == OWN_DASHES {
                let count = fields.count()?.min(16);
                pen.dashes = fields.list(count, Bytes::long)?.repeat(1 + count % 2);
            }
            pen.into()
        }
        CREATE_BRUSH => Object::Brush(Brush::new(fields.u32()?, context.color(fields.u32()?), fields.u32()?)),
        CREATE_FONT => text::font(fields)?,
        CREATE_PALETTE => Object::palette(fields)?,
        _ => {
            let usage = fields.u32()?;
            let tile = context.decode(bitmaps::dib(record.whole, fields, usage)?)?;
            Object::Brush(Brush::pattern(tile, record.kind == CREATE_MONO_BRUSH))
        }
    })
}

fn region(data: Bytes) -> Played<Vec<Rect>> {
    data.at(32)?.list(data.at(8)?.count()?, Bytes::rect32)
}

fn draw(context: &mut Context, mut record: Record) -> Played {
    let fields = &mut record.fields;
    match record.kind {
        POLY_BEZIER..=POLY_POLYGON | POLY_DRAW => {
            poly(context, record.kind, fields.at(BOUNDS)?, Bytes::point32)
        }
        POLY_BEZIER_16..=POLY_POLYGON_16 => {
            poly(context, record.kind - POLY_BEZIER_16 + POLY_BEZIER, fields.at(BOUNDS)?, Bytes::point16)
        }
        POLY_DRAW_16 => poly(context, POLY_DRAW, fields.at(BOUNDS)?, Bytes::point16),
        LINE_TO => context.continue_with([PathEl::LineTo(fields.point32()?)]),
        RECTANGLE => context.rectangle(fields.rect32()?),
        ELLIPSE => context.ellipse(fields.rect32()?),
        ROUND_RECTANGLE => context.round_rectangle(fields.rect32()?, fields.vector32()?),
        ARC | ARC_TO | CHORD | PIE => {
            let kind = match record.kind {
                ARC => ArcKind::Open,
                ARC_TO => ArcKind::Continued,
                CHORD => ArcKind::Chord,
                _ => ArcKind::Pie,
            };
            context.arc(fields.rect32()?, fields.point32()?, fields.point32()?, kind)
        }
        ANGLE_ARC => context.angle_arc(fields.point32()?, fields.long()?, fields.float()?, fields.float()?),
        SET_PIXEL => context.set_pixel(fields.point32()?, context.color(fields.u32()?)),
        FILL_PATH => context.draw_path(true, false),
        STROKE_AND_FILL_PATH => context.draw_path(true, true),
        STROKE_PATH => context.draw_path(false, true),
        FILL_REGION..=PAINT_REGION => paint_region(context, record),
        TEXT_ANSI | TEXT_WIDE | TEXTS_ANSI | TEXTS_WIDE => text::draw(context, record),
        SMALL_TEXT => text::draw_small(context, record),
        BLIT | STRETCH_BLIT | MASK_BLIT | ALPHA_BLEND | TRANSPARENT_BLIT => bitmaps::blit(context, record),
        PARALLELOGRAM_BLIT => bitmaps::parallelogram_blit(context, record),
        DIB_TO_DEVICE | STRETCH_DIB => bitmaps::stretch_dib(context, record),
        GRADIENT_FILL => gradient_fill(context, fields.at(BOUNDS)?),
        FLOOD_FILL => Err(Fault::Unsupported("flood fills")),
        _ => Err(Fault::Unsupported("records of an unknown kind")),
    }
}

/// The records that hold a list of points, in either width.
fn poly<'a>(
    context: &mut Context,
    kind: u32,
    mut fields: Bytes<'a>,
    point: fn(&mut Bytes<'a>) -> Played<Point>,
) -> Played {
    let count = fields.count()?;
    if matches!(kind, POLY_POLYLINE | POLY_POLYGON) {
        fields.take(4)?;
        let lengths = fields.list(count, Bytes::count)?;
        let rings = lengths.into_iter().map(|length| fields.list(length, point));
        return context.polygons(&rings.collect::<Played<Vec<_>>>()?, kind == POLY_POLYGON);
    }
    let points = fields.list(count, point)?;
    match (kind, points.as_slice()) {
        (_, []) => Ok(()),
        (POLY_BEZIER, [start, rest @ ..]) => {
            context.figure(std::iter::once(PathEl::MoveTo(*start)).chain(curves(rest)).collect(), false)
        }
        (POLY_BEZIER_TO, _) => context.continue_with(curves(&points)),
        (POLYLINE_TO, _) => context.continue_with(points.into_iter().map(PathEl::LineTo)),
        (POLY_DRAW, _) => context.continue_with(typed_elements(&points, fields.take(count)?)),
        _ => context.polygons(&[points], kind == POLYGON),
    }
}

/// Each point has a type, whose lowest bit closes the figure.
fn typed_elements(points: &[Point], types: &[u8]) -> Vec<PathEl> {
    let mut elements = Vec::new();
    let mut controls = Vec::new();
    for (&point, &point_type) in points.iter().zip(types) {
        match (point_type & 6, controls.as_slice()) {
            (6, _) => elements.push(PathEl::MoveTo(point)),
            (4, &[first, second]) => {
                elements.push(PathEl::CurveTo(first, second, point));
                controls.clear();
            }
            (4, _) => controls.push(point),
            _ => elements.push(PathEl::LineTo(point)),
        }
        if point_type & 1 != 0 {
            elements.push(PathEl::ClosePath);
        }
    }
    elements
}

fn paint_region(context: &mut Context, record: Record) -> Played {
    let mut fields = record.fields.at(BOUNDS + 4)?;
    let (brush, rop) = match record.kind {
        PAINT_REGION => (context.state.brush.clone(), context.state.mix),
        INVERT_REGION => (Brush::Solid(Rgba::WHITE), Rop::XOR_PATTERN),
        _ => {
            let index = fields.u32()?;
            match index.checked_sub(STOCK_OBJECT).map_or(context.objects.get(&index).cloned(), Object::stock)
            {
                Some(Object::Brush(brush)) => (brush, context.state.mix),
                _ => return Err(Fault::Damaged),
            }
        }
    };
    if record.kind == FRAME_REGION {
        let border = fields.vector32()?;
        return context.frame_rects(&region(fields)?, &brush, border.x, border.y);
    }
    context.fill_rects(&region(fields)?, &brush, rop)
}

fn gradient_fill(context: &mut Context, mut fields: Bytes) -> Played {
    let (vertex_count, figure_count, mode) = (fields.count()?, fields.count()?, fields.u32()?);
    let vertices = fields.list(vertex_count, |fields| {
        let (point, [_, red, _, green, _, blue, _, _]) = (fields.point32()?, fields.array()?);
        Ok((point, Rgba::opaque(red, green, blue)))
    })?;
    let mut vertex = || vertices.get(fields.count()?).copied().ok_or(Fault::Damaged);
    for _ in 0..figure_count {
        match mode {
            0 | 1 => context.shade_rect([vertex()?, vertex()?], mode == 1)?,
            _ => context.shade_triangle([vertex()?, vertex()?, vertex()?])?,
        }
    }
    Ok(())
}
