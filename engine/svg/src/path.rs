//! Path data, which is most of a page's bytes. The `svg` crate's `Data` allocates for every number, and writes it
//! at greater length: docs/architecture.md has the figures.

use jopan_display::kurbo::{BezPath, PathEl, Point};
use jopan_display::number::{round_scaled, write_scaled};

use crate::value::ascii;

/// The value of a `d` attribute. It goes in steps between rounded points, so that errors do not add up.
pub(crate) fn data(outline: &BezPath, places: u32) -> String {
    const BYTES_PER_COMMAND: usize = 16;
    let mut out = Vec::with_capacity(outline.elements().len() * BYTES_PER_COMMAND);
    let mut write = |letter: u8, numbers: &[i64]| {
        out.push(letter);
        for (index, &number) in numbers.iter().enumerate() {
            if index > 0 && number >= 0 {
                out.push(b' ');
            }
            write_scaled(&mut out, number, places);
        }
    };
    let (mut at, mut start) = ([0; 2], [0; 2]);
    for element in outline.elements() {
        let step = |to: Point| [round_scaled(to.x, places) - at[0], round_scaled(to.y, places) - at[1]];
        let [x, y] = element.end_point().map_or([start[0] - at[0], start[1] - at[1]], step);
        let end = [at[0] + x, at[1] + y];
        match *element {
            PathEl::MoveTo(_) => {
                start = end;
                write(b'M', &end);
            }
            PathEl::LineTo(_) if y == 0 => write(b'h', &[x]),
            PathEl::LineTo(_) if x == 0 => write(b'v', &[y]),
            PathEl::LineTo(_) => write(b'l', &[x, y]),
            PathEl::QuadTo(control, _) => write(b'q', [step(control), [x, y]].as_flattened()),
            PathEl::CurveTo(first, second, _) => {
                write(b'c', [step(first), step(second), [x, y]].as_flattened())
            }
            PathEl::ClosePath => write(b'z', &[]),
        }
        at = end;
    }
    ascii(out)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_lead_between_rounded_points() {
        let outline = BezPath::from_svg("M1 1L2.04 1L3.08 1V-2L0 0Q1 1 2 0ZM5 5C6 6 7 4 8.26 5").unwrap();
        assert_eq!(data(&outline, 1), "M1 1h1h1.1v-3l-3.1 2q1 1 2 0zM5 5c1 1 2-1 3.3 0");
    }
}
