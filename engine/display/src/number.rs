//! Numbers as the text formats write them.

/// Appends a number with at most `places` decimals, in its shortest form: `1.5`, `-.25`, `0`.
pub fn write_number(out: &mut Vec<u8>, number: f64, places: u32) {
    write_scaled(out, round_scaled(number, places), places);
}

/// The number in units of its last decimal place.
pub fn round_scaled(number: f64, places: u32) -> i64 {
    // `round` is a library call on the baseline x86-64.
    (number * f64::from(10_u32.pow(places)) + 0.5_f64.copysign(number)) as i64
}

/// Appends a number that is given in units of its last decimal place.
pub fn write_scaled(out: &mut Vec<u8>, scaled: i64, mut places: u32) {
    let mut rest = scaled.unsigned_abs();
    while places > 0 && rest.is_multiple_of(10) {
        (rest, places) = (rest / 10, places - 1);
    }
    let start = out.len();
    for place in 1.. {
        out.push(b'0' + (rest % 10) as u8);
        rest /= 10;
        if place == places {
            out.push(b'.');
        }
        if rest == 0 && place >= places {
            break;
        }
    }
    if scaled < 0 {
        out.push(b'-');
    }
    out[start..].reverse();
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_rounded_and_short() {
        let cases =
            [(0.0, "0"), (-0.004, "0"), (1.5, "1.5"), (-0.25, "-.25"), (0.05, ".05"), (99.999, "100")];
        for (number, expected) in cases {
            let mut out = Vec::new();
            super::write_number(&mut out, number, 2);
            assert_eq!(out, expected.as_bytes());
        }
    }
}
