//! `index.html`: one page with everything, and no script, font or picture from elsewhere.

use minijinja::Environment;
use minijinja::value::Serde;
use serde_json::{Value, json};

use super::claims::{
    Finding, Group, Holds, Judged, Origin, Verdict, groups, tally_in_words, with_verdict,
};
use super::figure::kinds::Figure;
use super::figure::verdicts;
use super::results::Results;
use super::table::Table;
use super::table::kinds::headlines;
use crate::support::error::{Error, Result};

pub fn render(
    results: &Results,
    judged: &[Judged],
    tables: &[Table],
    figures: &[Figure],
) -> Result<String> {
    let done = results
        .cells
        .iter()
        .filter(|cell| results.done(cell).is_ok());
    let groups = groups(judged);
    let context = json!({
        "title": results.spec.title,
        "done": done.count(),
        "cells": results.cells.len(),
        "opening": opening(results, judged, &groups),
        "groups": groups.iter().map(group).collect::<Value>(),
        "rule": Verdict::RULE,
        "tables": tables.iter().map(Table::layout).collect::<Vec<_>>(),
        "figures": figures,
        "builds": results.builds(),
        "graphs": graphs(results),
    });
    // The name's ending turns escaping on. Only the figures are marked safe: their text is escaped
    // as it is drawn.
    let page = Environment::new().render_named_str(
        "index.html",
        include_str!("page.html"),
        minijinja::Value::from(Serde(context)),
    );
    page.map_err(|cause| Error::failure(format!("cannot render the page: {cause}")))
}

/// A verdict's words, and its class in the style sheet.
fn badge(verdict: Verdict) -> Value {
    let words = verdict.to_string();
    json!({ "words": words, "class": words.replace(' ', "-") })
}

/// What holds, what does not, and what we add.
fn opening(results: &Results, judged: &[Judged], groups: &[Group]) -> Value {
    let holds_in_full = |group: &&Group| {
        let mut verdicts = group.claims.iter().map(|judged| judged.verdict());
        group.origin == Origin::Paper && verdicts.all(|verdict| verdict == Verdict::Reproduced)
    };
    let listed = |origin, verdict| -> Value {
        let entry = |judged: &Judged| json!({ "id": judged.claim.id, "says": judged.claim.says });
        with_verdict(judged, origin, verdict).map(entry).collect()
    };
    json!({
        "tally": tally_in_words(judged),
        "sound": groups.iter().filter(holds_in_full).map(|group| group.title).collect::<Value>(),
        "failing": listed(Origin::Paper, Verdict::NotReproduced),
        "headlines": headlines(results),
        "added": listed(Origin::Ours, Verdict::Reproduced),
        "picture": verdicts::svg(groups),
    })
}

fn group(group: &Group) -> Value {
    json!({
        "title": group.title,
        "is_counted": group.origin == Origin::Paper,
        "claims": group.claims.iter().copied().map(claim).collect::<Value>(),
    })
}

fn claim(judged: &Judged) -> Value {
    let claim = judged.claim;
    json!({
        "id": claim.id,
        "says": claim.says,
        "place": claim.place,
        "reason": claim.reason,
        "criterion": claim.criterion(),
        "verdict": badge(judged.verdict()),
        "tally": judged.tally(),
        "hardest": judged.hardest().map(finding),
        "findings": judged.findings.iter().map(finding).collect::<Value>(),
    })
}

fn finding(finding: &Finding) -> Value {
    let holds = match finding.holds() {
        Holds::Yes => "yes",
        Holds::No => "no",
        Holds::Untested => "not tested",
    };
    json!({
        "case": finding.case,
        "holds": holds,
        "fails": finding.holds() == Holds::No,
        "paper": finding.paper,
        "ours": finding.ours,
        "spread": finding.spread,
    })
}

/// The graphs that were loaded.
fn graphs(results: &Results) -> Vec<Value> {
    let mut graphs = Vec::new();
    for (index, dataset) in results.spec.datasets.iter().enumerate() {
        if let Ok(facts) = results.facts(index) {
            graphs.push(json!({ "title": dataset.title(), "facts": facts }));
        }
    }
    graphs
}
