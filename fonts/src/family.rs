//! What is known of a font from its name: `data/families.tsv`, and failing that the words in the name.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::FontRequest;
use crate::built_in::BuiltIn;
use crate::widths::Table;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Family {
    /// The name of its table of widths.
    widths: &'static str,
    pub look: Look,
    pub bold: Bold,
    /// All its names, with `|` between them.
    names: &'static str,
}

/// How a font looks, in terms of the built-in faces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Look {
    pub serif: bool,
    /// The family that is a copy of the font's Latin design, if there is one.
    pub latin: Option<BuiltIn>,
    pub weight: Weight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Weight {
    Regular,
    Bold,
    Black,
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

const SERIF_WORDS: &[&str] = &[
    "명조", "바탕", "궁서", "해서", "옛체", "붓", "한강", "부리", "결체", "myeongjo", "myungjo", "batang",
    "mincho", "roman", "serif", "song",
];
const SANS_WORDS: &[&str] = &[
    "고딕",
    "돋움",
    "굴림",
    "헤드라인",
    "그래픽",
    "나루",
    "산스",
    "스퀘어",
    "남산",
    "드림",
    "제목",
    "gothic",
    "godic",
    "dotum",
    "gulim",
    "sans",
    "headline",
    "square",
    "pretendard",
    "arial",
    "helvetica",
    "roboto",
    "yahei",
    "meiryo",
];
const BLACK_WORDS: &[&str] = &["black", "heavy", "extrabold", "ultrabold", "견고딕"];
const BOLD_WORDS: &[&str] = &["bold", "견명조", "태명조", "태고딕", "헤드라인", "headline", "굵은"];
/// How the names of the TrueType fonts that come with Hangul start.
const BUNDLED_TRUE_TYPE: &[&str] = &["hy", "휴먼", "한컴", "양재", "문체부", "md"];
const BUNDLED_HFT: &[&str] = &["#", "한양", "신명", "hci"];

/// Names that differ only in case, spaces and hyphens are the same. `@` marks a font's vertical form.
pub(crate) fn normalized(name: &str) -> String {
    let significant = name.chars().filter(|c| !matches!(c, ' ' | '-' | '_' | '@' | '|') && !c.is_control());
    significant.map(|c| c.to_ascii_lowercase()).collect()
}

fn families() -> impl Iterator<Item = Family> {
    include_str!("../data/families.tsv").lines().skip(1).filter_map(Family::parse)
}

impl Family {
    fn parse(row: &'static str) -> Option<Self> {
        let mut cells = row.split('\t');
        let widths = cells.next()?;
        let (serif, latin) = match cells.next()? {
            "serif" => (true, None),
            "sans" => (false, None),
            "arial" => (false, Some(BuiltIn::Arimo)),
            "times" => (true, Some(BuiltIn::Tinos)),
            "courier" => (false, Some(BuiltIn::Cousine)),
            "palatino" => (true, Some(BuiltIn::Pagella)),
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
        Some(Self { widths, look: Look { serif, latin, weight }, bold, names: cells.next()? })
    }

    pub(crate) fn listed(name: &str) -> Option<Self> {
        static BY_NAME: LazyLock<HashMap<String, Family>> = LazyLock::new(|| {
            let mut by_name = HashMap::with_capacity(400);
            by_name.extend(
                families().flat_map(|family| family.names().map(move |name| (normalized(name), family))),
            );
            by_name
        });
        BY_NAME.get(&normalized(name)).copied()
    }

    /// A font that is listed, or that comes with Hangul and has the usual widths of its kind.
    pub(crate) fn known(request: &FontRequest) -> Option<Self> {
        // The 휴먼 fonts exist in both formats with the same widths. Hangul prints the TrueType one when the
        // document describes its type, which HWP 3 documents do not.
        let prints_as_hft = request.hft && request.type_info.is_none() && request.name.starts_with("휴먼");
        let listed = Self::listed(request.name);
        listed
            .map(|family| if prints_as_hft { Self { bold: Bold::Wider, ..family } } else { family })
            .or_else(|| {
                let name = normalized(request.name);
                let starts_with = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
                let look = Look::guess(request, None);
                let (widths, bold) = if request.hft || starts_with(BUNDLED_HFT) {
                    (if look.serif { "hft-myeongjo" } else { "hft-gothic" }, Bold::Wider)
                } else if starts_with(BUNDLED_TRUE_TYPE) {
                    (if look.serif { "hy-myeongjo" } else { "hy-gothic" }, Bold::Stroke)
                } else {
                    return None;
                };
                Some(Self { widths, look, bold, names: "" })
            })
    }

    /// Where a font is missing, Hangul measures with the document's substitute, or else with 한컴바탕.
    pub(crate) fn in_place_of(request: &FontRequest) -> Self {
        let substitute = request.substitute.and_then(Self::listed);
        let (widths, bold) = substitute.map_or(("haansoft-batang", Bold::Stroke), |it| (it.widths, it.bold));
        Self { widths, look: Look::guess(request, substitute), bold, names: "" }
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

impl Look {
    fn guess(request: &FontRequest, substitute: Option<Family>) -> Self {
        let name = normalized(request.name);
        let says = |words: &[&str]| words.iter().any(|word| name.contains(word));
        let by_name = if says(SANS_WORDS) { Some(false) } else { says(SERIF_WORDS).then_some(true) };
        let by_type = request.type_info.and_then(|[kind, serif_style, ..]| match (kind, serif_style) {
            (_, 2..=10) | (1, _) => Some(true),
            (_, 11..=15) | (2 | 3, _) => Some(false),
            _ => None,
        });
        let heavy_type = request.type_info.is_some_and(|[_, _, weight, ..]| (8..=11).contains(&weight));
        let weight = if says(BLACK_WORDS) {
            Weight::Black
        } else if says(BOLD_WORDS) || request.name.ends_with('B') || heavy_type {
            Weight::Bold
        } else {
            Weight::Regular
        };
        let serif = by_name.or(substitute.map(|family| family.look.serif)).or(by_type).unwrap_or(true);
        Self { serif, latin: None, weight }
    }

    pub(crate) fn hangul(self) -> BuiltIn {
        if self.serif { BuiltIn::Serif } else { BuiltIn::Sans }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn every_row_parses_and_names_a_table_that_covers_ascii() {
        assert_eq!(families().count(), include_str!("../data/families.tsv").lines().count() - 1);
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
