//! The coded coefficients of a sequential JPEG scan (ITU-T T.81, annex F), of which only the lowest are kept.

use std::iter::{repeat, repeat_n};

/// Codes up to this length are looked up, and longer ones searched for.
const LOOKUP_BITS: u32 = 10;

/// A Huffman table.
pub(super) struct Table<'a> {
    /// By the bits that come next: the length of their code, or 0 if it is longer, and its symbol.
    short: Vec<(u8, u8)>,
    /// How many codes there are of each length from 1 on.
    counts: &'a [u8; 16],
    symbols: &'a [u8],
}

impl<'a> Table<'a> {
    /// Reads a table from the front of a segment.
    pub fn read(segment: &mut &'a [u8]) -> Option<Self> {
        let (counts, rest) = segment.split_first_chunk::<16>()?;
        let (symbols, rest) = rest.split_at_checked(counts.iter().map(|count| usize::from(*count)).sum())?;
        *segment = rest;
        let lengths =
            (1..=LOOKUP_BITS).zip(counts).flat_map(|(length, count)| repeat_n(length, usize::from(*count)));
        let entries =
            |(length, symbol): (u32, &u8)| repeat_n((length as u8, *symbol), 1 << (LOOKUP_BITS - length));
        let all = lengths.zip(symbols).flat_map(entries).chain(repeat((0, 0)));
        Some(Self { short: all.take(1 << LOOKUP_BITS).collect(), counts, symbols })
    }

    /// The length and the symbol of the code that the bits start with.
    #[inline]
    fn decode(&self, bits: u64) -> Option<(u8, u8)> {
        match self.short[(bits >> (u64::BITS - LOOKUP_BITS)) as usize] {
            (0, _) => self.search(bits),
            found => Some(found),
        }
    }

    #[cold]
    fn search(&self, bits: u64) -> Option<(u8, u8)> {
        let (mut first_code, mut first_symbol) = (0, 0);
        for (length, count) in (1..).zip(self.counts.map(u64::from)) {
            let rank = (bits >> (64 - length)).checked_sub(first_code)?;
            if rank < count {
                return Some((length, *self.symbols.get((first_symbol + rank) as usize)?));
            }
            (first_code, first_symbol) = (2 * (first_code + count), first_symbol + count);
        }
        None
    }
}

/// The bits between two restart markers.
#[derive(Default)]
pub(super) struct Interval {
    bytes: Vec<u8>,
    /// In bits.
    position: usize,
}

impl Interval {
    /// Takes the next interval, and the marker that ends it, from the front of a scan.
    pub fn load(&mut self, scan: &mut &[u8]) -> Option<()> {
        self.bytes.clear();
        self.position = 0;
        loop {
            let (plain, marker) = scan.split_at(scan.iter().position(|byte| *byte == 0xFF)?);
            self.bytes.extend_from_slice(plain);
            *scan = marker.get(2..)?;
            match marker[1] {
                0 => self.bytes.push(0xFF),
                0xD0..=0xD7 | super::END_OF_IMAGE => break,
                _ => return None,
            }
        }
        // So that eight bytes can be read from the last one on.
        self.bytes.extend([0; 7]);
        Some(())
    }

    /// The first five coefficients of the next block, in zigzag order. The first is a difference from that of the last
    /// block.
    #[inline]
    pub fn block(&mut self, first: &Table, others: &Table) -> Option<[i32; 5]> {
        const END_OF_BLOCK: u8 = 0;
        let mut kept = [0; 5];
        kept[0] = value(self.coefficient(first)?);
        let mut index = 1;
        while index < 64 {
            let (symbol, bits) = self.coefficient(others)?;
            if symbol == END_OF_BLOCK {
                break;
            }
            index += usize::from(symbol >> 4);
            if let Some(coefficient) = kept.get_mut(index) {
                *coefficient = value((symbol, bits));
            }
            index += 1;
        }
        Some(kept)
    }

    /// A symbol, whose low half counts the bits of a value, and the bits from there on.
    #[inline(always)]
    fn coefficient(&mut self, table: &Table) -> Option<(u8, u64)> {
        let bits =
            u64::from_be_bytes(*self.bytes.get(self.position / 8..)?.first_chunk()?) << (self.position % 8);
        let (length, symbol) = table.decode(bits)?;
        self.position += usize::from(length + (symbol & 15));
        Some((symbol, bits << length))
    }
}

fn value((symbol, bits): (u8, u64)) -> i32 {
    let size = symbol & 15;
    let value = (bits >> 32 >> (32 - size)) as i32;
    // A value that starts with a zero bit is negative.
    if value < 1 << size >> 1 { value + 1 - (1 << size) } else { value }
}
