//! Printing parameters as C's `%.6g` does.

const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// Negative zero is printed as 0.
pub(super) fn write_number(number: f64, text: &mut Vec<u8>) {
    if number == 0.0 {
        return text.push(b'0');
    }
    if number < 0.0 {
        text.push(b'-');
    }
    let (rounded, exponent) = quick_digits(number.abs()).unwrap_or_else(|| exact_digits(number.abs()));
    let mut digits = [0; 6];
    let mut rest = rounded;
    for digit in digits.iter_mut().rev() {
        *digit = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    let significant = digits.iter().rposition(|&digit| digit != b'0').map_or(1, |last| last + 1);
    if (-4..0).contains(&exponent) {
        text.extend_from_slice(&b"0.000"[..(1 - exponent) as usize]);
        return text.extend_from_slice(&digits[..significant]);
    }
    let is_plain = (0..6).contains(&exponent);
    let whole = if is_plain { exponent as usize + 1 } else { 1 };
    text.extend_from_slice(&digits[..whole]);
    if significant > whole {
        text.push(b'.');
        text.extend_from_slice(&digits[whole..significant]);
    }
    if !is_plain {
        text.extend_from_slice(if exponent < 0 { b"e-" } else { b"e+" });
        if exponent.abs() < 10 {
            text.push(b'0');
        }
        text.extend_from_slice(itoa::Buffer::new().format(exponent.abs()).as_bytes());
    }
}

/// Six digits and the power of ten of the first, by one exact power of ten. `None` if rounding might decide wrongly.
fn quick_digits(size: f64) -> Option<(u32, i32)> {
    let scaled = |exponent: i32| {
        let power = POWERS.get((5 - exponent).unsigned_abs() as usize)?;
        Some(if exponent <= 5 { size * power } else { size / power })
    };
    // 1233 / 4096 is just under log10(2).
    let mut exponent = (((size.to_bits() >> 52) as i32 - 1023) * 1233) >> 12;
    let mut digits = scaled(exponent)?;
    if digits >= 1e6 {
        exponent += 1;
        digits = scaled(exponent)?;
    }
    let rounded = (digits + 0.5) as u32;
    let is_clear = (digits - f64::from(rounded)).abs() < 0.499_999;
    (is_clear && digits >= 1e5 && rounded < 1_000_000).then_some((rounded, exponent))
}

#[cold]
fn exact_digits(size: f64) -> (u32, i32) {
    let text = format!("{size:.5e}");
    let (digits, exponent) = text.split_once('e').unwrap_or(("0", "0"));
    (digits.replace('.', "").parse().unwrap_or(0), exponent.parse().unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chance::Key;

    #[test]
    fn numbers_read_as_c_prints_them() {
        let cases = [
            (1.0, "1"),
            (-0.0, "0"),
            (-2.5, "-2.5"),
            (100.0, "100"),
            (1.0 / 3.0, "0.333333"),
            (123_456.5, "123456"),
            (123_457.5, "123458"),
            (999_999.5, "1e+06"),
            (1_234_567.0, "1.23457e+06"),
            (0.0001, "0.0001"),
            (0.000_012_5, "1.25e-05"),
            (1e100, "1e+100"),
            (5e-324, "4.94066e-324"),
        ];
        for (number, expected) in cases {
            let mut text = Vec::new();
            write_number(number, &mut text);
            assert_eq!(String::from_utf8(text).unwrap(), expected);
        }
    }

    #[test]
    fn the_quick_digits_are_the_exact_ones() {
        let mut dice = Key(1).dice(0);
        let mut quick = 0;
        for _ in 0..100_000 {
            let size = libm::pow(10.0, 50.0 * dice.uniform() - 20.0);
            if let Some(digits) = quick_digits(size) {
                assert_eq!(digits, exact_digits(size), "{size}");
                quick += 1;
            }
        }
        assert!(quick > 80_000);
    }
}
