//! A claim, as a claims file states it. `docs/claims.md` is the reference.

use serde::Deserialize;
use toml::Spanned;

use super::kinds::{Test, TestKind};
use super::verdict::Standard;
use crate::experiment::spec::Spec;
use crate::experiment::spec::location::Location;
use crate::support::error::{Result, refuse};
use crate::toml_file::{Document, List};

/// Whose statement a claim is. Only the paper's count in its tally.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Origin {
    #[default]
    Paper,
    /// One of the paper's, taken further than the paper takes it.
    Extended,
    Ours,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    pub id: String,
    #[serde(default)]
    pub origin: Origin,
    /// The heading that it stands under.
    pub section: Option<String>,
    /// Where it stands in the paper.
    #[serde(rename = "where")]
    pub place: String,
    pub says: String,
    /// Why the criterion is what it is.
    pub reason: String,
    pub(super) experiments: List<String>,
    quorum: Option<Spanned<f64>>,
    #[serde(default)]
    strict: bool,
    /// Whether it is meant for graphs in which only some edges may go, as none of the paper's is.
    #[serde(default)]
    pub(super) restricted: bool,
    tests: List<Test>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    claim: List<Claim>,
}

impl Claim {
    /// The claims that a spec names, if it does.
    pub fn of_spec(spec: &Spec) -> Result<Vec<Self>> {
        match &spec.claims {
            Some(location) => Self::load(location, spec),
            None => Ok(Vec::new()),
        }
    }

    /// `spec` defines the user's strategies.
    pub fn load(location: &Location, spec: &Spec) -> Result<Vec<Self>> {
        let document = location.document()?;
        let mut claims = document.parse::<File>()?.claim.into_values();
        for claim in &mut claims {
            claim.validate(&document, spec)?;
            claim.put_texts_on_one_line();
        }
        Ok(claims)
    }

    fn validate(&self, document: &Document, spec: &Spec) -> Result<()> {
        for test in self.tests.iter() {
            for name in test.get_ref().kind().strategies() {
                document.check(test, |_| spec.strategy(name.as_str()))?;
            }
        }
        document.check_optional(&self.quorum, |&share| check_quorum(share))?;
        Ok(())
    }

    fn put_texts_on_one_line(&mut self) {
        let texts = [
            &mut self.id,
            &mut self.place,
            &mut self.says,
            &mut self.reason,
        ];
        for text in texts.into_iter().chain(&mut self.section) {
            *text = Vec::from_iter(text.split_whitespace()).join(" ");
        }
    }

    pub(super) fn tests(&self) -> impl Iterator<Item = &dyn TestKind> {
        self.tests.iter().map(|test| test.get_ref().kind())
    }

    pub(super) fn standard(&self) -> Standard {
        Standard {
            quorum: self.quorum.as_ref().map_or(1.0, |share| *share.get_ref()),
            strict: self.strict,
        }
    }

    /// What it asks, in words.
    pub fn criterion(&self) -> String {
        let mut sentences = Vec::from_iter(self.tests().map(TestKind::criterion));
        sentences.dedup();
        let Standard { quorum, strict } = self.standard();
        if strict {
            sentences.push("One failing case refutes the claim.".into());
        } else if quorum < 1.0 {
            let percent = 100.0 * quorum;
            sentences.push(format!("This must hold in {percent}% of the cases."));
        }
        sentences.join(" ")
    }
}

fn check_quorum(share: f64) -> Result<()> {
    if !(share > 0.0 && share <= 1.0) {
        refuse!("`quorum` is a share of the cases"; "give a number above 0 and up to 1");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLAIM: &str = "[Claim]\nID = 'a'\nwhere = '''Section\n  V'''\nsays = ''\nreason = ''\n\
        experiments = 'fig1'\n";

    fn load(rest: &str) -> Result<Vec<Claim>> {
        Claim::load(
            &Location::Shipped("a", format!("{CLAIM}{rest}").leak()),
            &Spec::default(),
        )
    }

    #[test]
    fn a_claim_needs_no_brackets_and_its_texts_become_one_line() {
        let claims = load("tests = { kind = 'monotone' }").unwrap();
        assert_eq!(claims[0].place, "Section V");
        assert_eq!(claims[0].experiments.values(), ["fig1"]);
        assert_eq!(claims[0].standard().quorum, 1.0);
    }

    #[test]
    fn a_mistake_gets_its_line_and_remedy() {
        for (rest, start) in [
            ("", "line 1: `tests` is missing"),
            ("tests = []", "line 8: `tests` is empty"),
            (
                "tests = { kind = 'size' }",
                "line 8: unknown name `size`; did you mean `sizes`?",
            ),
            (
                "tests = [\n{ kind = 'index-bounds' }]",
                "line 9: `tolerance` is missing",
            ),
            (
                "tests = { kind = 'sizes' }\nquorum = 75",
                "line 9: `quorum` is a share",
            ),
        ] {
            let said = load(rest).err().unwrap().to_string();
            assert!(said.starts_with(&format!("a.toml: {start}")), "{said}");
        }
    }
}
