//! Glyph programs (Adobe's Technical Note 5177): an outline as one subroutine, and the programs that call it from
//! their cells. Hints are left out, since they hold only where the outline was drawn.

use jopan_display::kurbo::{BezPath, PathEl, Point};

use super::parts::{Index, split_integer};
use crate::font::CellGlyph;

const MOVE_UP: u8 = 4;
const LINE: u8 = 5;
const CURVE: u8 = 8;
const CALL_LOCAL: u8 = 10;
const RETURN: u8 = 11;
const ESCAPE: u8 = 12;
const END_OF_GLYPH: u8 = 14;
const MOVE: u8 = 21;
const MOVE_RIGHT: u8 = 22;
const SHORT_INTEGER: u8 = 28;
const CALL_GLOBAL: u8 = 29;
const FIXED_POINT: u8 = 255;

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

/// Where an outline's first contour starts, in 65,536ths of a font unit. `None` if it is blank.
pub(super) type Start = Option<[i32; 2]>;

/// Writes a program that states the cell's width, moves to the start of its outline, and calls the rest. That is
/// at `place` among `count` global subroutines.
pub(super) fn write_cell(
    out: &mut Vec<u8>,
    glyph: &CellGlyph,
    start: Start,
    (place, count): (usize, usize),
) -> Option<()> {
    let fixed = |whole: i16| i32::from(whole) << 16;
    write_number(out, fixed(glyph.width));
    let Some(start) = start else {
        out.push(END_OF_GLYPH);
        return Some(());
    };
    for (at, shift) in start.into_iter().zip(glyph.shift) {
        write_number(out, at.saturating_add(fixed(shift)));
    }
    out.push(MOVE);
    write_number(out, fixed((place as i32 - bias(count)).try_into().ok()?));
    out.push(CALL_GLOBAL);
    Some(())
}

/// Writes what an outline draws after its first move, in whole font units.
pub(super) fn write_outline(out: &mut Vec<u8>, outline: &BezPath) -> Start {
    let (mut start, mut pen) = (None, [0; 2]);
    let fixed =
        |point: Point| [point.x, point.y].map(|at| i32::from((at + 0.5_f64.copysign(at)) as i16) << 16);
    for (index, element) in outline.iter().enumerate() {
        let (operator, points): (u8, &[Point]) = match element {
            PathEl::MoveTo(to) if start.is_none() => {
                pen = *start.insert(fixed(to));
                continue;
            }
            PathEl::MoveTo(to) => (MOVE, &[to]),
            PathEl::LineTo(to) => (LINE, &[to]),
            PathEl::CurveTo(first, second, to) => (CURVE, &[first, second, to]),
            PathEl::QuadTo(..) if let Some(curve) = outline.get_seg(index).map(|it| it.to_cubic()) => {
                (CURVE, &[curve.p1, curve.p2, curve.p3])
            }
            PathEl::QuadTo(..) | PathEl::ClosePath => continue,
        };
        for point in points.iter().copied().map(fixed) {
            for (to, from) in point.into_iter().zip(std::mem::replace(&mut pen, point)) {
                write_number(out, to.saturating_sub(from));
            }
        }
        out.push(operator);
    }
    out.push(END_OF_GLYPH);
    start
}

fn write_number(out: &mut Vec<u8>, fixed: i32) {
    let [high, low, fraction @ ..] = fixed.to_be_bytes();
    match fixed >> 16 {
        _ if fraction != [0, 0] => out.extend([FIXED_POINT, high, low, fraction[0], fraction[1]]),
        whole @ -107..=107 => out.push((whole + 139) as u8),
        whole @ 108..=1131 => out.extend(((247 << 8) + (whole - 108) as u16).to_be_bytes()),
        whole @ -1131..=-108 => out.extend(((251 << 8) + (-whole - 108) as u16).to_be_bytes()),
        _ => out.extend([SHORT_INTEGER, high, low]),
    }
}

fn split_number(bytes: &[u8]) -> Option<(i32, &[u8])> {
    match bytes {
        [FIXED_POINT, rest @ ..] => {
            rest.split_first_chunk().map(|(fixed, rest)| (i32::from_be_bytes(*fixed), rest))
        }
        _ => split_integer(bytes).map(|(whole, rest)| (whole << 16, rest)),
    }
}

/// What is added to a subroutine's number to give its place in a list of this length.
fn bias(count: usize) -> i32 {
    match count {
        ..1240 => 107,
        1240..33_900 => 1131,
        _ => 32_768,
    }
}

/// Copies what a program draws after its first move, with the subroutines in place of their calls.
pub(super) struct Inliner<'a> {
    global: Index<'a>,
    local: Index<'a>,
    out: &'a mut Vec<u8>,
    /// Where in `out` the numbers that wait for their operator begin.
    operands_at: usize,
    start: Start,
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

#[derive(PartialEq, Eq)]
enum Effect {
    Hints,
    Draws,
}

impl<'a> Inliner<'a> {
    pub fn new(global: Index<'a>, local: Index<'a>, out: &'a mut Vec<u8>) -> Self {
        Self {
            global,
            local,
            operands_at: out.len(),
            out,
            start: None,
            operands: 0,
            stems: 0,
            bytes_left: MAX_BYTES,
        }
    }

    /// `None` if the program is damaged, or computes, which only a few old fonts do.
    pub fn write(mut self, program: &[u8]) -> Option<Start> {
        (self.copy(program, 0)? == End::OfGlyph).then_some(())?;
        self.out.truncate(self.operands_at);
        self.out.push(END_OF_GLYPH);
        Some(self.start)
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
                Some(&END_OF_GLYPH) => break (at, End::OfGlyph),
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
                Some(&operator) => {
                    let (effect, length) = self.pass_operator(&program[at..])?;
                    if effect == Effect::Hints || self.start.is_none() {
                        self.out.extend_from_slice(&program[copied..at]);
                        if effect == Effect::Draws {
                            self.start = Some(first_move(operator, &self.out[self.operands_at..])?);
                        }
                        self.out.truncate(self.operands_at);
                        copied = at + length;
                    }
                    at += length;
                    self.operands_at = self.out.len() + at - copied;
                }
            }
        };
        self.out.extend_from_slice(program.get(copied..until)?);
        Some(end)
    }

    fn subroutine(&self, call: u8, number: &[u8]) -> Option<&'a [u8]> {
        let subroutines = if call == CALL_LOCAL { &self.local } else { &self.global };
        subroutines.get((split_integer(number)?.0 + bias(subroutines.count)).try_into().ok()?)
    }

    /// Takes the operands of an operator that hints or draws, and gives its length.
    fn pass_operator(&mut self, rest: &[u8]) -> Option<(Effect, usize)> {
        let operands = std::mem::take(&mut self.operands);
        match rest {
            // Stems.
            [1 | 3 | 18 | 23, ..] => {
                self.stems += operands / 2;
                Some((Effect::Hints, 1))
            }
            // Masks, the first of which may bring stems of its own.
            [19 | 20, ..] => {
                self.stems += operands / 2;
                Some((Effect::Hints, 1 + self.stems.div_ceil(8)))
            }
            // Moves, lines and curves.
            [4..=8 | 21 | 22 | 24..=27 | 30 | 31, ..] => Some((Effect::Draws, 1)),
            // Flexes.
            [ESCAPE, 34..=37, ..] => Some((Effect::Draws, 2)),
            _ => None,
        }
    }
}

/// Where a move leads. Its last operands count, since the glyph's width may come before them.
fn first_move(operator: u8, mut operands: &[u8]) -> Start {
    let mut last = [0; 2];
    while let Some((number, rest)) = split_number(operands) {
        (last, operands) = ([last[1], number], rest);
    }
    match operator {
        MOVE => Some(last),
        MOVE_RIGHT => Some([last[1], 0]),
        MOVE_UP => Some([0, last[1]]),
        _ => None,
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
    fn a_mask_is_left_out_whatever_it_looks_like() {
        let stems = [140, 141, 18, 142, 143, RETURN];
        let program =
            [FIRST, CALL_LOCAL, 19, CALL_LOCAL, 150, MOVE_UP, 151, 6, 19, END_OF_GLYPH, END_OF_GLYPH];
        let expected = [151, 6, END_OF_GLYPH];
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
