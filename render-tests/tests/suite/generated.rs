//! Properties that hold for any document: layout ends, and no character is lost or repeated.

use fastrand::Rng;
use rayon::prelude::*;
use render_tests::*;

const DOCUMENTS: u64 = 300;

/// Writes documents in which no syllable occurs twice.
struct Writer {
    random: Rng,
    syllables: u32,
}

impl Writer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn one_in(&mut self, count: u8) -> u8 {
        u8::from(self.random.u8(..count) == 0)
    }

    fn text(&mut self) -> String {
        let mut text = String::new();
        for _ in 0..self.pick(&[0, 1, 3, 8, 30]) {
            text.extend(char::from_u32('가' as u32 + self.syllables).filter(|syllable| *syllable <= '힣'));
            text += self.pick(&["", "", "", "", " ", " ", "   ", "\t", "\n", ". "]);
            self.syllables += 1;
        }
        text
    }

    fn paragraphs(&mut self, depth: u8) -> Vec<Node> {
        let count = if depth == 0 { self.random.usize(1..12) } else { self.pick(&[1, 1, 1, 2, 4]) };
        (0..count).map(|_| self.paragraph(depth)).collect()
    }

    fn paragraph(&mut self, depth: u8) -> Node {
        let mut parts = vec![t(self.text()).size(self.pick(&[6, 10, 10, 24]))];
        while depth < 3 && self.one_in(3 + 3 * depth) == 1 {
            parts.extend([self.control(depth), t(self.text())]);
        }
        let rules =
            ["widowOrphan", "keepWithNext", "keepLines"].map(|rule| format!("{rule}={}", self.one_in(4)));
        p(parts)
            .set("", format!("pageBreak={} columnBreak={}", self.one_in(12), self.one_in(12)))
            .para("breakSetting", rules.join(" "))
            .indent(self.pick(&[0, 0, 15, -15]))
            .space(self.pick(&[0, 0, 30]), self.pick(&[0, 0, 10]))
            .line_spacing(self.pick(&[0, 100, 160, 400]))
    }

    fn control(&mut self, depth: u8) -> Node {
        let object = match self.random.u8(..9) {
            0 => return footnote(self.text()),
            1 => return endnote(self.text()),
            2 => {
                let kind = self.pick(&["NEWSPAPER", "BALANCED_NEWSPAPER", "PARALLEL"]);
                return columns(self.random.u8(1..4), 5).set("colPr", format!("type={kind}"));
            }
            3 => rect(self.pick(&[20, 90, 250]), self.pick(&[10, 60, 140])),
            4 => rect(self.pick(&[40, 120]), 30).text_box(self.paragraphs(depth + 1)),
            _ => self.table(depth + 1),
        };
        self.place(object)
    }

    fn table(&mut self, depth: u8) -> Node {
        let mut cells = Vec::new();
        for _ in 0..self.random.u8(1..4) {
            // Two rows of two columns, with the first cell merged either way or not at all.
            let (rows, columns) = self.pick(&[(1, 1), (2, 1), (1, 2)]);
            cells.push(cell(self.paragraphs(depth)).span(rows, columns).height(self.pick(&[12, 12, 150])));
            cells.extend((rows * columns..4).map(|_| cell(self.paragraphs(depth))));
        }
        table(&[50, self.pick(&[20, 100])], cells)
            .set("", format!("pageBreak={}", self.pick(&["CELL", "CELL", "TABLE", "NONE"])))
    }

    fn place(&mut self, mut object: Node) -> Node {
        if self.one_in(6) == 1 {
            object = object.caption(self.pick(&["TOP", "BOTTOM", "LEFT"]), self.text());
        }
        if self.one_in(4) == 1 {
            return object;
        }
        let wrap = self.pick(&["TOP_AND_BOTTOM", "TOP_AND_BOTTOM", "SQUARE", "IN_FRONT_OF_TEXT"]);
        let reference = self.pick(&["PARA", "PARA", "PAGE", "PAPER"]);
        let options = format!("flowWithText={} holdAnchorAndSO={}", self.one_in(2), self.one_in(4));
        object
            .float(wrap, self.pick(&[0, 0, 40]), self.pick(&[0, 0, -20, 50]))
            .set("pos", format!("vertRelTo={reference} {options}"))
    }
}

#[test]
fn every_character_appears_exactly_once() {
    let faults = (0..DOCUMENTS).into_par_iter().filter_map(|seed| {
        let mut writer = Writer { random: Rng::with_seed(seed), syllables: 0 };
        let place = writer.pick(&["EACH_COLUMN", "MERGED_COLUMN", "RIGHT_MOST_COLUMN"]);
        let document = doc(writer.paragraphs(0)).set("footNotePr/placement", format!("place={place}"));

        let pages: Vec<_> = document.open().pages().map(Result::unwrap).collect();
        let printed: String =
            pages.iter().flat_map(|page| page.characters()).map(|found| found.text).collect();
        let mut found: Vec<char> = printed.chars().filter(|found| ('가'..='힣').contains(found)).collect();
        found.sort_unstable();
        let written = ('가'..='힣').take(writer.syllables as usize);
        (!found.iter().copied().eq(written)).then_some((seed, writer.syllables, found.len()))
    });
    let faults: Vec<_> = faults.collect();
    assert!(faults.is_empty(), "seed, syllables written and found: {faults:?}");
}
