//! `index.html`: one page with everything, and no script, font or picture from elsewhere.

use minijinja::Environment;
use minijinja::value::Serde;
use serde_json::{Value, json};

use super::claims::{Finding, Holds, Judged, Verdict, totals};
use super::figure::Figure;
use super::results::Results;
use super::table::Table;
use crate::support::error::{Error, Result};

pub fn render(
    results: &Results,
    judged: &[Judged],
    tables: &[Table],
    figures: &[Figure],
) -> Result<String> {
    let done = results.cells.iter().filter(|own| results.done(own).is_ok());
    let context = json!({
        "title": results.spec.title,
        "done": done.count(),
        "cells": results.cells.len(),
        "claims": judged.iter().map(claim).collect::<Value>(),
        "totals": totals(judged).map(total).collect::<Value>(),
        "rule": Verdict::RULE,
        "tables": tables.iter().map(Table::layout).collect::<Vec<_>>(),
        "figures": figures.iter().map(figure).collect::<Value>(),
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
    let class = match verdict {
        Verdict::Reproduced => "reproduced",
        Verdict::Partly => "partly",
        Verdict::NotReproduced => "not-reproduced",
        Verdict::NotTested => "not-tested",
    };
    json!({ "words": verdict.to_string(), "class": class })
}

fn total((verdict, count): (Verdict, usize)) -> Value {
    json!({ "verdict": badge(verdict), "count": count })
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

fn figure(figure: &Figure) -> Value {
    json!({
        "title": figure.title,
        "note": figure.note,
        "svg": figure.svg,
        "wide": figure.is_wide,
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
