//! What differs between two result folders.

mod comparison;
mod curve;
mod difference;
mod rules;
mod time;

use super::folder::Folder;
use crate::support::error::{Error, Result};
use crate::support::message::{Key, message};
use crate::support::text::{counted, same_name, unknown};
use comparison::Comparison;
use curve::CurvePair;
pub use rules::Rules;

pub fn compare(old: &Folder, new: &Folder, rules: &Rules) -> Result<Comparison> {
    check_names(&rules.only, old)?;
    let mut comparison = Comparison::default();
    for curve in old.cells.keys().filter(|curve| rules.covers(curve)) {
        let pair = CurvePair {
            curve,
            old,
            new,
            rules,
        };
        pair.add_to(&mut comparison);
    }

    let covered = new.cells.keys().filter(|curve| rules.covers(curve));
    let added = covered
        .filter(|curve| new.has_done(curve) && !old.has_done(curve))
        .count();
    if added > 0 {
        let remark = format!("Only the new folder has {}.", counted(added, "curve"));
        comparison.remarks.push(remark.into());
    }
    if old.processors != new.processors && !rules.values_only {
        comparison.remarks.push(message![
            "The processors differ, so times are not comparable; consider ",
            Key::ValuesOnly,
            "."
        ]);
    }
    Ok(comparison)
}

fn check_names(wanted: &[String], folder: &Folder) -> Result<()> {
    let datasets = || folder.cells.keys().map(|curve| curve.dataset.as_str());
    for name in wanted {
        if !datasets().any(|dataset| same_name(dataset, name)) {
            let complaint = unknown("dataset", name, datasets());
            return Err(Error::input(message![Key::Only, ": ", complaint]));
        }
    }
    Ok(())
}
