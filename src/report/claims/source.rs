//! Whose numbers a test reads.

use serde::Deserialize;

use crate::experiment::job::Method;
use crate::report::results::{Absence, Found, Subject};
use crate::report::statistics::Spread;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Paper,
    Ours,
}

impl Source {
    pub fn whose(self) -> &'static str {
        match self {
            Self::Paper => "the paper's",
            Self::Ours => "our",
        }
    }

    pub fn edge_count(self, subject: &Subject) -> Option<usize> {
        match self {
            Self::Paper => subject.published_row().map(|row| row.m),
            Self::Ours => subject.facts().ok().map(|facts| facts.m),
        }
    }

    /// The paper's time for a method, or our CPU time: the paper used one thread.
    pub fn seconds(self, subject: &Subject, method: &Method) -> Found<Spread> {
        match self {
            Self::Paper => {
                Spread::of(subject.published_seconds(method)).ok_or_else(Absence::not_run)
            }
            Self::Ours => subject.seconds(method, |timing| timing.cpu_seconds),
        }
    }
}
