//! A claim, as a claims file states it. `docs/claims.md` is the reference.

use serde::Deserialize;
use toml::Spanned;

use super::kinds::Test;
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

pub struct Claim {
    pub id: String,
    pub origin: Origin,
    /// The heading that it stands under.
    pub section: Option<String>,
    /// Where it stands in the paper.
    pub place: String,
    pub says: String,
    /// Why the criterion is what it is.
    pub reason: String,
    pub(super) experiments: Vec<String>,
    pub(super) standard: Standard,
    /// Whether it is meant for graphs in which only some edges may go, as none of the paper's is.
    pub(super) restricted: bool,
    pub(super) tests: Vec<Test>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RawFile {
    #[serde(default)]
    claim: List<RawClaim>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RawClaim {
    id: String,
    #[serde(default)]
    origin: Origin,
    section: Option<String>,
    #[serde(rename = "where")]
    place: String,
    says: String,
    reason: String,
    experiments: List<String>,
    quorum: Option<Spanned<f64>>,
    #[serde(default)]
    strict: bool,
    #[serde(default)]
    restricted: bool,
    tests: List<Test>,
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
        let file: RawFile = document.parse()?;
        let claims = file.claim.into_values().into_iter();
        claims.map(|raw| raw.validate(&document, spec)).collect()
    }

    /// What it asks, in words.
    pub fn criterion(&self) -> String {
        let mut sentences = Vec::from_iter(self.tests.iter().map(|test| test.kind().criterion()));
        sentences.dedup();
        if self.standard.strict {
            sentences.push("One failing case refutes the claim.".into());
        } else if self.standard.quorum < 1.0 {
            let percent = 100.0 * self.standard.quorum;
            sentences.push(format!("This must hold in {percent}% of the cases."));
        }
        sentences.join(" ")
    }
}

impl RawClaim {
    fn validate(self, document: &Document, spec: &Spec) -> Result<Claim> {
        for test in self.tests.iter() {
            for name in test.get_ref().kind().strategies() {
                document.check(test, |_| spec.strategy(name.as_str()))?;
            }
        }
        let quorum = document.check_optional(&self.quorum, |&share| check_quorum(share))?;
        Ok(Claim {
            id: one_line(&self.id),
            origin: self.origin,
            section: self.section.as_deref().map(one_line),
            place: one_line(&self.place),
            says: one_line(&self.says),
            reason: one_line(&self.reason),
            experiments: self.experiments.into_values(),
            standard: Standard {
                quorum: quorum.unwrap_or(1.0),
                strict: self.strict,
            },
            restricted: self.restricted,
            tests: self.tests.into_values(),
        })
    }
}

fn check_quorum(share: f64) -> Result<f64> {
    if !(share > 0.0 && share <= 1.0) {
        refuse!("`quorum` is a share of the cases"; "give a number above 0 and up to 1");
    }
    Ok(share)
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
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
        assert_eq!(claims[0].experiments, ["fig1"]);
        assert_eq!(claims[0].standard.quorum, 1.0);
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
