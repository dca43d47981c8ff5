//! Fonts and text records.

use std::rc::Rc;

use kurbo::Vec2;

use super::kind::*;
use super::{BOUNDS, Record};
use crate::bytes::{Bytes, Played};
use crate::context::text_options::{NO_RECT, ONE_BYTE_UNICODE, VERTICAL_ADVANCES};
use crate::context::{Context, LogFont, Object, Text};

/// The graphics mode and two scales.
const MODE_AND_SCALES: usize = 12;

pub(super) fn font(fields: &mut Bytes) -> Played<Object> {
    let numbers = [fields.long()?, fields.long()?, fields.long()?, fields.long()?, fields.long()?];
    let flags = fields.array()?;
    let face =
        utf16(fields.0.get(..64).unwrap_or(fields.0)).take_while(|&character| character != '\0').collect();
    Ok(Object::Font(Rc::new(LogFont::new(numbers, flags, face))))
}

fn utf16(bytes: &[u8]) -> impl Iterator<Item = char> {
    let units = bytes.as_chunks().0.iter().map(|&unit| u16::from_le_bytes(unit));
    char::decode_utf16(units).map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
}

fn wide_characters(context: &Context, bytes: &[u8]) -> Vec<(char, usize)> {
    utf16(bytes).map(|stored| (context.state.font.charset.resolve(stored), stored.len_utf16())).collect()
}

pub(super) fn draw(context: &mut Context, record: Record) -> Played {
    let mut fields = record.fields.at(BOUNDS + MODE_AND_SCALES)?;
    let count = if matches!(record.kind, TEXTS_ANSI | TEXTS_WIDE) { fields.count()? } else { 1 };
    for _ in 0..count {
        let (origin, length) = (fields.point32()?, fields.count()?);
        let (mut string, options) = (record.whole.at(fields.count()?)?, fields.u32()?);
        let rect = if options & NO_RECT == 0 { Some(fields.rect32()?) } else { None };
        let characters = match record.kind {
            TEXT_ANSI | TEXTS_ANSI => context.state.font.charset.decode(string.take(length)?),
            _ => wide_characters(context, string.take(length.saturating_mul(2))?),
        };
        let advance = |fields: &mut Bytes| {
            Ok(Vec2::new(fields.long()?, if options & VERTICAL_ADVANCES == 0 { 0.0 } else { fields.long()? }))
        };
        let advances = match fields.count()? {
            0 => Vec::new(),
            offset => {
                record.whole.at(offset).and_then(|mut list| list.list(length, advance)).unwrap_or_default()
            }
        };
        context.text(&Text { origin, characters, advances, options, rect })?;
    }
    Ok(())
}

pub(super) fn draw_small(context: &mut Context, mut record: Record) -> Played {
    let fields = &mut record.fields;
    let (origin, length, options) = (fields.point32()?, fields.count()?, fields.u32()?);
    fields.take(MODE_AND_SCALES)?;
    let rect = if options & NO_RECT == 0 { Some(fields.rect32()?) } else { None };
    let characters = if options & ONE_BYTE_UNICODE == 0 {
        wide_characters(context, fields.take(length.saturating_mul(2))?)
    } else {
        fields
            .take(length)?
            .iter()
            .map(|&byte| (context.state.font.charset.resolve(byte.into()), 1))
            .collect()
    };
    context.text(&Text { origin, characters, advances: Vec::new(), options, rect })
}
