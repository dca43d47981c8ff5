//! The coded coefficients of a JPEG scan (ITU-T T.81, annexes F and G), of which only the lowest are kept.

use std::cell::OnceCell;
use std::iter::{repeat, repeat_n};

use super::{END_OF_IMAGE, HUFFMAN_TABLES, START_OF_SCAN};

/// Codes up to this length are looked up, and longer ones searched for.
const LOOKUP_BITS: u32 = 11;

const COEFFICIENTS: u8 = 64;
const END_OF_BLOCK: u8 = 0;

/// A Huffman table.
pub(super) struct Table<'a> {
    /// By the bits that come next: the length of their code, or 0 if it is longer, and its symbol.
    short: Vec<(u8, u8)>,
    /// How many codes there are of each length from 1 on.
    counts: &'a [u8; 16],
    symbols: &'a [u8],
    /// By the bits that come next.
    leaps: OnceCell<Vec<Leap>>,
}

/// Passes over all the coefficients whose codes lie within [`LOOKUP_BITS`].
#[derive(Clone, Copy)]
#[repr(align(4))]
struct Leap {
    bits: u8,
    coefficients: u8,
    /// It holds only for a block that has more coefficients left. Otherwise some of its codes are the next block's.
    before_last: u8,
}

/// How far in the block a symbol leads.
fn advance(symbol: u8) -> u8 {
    if symbol == END_OF_BLOCK { COEFFICIENTS } else { (symbol >> 4) + 1 }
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
        Some(Self { short: all.take(1 << LOOKUP_BITS).collect(), counts, symbols, leaps: OnceCell::new() })
    }

    fn leaps(&self) -> &[Leap] {
        self.leaps.get_or_init(|| (0..self.short.len()).map(|bits| self.leap(bits)).collect())
    }

    fn leap(&self, bits: usize) -> Leap {
        let mut leap = Leap { bits: 0, coefficients: 0, before_last: COEFFICIENTS };
        loop {
            let (length, symbol) = self.short[(bits << leap.bits) % (1 << LOOKUP_BITS)];
            if length == 0 || u32::from(leap.bits + length) > LOOKUP_BITS || leap.coefficients >= COEFFICIENTS
            {
                return leap;
            }
            let (bits, coefficients) =
                (leap.bits + length + (symbol & 15), leap.coefficients + advance(symbol));
            leap = Leap { bits, coefficients, before_last: leap.coefficients };
        }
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
            let (plain, marker) = scan.split_at(memchr::memchr(0xFF, scan)?);
            self.bytes.extend_from_slice(plain);
            *scan = marker.get(2..)?;
            match marker[1] {
                0 => self.bytes.push(0xFF),
                0xD0..=0xD7 | HUFFMAN_TABLES | START_OF_SCAN | END_OF_IMAGE => break,
                _ => return None,
            }
        }
        // So that eight bytes can be read from the last one on.
        self.bytes.extend([0; 7]);
        Some(())
    }

    /// The first `N` coefficients of the next block, in zigzag order. The first is a difference from that of the last
    /// block. A scan without a table for the others has only that one.
    #[inline]
    pub fn block<const N: usize>(&mut self, first: &Table, others: Option<&Table>) -> Option<[i32; N]> {
        let mut kept = [0; N];
        kept[0] = value(self.coefficient(first)?);
        let Some(others) = others else { return Some(kept) };
        let mut index = 1;
        while usize::from(index) < N {
            let (symbol, bits) = self.coefficient(others)?;
            index += advance(symbol);
            if let Some(coefficient) = kept.get_mut(usize::from(index) - 1) {
                *coefficient = value((symbol, bits));
            }
        }
        self.pass_over_rest(index, others).map(|()| kept)
    }

    #[inline(always)]
    fn pass_over_rest(&mut self, mut index: u8, table: &Table) -> Option<()> {
        let leaps: &[Leap; 1 << LOOKUP_BITS] = table.leaps().first_chunk()?;
        while index < COEFFICIENTS {
            let mut bits = self.peek()?;
            // Two leaps take no more bits than one look gives.
            for _ in 0..2 {
                let leap = leaps[(bits >> (u64::BITS - LOOKUP_BITS)) as usize];
                if index >= COEFFICIENTS {
                    break;
                }
                if index + leap.before_last >= COEFFICIENTS {
                    index += advance(self.coefficient(table)?.0);
                    break;
                }
                (index, bits) = (index + leap.coefficients, bits << leap.bits);
                self.position += usize::from(leap.bits);
            }
        }
        Some(())
    }

    /// A symbol, whose low half counts the bits of a value, and the bits from there on.
    #[inline(always)]
    fn coefficient(&mut self, table: &Table) -> Option<(u8, u64)> {
        let bits = self.peek()?;
        let (length, symbol) = table.decode(bits)?;
        self.position += usize::from(length + (symbol & 15));
        Some((symbol, bits << length))
    }

    /// The next 57 bits or more.
    #[inline(always)]
    fn peek(&self) -> Option<u64> {
        Some(u64::from_be_bytes(*self.bytes.get(self.position / 8..)?.first_chunk()?) << (self.position % 8))
    }
}

fn value((symbol, bits): (u8, u64)) -> i32 {
    let size = symbol & 15;
    let value = (bits >> 32 >> (32 - size)) as i32;
    // A value that starts with a zero bit is negative.
    if value < 1 << size >> 1 { value + 1 - (1 << size) } else { value }
}
