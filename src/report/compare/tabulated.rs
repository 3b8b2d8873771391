//! A check by what the findings and the tables show of it, for a folder without `checks.json`.

use super::checks::{compare_error, compare_number};
use super::comparison::Comparison;
use super::difference::Kind;
use super::pair::{Both, CurvePair, Numbering};
use crate::experiment::job::Check;
use crate::report::folder::SketchRow;
use crate::report::table::kinds::sketch_error::{MEDIAN_KEY, error_keys};

pub fn compare(pair: &CurvePair, check: Check, numbering: Numbering, comparison: &mut Comparison) {
    // A table's row stands for all the seeds.
    if !comparison.is_first_seed(pair.curve, 0) {
        return;
    }
    comparison.lacked_checks_file = true;
    let compared_before = comparison.values_compared;
    match check {
        // A finding names its edges by their labels.
        Check::Subsets if numbering == Numbering::Other => {}
        Check::Subsets => compare_findings(pair, comparison),
        Check::SketchError => compare_sketch_rows(pair, numbering, comparison),
        // Every release that has these writes their values.
        Check::Bound | Check::Properties => {}
    }
    if comparison.values_compared == compared_before {
        comparison.add_unchecked(&pair.curve.unseeded());
    }
}

fn compare_findings(pair: &CurvePair, comparison: &mut Comparison) {
    // A finding does not say which cell it is from, and a strategy's may hold a time.
    let dataset = &pair.curve.dataset;
    let mut same_dataset = pair
        .old
        .cells
        .keys()
        .filter(|curve| curve.dataset == *dataset);
    if same_dataset.any(|curve| curve.known_check().is_none()) {
        return;
    }
    let mut new_findings = pair.new.tabulated.findings_on(dataset);
    for old in pair.old.tabulated.findings_on(dataset) {
        let mut candidates = new_findings.iter();
        let Some(position) = candidates.position(|new| new.id == old.id && new.case == old.case)
        else {
            let place = format!("{}: {}", old.id, old.case);
            let lone = pair.difference(Kind::NotInFolder, place, old.ours.clone(), String::new());
            comparison.differences.push(lone);
            continue;
        };
        // Two tests of one claim may have the same case.
        let new = new_findings.remove(position);
        comparison.values_compared += 1;
        if new.ours != old.ours {
            let place = format!("{}: {}", old.id, old.case);
            let changed = pair.difference(Kind::Changed, place, old.ours.clone(), new.ours.clone());
            comparison.differences.push(changed);
        }
    }
}

fn compare_sketch_rows(pair: &CurvePair, numbering: Numbering, comparison: &mut Comparison) {
    let old_rows = pair.old.tabulated.sketch_rows_of(pair.curve);
    let new_rows = pair.new.tabulated.sketch_rows_of(pair.curve);
    if old_rows.len() != new_rows.len() {
        return;
    }
    let unseeded = CurvePair {
        curve: &pair.curve.unseeded(),
        ..*pair
    };
    for (old, new) in old_rows.into_iter().zip(new_rows) {
        compare_sketch_row(&unseeded, Both { old, new }, numbering, comparison);
    }
}

fn compare_sketch_row(
    pair: &CurvePair,
    Both { old, new }: Both<&SketchRow>,
    numbering: Numbering,
    comparison: &mut Comparison,
) {
    let errors = |key: &str| Both::of(old.error(key), new.error(key));
    let Some(medians) = errors(MEDIAN_KEY).filter(|both| both.old.count == both.new.count) else {
        return;
    };
    if let Some(rows) = Both::of(old.number("rows"), new.number("rows")) {
        compare_number(pair, "rows", rows, comparison);
    }
    if numbering == Numbering::Other {
        let kind = pair.judge_draws(medians);
        comparison.add_mean(pair.over_seeds(kind, MEDIAN_KEY.into(), medians));
        return;
    }
    for key in error_keys() {
        let Some(Both { old, new }) = errors(key) else {
            continue;
        };
        for (ending, old, new) in [
            ("", old.mean, new.mean),
            ("_min", old.low, new.low),
            ("_max", old.high, new.high),
        ] {
            let column = format!("{key}{ending}");
            compare_error(pair, &column, Both { old, new }, comparison);
        }
    }
}
