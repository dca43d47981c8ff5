//! A start tag, and the plain kinds of value in its attributes.

use std::borrow::Cow;
use std::rc::Rc;

use jopan_model::Hu;

use super::text::unescape;
use super::usual::Attributes;
use crate::paragraph::composed;

pub(crate) struct Element<'a> {
    /// Without its prefix.
    pub name: &'a str,
    /// The element lies in a chosen `case` of a `switch`.
    pub in_case: bool,
    /// The names are without their prefixes.
    pub(super) attributes: Rc<Attributes<'a>>,
    /// How many elements are open, this one included. `None` if it has no content.
    pub(super) depth: Option<usize>,
}

/// The name of an attribute, or several names for the same one. Letter case does not matter.
pub(crate) trait Key: Copy {
    fn is(self, name: &str) -> bool;
}

impl Key for &str {
    #[inline(always)]
    fn is(self, name: &str) -> bool {
        // The first and last letters tell most names of one length apart.
        let ends =
            |name: &str| [name.bytes().next(), name.bytes().next_back()].map(|end| end.unwrap_or(0) | 0x20);
        self.len() == name.len()
            && ends(self) == ends(name)
            && (self == name || self.eq_ignore_ascii_case(name))
    }
}

impl<const N: usize> Key for [&str; N] {
    fn is(self, name: &str) -> bool {
        self.iter().any(|key| key.is(name))
    }
}

/// A value that makes no sense counts as missing.
impl<'a> Element<'a> {
    /// Trimmed and still escaped: for keywords and numbers.
    pub fn word(&self, key: impl Key) -> Option<&'a str> {
        self.raw(key).map(str::trim_ascii)
    }

    pub fn text(&self, key: impl Key) -> Option<Cow<'a, str>> {
        self.raw(key).map(unescape).map(composed)
    }

    pub fn string(&self, key: impl Key) -> String {
        self.text(key).unwrap_or_default().into_owned()
    }

    pub fn character(&self, key: impl Key) -> Option<char> {
        self.text(key)?.chars().next().filter(|&character| character != '\0')
    }

    /// Negative numbers are often written as unsigned ones.
    pub fn int(&self, key: impl Key) -> Option<i32> {
        let number = self.wide(key)?;
        i32::try_from(number).ok().or_else(|| u32::try_from(number).ok().map(u32::cast_signed))
    }

    pub fn number<T: TryFrom<i64>>(&self, key: impl Key) -> Option<T> {
        T::try_from(self.wide(key)?).ok()
    }

    pub fn float(&self, key: impl Key) -> Option<f64> {
        self.word(key)?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// Zero if it is missing.
    pub fn length(&self, key: impl Key) -> Hu {
        self.length_or(key, Hu::ZERO)
    }

    pub fn length_or(&self, key: impl Key, default: Hu) -> Hu {
        self.int(key).map_or(default, Hu)
    }

    /// False if it is missing.
    pub fn flag(&self, key: impl Key) -> bool {
        self.flag_or(key, false)
    }

    pub fn flag_or(&self, key: impl Key, default: bool) -> bool {
        match self.word(key) {
            Some(word) if word == "1" || word.eq_ignore_ascii_case("true") => true,
            Some(word) if word == "0" || word.eq_ignore_ascii_case("false") => false,
            _ => default,
        }
    }

    /// Whether the attribute is this keyword.
    pub fn is(&self, key: impl Key, keyword: &str) -> bool {
        self.word(key).is_some_and(|word| same_keyword(word, keyword))
    }

    /// What the attribute's keyword stands for.
    pub fn choice<T: Copy>(&self, key: impl Key, choices: &[(&str, T)]) -> Option<T> {
        let word = self.word(key)?;
        choices.iter().find(|(keyword, _)| same_keyword(word, keyword)).map(|&(_, value)| value)
    }

    /// The position of the attribute's keyword in a list. The position itself may stand in its place.
    pub fn code(&self, key: impl Key, keywords: &[&str]) -> Option<u32> {
        let word = self.word(key)?;
        let named = (0..).zip(keywords).find(|(_, keyword)| same_keyword(word, keyword));
        named.map(|(code, _)| code).or_else(|| word.parse().ok())
    }

    #[inline]
    fn raw(&self, key: impl Key) -> Option<&'a str> {
        self.attributes.iter().find(|(name, _)| key.is(name)).map(|&(_, value)| value)
    }

    fn wide(&self, key: impl Key) -> Option<i64> {
        let value = self.raw(key)?;
        plain_number(value).or_else(|| any_number(value.trim_ascii()))
    }
}

/// A few digits and nothing else, as most values are.
#[inline]
fn plain_number(value: &str) -> Option<i64> {
    const MOST_DIGITS: usize = 18;
    let append = |number: i64, byte: u8| byte.is_ascii_digit().then(|| 10 * number + i64::from(byte - b'0'));
    (1..=MOST_DIGITS).contains(&value.len()).then(|| value.bytes().try_fold(0, append))?
}

fn any_number(word: &str) -> Option<i64> {
    let rounded = || word.parse::<f64>().ok().filter(|number| number.is_finite()).map(f64::round);
    word.parse().ok().or_else(|| Some(rounded()? as i64))
}

/// `TOP_AND_BOTTOM` in HWPX is `TopAndBottom` in HWPML.
fn same_keyword(left: &str, right: &str) -> bool {
    fn letters(word: &str) -> impl Iterator<Item = u8> {
        word.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_uppercase())
    }
    left == right || letters(left).eq(letters(right))
}
