//! Date codes: a saved date and time, and the pattern to write them in.

use super::charset;
use crate::bytes::Bytes;
use crate::codes;

#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November",
    "December",
];
const WEEKDAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

pub(super) fn text(mut data: Bytes) -> String {
    let pattern = charset::wide_string(data.part(80));
    let [year, month, weekday, day, hour, minute] = std::array::from_fn(|_| data.u16());
    let month_name = codes::pick(&MONTHS, month.wrapping_sub(1)).unwrap_or(MONTHS[0]);
    let weekday = usize::from(weekday % 7);
    let half = usize::from(hour >= 12);

    let mut text = String::new();
    let (mut pads, mut in_hanja) = (false, false);
    let mut symbols = pattern.chars();
    while let Some(symbol) = symbols.next() {
        let number = |number: u16| if pads { format!("{number:02}") } else { number.to_string() };
        text += &match symbol {
            '0' | '~' => String::new(),
            '\\' => symbols.next().into_iter().collect(),
            '1' => year.to_string(),
            '!' => format!("{:02}", year % 100),
            '2' => number(month),
            '*' => month_name.to_owned(),
            '@' => month_name[..3].to_owned(),
            '3' | '#' => number(day),
            '4' => number((hour % 12 + 11) % 12 + 1),
            '$' => number(hour),
            '5' | '%' => number(minute),
            '6' if in_hanja => ["日", "月", "火", "水", "木", "金", "土"][weekday].to_owned(),
            '6' => ["일", "월", "화", "수", "목", "금", "토"][weekday].to_owned(),
            '_' => WEEKDAYS[weekday].to_owned(),
            '^' => WEEKDAYS[weekday][..3].to_owned(),
            '7' if in_hanja => ["午前", "午後"][half].to_owned(),
            '7' => ["오전", "오후"][half].to_owned(),
            '&' => ["a.m.", "p.m."][half].to_owned(),
            '+' => ["A.M.", "P.M."][half].to_owned(),
            other => other.into(),
        };
        (pads, in_hanja) = (symbol == '0', symbol == '~');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_pads_names_and_escapes() {
        let mut words: Vec<u16> = r"1.02.3 ~6 @ 4:05 + \1".encode_utf16().collect();
        words.resize(40, 0);
        words.extend([1997, 3, 6, 1, 13, 5]);
        let bytes: Vec<u8> = words.into_iter().flat_map(u16::to_le_bytes).collect();
        assert_eq!(text(Bytes::new(&bytes)), "1997.03.1 土 Mar 1:05 P.M. 1");
    }
}
