//! The device context: the state that records change, and the drawing that they ask for.

mod blit;
mod canvas;
mod clip;
mod fill;
mod mapping;
mod objects;
mod shapes;
mod text;

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use jopan_display::{FillRule, Item, Rgba};
use jopan_fonts::FontSet;
use jopan_model::{Limit, Limits, Warning, WarningKind};
use kurbo::{BezPath, Point, Rect, Shape, Size, Vec2};

pub(crate) use self::blit::{Rop, placement};
use self::canvas::Canvas;
use self::clip::Clip;
pub(crate) use self::clip::Combine;
pub(crate) use self::mapping::Mapping;
pub(crate) use self::objects::{Brush, LogFont, Object, Pen};
pub(crate) use self::shapes::{ArcKind, curves, polyline};
pub(crate) use self::text::{Text, text_options};
use crate::MetafileError;
use crate::bitmap::{Bitmap, Dib, device_bitmap};
use crate::bytes::{Bytes, Fault, Played};

/// A screen pixel, in points: the unit of hatches, patterns and the dashes of thin pens.
pub(crate) const PIXEL: f64 = 0.75;

/// The path segments, glyphs and clip rectangles of one picture. A short record can repeat a large region or
/// hatch, so the size of the file does not bound them.
const MAX_WORK: usize = 4_000_000;
/// A4 at 600 dpi. Cropping and mixing a bitmap hold it several times over, at four bytes to a pixel.
const MAX_BITMAP_PIXELS: u64 = 36_000_000;
const MAX_SAVED_STATES: usize = 1024;

/// All that a save and a restore cover.
#[derive(Clone)]
pub(crate) struct State {
    pub mapping: Mapping,
    pub pen: Rc<Pen>,
    pub brush: Brush,
    pub font: Rc<LogFont>,
    pub palette: Rc<[Rgba]>,
    pub text_color: Rgba,
    pub text_align: u32,
    /// Added to each character's advance, in logical units.
    pub letter_spacing: f64,
    /// Added to each space's advance, in logical units.
    pub word_spacing: f64,
    pub background: Rgba,
    /// The background shows behind text and hatches.
    pub opaque: bool,
    pub fill_rule: FillRule,
    /// How pens and brushes mix with what is there.
    pub mix: Rop,
    pub clockwise: bool,
    /// In logical units.
    pub position: Point,
    clip: Rc<Clip>,
    /// What a clip that replaces the current one is still confined to.
    outer_clip: Rc<Clip>,
}

pub(crate) struct Context<'a> {
    pub state: State,
    pub objects: HashMap<u32, Object>,
    saved: Vec<State>,
    /// The path that is being recorded or has been, in points.
    path: BezPath,
    recording: bool,
    canvas: Canvas,
    fonts: &'a FontSet,
    limits: &'a Limits,
    work_left: usize,
    pixels_left: u64,
    warnings: BTreeSet<Warning>,
}

impl<'a> Context<'a> {
    /// Nothing is drawn outside `frame`, which is in points.
    pub fn new(mapping: Mapping, frame: Rect, fonts: &'a FontSet, limits: &'a Limits) -> Self {
        let clip = Rc::new(Clip::new(frame));
        let state = State {
            mapping,
            pen: Rc::new(Pen::new(0, 0.0, Rgba::BLACK)),
            brush: Brush::Solid(Rgba::WHITE),
            font: Rc::default(),
            palette: Rc::default(),
            text_color: Rgba::BLACK,
            text_align: 0,
            letter_spacing: 0.0,
            word_spacing: 0.0,
            background: Rgba::WHITE,
            opaque: true,
            fill_rule: FillRule::EvenOdd,
            mix: Rop::PATTERN,
            clockwise: false,
            position: Point::ZERO,
            outer_clip: clip.clone(),
            clip,
        };
        Self {
            state,
            objects: HashMap::new(),
            saved: Vec::new(),
            path: BezPath::new(),
            recording: false,
            canvas: Canvas::default(),
            fonts,
            limits,
            work_left: MAX_WORK,
            pixels_left: limits.image_pixels,
            warnings: BTreeSet::new(),
        }
    }

    pub fn sized(mapping: Mapping, size: Size, fonts: &'a FontSet, limits: &'a Limits) -> Self {
        Self::new(mapping, size.to_rect(), fonts, limits)
    }

    /// Plays each record, and turns the faults that spoil only that record into warnings.
    pub fn play<R>(
        &mut self,
        records: impl Iterator<Item = Played<R>>,
        mut play_record: impl FnMut(&mut Self, R) -> Played,
    ) -> Result<(), MetafileError> {
        for record in records {
            self.limits.check_time()?;
            match record.and_then(|record| play_record(self, record)) {
                Ok(()) => {}
                Err(Fault::Damaged) => {
                    self.warn(WarningKind::Damaged, "a damaged part of a metafile is left out")
                }
                Err(Fault::Unsupported(what)) => {
                    self.warn(WarningKind::Unsupported, format!("{what} in a metafile are not supported"));
                }
                Err(Fault::TooComplex) => {
                    self.warn(WarningKind::Unsupported, "a metafile is too complex, and its end is left out");
                    break;
                }
                Err(Fault::Limit(limit)) => return Err(limit.into()),
            }
        }
        Ok(())
    }

    /// What has been drawn on, in points.
    pub fn inked_area(&self) -> Option<Rect> {
        self.canvas.inked_area
    }

    pub fn finish(self) -> (Vec<Item>, Vec<Warning>) {
        (self.canvas.finish(), self.warnings.into_iter().collect())
    }

    fn warn(&mut self, kind: WarningKind, message: impl Into<String>) {
        self.warnings.insert(Warning::new(kind, message));
    }

    fn spend(&mut self, work: usize) -> Played {
        self.work_left = self.work_left.checked_sub(work).ok_or(Fault::TooComplex)?;
        Ok(())
    }

    /// All the bitmaps of a picture share the limit on one image's pixels.
    fn spend_pixels(&mut self, count: u64) -> Played {
        self.limits.check(Limit::ImagePixels, count)?;
        if count > MAX_BITMAP_PIXELS {
            return Err(Fault::Unsupported("bitmaps of more than 36 million pixels"));
        }
        self.pixels_left = self.pixels_left.checked_sub(count).ok_or(Fault::TooComplex)?;
        Ok(())
    }

    pub fn decode(&mut self, dib: Dib) -> Played<Bitmap> {
        self.spend_pixels(dib.pixel_count()?)?;
        dib.decode(&self.state.palette, self.limits)
    }

    /// `header` starts with the bitmap's type, width and height.
    pub fn decode_device_bitmap(&mut self, header: Bytes, bits: Bytes) -> Played<Bitmap> {
        self.spend_pixels(u64::from(header.at(2)?.u16()?) * u64::from(header.at(4)?.u16()?))?;
        device_bitmap(header, bits.0)
    }

    /// A stored colour: red in the lowest byte, or an index into the palette.
    pub fn color(&self, stored: u32) -> Rgba {
        match stored.to_le_bytes() {
            [index, _, _, 1] => self.state.palette.get(usize::from(index)).copied().unwrap_or(Rgba::BLACK),
            [red, green, blue, _] => Rgba::opaque(red, green, blue),
        }
    }

    pub fn select(&mut self, object: Object) -> Played {
        match object {
            Object::Pen(pen) => self.state.pen = pen,
            Object::Brush(brush) => self.state.brush = brush,
            Object::Font(font) => self.state.font = font,
            Object::Palette(palette) => self.state.palette = palette,
            Object::Region(rects) => return self.clip_to_region(&rects, Combine::Replace),
        }
        Ok(())
    }

    /// Like Windows, ignores an index that holds nothing.
    pub fn select_index(&mut self, index: u32) -> Played {
        self.objects.get(&index).cloned().map_or(Ok(()), |object| self.select(object))
    }

    pub fn set_fill_mode(&mut self, mode: u32) {
        self.state.fill_rule = if mode == 2 { FillRule::NonZero } else { FillRule::EvenOdd };
    }

    pub fn save(&mut self) {
        if self.saved.len() == MAX_SAVED_STATES {
            self.saved.remove(0);
        }
        self.saved.push(self.state.clone());
    }

    /// A negative level counts back from the last state saved, and a positive one on from the first.
    pub fn restore(&mut self, level: i32) {
        let steps = level.unsigned_abs() as usize;
        let index = if level < 0 { self.saved.len().checked_sub(steps) } else { steps.checked_sub(1) };
        if let Some(index) = index.filter(|&index| index < self.saved.len())
            && let Some(state) = self.saved.drain(index..).next()
        {
            self.state = state;
        }
    }

    /// Combines the clip with a rectangle in logical units.
    pub fn clip_to_rect(&mut self, rect: Rect, how: Combine) -> Played {
        let transform = self.state.mapping.transform();
        if mapping::is_upright(transform) {
            self.clip_to_rects(&[transform.transform_rect_bbox(rect)], how)
        } else {
            self.clip_to_outline(transform * rect.to_path(0.0), FillRule::NonZero, how)
        }
    }

    /// Combines the clip with rectangles in device units that do not overlap.
    pub fn clip_to_region(&mut self, rects: &[Rect], how: Combine) -> Played {
        let transform = self.state.mapping.region_transform();
        self.spend(rects.len())?;
        self.clip_to_rects(
            &rects.iter().map(|&rect| transform.transform_rect_bbox(rect)).collect::<Vec<_>>(),
            how,
        )
    }

    pub fn clip_to_path(&mut self, how: Combine) -> Played {
        let path = std::mem::take(&mut self.path);
        self.clip_to_outline(path, self.state.fill_rule, how)
    }

    pub fn reset_clip(&mut self) {
        self.state.clip = self.state.outer_clip.clone();
    }

    /// Makes the current clip the bound of all later ones.
    pub fn fix_clip(&mut self) {
        self.state.outer_clip = self.state.clip.clone();
    }

    pub fn offset_clip(&mut self, logical: Vec2) -> Played {
        if Rc::ptr_eq(&self.state.clip, &self.state.outer_clip) {
            return Ok(());
        }
        self.spend(self.state.clip.complexity())?;
        let transform = self.state.mapping.transform();
        let offset = transform * logical.to_point() - transform * Point::ZERO;
        self.state.clip = Rc::new(self.state.clip.moved(offset, &self.state.outer_clip));
        Ok(())
    }

    fn clip_to_rects(&mut self, rects: &[Rect], how: Combine) -> Played {
        // Comparing two rectangles is far less work than drawing one.
        let pairs =
            (self.state.clip.complexity() + self.state.outer_clip.complexity()).saturating_mul(rects.len());
        self.spend(1 + pairs / 64)?;
        self.state.clip = Rc::new(self.state.clip.with_rects(rects, how, &self.state.outer_clip)?);
        Ok(())
    }

    fn clip_to_outline(&mut self, outline: BezPath, rule: FillRule, how: Combine) -> Played {
        self.spend(outline.elements().len() + self.state.clip.complexity() / 64)?;
        if !mapping::is_sane(outline.control_box()) {
            return Err(Fault::Damaged);
        }
        self.state.clip =
            Rc::new(self.state.clip.with_outline(outline, rule, how, &self.state.outer_clip)?);
        Ok(())
    }

    /// Accounts for drawing `work` segments over `area`, and tells whether any of it can show.
    fn admit(&mut self, area: Rect, work: usize) -> Played<bool> {
        if !mapping::is_sane(area) {
            return Err(Fault::Damaged);
        }
        if !self.state.clip.bounds().overlaps(area) || self.state.clip.is_empty() {
            return Ok(false);
        }
        let clip_work =
            if self.canvas.is_clipped_by(&self.state.clip) { 0 } else { self.state.clip.complexity() };
        self.spend(work + clip_work)?;
        self.canvas.inked_area = Some(self.canvas.inked_area.map_or(area, |inked| inked.union(area)));
        Ok(true)
    }
}
