//! Writes literals and copies as the blocks of a deflate stream, each with codes of its own (RFC 1951, 3.2.5 and 3.2.7).

use super::huffman::{Code, codes};

pub(super) const SHORTEST_COPY: usize = 3;
pub(super) const FARTHEST_COPY: usize = 32 << 10;
pub(super) const LONGEST_COPY: usize = 258;

const END_OF_BLOCK: usize = 256;
const SYMBOLS: usize = 286;
const DISTANCE_SYMBOLS: usize = 30;
/// Stands for the distance of a literal, and has no bits.
const NO_DISTANCE: u32 = 31;

/// A literal or a copy. Both are written by the same steps, since a branch between them could not be predicted.
#[derive(Clone, Copy)]
struct Token(u32);

impl Token {
    const HEADS: usize = 512;
    const TAILS: usize = 32;

    /// The head is a byte, or 256 and what a copy is longer than the shortest. The tail is a distance's symbol.
    fn new(head: usize, tail: u32, extra_bits: u32) -> Self {
        Self(head as u32 | tail << 9 | extra_bits << 14)
    }

    fn head(self) -> usize {
        self.0 as usize % Self::HEADS
    }

    fn tail(self) -> usize {
        (self.0 >> 9) as usize % Self::TAILS
    }

    fn extra_bits(self) -> u64 {
        (self.0 >> 14).into()
    }
}

/// Whether a block ends the stream.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Inner = 0,
    Last = 1,
}

#[derive(Default)]
pub(super) struct Blocks {
    tokens: Vec<Token>,
    /// How often each distance symbol is among the tokens.
    distance_counts: [u32; DISTANCE_SYMBOLS],
    out: Bits,
}

impl Blocks {
    /// How many literals and copies wait for the next block.
    pub fn pending(&self) -> usize {
        self.tokens.len()
    }

    /// Takes the first `count` bytes, and is quicker if more follow them.
    #[inline(always)]
    pub fn literals(&mut self, bytes: &[u8], count: usize) {
        let token = |byte: u8| Token::new(byte.into(), NO_DISTANCE, 0);
        let length = self.tokens.len() + count;
        // Taking too many and giving some back spares a loop whose end could not be predicted.
        match bytes.first_chunk::<16>() {
            Some(many) if count <= many.len() => self.tokens.extend_from_slice(&many.map(token)),
            _ => self.tokens.extend(bytes[..count].iter().copied().map(token)),
        }
        self.tokens.truncate(length);
    }

    /// Repeats at least [`SHORTEST_COPY`] bytes, from at most [`FARTHEST_COPY`] back.
    #[inline(always)]
    pub fn copy(&mut self, mut length: usize, distance: usize) {
        let excess = distance as u32 - 1;
        let extra = (excess | 2).ilog2() - 1;
        let (symbol, extra_bits) = (2 * extra + (excess >> extra), excess % (1 << extra));
        let mut push = |length: usize| {
            self.distance_counts[symbol as usize] += 1;
            self.tokens.push(Token::new(256 + length - SHORTEST_COPY, symbol, extra_bits));
        };
        while length > LONGEST_COPY {
            let part = LONGEST_COPY.min(length - SHORTEST_COPY);
            push(part);
            length -= part;
        }
        push(length);
    }

    /// Writes all that is pending as one block.
    pub fn write(&mut self, place: Place) {
        const OWN_CODES: u64 = 2;
        const MOST_BYTES_PER_TOKEN: usize = 6;
        const MOST_OTHER_BYTES: usize = 1024;
        let (symbols, distances) = self.choose_codes();
        let heads: [(u64, u8); Token::HEADS] = std::array::from_fn(|head| {
            let (symbol, extra_bits, extra) = head_symbol(head);
            let Code { bits, length } = symbols[symbol];
            (u64::from(bits) | u64::from(extra_bits) << length, length + extra)
        });
        let tails: [(Code, u8); Token::TAILS] = std::array::from_fn(|tail| {
            let with_extra = |code: &Code| (*code, code.length + (tail as u8 / 2).saturating_sub(1));
            distances.get(tail).map(with_extra).unwrap_or_default()
        });

        self.out.reserve(MOST_BYTES_PER_TOKEN * self.tokens.len() + MOST_OTHER_BYTES);
        self.out.extend([(place as u64 | OWN_CODES << 1, 3)]);
        self.out
            .extend(described(&symbols, &distances).into_iter().map(|(bits, length)| (bits.into(), length)));
        self.out.extend(self.tokens.iter().map(|token| {
            let ((head, head_length), (code, tail_length)) = (heads[token.head()], tails[token.tail()]);
            let tail = u64::from(code.bits) | token.extra_bits() << code.length;
            (head | tail << head_length, head_length + tail_length)
        }));
        self.out.extend([(symbols[END_OF_BLOCK].bits.into(), symbols[END_OF_BLOCK].length)]);
        self.tokens.clear();
    }

    fn choose_codes(&mut self) -> ([Code; SYMBOLS], [Code; DISTANCE_SYMBOLS]) {
        const LONGEST_CODE: u8 = 15;
        let mut heads = [0; Token::HEADS];
        self.tokens.iter().for_each(|token| heads[token.head()] += 1);
        let mut symbols = [0; SYMBOLS];
        symbols[END_OF_BLOCK] = 1;
        heads.iter().enumerate().for_each(|(head, count)| symbols[head_symbol(head).0] += count);
        (codes(&symbols, LONGEST_CODE), codes(&std::mem::take(&mut self.distance_counts), LONGEST_CODE))
    }

    pub fn into_bytes(self) -> Vec<u8> {
        let Bits { mut bytes, whole, count, .. } = self.out;
        bytes.truncate(whole + usize::from(count > 0));
        bytes
    }
}

/// The symbol for the head of a token, its extra bits, and how many those are.
fn head_symbol(head: usize) -> (usize, u8, u8) {
    match head.checked_sub(256) {
        None => (head, 0, 0),
        Some(255) => (SYMBOLS - 1, 0, 0),
        Some(excess) => {
            let extra = (excess | 4).ilog2() as usize - 2;
            (END_OF_BLOCK + 1 + 4 * extra + (excess >> extra), (excess % (1 << extra)) as u8, extra as u8)
        }
    }
}

/// The fields that open a block, each with its length. They give the lengths of its codes, in a code of their own.
fn described(symbols: &[Code], distances: &[Code]) -> Vec<(u16, u8)> {
    const ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
    const FEW_ZEROS: usize = 17;
    const MANY_ZEROS: usize = 18;
    const MOST_ZEROS: usize = 138;
    let lengths = Vec::from_iter(symbols.iter().chain(distances).map(|code| code.length));
    let mut steps = Vec::new();
    for run in lengths.chunk_by(|one, next| one == next).flat_map(|run| run.chunks(MOST_ZEROS)) {
        match (run[0], run.len() as u16) {
            (0, count @ 11..) => steps.push((MANY_ZEROS, (count - 11, 7))),
            (0, count @ 3..) => steps.push((FEW_ZEROS, (count - 3, 3))),
            _ => steps.extend(run.iter().map(|length| (usize::from(*length), (0, 0)))),
        }
    }
    let mut counts = [0; ORDER.len()];
    steps.iter().for_each(|(step, _)| counts[*step] += 1);
    let step_codes = codes(&counts, 7);

    let mut fields =
        vec![(symbols.len() as u16 - 257, 5), (distances.len() as u16 - 1, 5), (ORDER.len() as u16 - 4, 4)];
    fields.extend(ORDER.map(|step| (step_codes[step].length.into(), 3)));
    for (step, extra) in steps {
        fields.extend([(step_codes[step].bits, step_codes[step].length), extra]);
    }
    fields
}

#[derive(Default)]
struct Bits {
    bytes: Vec<u8>,
    /// How many of the bytes are complete.
    whole: usize,
    /// The bits of the next byte, and how many they are.
    partial: u64,
    count: usize,
}

impl Bits {
    fn reserve(&mut self, more: usize) {
        self.bytes.resize(self.bytes.len().max(self.whole + more), 0);
    }

    /// Takes fields of up to 56 bits, each with its length, and needs eight bytes more in reserve than they fill.
    #[inline(never)]
    fn extend(&mut self, fields: impl IntoIterator<Item = (u64, u8)>) {
        // As variables of their own, these stay in registers.
        let (bytes, mut whole, mut partial, mut count) =
            (&mut self.bytes[..], self.whole, self.partial, self.count);
        for (bits, length) in fields {
            partial |= bits << count;
            count += usize::from(length);
            bytes[whole..whole + 8].copy_from_slice(&partial.to_le_bytes());
            whole += count / 8;
            partial >>= count / 8 * 8;
            count %= 8;
        }
        (self.whole, self.partial, self.count) = (whole, partial, count);
    }
}
