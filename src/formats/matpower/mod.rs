//! MATPOWER's cases of power grids, in versions 1 and 2: MATLAB scripts that write out tables.
//!
//! ```text
//! ["mpc."] "bus"    "= [" { number type … ";" } "]"
//! ["mpc."] "branch" "= [" { from to r x b rateA rateB rateC ratio angle status … ";" } "]"
//! ```
//!
//! A line's end does for `;` unless `...` continues it, and `%` starts a comment. The buses are the
//! nodes, and the branches in service the edges. The usual weight is the admittance 1/|r + jx|,
//! which unlike 1/x is positive for every real branch.

mod script;

use foldhash::HashSet;

use super::declared::{Declared, Id, Names, Value, Values};
use super::labels::whole_number;
use super::number::number;
use super::options::ReadOptions;
use super::top::Top;
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::{counted, excerpt, grouped};
use script::{Assignment, Row, Script, Table};

/// A branch's columns, by the names in the comment that `savecase` puts above them.
const BRANCH_COLUMNS: [&str; 11] = [
    "fbus", "tbus", "r", "x", "b", "rateA", "rateB", "rateC", "ratio", "angle", "status",
];
const RESISTANCE: usize = 2;
const REACTANCE: usize = 3;
const STATUS: usize = 10;

/// The type of a bus that is out of service, and its branches with it.
const ISOLATED: f64 = 4.0;

/// MATPOWER's constants for the columns that decide which nodes and edges there are.
const DECISIVE_COLUMNS: [&str; 5] = ["BUS_I", "BUS_TYPE", "F_BUS", "T_BUS", "BR_STATUS"];

const SAVE_AGAIN: &str = "write out its tables, in MATLAB or Octave: `savecase('plain.m', \
    loadcase(FILE))`";

pub fn recognises(top: &Top) -> bool {
    let is_sign = |line: &str| match line.strip_prefix("function ") {
        Some(head) => head.replace(' ', "").starts_with("mpc="),
        None => Assignment::of(line).is_some_and(|assignment| assignment.value.starts_with('[')),
    };
    top.text.contains('=') && top.lines().any(is_sign)
}

#[derive(Default)]
struct Case<'t> {
    buses: Option<Vec<Row<'t>>>,
    branches: Option<Vec<Row<'t>>>,
    dc_lines: Option<Vec<Row<'t>>>,
}

impl<'t> Case<'t> {
    fn parse(
        text: &'t str,
        first_line: usize,
        options: &ReadOptions,
        context: &'t Context,
    ) -> Result<Self> {
        let mut case = Self::default();
        let mut script = Script::new(text, first_line, context);
        while let Some(mut code) = script.next_line()? {
            while !code.is_empty() {
                code = match case.statement(code, &mut script, options)? {
                    Some(rest) => rest,
                    None => code.split_once([';', ',']).map_or("", |(_, rest)| rest),
                };
            }
        }
        Ok(case)
    }

    /// Takes in the table that `code` starts with, if it is one of ours, and returns the rest.
    fn statement(
        &mut self,
        code: &'t str,
        script: &mut Script<'t>,
        options: &ReadOptions,
    ) -> Result<Option<&'t str>> {
        let Some(Assignment {
            table: name,
            index,
            value,
        }) = Assignment::of(code)
        else {
            return Ok(None);
        };
        let table = match name {
            Table::Buses => &mut self.buses,
            Table::Branches => &mut self.branches,
            Table::DcLines => &mut self.dc_lines,
        };
        let line = script.line;
        let by_code = || {
            let cause = format!(
                "line {line}: code makes or changes a table that is needed, and no code is run"
            );
            Error::input(cause).advise(SAVE_AGAIN)
        };
        if let Some(index) = index {
            let keeps_values = options.kept_names().iter().any(|&name| name != "id");
            let reads_values = options.needs_weights() || keeps_values;
            let matters = match name {
                Table::Buses => may_change_the_graph(index),
                Table::Branches => may_change_the_graph(index) || reads_values,
                Table::DcLines => false,
            };
            return if matters { Err(by_code()) } else { Ok(None) };
        }
        let inside = value.strip_prefix('[').filter(|_| table.is_none());
        let (rows, rest) = script.table(inside.ok_or_else(by_code)?)?;
        if rest.trim_start().starts_with(|next| next != ';') {
            return Err(by_code());
        }
        *table = Some(rows);
        Ok(Some(rest))
    }
}

/// Whether an index such as `:, [BR_R BR_X]` may reach a column that decides on nodes or edges.
fn may_change_the_graph(index: &str) -> bool {
    let columns = index.rfind('[').or(index.rfind(','));
    let columns = &index[columns.unwrap_or(0)..];
    let names = columns.split(['[', ']', ',', ' ']);
    names.filter(|name| !name.is_empty()).any(|name| {
        let is_constant = name.starts_with(|c: char| c.is_ascii_uppercase()) && !name.contains(':');
        !is_constant || DECISIVE_COLUMNS.contains(&name)
    })
}

pub fn read(text: &str, first_line: usize, declared: &mut Declared) -> Result<()> {
    let collector = &declared.collector;
    let case = Case::parse(text, first_line, collector.options, collector.context)?;
    let (Some(buses), Some(branches)) = (case.buses, case.branches) else {
        refuse!(
            "this case lacks the table `bus` or `branch`";
            "fetch it again if it is cut short, or ", SAVE_AGAIN
        );
    };
    check_widths(&buses, 2)?;
    check_widths(&branches, BRANCH_COLUMNS.len())?;
    declared.conducts_by("admittance");

    let mut isolated = HashSet::default();
    for row in &buses {
        let bus = row.bus(0)?;
        if row.number(1)? == ISOLATED {
            isolated.insert(bus.clone());
        }
        declared.add_node(row.line, bus, Names::default())?;
    }
    let mut out_of_service = 0;
    for (id, row) in (1_usize..).zip(&branches) {
        let ends = [row.bus(0)?, row.bus(1)?];
        if row.number(STATUS)? == 0.0 || ends.iter().any(|bus| isolated.contains(bus)) {
            out_of_service += 1;
        } else {
            declared.add_edge(row.line, ends, row.values(id))?;
        }
    }

    if out_of_service > 0 {
        let [some, all] = [out_of_service, branches.len()].map(grouped);
        let remark = format!("{some} of {all} branches out of service");
        declared.collector.remark(remark);
    }
    if let Some(rows) = case.dc_lines.filter(|rows| !rows.is_empty()) {
        let lines = counted(rows.len(), "DC line");
        declared.collector.remark(format!("{lines} left out"));
    }
    Ok(())
}

/// An entry that is missing, or a formula with blanks, would move the later ones.
fn check_widths(rows: &[Row], least: usize) -> Result<()> {
    let width = rows.first().map_or(0, |row| row.entries.len()).max(least);
    if let Some(row) = rows.iter().find(|row| row.entries.len() != width) {
        refuse!(
            "line {}: this row has {}, and its table needs {width}",
            row.line, counted(row.entries.len(), "column");
            "mend the row, or ", SAVE_AGAIN
        );
    }
    Ok(())
}

impl<'t> Row<'t> {
    fn number(&self, column: usize) -> Result<f64> {
        number(self.entries[column]).ok_or_else(|| self.bad_entry(column, "a number"))
    }

    fn bus(&self, column: usize) -> Result<Id> {
        let number = whole_number(self.entries[column]).map(Id::Text);
        number.ok_or_else(|| self.bad_entry(column, "the number of a bus"))
    }

    fn bad_entry(&self, column: usize, wanted: &str) -> Error {
        let entry = excerpt(self.entries[column]);
        let cause = format!("line {}: `{entry}` is not {wanted}", self.line);
        Error::input(cause).advise(format!("mend it, or {SAVE_AGAIN}"))
    }

    /// A branch's attributes. Its `id` is its place in the table, by which MATPOWER knows it.
    fn values(&self, id: usize) -> Values<'t> {
        let impedance = [RESISTANCE, REACTANCE].map(|column| self.entries[column]);
        let admittance = match impedance.map(number) {
            [Some(r), Some(x)] => (1.0 / libm::hypot(r, x)).to_string(),
            _ => impedance.join(" + j"),
        };
        let mut values = vec![
            Value::new("id", id.to_string()),
            Value::new("admittance", admittance),
        ];
        let named = BRANCH_COLUMNS.iter().zip(&self.entries);
        for (name, entry) in named.take(STATUS).skip(RESISTANCE) {
            values.push(Value::new(*name, *entry));
        }
        values
    }
}
