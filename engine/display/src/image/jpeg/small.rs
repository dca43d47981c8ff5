//! Decodes a JPEG file at a quarter or an eighth of its size, which never holds all its pixels.
//!
//! `jpeg-decoder` can do that for any file, but still fills in every coefficient, and starts threads. So the usual kinds
//! of file are read here, from their first scan: a sequential one has no other, and that of a progressive one has the mean
//! of each block, which is the picture at an eighth.

use super::entropy::{Interval, Table};
use super::{ADOBE, HUFFMAN_TABLES, Header};
use crate::{Channels, Pixels};

/// The last bit of the means, which a progressive file often leaves for later, is not read if it is worth no more than
/// this, in eighths of a level. Half of it is added instead, so a pixel is off by about one level at most.
const MOST_DOUBT: i32 = 17;

/// The pixels along a side that a block of eight becomes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::image) enum Reduction {
    Eighth = 1,
    Quarter = 2,
}

impl Reduction {
    fn of(self, length: usize) -> usize {
        (length * self as usize).div_ceil(8)
    }
}

impl Header<'_> {
    /// The greatest reduction that leaves at least so many pixels each way.
    pub(in crate::image) fn reduction_for(&self, (width, height): (u32, u32)) -> Option<Reduction> {
        let is_enough = |reduction: &Reduction| {
            let divisor = 8 / *reduction as u32;
            u32::from(self.width) / divisor >= width && u32::from(self.height) / divisor >= height
        };
        [Reduction::Eighth, Reduction::Quarter].into_iter().find(is_enough)
    }

    /// `None` if the file needs the general decoder.
    pub(in crate::image) fn decode_small(&self, file: &[u8], reduction: Reduction) -> Option<Pixels> {
        let channels = match self.components {
            1 => Channels::Gray,
            3 => Channels::Rgb,
            _ => return None,
        };
        let [width, height] = [self.width, self.height].map(|side| reduction.of(side.into()));
        let data = self.decode_usual(reduction).or_else(|| decode_any(file, width, height))?;
        let is_complete = data.len() == width * height * channels.count();
        is_complete.then_some(Pixels { width: width as u32, height: height as u32, channels, data })
    }

    fn decode_usual(&self, reduction: Reduction) -> Option<Vec<u8>> {
        let is_in_first_scan = !self.progressive || reduction == Reduction::Eighth;
        let tables = Tables::read(self).filter(|_| self.common && is_in_first_scan)?;
        let size = [self.width, self.height].map(usize::from);
        let (mut components, mut scan) = tables.components(self)?;
        let most = [0, 1].map(|axis| components.iter().map(|it| it.blocks[axis]).fold(1, usize::max));
        let [across, down] = [0, 1].map(|axis| size[axis].div_ceil(8 * most[axis]));
        // A block takes at least a bit, so a small file cannot ask for much memory.
        if across * down > 8 * scan.len() {
            return None;
        }
        for component in &mut components {
            component.stride = across * component.blocks[0] * reduction as usize;
            component.levels = vec![0; component.stride * down * component.blocks[1] * reduction as usize];
        }
        let mut interval = Interval::default();
        for unit in 0..across * down {
            // Without restarts, this is so for the first unit alone.
            if unit.is_multiple_of(tables.units_per_interval) {
                interval.load(&mut scan)?;
                components.iter_mut().for_each(|component| component.last_mean = 0);
            }
            for component in &mut components {
                component.read_unit(&mut interval, [unit % across, unit / across], reduction)?;
            }
        }
        Some(colors(&components, most, size, reduction))
    }
}

fn decode_any(file: &[u8], width: usize, height: usize) -> Option<Vec<u8>> {
    let mut decoder = jpeg_decoder::Decoder::new(file);
    decoder.scale(width as u16, height as u16).ok()?;
    decoder.decode().ok()
}

/// What the segments before the scan define.
#[derive(Default)]
struct Tables<'a> {
    /// The first five steps of each quantisation table.
    steps: [Option<[i32; 5]>; 4],
    /// For the first coefficient of a block, and for the others.
    codes: [[Option<Table<'a>>; 4]; 2],
    units_per_interval: usize,
    /// For each component its id, its blocks in a unit, and the number of its quantisation table.
    frame: &'a [[u8; 3]],
}

impl<'a> Tables<'a> {
    fn read(header: &Header<'a>) -> Option<Self> {
        const LUMA_AND_CHROMA: u8 = 1;
        let mut tables = Self::default();
        for segment in &header.segments {
            let mut body = segment.get(4..)?;
            match segment[1] {
                0xC0..=0xC2 => tables.frame = body.get(6..)?.as_chunks().0,
                HUFFMAN_TABLES => {
                    while let Some(&name) = body.split_off_first() {
                        let class = tables.codes.get_mut(usize::from(name >> 4))?;
                        *class.get_mut(usize::from(name & 15))? = Some(Table::read(&mut body)?);
                    }
                }
                0xDB => {
                    while let Some(&name) = body.split_off_first() {
                        *tables.steps.get_mut(usize::from(name))? =
                            Some(body.split_off(..64)?.first_chunk()?.map(i32::from));
                    }
                }
                0xDD => tables.units_per_interval = u16::from_be_bytes(*body.first_chunk()?).into(),
                ADOBE if header.components > 1 && body.get(11) != Some(&LUMA_AND_CHROMA) => return None,
                _ => {}
            }
        }
        Some(tables)
    }

    /// The components, if they are luma alone or with chroma and all in the first scan, and that scan's data.
    fn components<'s>(
        &self,
        &Header { scans, progressive, .. }: &Header<'s>,
    ) -> Option<(Vec<Component<'_>>, &'s [u8])> {
        let (selectors, rest) = scans.get(5..)?.split_at_checked(2 * self.frame.len())?;
        if usize::from(scans[4]) != self.frame.len() {
            return None;
        }
        let (coefficients, data) = rest.split_first_chunk()?;
        let bits_to_come = match (progressive, *coefficients) {
            (false, [0, 63, 0]) => 0,
            (true, [0, 0, bits @ 0..=1]) => bits,
            _ => return None,
        };
        let component = |(&[id, blocks, steps], &[selected, codes]): (&[u8; 3], &[u8; 2])| {
            let blocks = if self.frame.len() == 1 { [1, 1] } else { [blocks >> 4, blocks & 15] };
            // Other ids, such as the letters R, G and B, stand for other colours.
            let is_usual = id <= 3 && id == selected && blocks.iter().all(|count| matches!(count, 1 | 2));
            let table = |class: usize, number: u8| self.codes[class].get(usize::from(number))?.as_ref();
            let mut steps = (*self.steps.get(usize::from(steps))?)?;
            let doubt = steps[0] * i32::from(bits_to_come);
            steps[0] += doubt;
            (is_usual && doubt <= MOST_DOUBT).then_some(Component {
                blocks: blocks.map(usize::from),
                steps,
                doubt,
                codes: (table(0, codes >> 4)?, if progressive { None } else { Some(table(1, codes & 15)?) }),
                last_mean: 0,
                levels: Vec::new(),
                stride: 0,
            })
        };
        let components = self.frame.iter().zip(selectors.as_chunks().0).map(component);
        Some((components.collect::<Option<_>>()?, data))
    }
}

struct Component<'a> {
    /// In a unit of the scan, across and down.
    blocks: [usize; 2],
    steps: [i32; 5],
    /// What a later scan may add to the mean of a block.
    doubt: i32,
    codes: (&'a Table<'a>, Option<&'a Table<'a>>),
    last_mean: i16,
    levels: Vec<u8>,
    stride: usize,
}

impl Component<'_> {
    fn read_unit(&mut self, interval: &mut Interval, unit: [usize; 2], reduction: Reduction) -> Option<()> {
        let level = |sum: i32| (((sum + 4) >> 3) + 128).clamp(0, 255) as u8;
        for row in (unit[1] * self.blocks[1]..).take(self.blocks[1]) {
            for column in (unit[0] * self.blocks[0]..).take(self.blocks[0]) {
                let (first, others) = self.codes;
                let mut block = match reduction {
                    Reduction::Eighth => interval.block(first, others).map(|[mean]| [mean, 0, 0, 0, 0])?,
                    Reduction::Quarter => interval.block(first, others)?,
                };
                self.last_mean = self.last_mean.wrapping_add(block[0] as i16);
                block[0] = self.last_mean.into();
                let [mean, across, down, _, both] =
                    std::array::from_fn(|index| block[index] * self.steps[index]);
                let levels = &mut self.levels[(row * self.stride + column) * reduction as usize..];
                if reduction == Reduction::Eighth {
                    // Rounded down, as the general decoder does it.
                    levels[0] = level(mean + self.doubt / 2 - 4);
                    continue;
                }
                levels[..2].copy_from_slice(&[
                    level(mean + down + across + both),
                    level(mean + down - across - both),
                ]);
                levels[self.stride..][..2].copy_from_slice(&[
                    level(mean - down + across - both),
                    level(mean - down - across + both),
                ]);
            }
        }
        Some(())
    }

    /// A row of the picture. A component with half as many samples gives three parts of the nearest and one of the next.
    fn row(&self, y: usize, most: [usize; 2], size: [usize; 2], reduction: Reduction, row: &mut [u8]) {
        let count = [0, 1].map(|axis| reduction.of((size[axis] * self.blocks[axis]).div_ceil(most[axis])));
        let samples = |axis: usize, at: usize| match self.blocks[axis] == most[axis] {
            true => (at, at),
            false => (at / 2, (at / 2 + 2 * (at % 2)).saturating_sub(1).min(count[axis] - 1)),
        };
        let (near, far) = samples(1, y);
        let (near, far) = (&self.levels[near * self.stride..], &self.levels[far * self.stride..]);
        if self.blocks == most {
            return row.copy_from_slice(&near[..row.len()]);
        }
        let column = |x: usize| 3 * u16::from(near[x]) + u16::from(far[x]);
        for (x, level) in row.iter_mut().enumerate() {
            let (near, far) = samples(0, x);
            *level = ((3 * column(near) + column(far) + 8) / 16) as u8;
        }
    }
}

/// Grey, or red, green and blue by the formulas of JFIF.
fn colors(components: &[Component], most: [usize; 2], size: [usize; 2], reduction: Reduction) -> Vec<u8> {
    let [width, height] = size.map(|side| reduction.of(side));
    let mut data = Vec::with_capacity(width * height * components.len());
    let mut rows = vec![vec![0; width]; components.len()];
    for y in 0..height {
        components
            .iter()
            .zip(&mut rows)
            .for_each(|(component, row)| component.row(y, most, size, reduction, row));
        let [luma, blue, red] = &rows[..] else {
            data.extend(rows.iter().flatten());
            continue;
        };
        for ((&luma, &blue), &red) in luma.iter().zip(blue).zip(red) {
            let [blue, red] = [blue, red].map(|chroma| i32::from(chroma) - 128);
            let level = |chroma: i32| (i32::from(luma) + ((chroma + 32_768) >> 16)).clamp(0, 255) as u8;
            data.extend([level(91_881 * red), level(-22_554 * blue - 46_802 * red), level(116_130 * blue)]);
        }
    }
    data
}

#[cfg(test)]
mod tests {
    use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

    use super::*;

    fn file(color: ColorType, sampling: SamplingFactor, restart: u16) -> Vec<u8> {
        let (mut file, count) = (Vec::new(), if color == ColorType::Luma { 1 } else { 3 });
        let level = |index: usize| {
            (index / count % 75 * (1 + index % count) + index / 300 * 2 + index * index % 41) as u8
        };
        let mut encoder = Encoder::new(&mut file, 90);
        encoder.set_sampling_factor(sampling);
        encoder.set_restart_interval(restart);
        encoder.encode(&Vec::from_iter((0..75 * 53 * count).map(level)), 75, 53, color).unwrap();
        file
    }

    #[test]
    fn the_usual_kinds_give_the_pixels_of_the_general_decoder() {
        use SamplingFactor::{F_1_1, F_1_2, F_2_1, F_2_2};
        let kinds = [F_1_1, F_2_1, F_1_2, F_2_2].map(|sampling| (ColorType::Rgb, sampling));
        for (color, sampling) in kinds.into_iter().chain([(ColorType::Luma, F_1_1)]) {
            for (restart, reduction) in
                [(0, Reduction::Eighth), (0, Reduction::Quarter), (3, Reduction::Quarter)]
            {
                let file = file(color, sampling, restart);
                let ours = Header::read(&file).unwrap().decode_usual(reduction).unwrap();
                let theirs = decode_any(&file, reduction.of(75), reduction.of(53)).unwrap();
                let differences = ours.iter().zip(&theirs).map(|(ours, theirs)| ours.abs_diff(*theirs));
                assert_eq!(ours.len(), theirs.len());
                assert!(differences.max() <= Some(3), "{color:?} {sampling:?} {restart} {reduction:?}");
            }
        }
    }

    /// Two blocks in colour. The means are 5 and 2, 0 and 0, and 3 and 3 steps, whose last bits come in a second scan.
    fn progressive_file(step: u8) -> Vec<u8> {
        let segment = |marker: u8, body: &[u8]| [&[0xFF, marker, 0, body.len() as u8 + 2], body].concat();
        let scan = |bits: u8| segment(0xDA, &[3, 1, 0, 2, 0, 3, 0, 0, 0, bits]);
        let codes_of_two_bits = [&[0, 0, 3][..], &[0; 14], &[0, 1, 2]].concat();
        let parts = [
            vec![0xFF, 0xD8],
            segment(0xDB, &[&[0][..], &[step; 64]].concat()),
            segment(0xC2, &[8, 0, 8, 0, 16, 3, 1, 0x11, 0, 2, 0x11, 0, 3, 0x11, 0]),
            segment(HUFFMAN_TABLES, &codes_of_two_bits),
            [scan(0x01), vec![0b1010_0001, 0b1010_0000]].concat(),
            [scan(0x10), vec![0b1010_0111, 0xFF, 0xD9]].concat(),
        ];
        parts.concat()
    }

    #[test]
    fn a_progressive_file_at_an_eighth_is_read_from_its_first_scan() {
        let decoded =
            |step, reduction| Header::read(&progressive_file(step)).unwrap().decode_usual(reduction);
        // In levels, the luma is 137 and 133, and the chromas are 129 and 133.
        assert_eq!(decoded(16, Reduction::Eighth).unwrap(), [144, 133, 139, 140, 129, 135]);
        assert_eq!(decode_any(&progressive_file(16), 2, 1).unwrap(), [146, 134, 138, 140, 128, 132]);
        assert_eq!((decoded(16, Reduction::Quarter), decoded(40, Reduction::Eighth)), (None, None));
    }

    #[test]
    fn a_damaged_file_gives_all_its_pixels_or_none() {
        let file = file(ColorType::Rgb, SamplingFactor::F_2_2, 3);
        for (at, flipped) in (0..file.len().min(900)).flat_map(|at| [(at, 0x01), (at, 0x90)]) {
            let mut file = file.clone();
            file[at] ^= flipped;
            let Ok(header) = Header::read(&file) else { continue };
            let pixels =
                Reduction::Eighth.of(header.width.into()) * Reduction::Eighth.of(header.height.into());
            assert!(
                header.decode_usual(Reduction::Eighth).is_none_or(|data| data.len() == 3 * pixels),
                "byte {at}"
            );
        }
        assert_eq!(Header::read(&file[..file.len() - 50]).unwrap().decode_usual(Reduction::Eighth), None);
    }
}
