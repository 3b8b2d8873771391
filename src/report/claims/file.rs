//! Reads a claims file.

use super::Claim;
use crate::dataset::toml_fields::Value;
use crate::experiment::spec::Spec;
use crate::experiment::spec::location::Location;
use crate::support::error::Result;

impl Claim {
    /// The claims that a spec names, if it does.
    pub fn of_spec(spec: &Spec) -> Result<Vec<Self>> {
        spec.claims.as_ref().map_or(Ok(Vec::new()), Self::load)
    }

    pub fn load(location: &Location) -> Result<Vec<Self>> {
        location
            .document()?
            .root()?
            .fields(&["claim"])?
            .each("claim", |value| {
                let fields = value.fields(&[
                    "id",
                    "where",
                    "says",
                    "reason",
                    "experiments",
                    "quorum",
                    "strict",
                    "tests",
                ])?;
                let text = |key: &str| {
                    Ok(fields
                        .require(key)?
                        .parse::<String>()?
                        .split_whitespace()
                        .collect::<Vec<_>>()
                        .join(" "))
                };
                fields.require("experiments").and(fields.require("tests"))?;
                let quorum = fields.parse("quorum")?.unwrap_or(1.0);
                if !(quorum > 0.0 && quorum <= 1.0) {
                    return Err(fields.require("quorum")?.error(
                        "`quorum` is a share of the cases: give a number above 0 and up to 1",
                    ));
                }
                let (experiments, tests) = (
                    fields.each("experiments", Value::parse)?,
                    fields.each("tests", Value::parse)?,
                );
                Ok(Self {
                    id: text("id")?,
                    place: text("where")?,
                    says: text("says")?,
                    reason: text("reason")?,
                    experiments,
                    quorum,
                    strict: fields.parse("strict")?.unwrap_or(false),
                    tests,
                })
            })
    }
}
