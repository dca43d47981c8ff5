//! Copies a glyph's program with the subroutines in place of their calls (Adobe's Technical Note 5177).

use super::parts::{Index, split_integer};

const CALL_LOCAL: u8 = 10;
const RETURN: u8 = 11;
const ESCAPE: u8 = 12;
const END_OF_GLYPH: u8 = 14;
const CALL_GLOBAL: u8 = 29;

/// The specification's limits.
const MAX_DEPTH: usize = 10;
const MAX_BYTES: usize = 65_535;

/// The length of a number by its first byte, and 0 for an operator. A table saves a branch that cannot be
/// predicted.
const NUMBER_LENGTHS: [u8; 256] = {
    let mut lengths = [0; 256];
    let mut first = 0;
    while first < 256 {
        lengths[first] = match first {
            28 => 3,
            32..=246 => 1,
            247..=254 => 2,
            255 => 5,
            _ => 0,
        };
        first += 1;
    }
    lengths
};

pub(super) struct Inliner<'a> {
    global: Index<'a>,
    local: Index<'a>,
    out: &'a mut Vec<u8>,
    /// How many numbers wait for their operator.
    operands: usize,
    /// Decides how long a hint mask is.
    stems: usize,
    /// Calls count too, so that subroutines that only call each other come to an end.
    bytes_left: usize,
}

#[derive(PartialEq, Eq)]
enum End {
    OfSubroutine,
    OfGlyph,
}

impl<'a> Inliner<'a> {
    pub fn new(global: Index<'a>, local: Index<'a>, out: &'a mut Vec<u8>) -> Self {
        Self { global, local, out, operands: 0, stems: 0, bytes_left: MAX_BYTES }
    }

    /// `None` if the program is damaged, or computes, which only a few old fonts do.
    pub fn write(mut self, program: &[u8]) -> Option<()> {
        (self.copy(program, 0)? == End::OfGlyph).then_some(())
    }

    fn copy(&mut self, program: &[u8], depth: usize) -> Option<End> {
        self.bytes_left = self.bytes_left.checked_sub(program.len()).filter(|_| depth <= MAX_DEPTH)?;
        let (mut copied, mut at) = (0, 0);
        let (until, end) = loop {
            let mut last_number = at;
            while let Some(length @ 1..) = program.get(at).map(|&first| NUMBER_LENGTHS[usize::from(first)]) {
                (last_number, at) = (at, at + usize::from(length));
                self.operands += 1;
            }
            match program.get(at) {
                None | Some(&RETURN) => break (at, End::OfSubroutine),
                Some(&END_OF_GLYPH) => break (at + 1, End::OfGlyph),
                Some(&call @ (CALL_LOCAL | CALL_GLOBAL)) => {
                    let subroutine = self.subroutine(call, &program[last_number..at])?;
                    self.out.extend_from_slice(&program[copied..last_number]);
                    self.operands -= 1;
                    if self.copy(subroutine, depth + 1)? == End::OfGlyph {
                        return Some(End::OfGlyph);
                    }
                    at += 1;
                    copied = at;
                }
                Some(_) => at += self.pass_operator(&program[at..])?,
            }
        };
        self.out.extend_from_slice(program.get(copied..until)?);
        Some(end)
    }

    fn subroutine(&self, call: u8, number: &[u8]) -> Option<&'a [u8]> {
        let subroutines = if call == CALL_LOCAL { &self.local } else { &self.global };
        let bias = match subroutines.count {
            ..1240 => 107,
            1240..33_900 => 1131,
            _ => 32_768,
        };
        subroutines.get((split_integer(number)?.0 + bias).try_into().ok()?)
    }

    /// Takes the operands of an operator that hints or draws, and gives its length.
    fn pass_operator(&mut self, rest: &[u8]) -> Option<usize> {
        let operands = std::mem::take(&mut self.operands);
        match rest {
            // Stems.
            [1 | 3 | 18 | 23, ..] => {
                self.stems += operands / 2;
                Some(1)
            }
            // Masks, the first of which may bring stems of its own.
            [19 | 20, ..] => {
                self.stems += operands / 2;
                Some(1 + self.stems.div_ceil(8))
            }
            // Moves, lines and curves.
            [4..=8 | 21 | 22 | 24..=27 | 30 | 31, ..] => Some(1),
            // Flexes.
            [ESCAPE, 34..=37, ..] => Some(2),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::parts::IndexWriter;
    use super::*;

    /// The number of the first subroutine in a short list.
    const FIRST: u8 = 32;

    fn inlined(program: &[u8], subroutines: &[&[u8]]) -> Option<Vec<u8>> {
        let (subroutines, mut out) = (IndexWriter::of(subroutines), Vec::new());
        Inliner::new(Index::default(), Index::split(&subroutines)?.0, &mut out).write(program)?;
        Some(out)
    }

    #[test]
    fn a_mask_is_copied_whatever_it_looks_like() {
        let stems = [140, 141, 18, 142, 143, RETURN];
        let program = [FIRST, CALL_LOCAL, 19, CALL_LOCAL, END_OF_GLYPH];
        let expected = [140, 141, 18, 142, 143, 19, CALL_LOCAL, END_OF_GLYPH];
        assert_eq!(inlined(&program, &[&stems]).unwrap(), expected);
    }

    #[test]
    fn calls_without_end_are_refused() {
        let program = [FIRST, CALL_LOCAL, END_OF_GLYPH];
        assert_eq!(inlined(&program, &[&[FIRST, CALL_LOCAL]]), None);

        let many_calls = |level| if level < 9 { [FIRST + level, CALL_LOCAL].repeat(100) } else { Vec::new() };
        let subroutines: Vec<_> = (1..=9).map(many_calls).collect();
        assert_eq!(inlined(&program, &Vec::from_iter(subroutines.iter().map(Vec::as_slice))), None);
    }
}
