//! The codes of the Wingdings and Symbol fonts, and the Unicode characters that look like their glyphs.

use crate::widths::{Measured, Table};

/// From code 0x20, thirty-two to a line.
const WINGDINGS: &str = concat!(
    " 🖉✂✁👓🕭🕮🕯☎✆🖂🖃📪📫📬📭📁📂📄🗏🗐🗄⌛🖮🖰🖲🖳🖴🖫🖬✇✍",
    "🖎✌👌👍👎☜☞☝☟🖐☺😐☹💣☠🏳🏱✈☼💧❄🕆✞🕈✠✡☪☯🕉☸♈♉",
    "♊♋♌♍♎♏♐♑♒♓🙰🙵●❍■□🞐❑❒⧫⧫◆❖◆⌧⮹⌘🏵🏶❝❞□",
    "⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿🙢🙠🙡🙣🙞🙜🙝🙟●●",
    "■○🞆🞈◉◎🔿■◻🟂✦★✶✴✹✵⯐⌖⟡⌑⯑✪✰🕐🕑🕒🕓🕔🕕🕖🕗🕘",
    "🕙🕚🕛⮰⮱⮲⮳⮴⮵⮶⮷🙪🙫🙕🙔🙗🙖🙐🙑🙒🙓⌫⌦⮘➢⮙⮛⮈⮊⮉⮋🡨",
    "🡪🡩🡫🡬🡭🡯🡮🡸🡺🡹🡻🡼🡽🡿🡾⇦⇨⇧⇩⬄⇳⬁⬀⬃⬂▭▫✗✔☒☑⊞",
);

const SYMBOL: &str = concat!(
    " !∀#∃%&∋()∗+,−./0123456789:;<=>?",
    "≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_",
    "‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼ ",
    "                                ",
    "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵",
    "ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓",
    "◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪ ⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭ ",
);

/// Windows keeps a symbol font's codes at this offset in the private use area.
const PRIVATE: u32 = 0xF000;
/// The commonest advance in Wingdings.
const USUAL_ADVANCE: f64 = 0.891;

/// How a font reads symbol codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolCodes {
    /// A text font: Hangul draws the private-use codes with Wingdings.
    PrivateUseOnly,
    Wingdings,
    Symbol,
}

impl SymbolCodes {
    pub(crate) fn of(table: Table) -> Self {
        if table.is("wingdings") {
            Self::Wingdings
        } else if table.is("symbol") {
            Self::Symbol
        } else {
            Self::PrivateUseOnly
        }
    }

    fn code(self, character: char) -> Option<u8> {
        match character {
            '\u{F020}'..='\u{F0FF}' => Some((u32::from(character) - PRIVATE) as u8),
            _ if self == Self::PrivateUseOnly => None,
            ' '..='\u{FF}' => Some(character as u8),
            _ => match *encoding_rs::WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4])).0 {
                [code @ 0x80..=0xFF] => Some(code),
                _ => None,
            },
        }
    }

    /// If the character is a symbol code: its look-alike, and the metrics of the symbol font's glyph.
    pub(crate) fn read(self, character: char) -> Option<(char, Measured)> {
        let code = self.code(character)?;
        let (chart, table) = if self == Self::Symbol { (SYMBOL, "symbol") } else { (WINGDINGS, "wingdings") };
        let measured = Table::named(table)?.own(char::from_u32(PRIVATE + u32::from(code))?);
        let look_alike = chart.chars().nth(usize::from(code - b' '))?;
        Some((look_alike, measured.unwrap_or(Measured { advance: USUAL_ADVANCE, ink: None })))
    }
}
