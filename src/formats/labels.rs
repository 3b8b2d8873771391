//! What a label undergoes on its way into the graph, and labels that only look the same.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use rayon::prelude::*;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::rows::is_number;
use crate::graph::Graph;
use crate::graph::labels::is_integer;
use crate::support::text::{counted, excerpt};

/// Doubles hold every whole number below this exactly.
const EXACT_IN_A_DOUBLE: f64 = 9e15;

/// With its accents composed (Unicode's NFC), as two programs may write one name in two ways.
#[inline]
pub fn composed(label: &str) -> Cow<'_, str> {
    if label.is_ascii() || is_nfc(label) {
        return label.into();
    }
    label.nfc().collect()
}

/// `07`, `+7`, `7.0` and `7e0` as `7`.
pub fn whole_number(label: &str) -> Option<String> {
    let digits = match label.split_once('.') {
        Some((whole, fraction)) if fraction.bytes().all(|byte| byte == b'0') => whole,
        _ => label,
    };
    if is_integer(digits) {
        return Some(match digits.trim_start_matches(['+', '-', '0']) {
            "" => "0".into(),
            magnitude if digits.starts_with('-') => format!("-{magnitude}"),
            magnitude => magnitude.into(),
        });
    }
    let value: f64 = label.parse().ok().filter(|_| is_number(label))?;
    let is_whole = value.fract() == 0.0 && value.abs() < EXACT_IN_A_DOUBLE;
    is_whole.then(|| (value as i64).to_string())
}

/// Whether it is the start of a label such as `(0, 1)` that was cut at its comma or its space.
pub fn is_cut_in_brackets(label: &str) -> bool {
    label.starts_with(['(', '[']) && !label.contains([')', ']'])
}

/// A remark on labels that differ only in case, width or spaces. They stay apart, as `CO` and `Co`
/// must, but more often they are one node typed twice.
pub fn look_alikes(graph: &Graph) -> Option<String> {
    let keyed = |bare_label: &mut String, node: usize| {
        write_bare(&graph.label(node), bare_label);
        (FixedState::default().hash_one(&bare_label), node)
    };
    let nodes = (0..graph.node_count()).into_par_iter();
    let mut keys: Vec<(u64, usize)> = nodes.map_init(String::new, keyed).collect();
    keys.par_sort_unstable();

    let groups = keys
        .chunk_by(|(a, _), (b, _)| a == b)
        .filter(|group| group.len() > 1);
    let pairs: Vec<[usize; 2]> = groups.map(|group| [group[0].1, group[1].1]).collect();
    let [one, other] = pairs.iter().min()?.map(|node| shown(&graph.label(node)));
    let more = match pairs.len() - 1 {
        0 => String::new(),
        more => format!(" (and {})", counted(more, "such pair")),
    };
    Some(format!(
        "`{one}` and `{other}` look alike but are two nodes{more}"
    ))
}

/// Replaces `bare` by the label in lower case, at plain width and without spaces.
fn write_bare(label: &str, bare: &mut String) {
    bare.clear();
    if label.is_ascii() {
        bare.push_str(label);
        bare.make_ascii_lowercase();
    } else {
        bare.extend(label.nfkc().flat_map(char::to_lowercase));
    }
    bare.retain(|c| !c.is_whitespace());
}

/// With unusual spaces spelt out, as they are the difference.
fn shown(label: &str) -> String {
    let visible = |c: char| match c {
        _ if c != ' ' && c.is_whitespace() => format!("<U+{:04X}>", u32::from(c)),
        _ => c.to_string(),
    };
    excerpt(&label.chars().map(visible).collect::<String>())
}
