//! Which of Unicode's mathematical characters draws a character of a script.

use crate::tree::Style;

/// The character to draw, if the plain one does not have the right look.
pub(crate) fn styled(character: char, style: Style) -> Option<char> {
    let from = |first: char, start: u32| char::from_u32(start + (character as u32 - first as u32));
    let latin = match (style.upright, style.bold) {
        (true, false) => None,
        (true, true) => Some(0x1D400),
        (false, false) => Some(0x1D434),
        (false, true) => Some(0x1D468),
    };
    // Small Greek letters are always slanted, and capital ones never.
    let small_greek = if style.bold { 0x1D736 } else { 0x1D6FC };
    match character {
        'h' if style == Style::default() => Some('ℎ'),
        'A'..='Z' => from('A', latin?),
        'a'..='z' => from('a', latin? + 26),
        '0'..='9' if style.bold => from('0', 0x1D7CE),
        'Α'..='Ω' if style.bold => from('Α', 0x1D6A8),
        'α'..='ω' => from('α', small_greek),
        'ı' => Some('𝚤'),
        'ȷ' => Some('𝚥'),
        '-' => Some('−'),
        '*' => Some('∗'),
        '․' => Some('⋅'),
        // These follow omega in each Greek alphabet.
        _ => char::from_u32(small_greek + 25 + "∂ϵϑϰϕϱϖ".chars().position(|c| c == character)? as u32),
    }
}

/// Whether a character is designed to stand at the height of a minus sign.
pub(crate) fn is_centered(character: char) -> bool {
    matches!(character,
        '+' | '-' | '=' | '<' | '>' | '*' | '/' | '|' | '(' | ')' | '[' | ']' | '{' | '}' | '×' | '÷' | '±' | '‖'
        | '\u{2190}'..='\u{21FF}' | '\u{2208}'..='\u{220D}' | '\u{2212}'..='\u{2219}' | '∝' | '∞'
        | '\u{2223}'..='\u{22A3}' | '\u{22C4}'..='\u{22ED}' | '⋯')
}
