//! A canvas as a PNG file. The `png` crate writes the file, but a page's pixels are deflated here, for the gain that
//! docs/architecture.md gives.

mod block;
mod huffman;
mod mask;
mod rows;

use block::{Blocks, Place};
use jopan_display::RenderError;
use jopan_model::{LimitExceeded, Limits};
use rows::Matcher;

use crate::canvas::{Canvas, Hue};

/// The file states its resolution if one is given.
pub(crate) fn write(canvas: &Canvas, dpi: Option<f64>, limits: &Limits) -> Result<Vec<u8>, RenderError> {
    const CHUNK_BYTES: usize = 1 << 20;
    let hue = canvas.hue();
    if is_photograph(canvas) {
        return canvas.to_pixels(hue).to_png_within(dpi, limits);
    }
    let (color, stream) = match hue {
        Hue::Gray => (png::ColorType::Grayscale, zlib_stream::<1>(canvas, limits)?),
        Hue::Color => (png::ColorType::Rgb, zlib_stream::<3>(canvas, limits)?),
    };
    let (mut file, (width, height)) = (Vec::with_capacity(stream.len() + 128), canvas.size());
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(color);
    encoder.set_pixel_dims(dpi.map(jopan_display::png_density));
    let written = encoder.write_header().and_then(|mut writer| {
        stream.chunks(CHUNK_BYTES).try_for_each(|chunk| writer.write_chunk(png::chunk::IDAT, chunk))?;
        writer.finish()
    });
    written.map_err(|error| RenderError::Encoding(format!("cannot write PNG: {error}")))?;
    Ok(file)
}

/// Whether most pixels differ from their neighbour. A filter and a general compressor then make the smaller file.
fn is_photograph(canvas: &Canvas) -> bool {
    const SAMPLE_STEP: usize = 11;
    let (mut samples, mut same) = (0, 0);
    for planes in canvas.rows().step_by(SAMPLE_STEP) {
        for x in (1..planes[0].len()).step_by(SAMPLE_STEP) {
            samples += 1;
            same += usize::from(planes.iter().all(|plane| plane[x - 1] == plane[x]));
        }
    }
    2 * same <= samples
}

fn zlib_stream<const N: usize>(canvas: &Canvas, limits: &Limits) -> Result<Vec<u8>, LimitExceeded> {
    /// Deflate with a window of 32 KiB, made for speed.
    const HEADER: [u8; 2] = [0x78, 0x01];
    const TOKENS_PER_BLOCK: usize = 16 << 10;
    let (width, height) = canvas.size();
    let (mut matcher, mut blocks) = (Matcher::<N>::new(width as usize), Blocks::default());
    let (mut checksum, mut above) = (Adler::default(), None);
    for y in 0..height as usize {
        let planes = canvas.planes(y);
        let row = std::array::from_fn(|channel| planes[channel]);
        matcher.add_row(row, above.replace(row), &mut blocks);
        checksum.add_row(row.map(|plane| &plane[..width as usize]));
        if blocks.pending() >= TOKENS_PER_BLOCK {
            limits.check_time()?;
            blocks.write(Place::Inner);
        }
    }
    blocks.write(Place::Last);
    Ok([&HEADER[..], &blocks.into_bytes(), &checksum.to_bytes()].concat())
}

/// The Adler-32 checksum (RFC 1950) of rows whose planes are never interleaved.
struct Adler {
    /// One more than the sum of all bytes.
    sum: u64,
    /// Each byte, and that one, counted once for itself and for each byte after it.
    weighted: u64,
}

impl Default for Adler {
    fn default() -> Self {
        Self { sum: 1, weighted: 0 }
    }
}

impl Adler {
    const MODULUS: u64 = 65521;

    /// The row starts with a zero, which names its filter.
    fn add_row<const N: usize>(&mut self, planes: [&[u8]; N]) {
        self.weighted += (1 + N * planes[0].len()) as u64 * self.sum;
        for (channel, plane) in (0..).zip(planes) {
            let mut own = simd_adler32::Adler32::from_checksum(0);
            own.write(plane);
            let (weighted, sum) = (u64::from(own.finish() >> 16), u64::from(own.finish() as u16));
            // Interleaved, a level counts N times for each time in its plane, less the channels before it.
            self.weighted += N as u64 * weighted + channel * (Self::MODULUS - sum);
            self.sum += sum;
        }
        (self.sum, self.weighted) = (self.sum % Self::MODULUS, self.weighted % Self::MODULUS);
    }

    fn to_bytes(&self) -> [u8; 4] {
        ((self.weighted << 16 | self.sum) as u32).to_be_bytes()
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use jopan_display::RgbaPixels;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    /// Through another decoder, which checks the sums too.
    fn assert_decodes(width: usize, pixels: &[[u8; 3]]) -> usize {
        let data = pixels.iter().flat_map(|&[red, green, blue]| [red, green, blue, 255]).collect();
        let canvas = Canvas::from_rgba(&RgbaPixels {
            width: width as u32,
            height: (pixels.len() / width) as u32,
            data,
        });
        let file = write(&canvas, None, &Limits::default()).unwrap();
        let mut options = png::DecodeOptions::default();
        options.set_ignore_checksums(false);
        let mut reader = png::Decoder::new_with_options(Cursor::new(&file), options).read_info().unwrap();
        let mut decoded = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut decoded).unwrap();
        reader.finish().unwrap();
        assert!(decoded == canvas.to_pixels(canvas.hue()).data);
        file.len()
    }

    proptest! {
        #![proptest_config(Config { cases: 96, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

        #[test]
        fn any_runs_of_pixels_come_back(
            width in prop_oneof![1..20_usize, 45..70_usize, 255..265_usize],
            is_gray in any::<bool>(),
            runs in prop::collection::vec((any::<[u8; 3]>(), prop_oneof![1..4_usize, 1..600_usize], any::<bool>()), 1..60),
        ) {
            let mut pixels = vec![[255; 3]; width];
            for (color, count, is_from_above) in runs {
                let color = if is_gray { [color[0]; 3] } else { color.map(|level| level & 0x81) };
                for _ in 0..count {
                    pixels.push(if is_from_above { pixels[pixels.len() - width] } else { color });
                }
            }
            pixels.truncate(pixels.len() / width * width);
            assert_decodes(width, &pixels);
        }
    }

    #[test]
    fn nothing_is_copied_from_beyond_the_window() {
        for width in [10_922, 10_923] {
            let row = (0..width).map(|x| if x < 300 { [x as u8, (x / 2) as u8, 7] } else { [255; 3] });
            assert_decodes(width, &Vec::from_iter(row).repeat(3));
        }
    }

    #[test]
    fn a_page_of_many_blocks_comes_back() {
        let level =
            |index: u32| if index % 16 < 5 { (index.wrapping_mul(0x9E37_79B1) >> 24) as u8 } else { 255 };
        assert_decodes(401, &Vec::from_iter((0..401 * 400).map(|index| [level(index); 3])));
    }

    #[test]
    fn a_blank_page_takes_a_few_bytes_a_row() {
        assert!(assert_decodes(794, &vec![[255; 3]; 794 * 200]) < 200 * 4 + 200);
    }
}
