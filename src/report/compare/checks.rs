//! A check's values in both folders.

use super::comparison::Comparison;
use super::difference::Kind;
use super::pair::{ABSENT, Both, CurvePair, Numbering};
use crate::experiment::checks::{SketchError, Subsets};
use crate::report::folder::{Curve, Folder};

/// For folders that both have a `checks.json`.
pub fn compare(pair: &CurvePair, numbering: Numbering, comparison: &mut Comparison) {
    let (old, new) = match [pair.old, pair.new].map(|folder| folder.check(pair.curve)) {
        [Some(old), Some(new)] => (old, new),
        [Some(_), None] => {
            let gone = pair.difference(Kind::Gone, String::new(), "values".into(), ABSENT.into());
            return comparison.differences.push(gone);
        }
        [None, _] => return comparison.add_unchecked(pair.curve),
    };
    if let Some(both) = Both::of(old.subsets.as_ref(), new.subsets.as_ref()) {
        compare_subsets(pair, both, numbering, comparison);
    } else if let Some(both) = Both::of(old.sketch_error.as_ref(), new.sketch_error.as_ref()) {
        compare_errors(pair, both, numbering, comparison);
    } else if let Some(both) = Both::of(old.properties.as_ref(), new.properties.as_ref()) {
        for ((name, old), (_, new)) in both.old.numbers().into_iter().zip(both.new.numbers()) {
            compare_error(pair, &name, Both { old, new }, comparison);
        }
    } else {
        comparison.add_unchecked(pair.curve);
    }
}

fn sketch_error<'a>(folder: &'a Folder, curve: &Curve) -> Option<&'a SketchError> {
    folder.check(curve)?.sketch_error.as_ref()
}

fn compare_subsets(
    pair: &CurvePair,
    Both { old, new }: Both<&Subsets>,
    numbering: Numbering,
    comparison: &mut Comparison,
) {
    let mut compare_lists = |name: &str, old: &[f64], new: &[f64]| {
        let old = in_comparable_order(old, numbering);
        let new = in_comparable_order(new, numbering);
        compare_list(pair, name, Both { old, new }, comparison);
    };
    compare_lists("index", &old.index, &new.index);
    compare_lists("betweenness", &old.betweenness, &new.betweenness);
    let eigenvalue = Both {
        old: old.largest_eigenvalue,
        new: new.largest_eigenvalue,
    };
    compare_number(pair, "largest_eigenvalue", eigenvalue, comparison);
}

/// Another numbering puts the edges in another order, and changes nothing else.
fn in_comparable_order(values: &[f64], numbering: Numbering) -> Vec<f64> {
    let mut values = values.to_vec();
    if numbering == Numbering::Other {
        values.sort_by(f64::total_cmp);
    }
    values
}

/// One line for a list, which shows the first value that has moved.
fn compare_list(pair: &CurvePair, name: &str, lists: Both<Vec<f64>>, comparison: &mut Comparison) {
    if lists.old.len() != lists.new.len() {
        let [old, new] = [lists.old, lists.new].map(|list| format!("{} values", list.len()));
        let resized = pair.difference(Kind::Changed, name.into(), old, new);
        comparison.differences.push(resized);
        return;
    }
    comparison.values_compared += lists.old.len();
    for (position, (old, new)) in lists.old.into_iter().zip(lists.new).enumerate() {
        if !pair.rules.is_close(old, new) {
            let place = format!("{name} {position}");
            let moved = pair.moved(Kind::Changed, place, Both { old, new });
            comparison.differences.push(moved);
            return;
        }
    }
}

pub fn compare_number(pair: &CurvePair, name: &str, value: Both<f64>, comparison: &mut Comparison) {
    comparison.values_compared += 1;
    if !pair.rules.is_close(value.old, value.new) {
        let moved = pair.moved(Kind::Changed, name.into(), value);
        comparison.differences.push(moved);
    }
}

pub fn compare_error(pair: &CurvePair, name: &str, error: Both<f64>, comparison: &mut Comparison) {
    // An error is a difference from a solve that is itself only this exact.
    const RESOLUTION: f64 = 1e-10;
    if (error.new - error.old).abs() <= RESOLUTION {
        comparison.values_compared += 1;
    } else {
        compare_number(pair, name, error, comparison);
    }
}

fn compare_errors(
    pair: &CurvePair,
    errors: Both<&SketchError>,
    numbering: Numbering,
    comparison: &mut Comparison,
) {
    let both = |value: fn(&SketchError) -> f64| Both {
        old: value(errors.old),
        new: value(errors.new),
    };
    compare_number(pair, "rows", both(|error| error.rows as f64), comparison);
    if numbering == Numbering::Same {
        for (name, error) in [
            ("median", both(|error| error.median)),
            ("largest", both(|error| error.largest)),
            ("solver_median", both(|error| error.solver_median)),
            ("solver_largest", both(|error| error.solver_largest)),
        ] {
            compare_error(pair, name, error, comparison);
        }
    } else if comparison.is_first_seed(pair.curve, 0)
        && let Some(medians) = pair.spreads(|side, curve| Some(sketch_error(side, curve)?.median))
    {
        let kind = pair.judge_draws(medians);
        comparison.add_mean(pair.over_seeds(kind, "median".into(), medians));
    }
}
