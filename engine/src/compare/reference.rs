//! Stored images of pages, which also hold their words.
//!
//! The words are a compressed `iTXt` chunk, which other programs pass over. A line `body`, `notes` or `furniture`
//! opens each paragraph. Each word is then a line with the left, top, right and bottom of each of its boxes, a tab,
//! and its text.
//!
//! Before the words stands a seal: a `tEXt` chunk with a digest of the pixels together with all the rest of the file.
//! It tells that a page is unchanged without the file being decoded. A file that has been edited, or has no seal, is
//! decoded.

use std::fmt::Write;
use std::io::Cursor;

use jopan_display::kurbo::Rect;
use jopan_raster::{Canvas, Encoding};
use png::text_metadata::{EncodableTextChunk, ITXtChunk, TEXtChunk};
use xxhash_rust::xxh3::Xxh3Default;

use super::words::{PageText, Paragraph, Part, Word};
use crate::error::contain_panics;
use crate::{Document, Error, Rendered, Resolution, Result};

const KEYWORD: &str = "jopan words 1";
const SEAL_KEYWORD: &str = "jopan seal 1";
const PART_NAMES: [(Part, &str); 3] =
    [(Part::Body, "body"), (Part::Notes, "notes"), (Part::Furniture, "furniture")];
/// The signature and the `IHDR` chunk, with which every PNG file starts.
const HEADER_BYTES: usize = 33;

/// A PNG file of a page, to keep for later comparisons. It also holds the page's words, so that
/// [`Source::images`](super::Source::images) of such files tell as much as the document would.
pub fn reference_image(document: &Document, page: usize, dpi: f64) -> Result<Rendered<Vec<u8>>> {
    let Rendered { value: canvas, warnings } = document.page(page)?.to_canvas(Resolution::Dpi(dpi))?;
    let file = contain_panics(|| {
        Encoding::Png.write(&canvas, Some(dpi), &document.limits).map_err(Error::rendering)
    })?;
    let mut chunk = ITXtChunk::new(KEYWORD, written(&PageText::read(document, page)?.unwrap_or_default()));
    chunk.compressed = true;
    let (header, pixels) = file.split_at(HEADER_BYTES);
    let rest = [&encoded(&chunk)?, pixels].concat();
    Ok(Rendered { value: [header, &seal(canvas.digest(), header, &rest)?, &rest].concat(), warnings })
}

fn encoded(chunk: &impl EncodableTextChunk) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    chunk.encode(&mut bytes).map_err(|cause| Error::Internal(cause.to_string()))?;
    Ok(bytes)
}

/// The chunk that belongs between these parts of a file, if the file shows the pixels with that digest.
fn seal(pixels: u128, header: &[u8], rest: &[u8]) -> Result<Vec<u8>> {
    let mut digest = Xxh3Default::new();
    [&pixels.to_le_bytes(), header, rest].into_iter().for_each(|part| digest.update(part));
    encoded(&TEXtChunk::new(SEAL_KEYWORD, format!("{:032x}", digest.digest128())))
}

fn is_sealed_with(file: &[u8], canvas: &Canvas) -> bool {
    /// The chunk's length, type and checksum, its keyword with a zero, and the digest.
    const SEAL_BYTES: usize = 12 + SEAL_KEYWORD.len() + 1 + 32;
    let Some((start, rest)) = file.split_at_checked(HEADER_BYTES + SEAL_BYTES) else { return false };
    let (header, stored) = start.split_at(HEADER_BYTES);
    seal(canvas.digest(), header, rest).is_ok_and(|seal| seal == stored)
}

/// The words in an image file, if it has any that can be read. Without them, its pixels are still compared.
pub(super) fn words_in(file: &[u8]) -> Option<PageText> {
    let reader = png::Decoder::new(Cursor::new(file)).read_info().ok()?;
    let mut chunk = reader.info().utf8_text.iter().find(|chunk| chunk.keyword == KEYWORD)?.clone();
    // Unlike `get_text` alone, this bounds what the chunk may inflate to.
    chunk.decompress_text().ok()?;
    parsed(&chunk.get_text().ok()?)
}

/// Whether a file is an opaque PNG of exactly these pixels, as nearly all references are.
pub(super) fn shows(file: &[u8], canvas: &Canvas) -> bool {
    is_sealed_with(file, canvas) || decodes_to(file, canvas)
}

/// Each row is compared as it is decoded, which spares widening both pages to RGBA.
fn decodes_to(file: &[u8], canvas: &Canvas) -> bool {
    let Ok(mut reader) = png::Decoder::new(Cursor::new(file)).read_info() else { return false };
    let info = reader.info();
    let is_plain = info.bit_depth == png::BitDepth::Eight
        && !info.interlaced
        && info.trns.is_none()
        && info.exif_metadata.is_none();
    if !is_plain || info.size() != canvas.size() {
        return false;
    }
    let color = info.color_type;
    let is_same = |stored: &[u8], [red, green, blue]: [&[u8]; 3]| match color {
        png::ColorType::Grayscale => [red, green, blue] == [stored; 3],
        png::ColorType::Rgb => {
            let pixels = stored.as_chunks().0.iter().zip(red).zip(green).zip(blue);
            pixels.fold(0, |differences, ((([r, g, b], red), green), blue)| {
                differences | r ^ red | g ^ green | b ^ blue
            }) == 0
        }
        _ => false,
    };
    canvas
        .rows()
        .all(|drawn| reader.next_row().is_ok_and(|row| row.is_some_and(|row| is_same(row.data(), drawn))))
        && reader.finish().is_ok()
}

fn written(text: &PageText) -> String {
    let mut lines = String::new();
    for Paragraph { part, words } in &text.paragraphs {
        lines.extend(PART_NAMES.iter().filter(|(named, _)| named == part).flat_map(|(_, name)| [name, "\n"]));
        for word in words {
            for Rect { x0, y0, x1, y1 } in &word.boxes {
                _ = write!(lines, "{x0:.2} {y0:.2} {x1:.2} {y1:.2} ");
            }
            _ = writeln!(lines, "\t{}", word.text);
        }
    }
    lines
}

fn parsed(lines: &str) -> Option<PageText> {
    let mut paragraphs = Vec::new();
    for line in lines.lines() {
        let Some((edges, text)) = line.split_once('\t') else {
            let &(part, _) = PART_NAMES.iter().find(|(_, name)| *name == line)?;
            paragraphs.push(Paragraph { part, words: Vec::new() });
            continue;
        };
        let edges: Vec<f64> =
            edges.split_whitespace().map(|edge| edge.parse().ok()).collect::<Option<_>>()?;
        let boxes = edges.as_chunks().0.iter().map(|&[x0, y0, x1, y1]| Rect { x0, y0, x1, y1 }).collect();
        paragraphs.last_mut()?.words.push(Word { text: text.into(), boxes, original: None });
    }
    Some(PageText { paragraphs })
}

#[cfg(test)]
mod tests {
    use jopan_display::RgbaPixels;

    use super::*;

    #[test]
    fn words_are_read_as_they_were_written() {
        let lines = "body\n1.00 2.50 30.00 12.50 0.00 14.00 9.00 24.00 \t가나\n3.00 4.00 5.00 6.00 \tbody\nfurniture\n";
        assert_eq!(written(&parsed(lines).unwrap()), lines);
    }

    #[test]
    fn a_change_to_any_one_level_shows() {
        let file = |pixels: &RgbaPixels| jopan_raster::encode(pixels, jopan_raster::Encoding::Png).unwrap();
        for first in [[9, 9, 9, 255], [9, 8, 7, 255]] {
            let data = [first, [0, 0, 0, 255], [255; 4], [255; 4]].concat();
            let pixels = RgbaPixels { width: 2, height: 2, data };
            let (stored, canvas) = (file(&pixels), Canvas::from_rgba(&pixels));
            assert!(shows(&stored, &canvas));
            assert!(!shows(&stored[..stored.len() - 24], &canvas));
            assert!(!shows(
                &stored,
                &Canvas::from_rgba(&RgbaPixels { width: 4, height: 1, ..pixels.clone() })
            ));
            for level in (0..pixels.data.len()).filter(|level| level % 4 < 3) {
                let mut other = pixels.clone();
                other.data[level] ^= 1;
                assert!(!shows(&stored, &Canvas::from_rgba(&other)) && !shows(&file(&other), &canvas));
            }
        }
    }

    #[test]
    fn a_seal_holds_only_for_its_pixels_and_its_file() {
        let canvas =
            |level| Canvas::from_rgba(&RgbaPixels { width: 1, height: 1, data: vec![9, 9, level, 255] });
        let plain = Encoding::Png.write(&canvas(1), None, &Default::default()).unwrap();
        let (header, rest) = plain.split_at(HEADER_BYTES);
        let file = [header, &seal(canvas(1).digest(), header, rest).unwrap(), rest].concat();
        assert!(is_sealed_with(&file, &canvas(1)) && decodes_to(&file, &canvas(1)));
        assert!(!shows(&file, &canvas(2)) && !is_sealed_with(&plain, &canvas(1)));
        for byte in 0..file.len() {
            let mut edited = file.clone();
            edited[byte] ^= 1;
            assert!(!is_sealed_with(&edited, &canvas(1)), "byte {byte}");
        }
    }

    #[test]
    fn anything_else_counts_as_no_words() {
        for lines in ["1 2 3 4 \t가", "margin\n", "body\n1 2 x 4 \t가"] {
            assert_eq!(parsed(lines), None, "{lines}");
        }
    }
}
