//! Any text as input for pdfLaTeX that prints it, and that needs no package.

use unicode_normalization::UnicodeNormalization;

use super::symbols::{ACCENTS, MATH, SUBSCRIPTS, SUPERSCRIPTS, T1_LETTERS, TEXT, command_for};
use crate::support::text::printable;

pub fn escape(text: &str) -> String {
    let mut pieces: Vec<String> = Vec::new();
    for character in printable(text).nfc() {
        let accented = pieces.last().and_then(|last| with_accent(last, character));
        if accented.is_some() {
            pieces.pop();
        }
        // Anything else would stop pdfLaTeX, so it goes by its number.
        let number = || format!("{{[}}U+{:04X}{{]}}", u32::from(character));
        pieces.push(accented.or_else(|| piece(character)).unwrap_or_else(number));
    }
    // Two hyphens would be set as a dash, and a third needs a second pass.
    let hyphens_apart = |text: String| text.replace("--", "-{}-");
    hyphens_apart(hyphens_apart(pieces.concat()))
}

pub fn is_known(character: char) -> bool {
    character.is_ascii() || piece(character).is_some()
}

fn piece(character: char) -> Option<String> {
    if character.is_ascii_alphanumeric() {
        return Some(character.into());
    }
    if let Some(command) = command_for(TEXT, character) {
        return Some(command.into());
    }
    if let Some(command) = command_for(MATH, character) {
        return Some(format!("${command}$"));
    }
    match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => Some(format!("\\{character}")),
        // A row that starts with one of these would give an argument to the command before it.
        '[' | ']' | '*' => Some(format!("{{{character}}}")),
        _ if T1_LETTERS.contains(character) => Some(in_t1(&character.to_string())),
        ' '..='~' | 'À'..='ÿ' => Some(character.to_string()),
        _ => decomposed(character),
    }
}

/// From Unicode's own parts of it: a letter and its accents, or the plain form of a raised, lowered
/// or styled sign.
fn decomposed(character: char) -> Option<String> {
    let parts = Vec::from_iter(character.nfkd());
    if parts == [character] {
        return None;
    }
    let mut pieces: Vec<String> = Vec::new();
    for part in parts {
        match pieces.last().and_then(|last| with_accent(last, part)) {
            Some(accented) => *pieces.last_mut()? = accented,
            None => pieces.push(piece(part)?),
        }
    }
    let plain = pieces.concat();
    Some(if SUBSCRIPTS.contains(character) {
        format!(r"\textsubscript{{{plain}}}")
    } else if SUPERSCRIPTS.contains(character) {
        format!(r"\textsuperscript{{{plain}}}")
    } else {
        plain
    })
}

/// `None` unless `mark` is a combining accent that LaTeX can put on the piece.
fn with_accent(piece: &str, mark: char) -> Option<String> {
    let &(_, in_text, in_math) = ACCENTS.iter().find(|(own, ..)| *own == mark)?;
    if piece.len() == 1 {
        // An accent above an i takes the place of its dot.
        let is_above = mark < '\u{316}';
        let letter = if piece == "i" && is_above {
            r"\i"
        } else {
            piece
        };
        let accented = format!(r"\{in_text}{{{letter}}}");
        // LaTeX's default encoding has no ogonek.
        return Some(if in_text == "k" {
            in_t1(&accented)
        } else {
            accented
        });
    }
    // A formula's accent can stand on anything, even on another accent.
    Some(format!(r"$\{}{{\mbox{{{piece}}}}}$", in_math?))
}

fn in_t1(piece: &str) -> String {
    format!(r"{{\fontencoding{{T1}}\selectfont{{}}{piece}}}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_becomes_a_command() {
        assert_eq!(escape(r"\input{a_b}"), r"\textbackslash{}input\{a\_b\}");
        assert_eq!(escape("#1 & 5% $"), r"\#1 \& 5\% \$");
        assert_eq!(escape("^~"), r"\textasciicircum{}\textasciitilde{}");
        assert_eq!(escape("[1em]*"), "{[}1em{]}{*}");
        assert_eq!(escape("a\n\nb---"), "a  b-{}-{}-");
        // Wide forms decompose into the characters that TeX obeys.
        assert_eq!(escape("＼｛％"), r"\textbackslash{}\{\%");
    }

    #[test]
    fn letters_accents_and_signs_are_spelt_for_pdflatex() {
        assert_eq!(escape("Misérables Erdős"), r"Misérables Erd\H{o}s");
        assert_eq!(escape("Δρ ≠ 2"), r"$\Delta$$\rho$ $\ne$ 2");
        assert_eq!(
            escape("α\u{302} x\u{304}"),
            r"$\hat{\mbox{$\alpha$}}$ \={x}"
        );
        assert_eq!(escape("xᵢ²"), r"x\textsubscript{i}\textsuperscript{2}");
        assert_eq!(escape("网"), "{[}U+7F51{]}");
    }

    #[test]
    fn every_greek_letter_and_every_script_is_known() {
        let greek = ('Α'..='Ρ').chain('Σ'..='Ω').chain('α'..='ω');
        for character in greek.chain(SUBSCRIPTS.chars()).chain(SUPERSCRIPTS.chars()) {
            assert!(is_known(character), "{character}");
        }
    }
}
