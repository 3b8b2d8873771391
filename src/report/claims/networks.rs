//! What Section VIII-A says of the networks.

use super::finding::{Finding, Measured};
use crate::experiment::record::Status;
use crate::report::results::{Absence, Found, Subject};
use crate::support::text::{counted, grouped};

pub fn sizes(subjects: &[Subject]) -> Vec<Finding> {
    once_each(subjects).iter().filter_map(size).collect()
}

pub fn connected(subjects: &[Subject]) -> Vec<Finding> {
    let mut findings = Vec::new();
    for subject in once_each(subjects) {
        let case = subject.dataset().title();
        findings.push(Finding::new(case, "1 component", || components(&subject)));
    }
    findings
}

/// The first subject of each dataset.
fn once_each<'a>(subjects: &[Subject<'a>]) -> Vec<Subject<'a>> {
    let mut firsts: Vec<Subject> = Vec::new();
    for subject in subjects {
        if !firsts.iter().any(|first| first.has_dataset_of(subject)) {
            firsts.push(*subject);
        }
    }
    firsts
}

fn size(subject: &Subject) -> Option<Finding> {
    let published = subject.dataset().published()?;
    let show = |n: usize, m: usize| format!("n = {}, m = {}", grouped(n), grouped(m));
    let paper = show(published.n, published.m);
    Some(Finding::new(subject.dataset().title(), paper, || {
        let facts = subject.facts()?;
        let distance = facts.n.abs_diff(published.n) + facts.m.abs_diff(published.m);
        Ok(Measured::new(0.0 - distance as f64, show(facts.n, facts.m)))
    }))
}

fn components(subject: &Subject) -> Found<Measured> {
    // A graph that we cut ourselves says nothing about the paper's.
    if subject.dataset().published().is_none() {
        return Err(Absence::new(Status::NotRun, "not read as published"));
    }
    let count = subject.facts()?.components;
    let ours = counted(count, "component");
    Ok(Measured::new(1.0 - count as f64, ours))
}
