//! PNG files, row by row.

use std::io::Cursor;

use png::{BitDepth, ColorType, Transformations};

use super::decode::hold;
use super::palette::Palette;
use super::resample::Scaler;
use super::{Channels, ImageError, short};

type Reader<'a> = png::Reader<Cursor<&'a [u8]>>;

fn decoder(bytes: &[u8]) -> png::Decoder<Cursor<&[u8]>> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    decoder.ignore_checksums(true);
    decoder
}

pub(super) fn dimensions(bytes: &[u8]) -> Result<(u32, u32), ImageError> {
    Ok(decoder(bytes).read_header_info().map_err(ImageError::damaged)?.size())
}

pub(super) fn is_surely_opaque(bytes: &[u8]) -> bool {
    decoder(bytes).read_info().is_ok_and(|reader| {
        let info = reader.info();
        info.trns.is_none() && !matches!(info.color_type, ColorType::GrayscaleAlpha | ColorType::Rgba)
    })
}

pub(super) fn decode(bytes: &[u8], scaler: &mut Scaler) -> Result<(), ImageError> {
    let mut decoder = decoder(bytes);
    let header = decoder.read_header_info().map_err(ImageError::damaged)?;
    if header.color_type == ColorType::Indexed && !header.interlaced {
        return decode_indices(decoder.read_info().map_err(ImageError::damaged)?, scaler);
    }
    decoder.set_transformations(Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().map_err(ImageError::damaged)?;
    let kind = reader.output_color_type().0;
    let channels = match kind {
        ColorType::Grayscale => Channels::Gray,
        ColorType::Rgb => Channels::Rgb,
        _ => Channels::Rgba,
    };
    let (width, height) = reader.info().size();
    scaler.begin(width, height, channels)?;
    let mut push = |row: &[u8]| match kind {
        ColorType::GrayscaleAlpha => {
            let pixels = row.as_chunks().0.iter().flat_map(|&[gray, alpha]| [gray, gray, gray, alpha]);
            scaler.push_row(&pixels.collect::<Vec<_>>());
        }
        _ => scaler.push_row(row),
    };
    if reader.info().interlaced {
        let stride = width as usize * kind.samples();
        let _turn = hold(stride as u64 * u64::from(height))?;
        let mut rows = vec![255; stride * height as usize];
        // The passes before the end of a short file give a coarser picture.
        if let (Err(error), true) = (reader.next_frame(&mut rows), short::png_is_whole(bytes)) {
            return Err(ImageError::damaged(error));
        }
        rows.chunks_exact(stride).for_each(push);
        return Ok(());
    }
    for _ in 0..height {
        let Some(row) = reader.next_row().map_err(ImageError::damaged)? else { break };
        push(row.data());
    }
    Ok(())
}

/// Drawings with a palette are often huge, and most of their rows repeat the one above. Those are counted, and only the
/// others are looked up.
fn decode_indices(mut reader: Reader, scaler: &mut Scaler) -> Result<(), ImageError> {
    let (palette, (width, height)) = (palette(reader.info())?, reader.info().size());
    scaler.begin(width, height, palette.channels)?;
    let (mut held, mut count, mut colors) = (Vec::new(), 0, Vec::new());
    loop {
        let next = reader.next_row().map_err(ImageError::damaged);
        let row = next.as_ref().ok().and_then(|row| Some(row.as_ref()?.data()));
        if row == Some(&held) {
            count += 1;
            continue;
        }
        if count > 0 {
            palette.look_up(&held, &mut colors);
            scaler.push_rows(&colors[..width as usize * palette.channels.count()], count);
        }
        let Some(row) = row else { return next.map(drop) };
        row.clone_into(&mut held);
        count = 1;
    }
}

fn palette(info: &png::Info) -> Result<Palette, ImageError> {
    let listed = info.palette.as_deref().ok_or_else(|| ImageError::damaged("its palette is missing"))?;
    let (listed, alphas) = (listed.as_chunks::<3>().0, info.trns.as_deref().unwrap_or_default());
    // The specification forbids more alphas than colours, and viewers ignore them all then.
    let alphas = if alphas.len() > listed.len() { &[] } else { alphas };
    let bits = if info.bit_depth == BitDepth::Sixteen { 8 } else { info.bit_depth as usize };
    Ok(Palette::new(bits, |index| {
        let [red, green, blue] = listed.get(index).copied().unwrap_or_default();
        [red, green, blue, alphas.get(index).copied().unwrap_or(u8::MAX)]
    }))
}
