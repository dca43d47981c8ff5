//! The two containers of a CFF table: lists of byte strings, and dictionaries.

/// An operator of two bytes has its first, which is 12, in the high byte.
pub(super) type Operator = u16;

const ESCAPE: u8 = 12;
const LONG_INTEGER: u8 = 29;

/// A list of byte strings.
#[derive(Clone, Copy, Default)]
pub(super) struct Index<'a> {
    pub count: usize,
    offset_bytes: usize,
    offsets: &'a [u8],
    data: &'a [u8],
}

impl<'a> Index<'a> {
    /// The list at the start of the bytes, and what follows it.
    pub fn split(bytes: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let (count, rest) = bytes.split_first_chunk()?;
        let count = usize::from(u16::from_be_bytes(*count));
        if count == 0 {
            return Some((Self::default(), rest));
        }
        let (offset_bytes @ 1..=4, rest) = rest.split_first()? else { return None };
        let offset_bytes = usize::from(*offset_bytes);
        let (offsets, data) = rest.split_at_checked((count + 1) * offset_bytes)?;
        let index = Self { count, offset_bytes, offsets, data };
        Some((index, data.get(index.offset(count)?..)?))
    }

    pub fn get(&self, item: usize) -> Option<&'a [u8]> {
        self.data.get(self.offset(item)?..self.offset(item + 1)?)
    }

    fn offset(&self, item: usize) -> Option<usize> {
        let bytes = self.offsets.get(item.checked_mul(self.offset_bytes)?..)?.get(..self.offset_bytes)?;
        bytes.iter().fold(0, |offset, &byte| offset << 8 | usize::from(byte)).checked_sub(1)
    }
}

#[derive(Default)]
pub(super) struct IndexWriter {
    pub data: Vec<u8>,
    ends: Vec<usize>,
}

impl IndexWriter {
    pub fn of(items: impl IntoIterator<Item: AsRef<[u8]>>) -> Vec<u8> {
        let mut writer = Self::default();
        for item in items {
            writer.data.extend_from_slice(item.as_ref());
            writer.end_item();
        }
        writer.finish()
    }

    pub fn end_item(&mut self) {
        self.ends.push(self.data.len());
    }

    pub fn finish(self) -> Vec<u8> {
        let mut index = Vec::with_capacity(7 + 4 * self.ends.len() + self.data.len());
        index.extend((self.ends.len() as u16).to_be_bytes());
        if !self.ends.is_empty() {
            let unused_bytes = (self.data.len() as u32 + 1).leading_zeros() as usize / 8;
            index.push(4 - unused_bytes as u8);
            for end in [0].iter().chain(&self.ends) {
                index.extend_from_slice(&(*end as u32 + 1).to_be_bytes()[unused_bytes..]);
            }
            index.extend_from_slice(&self.data);
        }
        index
    }
}

/// Entries, each of which is some numbers and then an operator.
#[derive(Clone, Copy)]
pub(super) struct Dict<'a>(pub &'a [u8]);

impl<'a> Dict<'a> {
    /// Each operator with all the bytes of its entry, up to any damage.
    fn entries(self) -> impl Iterator<Item = (Operator, &'a [u8])> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let entry = rest;
            while let Some((_, after)) = split_number(rest) {
                rest = after;
            }
            let (operator, after) = match rest {
                [ESCAPE, second, after @ ..] => (u16::from_be_bytes([ESCAPE, *second]), after),
                [first @ ..=21, after @ ..] => ((*first).into(), after),
                _ => return None,
            };
            rest = after;
            Some((operator, &entry[..entry.len() - rest.len()]))
        })
    }

    pub fn entry(self, operator: Operator) -> Option<&'a [u8]> {
        self.entries().find(|entry| entry.0 == operator).map(|entry| entry.1)
    }

    /// The first operands of an entry, if they are whole and not negative.
    pub fn integers<const N: usize>(self, operator: Operator) -> Option<[usize; N]> {
        let mut rest = self.entry(operator)?;
        let mut integers = [0; N];
        for integer in &mut integers {
            let (number, after) = split_number(rest)?;
            (*integer, rest) = (number?.try_into().ok()?, after);
        }
        Some(integers)
    }

    pub fn filtered(self, keeps: impl Fn(Operator) -> bool) -> Vec<u8> {
        self.entries().filter(|entry| keeps(entry.0)).flat_map(|entry| entry.1).copied().collect()
    }
}

/// The entry's length does not depend on the values of its operands.
pub(super) fn write_entry(dict: &mut Vec<u8>, operator: Operator, operands: &[usize]) {
    for &operand in operands {
        dict.push(LONG_INTEGER);
        dict.extend((operand as u32).to_be_bytes());
    }
    dict.extend_from_slice(&operator.to_be_bytes()[usize::from(operator <= 0xFF)..]);
}

/// The number at the start of a dictionary's bytes, with its value if that is whole, and what follows it.
fn split_number(bytes: &[u8]) -> Option<(Option<i32>, &[u8])> {
    const REAL: u8 = 30;
    match bytes {
        [LONG_INTEGER, rest @ ..] => {
            rest.split_first_chunk().map(|(value, rest)| (Some(i32::from_be_bytes(*value)), rest))
        }
        [REAL, digits @ ..] => {
            let last = digits.iter().position(|pair| pair & 0xF == 0xF)?;
            Some((None, &digits[last + 1..]))
        }
        _ => split_integer(bytes).map(|(value, rest)| (Some(value), rest)),
    }
}

/// The forms of an integer that dictionaries and charstrings have in common.
pub(super) fn split_integer(bytes: &[u8]) -> Option<(i32, &[u8])> {
    Some(match *bytes {
        [28, high, low, ref rest @ ..] => (i16::from_be_bytes([high, low]).into(), rest),
        [first @ 32..=246, ref rest @ ..] => (i32::from(first) - 139, rest),
        [first @ 247..=250, low, ref rest @ ..] => {
            (i32::from(first - 247) * 256 + i32::from(low) + 108, rest)
        }
        [first @ 251..=254, low, ref rest @ ..] => {
            (-i32::from(first - 251) * 256 - i32::from(low) - 108, rest)
        }
        _ => return None,
    })
}
