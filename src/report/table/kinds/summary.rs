//! Each method's Δρ at the largest k.

use super::{Absences, Best, Column, Entry, Mean, Role, Table, TableKind, two_decimals};
use crate::dataset::Origin;
use crate::experiment::job::Method;
use crate::report::results::{Family, Selection, Subject, method_key, method_title};
use crate::strategy::Strategy;
use crate::support::text::{grouped, significant};

const SHARE: &str = "Share of Greedy's Δρ (%)";
const NOTE: &str = "A random strategy shows the mean ± the standard deviation over its seeds.";

pub struct Summary;

impl TableKind for Summary {
    fn build(&self, selection: &Selection) -> Table {
        let mut methods = selection.methods();
        methods.sort_by_key(|method| !method.is(Strategy::Greedy));
        let has_greedy = !selection.subjects.iter().any(lacks_greedy);

        let mut table = Table::of(selection, columns(selection, &methods, has_greedy));
        let mut absences = Absences::default();
        let families = selection.families();
        for family in &families {
            table.add_row(family, row(family, &methods, has_greedy, &mut absences));
        }
        let shows_seeds = |family: &Family| !family.has_several();
        if families.iter().any(shows_seeds) {
            table.notes.insert(0, NOTE.into());
        }
        if has_greedy && !methods.iter().all(|method| method.is(Strategy::Greedy)) {
            table.add_means("Mean share");
        }
        table.mark_best_in_rows(Best::Highest);
        table.explain_bold("the best of a row");
        table.notes.extend(families.iter().filter_map(note_on_cut));
        table.notes.extend(absences.notes());
        table
    }
}

/// The CSV has both Δρ and the share of Greedy's. With Greedy's value for every graph that is here,
/// the other methods show their share, and otherwise their Δρ.
fn columns(selection: &Selection, methods: &[Method], has_greedy: bool) -> Vec<Column> {
    let mut columns = vec![
        Column::network(),
        Column::hidden("component"),
        Column::numbers(&["k"], &["k"]).with_role(Role::Naming),
    ];
    for method in methods {
        let key = method_key(method);
        let title = method_title(selection.results.spec, method, methods);
        let delta = Column::spread(&format!("{key}_delta"), &["Δρ", &title]);
        let share = Column::spread(&format!("{key}_share"), &[SHARE, &title]);
        if has_greedy && !method.is(Strategy::Greedy) {
            let share = share.with_mean(Mean::Arithmetic(two_decimals));
            columns.extend([delta.shown_if(false), share.with_role(Role::Competing)]);
        } else {
            let delta = delta.with_mean(Mean::Arithmetic(|share| format!("{share:.2}%")));
            columns.extend([delta.with_role(Role::Competing), share.shown_if(false)]);
        }
    }
    columns
}

/// A generated graph's name may give a number of nodes that its largest component falls short of.
fn note_on_cut(family: &Family) -> Option<String> {
    let Origin::Generated(generator) = &family.first().dataset().origin else {
        return None;
    };
    let (generated, _) = generator.size().ok()?;
    let sizes = family
        .members
        .iter()
        .filter_map(|graph| Some(graph.facts().ok()?.n));
    let least = sizes.min().filter(|&least| least < generated)?;
    let how_many = if family.has_several() {
        "as few as "
    } else {
        ""
    };
    Some(format!(
        "{}: only the largest component is used, with {how_many}{} of the {} nodes.",
        family.title(),
        grouped(least),
        grouped(generated)
    ))
}

fn lacks_greedy(subject: &Subject) -> bool {
    let is_planned = !subject.methods_of(Strategy::Greedy).is_empty();
    let is_loaded = subject.facts().is_ok();
    let delta = subject.delta_of(Strategy::Greedy, subject.largest_k());
    !is_planned || (is_loaded && delta.is_err())
}

fn row(
    family: &Family,
    methods: &[Method],
    has_greedy: bool,
    absences: &mut Absences,
) -> Vec<Entry> {
    let first = family.first();
    let k = first.largest_k();
    let mut row = vec![
        Entry::family(family),
        Entry::text(first.dataset().component_name()),
        Entry::count(Some(k)),
    ];
    for method in methods {
        if !first.runs(method) {
            row.extend([Entry::dash(), Entry::dash()]);
            continue;
        }
        let delta_on = |subject: &Subject| subject.delta(method, k);
        let share_on = |subject: &Subject| subject.share(method, k);
        let mut delta = Entry::spread(family, delta_on, |delta| significant(delta, 6));
        let share = Entry::spread(family, share_on, two_decimals);
        if has_greedy {
            // Greedy shows its Δρ, but stands against the others' shares with its own 100%.
            delta = delta.scored(share.score);
        }
        row.extend([delta, share]);
        absences.check(family, delta_on);
    }
    row
}
