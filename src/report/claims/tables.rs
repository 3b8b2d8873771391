//! Verdicts as a table, as CSV and for a terminal.

use super::claim::Origin;
use super::finding::{Finding, Holds};
use super::groups::{groups, tally_in_words, totals};
use super::judged::Judged;
use super::verdict::Verdict;
use crate::report::csv::Csv;
use crate::report::table::{Column, Entry, Role, Table};
use crate::support::text::printable;

/// The listing's left margin, which holds the longest verdict.
const MARGIN: usize = 15;

pub fn verdicts(judged: &[Judged]) -> Table {
    let columns = vec![
        Column::hidden("id"),
        Column::text("says", "Claim").with_role(Role::Naming),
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

pub fn listing(all: &[Judged]) -> String {
    let mut text = String::new();
    for judged in groups(all).into_iter().flat_map(|group| group.claims) {
        let claim = judged.claim;
        let heading = format!("{} ({})", claim.id, claim.place);
        text += &line(&judged.verdict().to_string(), &heading);
        text += &line("", &claim.says);
        text += &line("", &judged.tally());
        if let Some(hardest) = judged.hardest() {
            text += &line("", &describe_hardest(hardest));
        }
        text += "\n";
    }
    let total = |(verdict, count)| format!("{count} {verdict}");
    text += &Vec::from_iter(totals(all).into_iter().map(total)).join(", ");
    let origins = all.iter().map(|judged| judged.claim.origin);
    let others = origins.filter(|&origin| origin != Origin::Paper).count();
    if others > 0 {
        text += &format!("; the last {others} above are not the paper's own, and are not counted");
    }
    text + "\n"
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
