//! Paragraph shapes and tab stops, whose lengths may depend on a style that comes later in the file.

use jopan_model::{
    BorderFillId, BulletId, Hu, KoreanBreak, Label, LatinBreak, LineAlign, LineSpacing, NumberingId,
    ParaBorder, ParaShape, Sides, TabKind, TabSet, TabSetId, TabStop,
};

use super::ids::BORDER_FILL;
use super::values::{Measure, TEXT_ALIGNS};
use crate::xml::{Element, Key, Xml};

/// The ids in the shape are still those of the file.
#[derive(Default)]
pub(super) struct ParaShapeDraft {
    shape: ParaShape,
    indent: Measure,
    left: Measure,
    right: Measure,
    before: Measure,
    after: Measure,
    /// Replaces the shape's percentage.
    spacing: Option<(SpacingKind, Measure)>,
}

type SpacingKind = fn(Hu) -> LineSpacing;

impl ParaShapeDraft {
    pub fn read<'a>(xml: &mut Xml<'a>, element: &Element<'a>) -> Self {
        let mut draft = Self::default();
        let shape = &mut draft.shape;
        shape.tabs = TabSetId(element.number(["tabPrIDRef", "TabDef"]).unwrap_or(0));
        shape.breaking.condense = element.number("condense").unwrap_or(0).min(100);
        shape.font_line_height = element.flag("fontLineHeight");
        shape.snap_to_grid = element.flag_or("snapToGrid", true);
        shape.suppress_line_numbers = element.flag("suppressLineNumbers");
        shape.right_to_left = element.is("textDir", "RTL");
        let checked = element.flag("checked");
        if element.name == "PARASHAPE" {
            draft.align(element, "Align", "VerAlign");
            draft.breaks(element);
            draft.shape.label = label(element, "HeadingType", "Heading", checked);
            draft.shape.space_around_latin = element.flag_or("AutoSpaceEAsianEng", true);
            draft.shape.space_around_digits = element.flag_or("AutoSpaceEAsianNum", true);
        }
        while let Some(child) = xml.child(element) {
            match child.name {
                "align" => draft.align(&child, "horizontal", "vertical"),
                "heading" => draft.shape.label = label(&child, "type", "idRef", checked),
                "breakSetting" => draft.breaks(&child),
                "autoSpacing" => {
                    draft.shape.space_around_latin = child.flag("eAsianEng");
                    draft.shape.space_around_digits = child.flag("eAsianNum");
                }
                "margin" => draft.margins(xml, &child),
                "lineSpacing" => draft.line_spacing(&child, "type", "value"),
                "PARAMARGIN" => {
                    [draft.indent, draft.left, draft.right, draft.before, draft.after] =
                        ["Indent", "Left", "Right", "Prev", "Next"].map(|key| child.measure(key));
                    draft.line_spacing(&child, "LineSpacingType", "LineSpacing");
                }
                "border" | "PARABORDER" => draft.shape.border = border(&child),
                _ => {}
            }
        }
        draft
    }

    pub fn finish(self, base_size: Hu) -> ParaShape {
        let spacing = self.spacing.map(|(kind, measure)| kind(measure.resolve(base_size)));
        ParaShape {
            indent: self.indent.resolve(base_size),
            left: self.left.resolve(base_size),
            right: self.right.resolve(base_size),
            before: self.before.resolve(base_size),
            after: self.after.resolve(base_size),
            line_spacing: spacing.unwrap_or(self.shape.line_spacing),
            ..self.shape
        }
    }

    fn align(&mut self, element: &Element<'_>, horizontal: &str, vertical: &str) {
        let aligns = [("TOP", LineAlign::Top), ("CENTER", LineAlign::Center), ("BOTTOM", LineAlign::Bottom)];
        self.shape.align = element.choice(horizontal, TEXT_ALIGNS).unwrap_or_default();
        self.shape.vertical_align = element.choice(vertical, &aligns).unwrap_or_default();
    }

    fn breaks(&mut self, element: &Element<'_>) {
        let ParaShape { breaking, keep, .. } = &mut self.shape;
        let latin = [("HYPHENATION", LatinBreak::Hyphenate), ("BREAK_WORD", LatinBreak::Letter)];
        breaking.latin = element.choice("breakLatinWord", &latin).unwrap_or_default();
        // For Korean, the keywords of HWPX say the opposite of what they mean.
        let by_word =
            element.is("breakNonLatinWord", "BREAK_WORD") || !element.flag_or("breakNonLatinWord", true);
        breaking.korean = if by_word { KoreanBreak::Word } else { KoreanBreak::Syllable };
        breaking.wrap = element.line_wrap();
        keep.widows_and_orphans = element.flag("widowOrphan");
        keep.with_next = element.flag("keepWithNext");
        keep.lines_together = element.flag("keepLines");
        keep.page_break_before = element.flag("pageBreakBefore");
    }

    fn margins<'a>(&mut self, xml: &mut Xml<'a>, element: &Element<'a>) {
        while let Some(child) = xml.child(element) {
            let measure = child.measure("value");
            match child.name {
                "intent" | "indent" => self.indent = measure,
                "left" => self.left = measure,
                "right" => self.right = measure,
                "prev" => self.before = measure,
                "next" => self.after = measure,
                _ => {}
            }
        }
    }

    fn line_spacing(&mut self, element: &Element<'_>, kind: &str, value: &str) {
        const KINDS: &[(&str, SpacingKind)] = &[
            ("FIXED", LineSpacing::Fixed),
            ("BETWEEN_LINES", LineSpacing::Between),
            ("AT_LEAST", LineSpacing::AtLeast),
        ];
        self.spacing = element.choice(kind, KINDS).map(|kind| (kind, element.measure(value)));
        self.shape.line_spacing = element.int(value).map(LineSpacing::Percent).unwrap_or_default();
    }
}

fn label(element: &Element<'_>, kind: impl Key, id: impl Key, checked: bool) -> Option<Label> {
    let level = element.number("level").unwrap_or(0).min(9);
    let id = element.number(id).unwrap_or(0);
    match element.code(kind, &["NONE", "OUTLINE", "NUMBER", "BULLET"])? {
        1 => Some(Label::Outline { level }),
        2 => Some(Label::Number { numbering: NumberingId(id), level }),
        3 => Some(Label::Bullet { bullet: BulletId(id), level, checked }),
        _ => None,
    }
}

fn border(element: &Element<'_>) -> Option<ParaBorder> {
    let keys = Sides { left: "offsetLeft", right: "offsetRight", top: "offsetTop", bottom: "offsetBottom" };
    Some(ParaBorder {
        border_fill: BorderFillId(element.number(BORDER_FILL)?),
        offsets: keys.map(|key| element.length(key)),
        connect: element.flag("connect"),
        inside_margins: element.flag("ignoreMargin"),
    })
}

pub(super) struct TabSetDraft {
    set: TabSet,
    /// One for each stop.
    positions: Vec<Measure>,
}

impl TabSetDraft {
    pub fn read<'a>(xml: &mut Xml<'a>, element: &Element<'a>) -> Self {
        const KINDS: &[(&str, TabKind)] =
            &[("RIGHT", TabKind::Right), ("CENTER", TabKind::Center), ("DECIMAL", TabKind::Decimal)];
        let (stops, positions) = std::iter::from_fn(|| xml.child_named(element, &["tabItem", "TABITEM"]))
            .map(|item| {
                let kind = item.choice("type", KINDS).unwrap_or_default();
                let leader = item.word("leader").and_then(|_| item.line_style("leader"));
                (TabStop { position: Hu::ZERO, kind, leader }, item.measure("pos"))
            })
            .unzip();
        let set = TabSet {
            stops,
            at_indent: element.flag("autoTabLeft"),
            at_right_edge: element.flag("autoTabRight"),
        };
        Self { set, positions }
    }

    pub fn finish(mut self, base_size: Hu) -> TabSet {
        for (stop, position) in self.set.stops.iter_mut().zip(self.positions) {
            stop.position = position.resolve(base_size);
        }
        self.set.stops.sort_by_key(|stop| stop.position);
        self.set
    }
}
