//! Is it better? Each method's mean rank over the graphs, and a second table with a test of each pair.

use super::{Best, Column, Companion, Entry, Role, Table, TableKind, two_decimals};
use crate::report::ranking::{Pair, Ranking, Verdict, show_p};
use crate::report::results::{Selection, method_name, method_title};

const COLUMNS_NOTE: &str = "A win is a graph on which no method does better. The share is of each \
    graph's highest Δρ.";
const BETTER_NOTE: &str = "The last column lists the methods that this one is shown to beat, by \
    Wilcoxon's signed-rank test with Holm's correction.";

pub struct Ranks;

impl TableKind for Ranks {
    fn build(&self, selection: &Selection) -> Table {
        let ranking = Ranking::of(selection);
        let verdict = ranking.verdict.as_ref().ok();
        let columns = vec![
            Column::text("strategy", "Method").with_role(Role::Naming),
            Column::numbers(&["mean_rank"], &["Mean rank"]),
            Column::numbers(&["wins"], &["Wins", "all"]),
            Column::numbers(&["sole_wins"], &["Wins", "alone"]),
            Column::numbers(&["share_of_best"], &["Share (%)"]),
            Column::text("beats", "Beats").shown_if(verdict.is_some()),
            Column::hidden("graphs"),
            Column::hidden("friedman_p"),
        ];
        let mut table = Table::of(selection, columns);
        for (place, standing) in ranking.standings.iter().enumerate() {
            let [title, name] = title_and_name(selection, &ranking, place);
            table.rows.push(vec![
                Entry::new(format!("{}. {title}", place + 1), [name]),
                Entry::number(Some(standing.mean_rank), two_decimals),
                Entry::count(Some(standing.wins)),
                Entry::count(Some(standing.sole_wins)),
                Entry::number(Some(standing.share_of_best), two_decimals),
                verdict.map_or_else(Entry::dash, |verdict| beaten(verdict, place, &ranking)),
                Entry::count(Some(ranking.graphs)),
                Entry::number(ranking.friedman.map(|friedman| friedman.p), show_p),
            ]);
        }
        for (column, best) in [(1, Best::Lowest), (2, Best::Highest), (4, Best::Highest)] {
            best.mark(table.rows.iter_mut().map(|row| &mut row[column]));
        }

        table.notes = opening_notes(&ranking);
        table.notes.push(COLUMNS_NOTE.into());
        table.notes.extend(verdict.map(|_| BETTER_NOTE.to_owned()));
        table.explain_bold("the best mean rank, the most wins and the highest share");
        table
    }

    fn companion(&self) -> Option<Companion> {
        Some(Companion {
            suffix: "-pairs",
            build: pairs,
        })
    }
}

fn opening_notes(ranking: &Ranking) -> Vec<String> {
    let mut notes = vec![ranking.conclusion()];
    notes.extend(ranking.omissions());
    notes.push(ranking.unit_note());
    notes
}

/// For people, and for the CSV.
fn title_and_name(selection: &Selection, ranking: &Ranking, place: usize) -> [String; 2] {
    let methods = ranking.methods();
    [
        method_title(selection.results.spec, &methods[place], &methods),
        method_name(&methods[place], &methods),
    ]
}

/// The numbers of the rows that this one beats, as in `3, 5–8`. The CSV has how many they are.
fn beaten(verdict: &Verdict, place: usize, ranking: &Ranking) -> Entry {
    let others = 0..ranking.standings.len();
    let worse = Vec::from_iter(others.filter(|&other| verdict.beats(place, other)));
    let mut runs = Vec::new();
    for run in worse.chunk_by(|a, b| a + 1 == *b) {
        runs.push(match run {
            [first, .., last] => format!("{}–{}", first + 1, last + 1),
            _ => (run[0] + 1).to_string(),
        });
    }
    let shown = if runs.is_empty() {
        "none".to_owned()
    } else {
        runs.join(", ")
    };
    Entry::new(shown, [worse.len()])
}

fn pairs(selection: &Selection) -> Table {
    let ranking = Ranking::of(selection);
    let columns = vec![
        Column::text("a", "a").with_role(Role::Naming),
        Column::text("b", "b").with_role(Role::Naming),
        Column::numbers(&["p"], &["p", "alone"]),
        Column::numbers(&["p_holm"], &["p", "Holm"]),
        Column::numbers(&["a_wins"], &["Graphs won", "by a"]),
        Column::numbers(&["b_wins"], &["Graphs won", "by b"]),
        Column::numbers(&["ties"], &["Graphs won", "tied"]),
        Column::text("better", "Better").shown_if(ranking.verdict.is_ok()),
    ];
    let mut table = Table::of(selection, columns);
    table.title += ": each pair of methods";
    let method = |place| {
        let [title, name] = title_and_name(selection, &ranking, place);
        Entry::new(title, [name])
    };
    for pair in &ranking.pairs {
        table.rows.push(vec![
            method(pair.a),
            method(pair.b),
            Entry::number(Some(pair.p), show_p),
            Entry::number(Some(pair.p_holm), show_p),
            Entry::count(Some(pair.a_wins)),
            Entry::count(Some(pair.b_wins)),
            Entry::count(Some(ranking.graphs - pair.a_wins - pair.b_wins)),
            better(&ranking, pair),
        ]);
    }
    table.notes = opening_notes(&ranking);
    table.notes.push(Ranking::tests_note());
    table
}

fn better(ranking: &Ranking, pair: &Pair) -> Entry {
    match &ranking.verdict {
        Ok(verdict) if verdict.beats(pair.a, pair.b) => Entry::text("a"),
        Ok(verdict) if verdict.beats(pair.b, pair.a) => Entry::text("b"),
        Ok(_) => Entry::new("not shown", ["not-shown"]),
        Err(_) => Entry::dash(),
    }
}
