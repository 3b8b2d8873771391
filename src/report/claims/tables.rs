//! Verdicts as a table, as CSV and for a terminal.

use super::Origin;
use super::finding::{Finding, Holds};
use super::groups::{groups, tally_in_words};
use super::judged::{Judged, totals};
use super::verdict::Verdict;
use crate::report::csv::Csv;
use crate::report::table::{Column, Entry, Table};
use crate::support::text::printable;

/// The listing's left margin, which holds the longest verdict.
const MARGIN: usize = 15;

pub fn verdicts(judged: &[Judged]) -> Table {
    let columns = vec![
        Column::hidden("id"),
        Column::text("says", "Claim"),
        Column::text("where", "Where"),
        Column::text("verdict", "Verdict"),
        Column::text("cases", "Cases"),
        Column::text("hardest_case", "Hardest case"),
        Column::text("paper", "Paper"),
        Column::text("ours", "Ours"),
        Column::text("spread", "Over seeds"),
        Column::hidden("criterion"),
        Column::hidden("reason"),
        Column::text("origin", "Whose"),
    ];
    let mut table = Table::new("claims", "Verdicts", columns);
    let in_order = groups(judged).into_iter().flat_map(|group| group.claims);
    table.rows = in_order.map(verdict_row).collect();
    table.notes.extend(tally_in_words(judged));
    table.notes.push(Verdict::RULE.into());
    table
}

fn verdict_row(judged: &Judged) -> Vec<Entry> {
    let claim = judged.claim;
    let blank = Finding::default();
    let hardest = judged.hardest().unwrap_or(&blank);
    vec![
        Entry::text(&claim.id),
        Entry::text(&claim.says),
        Entry::text(&claim.place),
        Entry::text(judged.verdict().to_string()),
        Entry::text(judged.tally()),
        Entry::text(&hardest.case),
        Entry::text(&hardest.paper),
        Entry::text(&hardest.ours),
        Entry::text(&hardest.spread),
        Entry::text(claim.criterion()),
        Entry::text(&claim.reason),
        Entry::text(claim.origin.to_string()),
    ]
}

pub fn findings(judged: &[Judged]) -> Vec<u8> {
    let mut csv = Csv::new(["id", "case", "holds", "paper", "ours", "spread"]);
    for Judged { claim, findings } in judged {
        for finding in findings {
            let holds = match finding.holds() {
                Holds::Yes => "true",
                Holds::No => "false",
                Holds::Untested => "",
            };
            csv.row([
                &claim.id,
                &finding.case,
                holds,
                &finding.paper,
                &finding.ours,
                &finding.spread,
            ]);
        }
    }
    csv.finish()
}

pub fn listing(judged: &[Judged]) -> String {
    let mut text = String::new();
    for own in groups(judged).into_iter().flat_map(|group| group.claims) {
        let claim = own.claim;
        let heading = format!("{} ({})", claim.id, claim.place);
        text += &line(&own.verdict().to_string(), &heading);
        text += &line("", &claim.says);
        text += &line("", &own.tally());
        if let Some(hardest) = own.hardest() {
            text += &line("", &describe_hardest(hardest));
        }
        text += "\n";
    }
    let totals = totals(judged)
        .into_iter()
        .map(|(verdict, count)| format!("{count} {verdict}"));
    text += &totals.collect::<Vec<_>>().join(", ");
    match judged
        .iter()
        .filter(|own| own.claim.origin != Origin::Paper)
        .count()
    {
        0 => text + "\n",
        others => format!(
            "{text}; the last {others} above are not the paper's own, and are not counted\n"
        ),
    }
}

fn line(in_margin: &str, text: &str) -> String {
    format!("{in_margin:<MARGIN$} {}\n", printable(text))
}

fn describe_hardest(finding: &Finding) -> String {
    let mut text = format!(
        "hardest: {}. Paper: {}. Ours: {}",
        finding.case, finding.paper, finding.ours
    );
    if !finding.spread.is_empty() {
        text += &format!(" (spread {})", finding.spread);
    }
    text
}
