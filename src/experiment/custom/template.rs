//! A word of a command, or a file's name, with placeholders such as `{k}`.

use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

use crate::support::choice::Choice;
use crate::support::error::{Result, refuse};

#[derive(Debug, Clone, Copy, PartialEq, VariantArray, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Placeholder {
    Graph,
    K,
    Seed,
    Dataset,
    Protected,
    Candidates,
}

impl Placeholder {
    /// Those that stand for a file which is written for the command.
    pub const FILES: [Self; 3] = [Self::Graph, Self::Protected, Self::Candidates];

    pub fn written(self) -> String {
        format!("{{{}}}", self.name())
    }

    fn called(name: &str) -> Option<Self> {
        let mut all = Self::VARIANTS.iter().copied();
        all.find(|placeholder| placeholder.name() == name)
    }
}

/// Other braces are plain text, as a program in awk or Python has many.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Template(String);

impl Template {
    /// Refuses a word that can only be meant as a placeholder, and is none.
    pub fn new(text: &str) -> Result<Self> {
        let inside = text
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'));
        if let Some(name) = inside
            && !name.is_empty()
            && name.chars().all(|c| c.is_ascii_alphabetic() || c == '_')
            && Placeholder::called(name).is_none()
        {
            let known = Vec::from_iter(
                Placeholder::VARIANTS
                    .iter()
                    .map(|placeholder| placeholder.written()),
            );
            refuse!(
                "unknown placeholder `{text}`";
                format!("choose from {}, or give it values in `params`", known.join(", "))
            );
        }
        Ok(Self(text.to_owned()))
    }

    pub fn has(&self, placeholder: Placeholder) -> bool {
        self.0.contains(&placeholder.written())
    }

    /// See [`fill`].
    pub fn fill(&self, value: impl Fn(Placeholder) -> Option<String>) -> String {
        fill(&self.0, |name| value(Placeholder::called(name)?))
    }
}

/// Replaces each `{name}` that has a value. Values are not searched for more.
pub fn fill(text: &str, value: impl Fn(&str) -> Option<String>) -> String {
    let mut pieces = text.split('{');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let named = piece.split_once('}');
        match named.and_then(|(name, rest)| Some((value(name)?, rest))) {
            Some((value, rest)) => filled.extend([value.as_str(), rest]),
            None => filled.extend(["{", piece]),
        }
    }
    filled
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_known_placeholders_are_filled_and_only_once() {
        let template = Template::new("{ é{{k}} {dataset}-{k} {seed} {print}").unwrap();
        let filled = template.fill(|placeholder| match placeholder {
            Placeholder::K => Some("3".into()),
            Placeholder::Dataset => Some("{k}".into()),
            _ => None,
        });
        assert_eq!(filled, "{ é{3} {k}-3 {seed} {print}");
        assert!(Template::new("{graf}").is_err() && Template::new("{K}").is_err());
    }
}
