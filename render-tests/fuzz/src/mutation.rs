//! Changes that keep the structure of an input, so that most mutants get past the parser.

use std::ops::Range;

use fastrand::Rng;

/// Overwrites a number of one, two or four bytes by a small or an extreme one.
pub fn number(bytes: &mut [u8], random: &mut Rng) {
    const EXTREMES: [i32; 10] = [0, -1, 0x7F, 0xFF, 0x7FFF, 0x8000, 0xFFFF, 0x100_0000, i32::MAX, i32::MIN];
    let value = match random.u8(..4) {
        0 => random.i32(0..16),
        1 => random.i32(..) >> random.u8(..32),
        _ => pick(&EXTREMES, random).unwrap_or_default(),
    };
    let (start, width) = (random.usize(..=bytes.len()), [1, 2, 4, 4][random.usize(..4)]);
    bytes[start..].iter_mut().zip(&value.to_le_bytes()[..width]).for_each(|(old, new)| *old = *new);
}

/// Damage that knows nothing of the format.
pub fn bytes(bytes: &mut Vec<u8>, random: &mut Rng) {
    let start = random.usize(..=bytes.len());
    let end = bytes.len().min(start + random.usize(1..600));
    match random.u8(..32) {
        0 => bytes.truncate(start),
        1 | 2 => bytes[start..end].fill(if random.bool() { 0 } else { 0xFF }),
        3 | 4 => rearrange(bytes, &[start..end, end..end], random),
        _ => number(bytes, random),
    }
}

/// Changes the value of an attribute or a text, or rearranges whole elements.
pub fn xml(xml: &mut Vec<u8>, random: &mut Rng) {
    const EXTREMES: &str = " 0 1 -1 2 3 7 100 255 65535 -100000 1000000 2147483647 -2147483648 4294967295 1e308 -1e308 1e-308 NaN";
    if random.u8(..4) == 0 {
        return rearrange_elements(xml, random);
    }
    let values = values(xml);
    let Some(target) = pick(&values, random) else { return };
    let value = if xml[target.clone()].first().is_some_and(u8::is_ascii_alphabetic) && random.u8(..4) != 0 {
        // A word of the same attribute elsewhere is likely to be a valid one.
        let name = |value: &Range<usize>| &xml[value.start.saturating_sub(6)..value.start];
        let alike: Vec<_> = values.iter().filter(|value| name(value) == name(&target)).collect();
        pick(&alike, random).map(|value| xml[value.clone()].to_vec())
    } else if random.u8(..4) == 0 {
        Some((random.i32(..) >> random.u8(..32)).to_string().into_bytes())
    } else {
        pick(&EXTREMES.split(' ').collect::<Vec<_>>(), random).map(Vec::from)
    };
    xml.splice(target, value.unwrap_or_default());
}

/// What stands between quotation marks, and between tags.
fn values(xml: &[u8]) -> Vec<Range<usize>> {
    let mut values = Vec::new();
    let (mut quote, mut text) = (None, None);
    for (index, byte) in xml.iter().enumerate() {
        match byte {
            b'"' if quote.is_none() => quote = Some(index + 1),
            b'"' => values.extend(quote.take().map(|start| start..index)),
            b'>' => (quote, text) = (None, Some(index + 1)),
            b'<' => values.extend(text.take().map(|start| start..index).filter(|text| !text.is_empty())),
            _ => {}
        }
    }
    values
}

fn rearrange_elements(xml: &mut Vec<u8>, random: &mut Rng) {
    let (mut elements, mut open, mut start) = (Vec::new(), Vec::new(), 0);
    for (index, byte) in xml.iter().enumerate() {
        match (byte, &xml[start..index]) {
            (b'<', _) => start = index,
            (b'>', [b'<', b'/', ..]) => elements.extend(open.pop().map(|start| start..index + 1)),
            (b'>', [b'<', .., b'/']) => elements.push(start..index + 1),
            (b'>', _) => open.push(start),
            _ => {}
        }
    }
    // An element mostly makes sense beside its like, and a paragraph in a cell of itself makes nesting.
    let Some(model) = pick(&elements, random) else { return };
    if random.u8(..4) != 0 {
        let name = |element: &Range<usize>| xml[element.clone()].split(|byte| b" />".contains(byte)).next();
        elements.retain(|element| name(element) == name(&model));
    }
    rearrange(xml, &elements, random);
}

/// Changes a field of a record of HWP 5, or rearranges whole records with those below them.
pub fn hwp5_records(stream: &mut Vec<u8>, random: &mut Rng) {
    let mut records = Vec::new();
    let mut start = 0;
    while let Some(header) = u32_at(stream, start) {
        let (head, size) = if header >> 20 == 0xFFF {
            (8, u32_at(stream, start + 4).unwrap_or(0))
        } else {
            (4, header >> 20)
        };
        let end = stream.len().min(start + head + size);
        records.push((start, end.min(start + head)..end, header >> 10 & 0x3FF));
        start = end;
    }
    let Some((_, data, level)) = pick(&records, random) else { return };
    if random.u8(..5) != 0 {
        return number(&mut stream[data], random);
    }
    let bounds: Vec<_> = records.iter().filter(|record| record.2 <= level).collect();
    let ends = bounds.iter().skip(1).map(|record| record.0).chain([start]);
    let trees = bounds.iter().zip(ends).filter(|(record, _)| record.2 == level);
    rearrange(stream, &trees.map(|(record, end)| record.0..end).collect::<Vec<_>>(), random);
}

/// Changes a field of a record of a WMF or an EMF, inserts a record of any kind, or rearranges the records.
pub fn metafile(file: &mut Vec<u8>, random: &mut Rng) {
    let is_emf = file.get(40..44) == Some(b" EMF");
    let (mut start, head) = match file.first() {
        _ if is_emf => (0, 8),
        Some(0xD7) => (40, 6),
        _ => (18, 6),
    };
    let size = |start| if is_emf { u32_at(file, start + 4) } else { Some(u32_at(file, start)? * 2) };
    let mut records = Vec::new();
    while let Some(size) = size(start).filter(|&size| size >= head && start + size <= file.len()) {
        records.push(start..start + size);
        start += size;
    }
    let Some(record) = pick(&records, random) else { return };
    match random.u8(..4) {
        0 => rearrange(file, &records, random),
        1 => {
            let size = head as u32 + 4 * random.u32(..30);
            let mut new = if is_emf {
                [random.u32(2..123), size].map(u32::to_le_bytes).concat()
            } else {
                [&(size / 2).to_le_bytes()[..], &[random.u8(..), random.u8(..16)]].concat()
            };
            while new.len() < size as usize {
                new.extend((random.u32(..300) >> random.u8(..9)).to_le_bytes());
            }
            file.splice(record.end..record.end, new);
        }
        _ => number(&mut file[record.start + head..record.end], random),
    }
}

/// Removes one of the pieces, repeats it, or copies it before another.
fn rearrange(bytes: &mut Vec<u8>, pieces: &[Range<usize>], random: &mut Rng) {
    const MOST_ADDED: usize = 20_000;
    let (Some(piece), Some(other)) = (pick(pieces, random), pick(pieces, random)) else { return };
    let times = random.usize(1..40).min(MOST_ADDED / (piece.len() + 1));
    let (place, new) = match random.u8(..4) {
        0 => (piece, Vec::new()),
        1 => (piece.end..piece.end, bytes[piece].repeat(times)),
        _ => (other.start..other.start, bytes[piece].to_vec()),
    };
    bytes.splice(place, new);
}

fn pick<T: Clone>(choices: &[T], random: &mut Rng) -> Option<T> {
    random.choice(choices).cloned()
}

fn u32_at(bytes: &[u8], start: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(start..)?.first_chunk()?) as usize)
}

pub type Mutation = fn(&mut Vec<u8>, &mut Rng);

/// Changes an input a few times.
pub fn repeat(mutation: Mutation, input: &mut Vec<u8>, random: &mut Rng) {
    for _ in 0..1 << random.u8(..4) {
        mutation(input, random);
    }
}

/// Defines a fuzz target whose inputs are changed by `$mutation`, and one time in three by libFuzzer.
#[macro_export]
macro_rules! target {
    ($run:expr, $mutation:expr) => {
        libfuzzer_sys::fuzz_target!(|input: &[u8]| $run(input));

        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
            if seed.is_multiple_of(3) {
                return libfuzzer_sys::fuzzer_mutate(data, size, most);
            }
            let mut input = data[..size].to_vec();
            $crate::mutation::repeat($mutation, &mut input, &mut fastrand::Rng::with_seed(seed.into()));
            input.truncate(most);
            data[..input.len()].copy_from_slice(&input);
            input.len()
        });
    };
}
