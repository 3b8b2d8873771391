//! Node labels, and their order under the tie rule.

use std::borrow::Cow;
use std::cmp::Ordering;

/// Every node's label, in the tie rule's order.
#[derive(Debug, Clone, PartialEq)]
pub enum Labels {
    /// The common case, kept compact: every label is a [`plain_number`].
    Numbers(Vec<u64>),
    Text(Vec<String>),
}

impl Labels {
    pub fn len(&self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Text(texts) => texts.len(),
        }
    }

    pub fn find(&self, label: &str) -> Option<usize> {
        match self {
            Self::Numbers(numbers) => numbers.binary_search(&plain_number(label)?).ok(),
            // Texts are in one of two orders, and a search in the wrong one finds no wrong label.
            Self::Text(texts) => {
                let bytewise = texts.binary_search_by(|text| text.as_str().cmp(label));
                let by_value = |_| texts.binary_search_by(|text| compare_integers(text, label));
                bytewise.or_else(by_value).ok()
            }
        }
    }

    pub fn get(&self, node: usize) -> Cow<'_, str> {
        match self {
            Self::Numbers(numbers) => numbers[node].to_string().into(),
            Self::Text(texts) => texts[node].as_str().into(),
        }
    }
}

/// The value of a label that prints back exactly as written and is below 10¹⁸.
#[inline]
pub fn plain_number(label: &str) -> Option<u64> {
    let digits = label.as_bytes();
    let has_leading_zero = digits.len() > 1 && digits[0] == b'0';
    if digits.is_empty() || digits.len() > 18 || has_leading_zero {
        return None;
    }
    let mut value = 0;
    for digit in digits {
        if !digit.is_ascii_digit() {
            return None;
        }
        value = value * 10 + u64::from(digit - b'0');
    }
    Some(value)
}

/// Whether a label is an integer of any size or sign.
pub fn is_integer(label: &str) -> bool {
    let digits = label.strip_prefix(['-', '+']).unwrap_or(label);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// Compares two integers of any size; two spellings of one value go bytewise.
pub fn compare_integers(a: &str, b: &str) -> Ordering {
    let by_value = match (a.starts_with('-'), b.starts_with('-')) {
        (false, false) => magnitude(a).cmp(&magnitude(b)),
        (true, true) => magnitude(b).cmp(&magnitude(a)),
        (true, false) => Ordering::Less,
        (false, true) => Ordering::Greater,
    };
    by_value.then_with(|| a.cmp(b))
}

/// A key that sorts as an integer's absolute value does: the count of digits, then the digits.
fn magnitude(label: &str) -> (usize, &str) {
    let digits = label.trim_start_matches(['-', '+', '0']);
    (digits.len(), digits)
}
