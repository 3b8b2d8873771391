//! About how wide LaTeX sets a text at 8 pt, in points. The widths are those of Computer Modern,
//! rounded up; Times and its like are narrower.

use super::escape::is_known;

const SIZE: f64 = 8.0;

/// How much wider bold digits are.
pub const BOLD: f64 = 1.15;

pub fn of(text: &str) -> f64 {
    SIZE * text.chars().map(in_ems).sum::<f64>()
}

fn in_ems(character: char) -> f64 {
    match character {
        '.' | ',' | ':' | ';' | '\'' | '!' | '[' | ']' | 'i' | 'l' => 0.3,
        ' ' | '-' | 'f' | 'j' => 0.36,
        '(' | ')' | 'r' | 's' | 't' | 'I' => 0.42,
        'c' | 'e' | 'z' => 0.48,
        '0'..='9' | 'a' | 'g' | 'o' | '*' | '/' => 0.535,
        'M' | 'W' | '—' | '∞' | '…' | '←'..='⇿' => 1.1,
        'm' | 'w' | '%' => 0.89,
        'a'..='z' | 'à'..='ÿ' | 'α'..='ω' => 0.6,
        _ if is_known(character) => 0.83,
        // It is written as its number.
        _ => 4.8,
    }
}

/// A setting such as `α = 0.5` is one word, and so is a count such as `5 graphs`.
pub fn words(text: &str) -> Vec<String> {
    let is_open = |word: &str| word.ends_with(" =") || word.parse::<usize>().is_ok();
    let mut words: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match words.last_mut() {
            Some(last) if word == "=" || is_open(last) => *last += &format!(" {word}"),
            _ => words.push(word.into()),
        }
    }
    words
}

pub fn longest_word(text: &str) -> f64 {
    words(text).iter().map(|word| of(word)).fold(0.0, f64::max)
}

/// Breaks a text between words into lines that fit the `room`.
pub fn wrap(text: &str, room: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words(text) {
        match lines.last_mut() {
            Some(line) if of(line) + of(" ") + of(&word) <= room => *line += &format!(" {word}"),
            _ => lines.push(word),
        }
    }
    lines
}
