//! The set-up of a section, its master pages, and columns.

use jopan_model::{
    Binding, ColumnDirection, ColumnKind, ColumnWidths, Columns, Control, FillArea, FootnotePlace, Hidden,
    Hu, LineNumbers, MasterPage, MasterPageKind, NoteSetup, NumberingId, PageBorder, Paper, Restart,
    SectionSetup, SeparatorLength, Sides, Size,
};

use super::Body;
use super::values::Measure;
use crate::xml::{Element, Key};

impl<'a> Body<'a, '_> {
    /// The first set-up is the part's own, and later ones are controls. None counts in a cell or a box.
    pub(super) fn section_setup(&mut self, element: &Element<'a>) -> Option<Control> {
        if self.nesting > 0 {
            return None;
        }
        self.xml.allocate(size_of::<SectionSetup>());
        let outline = self.ids.numberings.find(element, ["outlineShapeIDRef", "OutlineShape"]);
        let mut setup = SectionSetup {
            direction: element.text_direction(),
            tab_interval: tab_interval(element).resolve(self.ids.base_size),
            column_band_gap: element.length("spaceColumns"),
            line_grid: element.length("LineGrid"),
            char_grid: element.length("CharGrid"),
            outline: outline.map(NumberingId),
            border_on_first_page_only: element.flag("FirstBorder"),
            fill_on_first_page_only: element.flag("FirstFill"),
            ..SectionSetup::default()
        };
        let (mut numbered, mut numbers) = (false, LineNumbers::default());
        while let Some(child) = self.xml.child(element) {
            match child.name {
                "grid" => {
                    (setup.line_grid, setup.char_grid) = (child.length("lineGrid"), child.length("charGrid"))
                }
                "startNum" | "STARTNUMBER" => start_numbers(&child, &mut setup),
                "visibility" | "HIDE" => {
                    visibility(&child, &mut setup);
                    numbered = child.flag("showLineNumber");
                }
                "lineNumberShape" => numbers = line_numbers(&child),
                "pagePr" | "PAGEDEF" => setup.paper = self.paper(&child),
                "footNotePr" | "FOOTNOTESHAPE" => setup.footnotes = self.note_setup(&child, &mut setup),
                "endNotePr" | "ENDNOTESHAPE" => setup.endnotes = self.note_setup(&child, &mut setup),
                "pageBorderFill" | "PAGEBORDERFILL" => setup.borders.extend(self.page_border(&child)),
                "masterPage" | "masterpage" if child.word("idRef").is_some() => {
                    self.master_page_parts.push(child.string("idRef"));
                }
                "masterPage" | "MASTERPAGE" | "EXT_MASTERPAGE" => {
                    let page = self.master_page(&child);
                    self.master_pages.push(page);
                }
                _ => {}
            }
        }
        setup.line_numbers = numbered.then_some(numbers);
        if self.setup.is_some() {
            return Some(Control::Section(Box::new(setup)));
        }
        self.setup = Some(setup);
        None
    }

    pub fn master_page(&mut self, element: &Element<'a>) -> MasterPage {
        let kind = match element.code("type", &["LAST_PAGE", "OPTIONAL_PAGE"]) {
            Some(0) => MasterPageKind::LastPage,
            Some(1) => MasterPageKind::Page(element.number("pageNumber").unwrap_or(1)),
            _ => MasterPageKind::Every(element.pages("type")),
        };
        let (overlaps, in_front) = (element.flag("pageDuplicate"), element.flag("pageFront"));
        MasterPage { kind, overlaps, in_front, text: self.list_in(element) }
    }

    fn paper(&mut self, element: &Element<'a>) -> Paper {
        let mut paper = Paper::default();
        let (width, height) =
            (element.length_or("width", paper.size.width), element.length_or("height", paper.size.height));
        // The size is that of the upright sheet, and `WIDELY` is portrait.
        let landscape = element.is("landscape", "NARROWLY") || element.flag("landscape");
        paper.size = if landscape { Size::new(height, width) } else { Size::new(width, height) };
        let bindings = [("LEFT_RIGHT", Binding::Facing), ("TOP_BOTTOM", Binding::Top)];
        paper.binding = element.choice("gutterType", &bindings).unwrap_or_default();
        if let Some(margins) = self.xml.child_named(element, &["margin", "PAGEMARGIN"]) {
            paper.margins = margins.sides_or(paper.margins);
            paper.header = margins.length_or("header", paper.header);
            paper.footer = margins.length_or("footer", paper.footer);
            paper.gutter = margins.length("gutter");
        }
        paper
    }

    /// Where the notes go is set in `section`.
    fn note_setup(&mut self, element: &Element<'a>, section: &mut SectionSetup) -> NoteSetup {
        const RESTARTS: &[(&str, Restart)] =
            &[("ON_SECTION", Restart::EachSection), ("ON_PAGE", Restart::EachPage)];
        const PLACES: &[(&str, FootnotePlace)] = &[
            ("MERGED_COLUMN", FootnotePlace::AcrossColumns),
            ("RIGHT_MOST_COLUMN", FootnotePlace::LastColumn),
        ];
        let mut notes = NoteSetup::default();
        while let Some(child) = self.xml.child(element) {
            match child.name {
                "autoNumFormat" | "AUTONUMFORMAT" => notes.number = child.number_style(),
                "noteLine" | "NOTELINE" => {
                    notes.separator = child.line();
                    notes.separator_length = separator_length(&child);
                }
                "noteSpacing" | "NOTESPACING" => {
                    notes.above_separator = child.length_or("aboveLine", notes.above_separator);
                    notes.below_separator = child.length_or("belowLine", notes.below_separator);
                    notes.between_notes = child.length_or("betweenNotes", notes.between_notes);
                }
                "numbering" | "NOTENUMBERING" => {
                    notes.restart = child.choice("type", RESTARTS).unwrap_or_default();
                    notes.start = child.number(["newNum", "NewNumber"]).unwrap_or(1);
                }
                "placement" | "NOTEPLACEMENT" => {
                    notes.beneath_text = child.flag("beneathText");
                    section.footnote_place = child.choice("place", PLACES).unwrap_or(section.footnote_place);
                    section.endnotes_after_section |= child.is("place", "END_OF_SECTION");
                }
                _ => {}
            }
        }
        notes
    }

    fn page_border(&mut self, element: &Element<'a>) -> Option<PageBorder> {
        const USUAL_OFFSETS: Sides<Hu> = Sides::all(Hu(1417));
        let offsets = self.xml.child_named(element, &["offset", "PAGEOFFSET"]);
        let areas = [("PAGE", FillArea::Body), ("BORDER", FillArea::Border)];
        Some(PageBorder {
            pages: element.pages("type"),
            border_fill: self.ids.border_fill(element)?,
            // The keywords of HWPX say the opposite of what they mean.
            from_paper_edge: !element.is("textBorder", "PAPER") && !element.flag("textBorder"),
            around_header: element.flag("headerInside"),
            around_footer: element.flag("footerInside"),
            offsets: offsets.map_or(USUAL_OFFSETS, |offsets| offsets.sides_or(USUAL_OFFSETS)),
            fill_area: element.choice("fillArea", &areas).unwrap_or_default(),
        })
    }

    pub(super) fn columns(&mut self, element: &Element<'a>) -> Columns {
        let (mut rule, mut shares) = (None, Vec::new());
        let share =
            |column: &Element<'_>| (column.number("width").unwrap_or(0), column.number("gap").unwrap_or(0));
        while let Some(child) = self.xml.child(element) {
            match child.name {
                "colLine" | "COLUMNLINE" => rule = child.line(),
                "colSz" => shares.push(share(&child)),
                "COLUMNTABLE" => {
                    shares.extend(std::iter::from_fn(|| self.xml.child(&child)).map(|it| share(&it)))
                }
                _ => {}
            }
        }
        let count: u8 = element.number(["colCount", "Count"]).unwrap_or(1).max(1);
        shares.truncate(count.into());
        let unequal = shares.len() > 1 && !element.flag(["sameSz", "SameSize"]);
        let equal = ColumnWidths::Equal { count, gap: element.length("sameGap") };
        let kinds = [("BALANCED_NEWSPAPER", ColumnKind::Balanced), ("PARALLEL", ColumnKind::Parallel)];
        let directions = [("RIGHT", ColumnDirection::RightToLeft), ("MIRROR", ColumnDirection::Mirrored)];
        Columns {
            kind: element.choice("type", &kinds).unwrap_or_default(),
            widths: if unequal { ColumnWidths::Shares(shares) } else { equal },
            direction: element.choice("layout", &directions).unwrap_or_default(),
            rule,
        }
    }
}

fn tab_interval(element: &Element<'_>) -> Measure {
    match (element.int("tabStopVal"), element.int("tabStop")) {
        (Some(value), _) if element.is("tabStopUnit", "CHAR") => Measure::Characters(value),
        (Some(value), _) => Measure::Length(Hu(value)),
        (None, Some(stored)) => Measure::Doubled(stored),
        (None, None) => Measure::Length(SectionSetup::default().tab_interval),
    }
}

fn start_numbers(element: &Element<'_>, setup: &mut SectionSetup) {
    fn first(element: &Element<'_>, key: impl Key) -> Option<u32> {
        element.number(key).filter(|&number| number != 0)
    }
    setup.starts_on = element.pages("pageStartsOn");
    setup.first_page = first(element, "page");
    setup.first_picture = first(element, ["pic", "Figure"]);
    setup.first_table = first(element, ["tbl", "Table"]);
    setup.first_equation = first(element, "equation");
}

fn visibility(element: &Element<'_>, setup: &mut SectionSetup) {
    setup.hidden_on_first_page = Hidden {
        header: element.flag(["hideFirstHeader", "Header"]),
        footer: element.flag(["hideFirstFooter", "Footer"]),
        master_page: element.flag(["hideFirstMasterPage", "MasterPage"]),
        border: element.is("border", "HIDE_FIRST") || element.flag("Border"),
        fill: element.is("fill", "HIDE_FIRST") || element.flag("Fill"),
        page_number: element.flag(["hideFirstPageNum", "PageNumPos"]),
    };
    setup.border_on_first_page_only |= element.is("border", "SHOW_FIRST");
    setup.fill_on_first_page_only |= element.is("fill", "SHOW_FIRST");
    setup.hide_empty_lines = element.flag(["hideFirstEmptyLine", "EmptyLine"]);
}

fn line_numbers(element: &Element<'_>) -> LineNumbers {
    let restart = match element.int("restartType") {
        Some(1) => Restart::EachSection,
        Some(2) => Restart::EachPage,
        _ => Restart::Never,
    };
    LineNumbers {
        restart,
        count_by: element.number("countBy").unwrap_or(1).max(1),
        distance: element.length("distance"),
        start: element.number("startNumber").unwrap_or(1).max(1),
    }
}

fn separator_length(element: &Element<'_>) -> SeparatorLength {
    let code =
        element.int("length").or_else(|| element.choice("length", &[("Column/3", -3), ("Column", -4)]));
    match code {
        Some(-2) => SeparatorLength::Fixed(Hu::mm(20.0)),
        Some(-3) => SeparatorLength::ThirdOfColumn,
        Some(-4) => SeparatorLength::Column,
        Some(length @ 0..) => SeparatorLength::Fixed(Hu(length)),
        _ => SeparatorLength::Fixed(element.physical_length("length").unwrap_or(Hu::mm(50.0))),
    }
}
