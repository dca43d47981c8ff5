//! Paints the lines of a paragraph, with its label, insets, links and anchors.

use std::ops::Range;

use jopan_display::{Group, Item, Role, Tag};
use jopan_drawing as drawing;
use jopan_model::{Fill, Hu, Label, Language, Point, Rect, special};

use super::glyphs::Stretch;
use super::links::link;
use super::{Canvas, anchor};
use crate::frame::{Element, Line, Text};
use crate::inline::{Extent, Placed};
use crate::key::Key;

impl Canvas<'_, '_> {
    pub(super) fn paragraph(
        &mut self,
        first: &Line<'_>,
        lines: &[(Point, Element<'_>)],
        origin: Point,
        out: &mut Vec<Item>,
    ) {
        let text = &*first.text;
        let mut items = Vec::new();
        for (at, element) in lines {
            if let Element::Line(line) = element
                && self.spend(line.atoms.len())
            {
                self.line(line, origin + *at, &mut items);
            }
        }
        let role = match text.shape.label {
            Some(Label::Outline { level }) => Role::Heading(level),
            Some(Label::Number { level, .. } | Label::Bullet { level, .. }) => Role::ListItem(level),
            None => Role::Paragraph,
        };
        if !items.is_empty() {
            out.push(Group::new(items).tagged(Key(text.paragraph).tag(role)).into());
        }
    }

    fn line(&mut self, line: &Line<'_>, at: Point, out: &mut Vec<Item>) {
        let text = &*line.text;
        let aligned = line.align();
        let alignment_line = at.y + line.bounds.baseline;
        let area = |atoms: &[Placed]| {
            let (left, right) = extent(atoms)?;
            Some(Rect {
                left: at.x + left,
                right: at.x + right,
                top: at.y,
                bottom: at.y + line.bounds.height,
            })
        };
        let inked = line.atoms.start..line.atoms.start + aligned.inked;
        for (atoms, color) in text.highlights.within(inked.clone()) {
            if let Some(area) = area(&aligned.atoms[atoms]) {
                self.painter.fill(&Fill::color(color), area, out);
            }
        }
        anchors(line, at + Point::new(line.slot.left, Hu::ZERO), out);
        if let Some(label) = text.label.as_ref().filter(|_| line.atoms.start == 0) {
            let shift = text.baseline_shift(text.character_extent(
                self.resources,
                label.style,
                Some(Language::Hangul),
            ));
            self.frame(&label.frame, Point::new(at.x + aligned.label, alignment_line + shift), out);
        }

        // Spaces that hang at the end of a full line are not underlined.
        let decorated = if line.atoms.end == text.len() { aligned.atoms.len() } else { aligned.inked };
        let origin = Point::new(at.x, alignment_line);
        let paint = |canvas: &mut Self, atoms: Range<usize>, out: &mut Vec<Item>| {
            canvas.atoms(
                text,
                &aligned.atoms[atoms.clone()],
                decorated.saturating_sub(atoms.start),
                origin,
                out,
            );
        };
        let mut start = 0;
        for (atoms, target) in text.links.within(inked) {
            let link = area(&aligned.atoms[atoms.clone()]).and_then(|area| link(target, drawing::rect(area)));
            if let Some((link, (span, _))) = link.zip(text.links.around(line.atoms.start + atoms.start)) {
                paint(self, start..atoms.start, out);
                start = atoms.end;
                let mut items = vec![link];
                paint(self, atoms, &mut items);
                out.push(Group::new(items).tagged(link_tag(text, span.start)).into());
            }
        }
        paint(self, start..aligned.atoms.len(), out);
    }

    /// Paints atoms of one line, of which the first `decorated` get shade and lines. `origin` is on the line that
    /// they are aligned by.
    fn atoms(
        &mut self,
        text: &Text<'_>,
        atoms: &[Placed],
        mut decorated: usize,
        origin: Point,
        out: &mut Vec<Item>,
    ) {
        let together = |a: &Placed, b: &Placed| {
            a.atom.style == b.atom.style && text.inset(&a.atom).is_none() && text.inset(&b.atom).is_none()
        };
        for atoms in atoms.chunk_by(together) {
            let atom = &atoms[0].atom;
            if let Some(inset) = text.inset(atom) {
                let shift =
                    text.baseline_shift(Extent { height: inset.frame.height(), ascent: inset.ascent });
                self.text.finish_into(out);
                self.frame(&inset.frame, origin + Point::new(atoms[0].x, shift - inset.ascent), out);
            } else {
                let extent = text.character_extent(self.resources, atom.style, text.font_of(atom));
                let origin = origin + Point::new(Hu::ZERO, text.baseline_shift(extent));
                self.stretch(&Stretch { source: &text.atoms, atoms, decorated, origin, color: None }, out);
            }
            decorated = decorated.saturating_sub(atoms.len());
        }
        self.text.finish_into(out);
    }
}

/// The left and right edges of some atoms, if they take any room.
pub(super) fn extent(atoms: &[Placed]) -> Option<(Hu, Hu)> {
    let left = atoms.iter().map(|placed| placed.x).min()?;
    let right = atoms.iter().map(|placed| placed.x + placed.advance).max()?;
    (left < right).then_some((left, right))
}

/// The place in the document's text where a link starts makes one element of it, over any number of lines and pages.
fn link_tag(text: &Text<'_>, first_atom: usize) -> Tag {
    let start = text.paragraph.text.as_bytes().get(text.atoms.list[first_atom].source as usize);
    start.map_or_else(|| Key(text.paragraph).tag(Role::Link), |start| Key(start).tag(Role::Link))
}

fn anchors(line: &Line<'_>, at: Point, out: &mut Vec<Item>) {
    let text = &*line.text;
    if let (0, Some(Label::Outline { level })) = (line.atoms.start, text.shape.label)
        && let Some(title) = title(text)
    {
        out.push(anchor(format!("heading:{title}"), at, Some((level, title))));
    }
    let first = text.destinations.partition_point(|(atom, _)| *atom < line.atoms.start);
    let on_line = text.destinations[first..].iter().take_while(|(atom, _)| *atom < line.atoms.end);
    out.extend(on_line.map(|(_, destination)| anchor(destination.name(), at, None)));
}

fn title(text: &Text<'_>) -> Option<String> {
    let words = text.paragraph.text.replace([special::CONTROL, special::SOFT_HYPHEN], "");
    let label = text.label.iter().map(|label| label.text.as_str());
    let title = label.chain(words.split_whitespace()).collect::<Vec<_>>().join(" ");
    (!words.trim().is_empty()).then_some(title)
}
