//! What is known of a font from its name: `data/families.tsv`, and failing that the parts of the name.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::built_in::BuiltIn;
use crate::look::{self, Look, Weight};
use crate::name::{Parts, normalized};
use crate::widths::Table;
use crate::{FontRequest, WidthSource};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Family {
    /// The name of its table of widths.
    pub widths: &'static str,
    /// Whether that table was measured on this font, or is borrowed from another.
    pub source: WidthSource,
    pub look: Look,
    pub bold: Bold,
    /// It comes with Hangul, Windows or Office, so nearly every machine that prints a document has it.
    pub is_supplied: bool,
    /// All its names, with `|` between them.
    pub names: &'static str,
}

/// What Hangul does for bold text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bold {
    /// Draws the family's bold face.
    Face,
    /// Strokes the outlines.
    Stroke,
    /// Thickens an HFT font's glyphs, which widens them.
    Wider,
}

/// How the names of the TrueType fonts that come with Hangul start.
const BUNDLED_TRUE_TYPE: &[&str] = &["hy", "휴먼", "한컴", "양재", "문체부", "md"];
const BUNDLED_HFT: &[&str] = &["#", "한양", "신명", "hci"];
/// What Hangul measures a missing font with, where the document names no substitute.
pub(crate) const LAST_RESORT: &str = "haansoft-batang";

fn rows() -> impl Iterator<Item = &'static str> {
    include_str!("../data/families.tsv").lines().skip(1)
}

impl Family {
    fn parse(row: &'static str) -> Option<Self> {
        let mut cells = row.split('\t');
        let widths = cells.next()?;
        let (widths, source) = widths
            .strip_prefix('~')
            .map_or((widths, WidthSource::Measured), |it| (it, WidthSource::Borrowed));
        let (design, latin) = match cells.next()? {
            "serif" => (BuiltIn::Serif, None),
            "sans" => (BuiltIn::Sans, None),
            "rounded" => (BuiltIn::Rounded, None),
            "brush" => (BuiltIn::Brush, None),
            "headline" => (BuiltIn::Headline, None),
            "nanum-gothic" => (BuiltIn::Gothic, None),
            "nanum-myeongjo" => (BuiltIn::Myeongjo, None),
            "arial" => (BuiltIn::Sans, Some(BuiltIn::Arimo)),
            "times" => (BuiltIn::Serif, Some(BuiltIn::Tinos)),
            "courier" => (BuiltIn::Sans, Some(BuiltIn::Cousine)),
            "palatino" => (BuiltIn::Serif, Some(BuiltIn::Pagella)),
            _ => return None,
        };
        let weight = match cells.next()? {
            "regular" => Weight::Regular,
            "bold" => Weight::Bold,
            "black" => Weight::Black,
            _ => return None,
        };
        let bold = match cells.next()? {
            "face" => Bold::Face,
            "stroke" => Bold::Stroke,
            "wider" => Bold::Wider,
            _ => return None,
        };
        let look = Look { design, latin, weight, italic: false };
        let is_supplied = cells.next()? == "yes";
        Some(Self { widths, source, look, bold, is_supplied, names: cells.next()? })
    }

    pub(crate) fn listed(name: &str) -> Option<Self> {
        // Every process fills this, so a row is parsed only when it is asked for.
        static ROWS: LazyLock<FxHashMap<String, &str>> = LazyLock::new(|| {
            let mut by_name = FxHashMap::with_capacity_and_hasher(600, Default::default());
            for row in rows() {
                let names = row.rsplit_once('\t').map_or("", |(_, names)| names);
                by_name.extend(names.split_terminator('|').map(|name| (normalized(name), row)));
            }
            by_name
        });
        Self::parse(ROWS.get(&normalized(name))?)
    }

    /// The font that a name stands for, whether as it is listed or by its parts.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::listed(name).or_else(|| Parts::of(name).find_map(|parts| Self::of_parts(&parts)))
    }

    fn of_parts(parts: &Parts) -> Option<Self> {
        let same_weight = Self::listed(&format!("{}{}", parts.stem, parts.weight));
        let mut family = same_weight.or_else(|| Self::listed(&parts.stem))?;
        if same_weight.is_none() {
            family.look.weight =
                family.look.weight.max(Weight::named(parts.weight).unwrap_or(Weight::Regular));
        }
        if same_weight.is_none() || parts.italic {
            family.source = WidthSource::Borrowed;
        }
        family.look.italic = parts.italic;
        Some(family)
    }

    /// A font that is listed, or that comes with Hangul and has the usual widths of its kind.
    pub(crate) fn known(request: &FontRequest) -> Option<Self> {
        // The 휴먼 fonts exist in both formats with the same widths. Hangul prints the TrueType one when the
        // document describes its type, which HWP 3 documents do not.
        let prints_as_hft = request.hft && request.type_info.is_none() && request.name.starts_with("휴먼");
        let named = Self::named(request.name);
        named
            .map(|family| if prints_as_hft { Self { bold: Bold::Wider, ..family } } else { family })
            .or_else(|| Self::of_its_kind(request))
    }

    pub(crate) fn of_its_kind(request: &FontRequest) -> Option<Self> {
        let name = normalized(request.name);
        let starts_with = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
        let look = Look::guess(request, None);
        let (widths, bold) = if request.hft || starts_with(BUNDLED_HFT) {
            (if look.is_serif() { "hft-myeongjo" } else { "hft-gothic" }, Bold::Wider)
        } else if starts_with(BUNDLED_TRUE_TYPE) {
            let proportional = if look.is_serif() { "hy-myeongjo" } else { "hy-gothic" };
            (if look::is_fixed_pitch(request) { "batang-che" } else { proportional }, Bold::Stroke)
        } else {
            return None;
        };
        Some(Self { widths, source: WidthSource::Borrowed, look, bold, is_supplied: true, names: "" })
    }

    /// Where a font is missing, Hangul measures with the document's substitute, or else with 한컴바탕.
    pub(crate) fn in_place_of(request: &FontRequest) -> Self {
        let substitute = request.substitute.and_then(Self::listed);
        let (widths, bold) = substitute.map_or((LAST_RESORT, Bold::Stroke), |it| (it.widths, it.bold));
        let look = Look::guess(request, substitute.map(|family| family.look));
        // Code stays in columns, unless the saved lines show that its author never saw it so.
        let widths = match look.latin {
            Some(BuiltIn::Cousine) => "courier",
            _ if substitute.is_none() && look::is_fixed_pitch(request) => "dotum-che",
            _ => widths,
        };
        Self { widths, source: WidthSource::Borrowed, look, bold, is_supplied: false, names: "" }
    }

    fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split_terminator('|')
    }

    /// A Korean name is followed in the list by the English name of the same font.
    pub(crate) fn translations(self, name: &str) -> impl Iterator<Item = &'static str> + use<> {
        let name = normalized(name);
        let pairs = self
            .names()
            .zip(self.names().skip(1))
            .filter(|(korean, english)| !korean.is_ascii() && english.is_ascii());
        pairs
            .flat_map(|(korean, english)| [(korean, english), (english, korean)])
            .filter_map(move |(one, other)| (normalized(one) == name).then_some(other))
    }

    /// Bold text keeps the regular advances, except in the few HFT fonts that have a bold face.
    pub(crate) fn table(&self, bold: bool) -> Table {
        let own_bold = bold.then(|| Table::named(&format!("{}-bold", self.widths))).flatten();
        let table = own_bold.filter(|_| self.bold == Bold::Face).or_else(|| Table::named(self.widths));
        table.expect("every family names a table")
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    fn families() -> impl Iterator<Item = Family> {
        rows().filter_map(Family::parse)
    }

    #[test]
    fn every_row_parses_and_names_a_table_that_covers_ascii() {
        assert_eq!(families().count(), rows().count());
        for family in families().filter(|family| !["wingdings", "symbol"].contains(&family.widths)) {
            let table = family.table(false);
            assert!(('!'..='~').all(|character| table.find(character).is_some()), "{}", family.widths);
        }
    }

    #[test]
    fn no_name_is_listed_twice() {
        let mut seen = HashSet::new();
        for name in families().flat_map(|family| family.names()) {
            assert!(seen.insert(normalized(name)), "{name}");
        }
    }
}
