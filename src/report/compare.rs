//! What differs between two result folders.

use super::folder::{CellRow, Curve, Folder};
use super::statistics::Spread;
use super::table::{Column, Entry, Table};
use crate::strategy::Strategy;
use crate::support::error::{Error, Result};
use crate::support::text::{counted, duration, same_name, significant, unknown};

/// A job summary has a size limit, and nobody reads further.
const MAX_ROWS: usize = 200;

#[derive(clap::Args)]
pub struct Rules {
    /// Ignore the times, as when the folders come from different machines
    #[arg(long)]
    values_only: bool,
    /// Compare only these datasets
    #[arg(long, value_name = "DATASET,..", value_delimiter = ',')]
    only: Vec<String>,
    /// The relative change in a value that counts
    #[arg(long, value_name = "T", default_value = "1e-6", value_parser = not_negative)]
    tolerance: f64,
    /// The growth in time that counts, if it is also beyond the spread of the repeats
    #[arg(long, value_name = "PERCENT", default_value_t = 25.0, value_parser = not_negative)]
    threshold: f64,
    /// Growth by less than this never counts
    #[arg(long, value_name = "SECONDS", default_value_t = 0.25, value_parser = not_negative)]
    floor: f64,
    /// Accept other values where a source numbers the same graph differently
    #[arg(long)]
    allow_renumbering: bool,
}

fn not_negative(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|value: &f64| value.is_finite() && *value >= 0.0)
        .ok_or_else(|| "give a number, 0 or more".into())
}

struct Difference {
    fails: bool,
    /// What kind, the dataset, the cell, and the old and the new state.
    words: [String; 5],
}

#[derive(Default)]
pub struct Comparison {
    differences: Vec<Difference>,
    values: usize,
    times: usize,
    remarks: Vec<String>,
}

pub fn compare(old: &Folder, new: &Folder, rules: &Rules) -> Result<Comparison> {
    let names = || old.cells.keys().map(|curve| curve.dataset.as_str());
    if let Some(wrong) = rules
        .only
        .iter()
        .find(|wanted| !names().any(|name| same_name(name, wanted)))
    {
        return Err(Error::input(unknown("dataset", wrong, names())).at("--only"));
    }
    let mut comparison = Comparison::default();
    let is_wanted = |curve: &Curve| {
        rules.only.is_empty()
            || rules
                .only
                .iter()
                .any(|wanted| same_name(&curve.dataset, wanted))
    };
    for (curve, cells) in old.cells.iter().filter(|(curve, _)| is_wanted(curve)) {
        comparison.curve(curve, cells, [old, new], rules);
    }
    let is_done = |cells: &Vec<CellRow>| cells.iter().any(|cell| cell.status == "done");
    let added = new
        .cells
        .iter()
        .filter(|(curve, cells)| {
            is_wanted(curve) && is_done(cells) && !old.cells.get(curve).is_some_and(is_done)
        })
        .count();
    if added > 0 {
        comparison.remarks.push(format!(
            "Only the new folder has {}.",
            counted(added, "curve")
        ));
    }
    if old.processors != new.processors && !rules.values_only {
        comparison.remarks.push(
            "The processors differ, so times are not comparable; consider --values-only.".into(),
        );
    }
    comparison
        .differences
        .sort_by_key(|difference| !difference.fails);
    Ok(comparison)
}

impl Comparison {
    fn note(
        &mut self,
        fails: bool,
        what: &str,
        curve: &Curve,
        k: Option<usize>,
        [old, new]: [String; 2],
    ) {
        let cell = curve.name() + &k.map_or(String::new(), |k| format!(" k={k}"));
        self.differences.push(Difference {
            fails,
            words: [
                what.into(),
                format!("{} ({})", curve.dataset, curve.component),
                cell,
                old,
                new,
            ],
        });
    }

    fn curve(
        &mut self,
        curve: &Curve,
        old_cells: &[CellRow],
        folders @ [old, new]: [&Folder; 2],
        rules: &Rules,
    ) {
        let new_cells = new.cells.get(curve).map_or([].as_slice(), Vec::as_slice);
        let (mut same_labels, mut whole) = (true, true);
        for cell in old_cells.iter().filter(|cell| cell.status == "done") {
            // A nested strategy that now runs further still gives the old values.
            let further = || {
                new_cells.iter().find(|other| {
                    other.k > cell.k && curve.strategy != Strategy::Optimum.to_string()
                })
            };
            match new_cells
                .iter()
                .find(|other| other.k == cell.k)
                .or_else(further)
            {
                Some(other) if other.status == "done" => {
                    same_labels &= cell.graph_hash == other.graph_hash;
                    if !rules.values_only && other.k == cell.k {
                        self.time(curve, [cell, other], rules);
                    }
                }
                other => {
                    whole = false;
                    self.note(
                        true,
                        "gone",
                        curve,
                        cell.k,
                        [
                            "done".into(),
                            other.map_or("absent".into(), |other| other.status.clone()),
                        ],
                    );
                }
            }
        }
        let prints = folders.map(|folder| folder.fingerprint(curve).unwrap_or_default().to_owned());
        if !same_labels && prints[0] != prints[1] {
            return self.note(true, "another graph", curve, None, prints);
        }
        let mut pairs = Vec::new();
        for (&k, &value) in old.values.get(curve).into_iter().flatten() {
            match new.values.get(curve).and_then(|values| values.get(&k)) {
                Some(&other) => pairs.push((k, value, other)),
                None if std::mem::take(&mut whole) => self.note(
                    true,
                    "gone",
                    curve,
                    Some(k),
                    [value.to_string(), "absent".into()],
                ),
                None => {}
            }
        }
        self.values += pairs.len();
        let is_close =
            |value: f64, other: f64| (other - value).abs() <= rules.tolerance * value.abs();
        pairs.retain(|&(_, value, other)| !is_close(value, other));
        let shown = |(k, value, other): (usize, f64, f64)| {
            (
                Some(k),
                [
                    significant(value, 10),
                    format!("{} ({:+.1e})", significant(other, 10), other / value - 1.0),
                ],
            )
        };
        let may_round_otherwise =
            old.processors != new.processors && curve.strategy == Strategy::FastGreedy.to_string();
        let (fails, what, (k, states)) = match pairs.last().copied().map(shown) {
            None if same_labels => return,
            None => (
                false,
                "same graph, other numbering",
                (None, ["".into(), "the same values".into()]),
            ),
            // The best value does not depend on how ties fall.
            Some(last) if !same_labels => (
                !rules.allow_renumbering || curve.strategy == Strategy::Optimum.to_string(),
                "same graph, other numbering",
                last,
            ),
            Some(last)
                if may_round_otherwise
                    && pairs
                        .iter()
                        .all(|&(k, _, other)| within_seeds(old, curve, k, other)) =>
            {
                (false, "within the seeds' spread", last)
            }
            Some(last) => (true, "changed", last),
        };
        self.note(fails, what, curve, k, states);
    }

    /// Slower means beyond the threshold, the floor and the noise: even the fastest new repeat must
    /// lie further beyond the slowest old one than the old ones lie apart.
    fn time(&mut self, curve: &Curve, [old, new]: [&CellRow; 2], rules: &Rules) {
        let Some((before, after)) = old.wall_seconds.zip(new.wall_seconds) else {
            return;
        };
        self.times += 1;
        let (fastest, slowest) = (
            old.wall_min.unwrap_or(before),
            old.wall_max.unwrap_or(before),
        );
        let beyond_noise = new.wall_min.unwrap_or(after) - slowest > slowest - fastest;
        if beyond_noise && after - before > rules.floor.max(before * rules.threshold / 100.0) {
            let threads = |cell: &CellRow| {
                cell.threads
                    .filter(|_| old.threads != new.threads)
                    .map_or(String::new(), |count| {
                        format!(" on {}", counted(count, "thread"))
                    })
            };
            let states = [
                duration(before) + &threads(old),
                format!(
                    "{}{} ({:+.0}%)",
                    duration(after),
                    threads(new),
                    100.0 * (after / before - 1.0)
                ),
            ];
            self.note(true, "slower", curve, old.k, states);
        }
    }

    /// Comparing nothing proves nothing, so that fails too.
    pub fn fails(&self) -> bool {
        self.values + self.times == 0 || self.differences.iter().any(|difference| difference.fails)
    }

    pub fn markdown(&self) -> String {
        let failing = self
            .differences
            .iter()
            .filter(|difference| difference.fails)
            .count();
        let compared = format!(
            "{} and {} compared",
            counted(self.values, "value"),
            counted(self.times, "time")
        );
        let title = match failing {
            0 if self.fails() => "Nothing to compare: the old folder has no finished cell".into(),
            0 => format!("No regression: {compared}"),
            _ => format!("{}: {compared}", counted(failing, "regression")),
        };
        let mut table = Table::new(
            "comparison",
            &title,
            ["result", "what", "dataset", "cell", "old", "new"]
                .map(|key| Column::text(key, key))
                .into(),
        );
        for difference in self.differences.iter().take(MAX_ROWS) {
            let result = if difference.fails { "FAIL" } else { "note" };
            table.rows.push(
                [result]
                    .into_iter()
                    .chain(difference.words.iter().map(String::as_str))
                    .map(Entry::text)
                    .collect(),
            );
        }
        let hidden = self
            .differences
            .len()
            .checked_sub(MAX_ROWS)
            .filter(|&hidden| hidden > 0);
        table.notes = hidden
            .map(|hidden| format!("And {hidden} more."))
            .into_iter()
            .chain(self.remarks.clone())
            .collect();
        table.markdown()
    }
}

/// Whether a value lies in the old range over seeds, widened by that range on each side.
fn within_seeds(old: &Folder, curve: &Curve, k: usize, value: f64) -> bool {
    let siblings = old.values.iter().filter(|(other, _)| {
        Curve {
            seed: curve.seed.clone(),
            ..(*other).clone()
        } == *curve
    });
    let spread = Spread::of(siblings.filter_map(|(_, values)| values.get(&k).copied()));
    spread.is_some_and(|Spread { low, high, .. }| {
        (2.0 * low - high..=2.0 * high - low).contains(&value)
    })
}
