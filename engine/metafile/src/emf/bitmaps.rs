//! The records that copy bitmaps.

use kurbo::{Affine, Point, Rect};

use super::kind::*;
use super::{BOUNDS, Record};
use crate::bitmap::{BLACK, Bitmap, CLEAR, Dib, pixel};
use crate::bytes::{Bytes, Fault, Played, span};
use crate::context::{Context, Rop, placement};

/// Reads the offsets and sizes of a bitmap's two parts within the `whole` record.
pub(super) fn dib<'a>(whole: Bytes<'a>, fields: &mut Bytes, usage: u32) -> Played<Dib<'a>> {
    let mut part = || whole.at(fields.count()?)?.take(fields.count()?);
    let (info, bits) = (part()?, part()?);
    Ok(Dib { bits: Some(bits), ..Dib::packed(info, usage) })
}

/// Reads the source's transform and background colour, then its bitmap.
fn source_dib<'a>(whole: Bytes<'a>, fields: &mut Bytes) -> Played<(Affine, Dib<'a>)> {
    let (transform, _, usage) = (fields.affine()?, fields.u32()?, fields.u32()?);
    Ok((transform, dib(whole, fields, usage)?))
}

/// The source in whole pixels.
fn in_pixels(source: Rect, transform: Affine) -> Rect {
    let (from, to) = (transform * source.origin(), transform * Point::new(source.x1, source.y1));
    if transform.determinant() == 0.0 { source } else { span(from, to - from).round() }
}

pub(super) fn blit(context: &mut Context, record: Record) -> Played {
    let mut fields = record.fields.at(BOUNDS)?;
    let target = span(fields.point32()?, fields.vector32()?);
    let (operation, origin) = (fields.u32()?, fields.point32()?);
    let mut rop = if matches!(record.kind, ALPHA_BLEND | TRANSPARENT_BLIT) {
        Rop::SOURCE
    } else {
        Rop::ternary(operation)
    };
    // A masked copy has a second operation, for where the mask is clear.
    let unmasked = Rop::ternary(operation >> 8);
    let inverted = record.kind == MASK_BLIT && !rop.uses_source() && unmasked.uses_source();
    if inverted {
        rop = unmasked;
    }
    if !rop.uses_source() {
        return context.pattern_blit(placement(target), rop);
    }
    let (transform, mut source_bitmap) = source_dib(record.whole, &mut fields)?;
    let extent =
        if matches!(record.kind, BLIT | MASK_BLIT) { target.size().to_vec2() } else { fields.vector32()? };
    let source = in_pixels(span(origin, extent), transform);
    let [_, _, opacity, alpha_format] = operation.to_le_bytes();
    source_bitmap.has_alpha = record.kind == ALPHA_BLEND && alpha_format & 1 != 0;
    let mut bitmap = context.decode(source_bitmap)?;
    match record.kind {
        ALPHA_BLEND => {
            bitmap
                .pixels
                .iter_mut()
                .for_each(|[.., alpha]| *alpha = (u32::from(*alpha) * u32::from(opacity) / 255) as u8);
        }
        TRANSPARENT_BLIT => {
            let key = pixel(context.color(operation));
            bitmap.pixels.iter_mut().filter(|color| **color == key).for_each(|color| *color = CLEAR);
        }
        MASK_BLIT if rop != unmasked || inverted => {
            apply_mask(context, record.whole, fields, &mut bitmap, source.origin(), inverted)?;
        }
        _ => {}
    }
    context.blit(bitmap, source, placement(target), rop)
}

pub(super) fn parallelogram_blit(context: &mut Context, record: Record) -> Played {
    let mut fields = record.fields.at(BOUNDS)?;
    let (corner, right, below) = (fields.point32()?, fields.point32()?, fields.point32()?);
    let (across, down) = (right - corner, below - corner);
    let source = span(fields.point32()?, fields.vector32()?);
    let (transform, source_bitmap) = source_dib(record.whole, &mut fields)?;
    let source = in_pixels(source, transform);
    let mut bitmap = context.decode(source_bitmap)?;
    apply_mask(context, record.whole, fields, &mut bitmap, source.origin(), false)?;
    context.blit(
        bitmap,
        source,
        Affine::new([across.x, across.y, down.x, down.y, corner.x, corner.y]),
        Rop::SOURCE,
    )
}

/// Reads a mask, if there is one, and clears the pixels where it is black, or where it is not if `inverted`.
fn apply_mask(
    context: &mut Context,
    whole: Bytes,
    mut fields: Bytes,
    bitmap: &mut Bitmap,
    source_origin: Point,
    inverted: bool,
) -> Played {
    let (shift, usage) = (fields.point32()? - source_origin, fields.u32()?);
    let mask = dib(whole, &mut fields, usage)?;
    if mask.info.is_empty() {
        return Ok(());
    }
    let mask = context.decode(mask)?;
    let (left, top) =
        (shift.x.rem_euclid(mask.width as f64) as usize, shift.y.rem_euclid(mask.height as f64) as usize);
    for (index, color) in bitmap.pixels.iter_mut().enumerate() {
        if (mask.at(left + index % bitmap.width, top + index / bitmap.width) == BLACK) != inverted {
            *color = CLEAR;
        }
    }
    Ok(())
}

pub(super) fn stretch_dib(context: &mut Context, record: Record) -> Played {
    let mut fields = record.fields.at(BOUNDS)?;
    let (origin, mut source) = (fields.point32()?, span(fields.point32()?, fields.vector32()?));
    let mut parts = Bytes(fields.take(16)?);
    let dib = dib(record.whole, &mut parts, fields.u32()?)?;
    let (rop, extent) = if record.kind == STRETCH_DIB {
        (Rop::ternary(fields.u32()?), fields.vector32()?)
    } else {
        source = source - kurbo::Vec2::new(0.0, fields.long()?);
        (Rop::SOURCE, source.size().to_vec2())
    };
    match (rop.uses_source(), dib.info) {
        (false, _) => context.pattern_blit(placement(span(origin, extent)), rop),
        (true, []) => Err(Fault::Damaged),
        (true, _) => context.blit_dib(dib, source, span(origin, extent), rop),
    }
}
