//! Verdicts as a table, as CSV and for a terminal.

use super::{Finding, Judged, VERDICTS};
use crate::report::csv::{Csv, optional};
use crate::report::table::{Column, Entry, Table};
use crate::support::text::printable;

pub const RULE: &str = "Reproduced: every case was tested and holds (or as many as the criterion asks). Partly: at least half as many hold, or some \
    could not be tested. Not reproduced: fewer hold, or a theorem has an exception. The numbers shown are those of the hardest case.";

impl Judged<'_> {
    fn hardest(&self) -> Option<&Finding> {
        self.hardest.map(|index| &self.findings[index])
    }
}

/// How many claims got each verdict.
pub fn totals(judged: &[Judged]) -> Vec<(&'static str, usize)> {
    VERDICTS
        .iter()
        .map(|&verdict| {
            (
                verdict,
                judged.iter().filter(|own| own.verdict == verdict).count(),
            )
        })
        .collect()
}

pub fn verdicts(judged: &[Judged]) -> Table {
    let shown = [
        ("says", "Claim"),
        ("where", "Where"),
        ("verdict", "Verdict"),
        ("cases", "Cases"),
        ("hardest_case", "Hardest case"),
        ("paper", "Paper"),
        ("ours", "Ours"),
        ("spread", "Over seeds"),
    ];
    let columns = [Column::hidden("id")]
        .into_iter()
        .chain(shown.map(|(key, heading)| Column::text(key, heading)))
        .chain(["criterion", "reason"].map(Column::hidden));
    let mut table = Table::new("claims", "The paper's claims", columns.collect());
    for own @ Judged {
        claim,
        verdict,
        criterion,
        tally,
        ..
    } in judged
    {
        let none = Finding::default();
        let Finding {
            case,
            paper,
            ours,
            spread,
            ..
        } = own.hardest().unwrap_or(&none);
        table.rows.push(
            [
                claim.id.as_str(),
                &claim.says,
                &claim.place,
                verdict,
                tally,
                case,
                paper,
                ours,
                spread,
                criterion,
                &claim.reason,
            ]
            .map(Entry::text)
            .into(),
        );
    }
    table.notes.push(RULE.into());
    table
}

pub fn findings(judged: &[Judged]) -> Vec<u8> {
    let mut csv = Csv::new(["id", "case", "holds", "paper", "ours", "spread"]);
    for own in judged {
        for Finding {
            case,
            holds,
            paper,
            ours,
            spread,
            ..
        } in &own.findings
        {
            csv.row([&own.claim.id, case, &optional(*holds), paper, ours, spread]);
        }
    }
    csv.finish()
}

pub fn listing(judged: &[Judged]) -> String {
    let mut lines = Vec::new();
    for own in judged {
        lines.push(format!(
            "{:<15} {} ({})",
            own.verdict, own.claim.id, own.claim.place
        ));
        let hardest = own.hardest().map(
            |Finding {
                 case,
                 paper,
                 ours,
                 spread,
                 ..
             }| {
                let spread = if spread.is_empty() {
                    String::new()
                } else {
                    format!(" (spread {spread})")
                };
                format!("hardest: {case}. Paper: {paper}. Ours: {ours}{spread}")
            },
        );
        lines.extend(
            [own.claim.says.clone(), own.tally.clone()]
                .into_iter()
                .chain(hardest)
                .map(|line| format!("{:<15} {line}", "")),
        );
        lines.push(String::new());
    }
    lines.push(
        totals(judged)
            .iter()
            .map(|(verdict, count)| format!("{count} {verdict}"))
            .collect::<Vec<_>>()
            .join(", "),
    );
    lines.iter().map(|line| printable(line) + "\n").collect()
}
