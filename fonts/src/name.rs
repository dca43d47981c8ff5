//! The parts of a font's name.
//!
//! Documents spell one font in many ways: `나눔스퀘어OTF Bold`, `NanumSquareB`, and in text that was pasted from a
//! PDF or the web, `Arial-BoldMT` or `"Malgun Gothic", sans-serif`.

/// The words at the end of a name that give a weight, each with the word by which that weight is listed. A word
/// comes before those that it ends with.
const WEIGHTS: &[(&str, &str)] = &[
    ("regular", ""),
    ("normal", ""),
    ("roman", ""),
    ("book", ""),
    ("extralight", "extralight"),
    ("ultralight", "ultralight"),
    ("semilight", "semilight"),
    ("demilight", "semilight"),
    ("light", "light"),
    ("thin", "thin"),
    ("medium", "medium"),
    ("extrabold", "extrabold"),
    ("ultrabold", "extrabold"),
    ("semibold", "semibold"),
    ("demibold", "semibold"),
    ("bold", "bold"),
    ("black", "black"),
    ("heavy", "black"),
    ("eb", "extrabold"),
    ("b", "bold"),
    ("m", "medium"),
    ("l", "light"),
    ("r", ""),
];
const SLANTS: &[&str] = &["italic", "oblique"];
/// Endings that name a foundry, a file format or an encoding.
const NOISE: &[&str] = &["kscpceuch", "otf", "ttf", "tt", "mt", "ps", "pro", "std"];

/// Names that differ only in case, spaces and punctuation are the same. `@` marks a font's vertical form.
pub(crate) fn normalized(name: &str) -> String {
    let is_significant = |c: &char| !matches!(c, ' ' | '-' | '_' | '@' | '|' | '"' | '\'') && !c.is_control();
    let mut normal = String::with_capacity(name.len());
    normal.extend(name.chars().filter(is_significant).map(|c| c.to_ascii_lowercase()));
    normal
}

/// A name with some of its endings taken off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parts {
    /// Normalized.
    pub stem: String,
    /// As [`WEIGHTS`] lists it; empty for the regular weight.
    pub weight: &'static str,
    pub italic: bool,
}

impl Parts {
    /// The ways to read a name, from the longest stem to the shortest. A list of names is then read name by name.
    pub(crate) fn of(name: &str) -> impl Iterator<Item = Self> {
        // A PDF puts six capitals and a plus before the name of a font that it holds a part of.
        let name = name.split_once('+').filter(|(tag, _)| tag.len() == 6).map_or(name, |(_, rest)| rest);
        let listed = name.split(',').filter(move |piece| piece.len() < name.len());
        std::iter::once(name).chain(listed).flat_map(|name| {
            // The format may also stand in the middle, as in `나눔스퀘어OTF_ac`.
            let stem = normalized(&name.replace("OTF", "").replace("TTF", "")).replace([',', '\\', '.'], "");
            std::iter::successors(Some(Self { stem, weight: "", italic: false }), Self::shortened)
        })
    }

    fn shortened(&self) -> Option<Self> {
        let without = |ending: &str| {
            let stem = self.stem.strip_suffix(ending).filter(|stem| !stem.is_empty())?;
            Some(Self { stem: stem.to_owned(), ..*self })
        };
        let slant = || SLANTS.iter().find_map(|word| Some(Self { italic: true, ..without(word)? }));
        // A name has one weight: the R of `Modern R Bold` belongs to its stem.
        let weight = || {
            let mut words = WEIGHTS.iter().filter(|_| self.weight.is_empty());
            words.find_map(|&(word, weight)| Some(Self { weight, ..without(word)? }))
        };
        NOISE.iter().find_map(|word| without(word)).or_else(slant).or_else(weight)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reads_as(name: &str, stem: &str, weight: &str, italic: bool) -> bool {
        Parts::of(name).any(|parts| (&*parts.stem, parts.weight, parts.italic) == (stem, weight, italic))
    }

    #[test]
    fn endings_give_the_weight_and_the_slant() {
        assert!(reads_as("TimesNewRomanPS-BoldItalicMT", "timesnewroman", "bold", true));
        assert!(reads_as("BCDEEE+Arial,Bold", "arial", "bold", false));
        assert!(reads_as("KoPubWorld돋움체_Pro Medium", "kopubworld돋움체", "medium", false));
        assert!(reads_as("NanumSquare_acEB", "nanumsquareac", "extrabold", false));
    }

    #[test]
    fn a_list_is_read_name_by_name() {
        assert!(reads_as("\"No Such\", 'Malgun Gothic', sans-serif", "malgungothic", "", false));
        assert!(reads_as("한양중고딕\\,한컴돋움", "한양중고딕", "", false));
    }
}
