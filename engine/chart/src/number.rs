//! Spreadsheet number formats.

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    Literal(char),
    /// `0`, `#` or `?`.
    Digit(char),
    Point,
    Comma,
    Percent,
    /// Whether a positive exponent shows its sign.
    Exponent(bool),
    General,
    /// A letter of a date or time, and how often it is repeated.
    Date(char, usize),
    Meridiem,
}

#[derive(Default)]
struct Section {
    tokens: Vec<Token>,
    /// The signs of a comparison, and what it compares with.
    condition: Option<(String, f64)>,
}

impl Section {
    fn admits(&self, value: f64) -> Option<bool> {
        let (signs, bound) = self.condition.as_ref()?;
        let sign = if value < *bound {
            '<'
        } else if value > *bound {
            '>'
        } else {
            '='
        };
        Some(signs.contains(sign))
    }
}

/// `value` as `code` shows it. An empty code is the general format.
pub(crate) fn format(value: f64, code: &str) -> String {
    if code.is_empty() {
        return general(value);
    }
    let sections = parse(code);
    let by_default = |index| match index {
        0 => sections.len() == 1 || value > 0.0 || (sections.len() == 2 && value == 0.0),
        1 => sections.len() == 2 || value < 0.0,
        _ => true,
    };
    let chosen = sections
        .iter()
        .enumerate()
        .find(|(index, section)| section.admits(value).unwrap_or(by_default(*index)));
    let Some((index, section)) = chosen else { return general(value) };
    if section.tokens.iter().any(|token| matches!(token, Token::Date(..))) {
        return date(value, &section.tokens);
    }
    let text = digits(value.abs(), &section.tokens);
    // The second section writes its own sign.
    let signed = value < 0.0 && (index == 0 || sections[0].condition.is_some());
    if signed && text.contains(|digit| ('1'..='9').contains(&digit)) { format!("-{text}") } else { text }
}

/// Up to ten significant digits, without trailing zeros.
fn general(value: f64) -> String {
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
    };
    if value == 0.0 {
        return "0".into();
    }
    if (1e-9..1e11).contains(&value.abs()) {
        let decimals = (9.0 - value.abs().log10().floor()).max(0.0) as usize;
        return trimmed(&format!("{value:.decimals$}"));
    }
    let text = format!("{value:.5e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{}E{:+03}", trimmed(mantissa), exponent.parse().unwrap_or(0))
}

fn parse(code: &str) -> Vec<Section> {
    let mut sections = Vec::new();
    let mut section = Section::default();
    let mut rest = code;
    let words = [
        ("general", Token::General),
        ("g/표준", Token::General),
        ("am/pm", Token::Meridiem),
        ("e+", Token::Exponent(true)),
        ("e-", Token::Exponent(false)),
    ];
    loop {
        let starts =
            |word: &str| rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        if let Some(&(word, token)) = words.iter().find(|(word, _)| starts(word)) {
            section.tokens.push(token);
            rest = &rest[word.len()..];
            continue;
        }
        let mut characters = rest.chars();
        let Some(character) = characters.next() else { break };
        let tokens = &mut section.tokens;
        match character.to_ascii_lowercase() {
            ';' => sections.push(std::mem::take(&mut section)),
            '"' => tokens.extend(characters.by_ref().take_while(|&next| next != '"').map(Token::Literal)),
            '\\' => tokens.extend(characters.next().map(Token::Literal)),
            '_' => tokens.extend(characters.next().map(|_| Token::Literal(' '))),
            '*' => drop(characters.next()),
            '[' => bracket(
                &characters.by_ref().take_while(|&next| next != ']').collect::<String>(),
                &mut section,
            ),
            '0' | '#' | '?' => tokens.push(Token::Digit(character)),
            '.' => tokens.push(Token::Point),
            ',' => tokens.push(Token::Comma),
            '%' => tokens.push(Token::Percent),
            '@' => tokens.push(Token::General),
            letter @ ('y' | 'm' | 'd' | 'h' | 's' | 'a') => match tokens.last_mut() {
                Some(Token::Date(last, count)) if *last == letter => *count += 1,
                _ => tokens.push(Token::Date(letter, 1)),
            },
            _ => tokens.push(Token::Literal(character)),
        }
        rest = characters.as_str();
    }
    sections.push(section);
    sections
}

/// A currency or a condition. Colours and locales change no text.
fn bracket(content: &str, section: &mut Section) {
    if let Some(currency) = content.strip_prefix('$') {
        section.tokens.extend(currency.chars().take_while(|&next| next != '-').map(Token::Literal));
    } else {
        let bound = content.trim_start_matches(['<', '=', '>']);
        if let Ok(number) = bound.parse() {
            section.condition = Some((content[..content.len() - bound.len()].to_owned(), number));
        }
    }
}

fn placeholders(tokens: &[Token]) -> Vec<char> {
    tokens
        .iter()
        .filter_map(|token| if let Token::Digit(kind) = token { Some(*kind) } else { None })
        .collect()
}

fn digits(mut value: f64, tokens: &[Token]) -> String {
    let is_digit = |token: &Token| matches!(token, Token::Digit(_));
    let exponent_at =
        tokens.iter().position(|token| matches!(token, Token::Exponent(_))).unwrap_or(tokens.len());
    let point_at =
        tokens[..exponent_at].iter().position(|token| *token == Token::Point).unwrap_or(exponent_at);
    let (whole_places, decimals) =
        (placeholders(&tokens[..point_at]), placeholders(&tokens[point_at..exponent_at]));
    let last_digit = tokens[..exponent_at].iter().rposition(is_digit).unwrap_or(0);
    let grouped =
        tokens[..last_digit].iter().skip_while(|token| !is_digit(token)).any(|token| *token == Token::Comma);
    let thousands = tokens.iter().skip(last_digit + 1).take_while(|token| **token == Token::Comma).count();
    value /= 1000_f64.powi(thousands as i32);
    if tokens.contains(&Token::Percent) {
        value *= 100.0;
    }
    let exponent =
        if exponent_at < tokens.len() && value.is_normal() { value.log10().floor() as i32 } else { 0 };
    // The nudge rounds halves up, as spreadsheets do, although most are stored a little below.
    let rounded =
        format!("{:.*}", decimals.len(), value / 10_f64.powi(exponent) * (1.0 + 4.0 * f64::EPSILON));
    let (whole, fraction) = rounded.split_once('.').unwrap_or((&rounded, ""));
    let required = whole_places.iter().skip_while(|&&kind| kind != '0').count();
    let whole = format!("{:0>required$}", whole.trim_start_matches('0'));
    let kept = fraction
        .trim_end_matches('0')
        .len()
        .max(decimals.iter().rposition(|&kind| kind == '0').map_or(0, |at| at + 1));

    let mut text = String::new();
    let (mut whole_digits, mut fraction_digits) = (whole.chars(), fraction.chars().take(kept));
    let mut places_left = whole_places.len();
    let mut write_whole = |text: &mut String, leaving: usize| {
        while whole_digits.as_str().len() > leaving {
            text.extend(whole_digits.next());
            let left = whole_digits.as_str().len();
            text.extend((grouped && left > 0 && left % 3 == 0).then_some(','));
        }
    };
    for (index, token) in tokens.iter().enumerate() {
        match *token {
            Token::Literal(character) => text.push(character),
            Token::Digit(_) if index < point_at => {
                places_left -= 1;
                write_whole(&mut text, places_left);
            }
            Token::Digit(_) if index < exponent_at => text.extend(fraction_digits.next()),
            Token::Point => {
                write_whole(&mut text, 0);
                text.push('.');
            }
            Token::Percent => text.push('%'),
            Token::Exponent(plus) => {
                let sign = if exponent < 0 {
                    "-"
                } else if plus {
                    "+"
                } else {
                    ""
                };
                text += &format!("E{sign}{:01$}", exponent.abs(), placeholders(&tokens[index..]).len());
            }
            Token::General => text += &general(value),
            _ => {}
        }
    }
    text
}

/// The year, month and day of a day counted from 30 December 1899.
fn civil(serial: i64) -> (i64, i64, i64) {
    const DAYS_FROM_MARCH_OF_YEAR_0: i64 = 693_899;
    let days = serial + DAYS_FROM_MARCH_OF_YEAR_0;
    let start_of = |year: i64| 365 * year + year / 4 - year / 100 + year / 400;
    let guess = days * 400 / 146_097 + 1;
    let year = if start_of(guess) > days { guess - 1 } else { guess };
    let day = days - start_of(year);
    let month = (5 * day + 2) / 153;
    (year + i64::from(month >= 10), (month + 2) % 12 + 1, day - (153 * month + 2) / 5 + 1)
}

fn date(value: f64, tokens: &[Token]) -> String {
    const MONTHS: [&str; 12] = [
        "January",
        "February",
        "March",
        "April",
        "May",
        "June",
        "July",
        "August",
        "September",
        "October",
        "November",
        "December",
    ];
    const DAYS: [(&str, &str); 7] = [
        ("Saturday", "토"),
        ("Sunday", "일"),
        ("Monday", "월"),
        ("Tuesday", "화"),
        ("Wednesday", "수"),
        ("Thursday", "목"),
        ("Friday", "금"),
    ];
    const END_OF_YEAR_9999: f64 = 2_958_466.0;
    if !(0.0..END_OF_YEAR_9999).contains(&value) {
        return general(value);
    }
    let seconds = (value * 86_400.0).round() as i64;
    let (year, month, day) = civil(seconds / 86_400);
    let (hour, weekday) = (seconds / 3600 % 24, DAYS[(seconds / 86_400 % 7) as usize]);
    let letter = |token: &Token| if let Token::Date(letter, _) = token { Some(*letter) } else { None };
    let padded = |number: i64, count: usize| format!("{number:0width$}", width = count.min(2));
    let name = |name: &str, count: usize| if count == 3 { &name[..3] } else { name }.to_owned();
    let piece = |(index, token): (usize, &Token)| {
        let is_minute = || {
            tokens[..index].iter().rev().find_map(letter) == Some('h')
                || tokens[index + 1..].iter().find_map(letter) == Some('s')
        };
        match *token {
            Token::Date('y', ..=2) => padded(year % 100, 2),
            Token::Date('y', _) => year.to_string(),
            Token::Date('m', count) if is_minute() => padded(seconds / 60 % 60, count),
            Token::Date('m', count @ ..=2) => padded(month, count),
            Token::Date('m', count) => name(MONTHS[month as usize - 1], count),
            Token::Date('d', count @ ..=2) => padded(day, count),
            Token::Date('d', count) => name(weekday.0, count),
            Token::Date('a', count) => format!("{}{}", weekday.1, if count > 3 { "요일" } else { "" }),
            Token::Date('h', count) if tokens.contains(&Token::Meridiem) => {
                padded((hour + 11) % 12 + 1, count)
            }
            Token::Date('h', count) => padded(hour, count),
            Token::Date(_, count) => padded(seconds % 60, count),
            Token::Meridiem => if hour < 12 { "AM" } else { "PM" }.into(),
            Token::Literal(character) => character.into(),
            Token::Point => ".".into(),
            Token::Comma => ",".into(),
            _ => String::new(),
        }
    };
    tokens.iter().enumerate().map(piece).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::format;

    #[test]
    fn formats_as_a_spreadsheet_does() {
        for (value, code, expected) in [
            (0.1 + 0.2, "General", "0.3"),
            (-1200.0, "G/표준", "-1200"),
            (1.5e12, "", "1.5E+12"),
            (1_234_567.5, "#,##0", "1,234,568"),
            (1.005, "0.00", "1.01"),
            (0.5, "#.0#", ".5"),
            (0.256, "0.0%", "25.6%"),
            (-0.01, "0.0", "0.0"),
            (-42.0, "#,##0_);[Red]\\(#,##0\\)", "(42)"),
            (0.0, "0;-0;\"-\"", "-"),
            (2_500_000.0, "0.0,,\"백만\"", "2.5백만"),
            (3000.0, "[$₩-412]#,##0", "₩3,000"),
            (12345.0, "0.00E+00", "1.23E+04"),
            (5.0, "[>=10]\"많음\";0\"개\"", "5개"),
            (45351.0, "yyyy\"년\" m\"월\" d\"일\" aaa", "2024년 2월 29일 목"),
            (36526.75, "mmm-yy h:mm AM/PM", "Jan-00 6:00 PM"),
        ] {
            assert_eq!(format(value, code), expected, "{code}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]
        #[test]
        fn any_code_gives_bounded_text(value in -1e100..1e100_f64, small in -1e7..1e7_f64, code in r#"[0#?.,%eE+ymdhsa;"\\\[\]<$_*한-]{0,16}"#) {
            prop_assert!(format(value, &code).len() + format(small, &code).len() < 1000);
        }
    }
}
