//! Reads a claims file. `docs/claims.md` is the reference.

use serde::Deserialize;
use toml::Spanned;

use super::test::Test;
use super::{Claim, Origin};
use crate::experiment::spec::Spec;
use crate::experiment::spec::location::Location;
use crate::support::error::{Result, refuse};
use crate::toml_file::{Document, List};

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
        let mut claims = Vec::new();
        for raw in file.claim.into_values() {
            claims.push(raw.validate(&document, spec)?);
        }
        Ok(claims)
    }
}

impl RawClaim {
    fn validate(self, document: &Document, spec: &Spec) -> Result<Claim> {
        for test in self.tests.iter() {
            for name in test.get_ref().strategies() {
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
            quorum: quorum.unwrap_or(1.0),
            strict: self.strict,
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
        assert_eq!(claims[0].quorum, 1.0);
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
