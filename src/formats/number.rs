//! Numbers as programs write them. Every reader takes its numbers from here.
//!
//! ```text
//! number = plain | ("np." | "numpy.") TYPE "(" plain ")"      NumPy 2; in GML it is in capitals
//! plain  = decimal | [sign] "0x" HEX ["." HEX] "p" exponent   C's %a, as graph-tool writes it
//! ```

/// The value of a number with a decimal point. `inf` and `nan` are numbers here.
#[inline]
pub fn parse(text: &str) -> Option<f64> {
    let text = without_numpy_type(text);
    text.parse().ok().or_else(|| hexadecimal(text))
}

/// The value of a field that is a number in digits, with either decimal mark.
pub fn number(field: &str) -> Option<f64> {
    let field = without_numpy_type(field);
    let digits = field.trim_start_matches(['-', '+', '.']);
    if !digits.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    parse(field).or_else(|| field.replacen(',', ".", 1).parse().ok())
}

pub fn is_number(field: &str) -> bool {
    number(field).is_some()
}

#[inline]
pub fn without_numpy_type(text: &str) -> &str {
    let is_numpy = |module: &str| matches!(module, "np" | "NP" | "numpy");
    let call = text.strip_suffix(')').and_then(|call| call.split_once('('));
    match call {
        Some((name, inside)) if name.split('.').next().is_some_and(is_numpy) => inside,
        _ => text,
    }
}

/// Without its exponent, `0x1f` is more likely a label, such as an address.
fn hexadecimal(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_once(['p', 'P'])?;
    let (sign, digits) = match mantissa.split_once(['x', 'X'])? {
        ("0" | "+0", digits) => (1.0, digits),
        ("-0", digits) => (-1.0, digits),
        _ => return None,
    };
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let significand = u128::from_str_radix(&format!("{whole}{fraction}"), 16).ok()?;
    let exponent: i32 = exponent.parse().ok()?;
    let shift = exponent.saturating_sub(4 * fraction.len() as i32);
    Some(sign * libm::scalbn(significand as f64, shift))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_gives_the_same_bits() {
        for text in [
            "0x1.7851eb851eb85p+1",
            "0X2.F0A3D70A3D70AP0",
            "NP.FLOAT64(2.94)",
        ] {
            assert_eq!([parse(text), number(text)], [Some(2.94); 2], "{text}");
        }
        assert_eq!(parse("-0x8p-4"), Some(-0.5));
        for label in ["0x1f", "0xp1", "1x2p3", "np.float64(a)", "log(2)", "nan"] {
            assert_eq!(number(label), None, "{label}");
        }
    }
}
