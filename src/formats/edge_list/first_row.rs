//! A first row that is unlike the others may be names or counts, and so may a header be an edge.

use crate::formats::advice::{Cure, Doubt};
use crate::formats::collector::Collector;
use crate::formats::options::ReadKey;
use crate::formats::rows::{Rows, is_number};
use crate::formats::table::cell::is_missing;
use crate::formats::table::column::counts_from;
use crate::formats::table::doubts::header_or_row;
use crate::formats::table::{Row, Table, names};
use crate::graph::builder::{Builder, Token};
use crate::graph::labels::{is_integer, plain_number};
use crate::support::message::message;
use crate::support::text::excerpt;

/// Below fewer rows than this, any first row may differ by chance.
const MIN_ROWS: usize = 5;

/// Whether the first row of data is `0, 1, 2, …`, and that 0 does not start an index.
pub fn may_number_columns(table: &Table) -> bool {
    let data = &table.data;
    data.rows.len() > 2
        && counts_from(0, data.rows[0].from(0))
        && !counts_from(0, data.column(0).take(5))
}

/// Asks about a first row that has another length than all the others, or numbers in other places.
pub fn check_shape(table: &Table) -> Result<(), Doubt> {
    let data = &table.data;
    let [first, second, others @ ..] = data.rows.as_slice() else {
        return Ok(());
    };
    let is_alike = |row: &Row| {
        let agree = |(a, b): (&str, &str)| {
            is_number(a) == is_number(b)
                || [a, b].iter().any(|own| own.is_empty() || is_missing(own))
        };
        let has_length = row.width == second.width || row.len() == second.len();
        has_length && row.from(0).zip(second.from(0)).all(agree)
    };
    let has_remark = first.from(0).any(|own| own.starts_with(['{', '#', '%']));
    if table.has_header_row
        || others.len() < 2
        || has_remark
        || is_alike(first)
        || !others.iter().all(is_alike)
    {
        return Ok(());
    }
    // Words that recur are labels, and those that do not are asked about as a header.
    let is_number_row = data.starts_with_numbers(first);
    let recurs = |field: &str| {
        data.rows[1..]
            .iter()
            .any(|row| row.from(0).any(|own| own == field))
    };
    let mut start = first.from(data.margin).take(2);
    if counts_from(0, first.from(0))
        || !is_number_row && (!start.clone().any(is_number) || start.any(recurs))
    {
        return Ok(());
    }
    let cause = format!("`{}` is unlike the rows below it", first.shown());
    let rows_below = (data.rows.len() - 1).to_string();
    let may_be_edge = !first.from(0).any(|own| own == rows_below);
    Err(table.doubt(counts_or_edge(cause, first, may_be_edge)))
}

fn counts_or_edge(cause: String, row: &Row, may_be_edge: bool) -> Doubt {
    Doubt::new(cause, "remove it if it is no edge")
        .with([Cure::metis()])
        .cure("if it is no edge", ReadKey::SkipRows, row.line)
        .with(may_be_edge.then(|| Cure::new("if it is one", ReadKey::Header, "no")))
}

/// A row that was passed over as a header or a title must not name a node.
pub fn check_skipped(table: &Table, ends: [usize; 2], builder: &Builder) -> Result<(), Doubt> {
    let is_node = |own: &&str| plain_number(own).is_none() && builder.known_token(own).is_some();
    for row in &table.skipped {
        if let Some(label) = ends
            .map(|column| row.field(column))
            .into_iter()
            .find(is_node)
        {
            let label = excerpt(label);
            let cause = format!(
                "line {} looks like a header, yet `{label}` is also a node",
                row.line
            );
            return Err(header_or_row(cause));
        }
    }
    Ok(())
}

/// The first row of a table without a header, once all rows are read.
pub struct FirstRow<'t> {
    pub table: &'t Table<'t>,
    pub row: &'t Row<'t>,
    pub ends: [usize; 2],
    pub tokens: [Token; 2],
}

impl FirstRow<'_> {
    pub fn check(&self, collector: &mut Collector) -> Result<(), Doubt> {
        let shown = format!("line {}: `{}`", self.row.line, self.row.shown());
        let counts_from_0 = counts_from(0, self.row.from(0));
        let may_be_header = match counts_from_0 {
            true => self.may_be_numbers_for_names(collector),
            false => self.may_be_names(collector),
        };
        if may_be_header {
            return Err(header_or_row(format!(
                "{shown} could be a header or an edge"
            )));
        }
        if collector.options.skip_rows.is_none() && self.may_be_counts(collector) {
            let cause = format!("{shown} could be an edge or the counts of nodes and edges");
            return Err(counts_or_edge(cause, self.row, true));
        }
        if self.row.line == 1 && counts_from_0 {
            let remark = format!("line 1, `{}`, read as an edge", self.row.shown());
            let header = ReadKey::Header.is("yes");
            collector.remark(message![
                remark,
                " (if it is pandas's header, give ",
                header,
                ")"
            ]);
        }
        Ok(())
    }

    fn may_be_names(&self, collector: &Collector) -> bool {
        // `u v` is as likely an edge as a header. `source target` is not.
        if names::usual_ends(&self.row.fields).is_some_and(|[u, _]| self.row.field(u).len() > 1) {
            return true;
        }
        // The last line that the user had us skip may have been the header.
        let start: &Rows = &self.table.data.start;
        let follows_header =
            self.table.skipped.is_empty() && Row::of(start.text, start).len() == self.row.len();
        let are_words = !self.row.from(0).any(is_number);
        are_words && collector.rows > 2 && !follows_header && self.stands_apart(&collector.builder)
    }

    /// Whether `0 1 …` is too unlike the other rows to be taken for an edge without asking.
    fn may_be_numbers_for_names(&self, collector: &Collector) -> bool {
        let data = &self.table.data;
        let is_fraction = |field: &str| is_number(field) && !is_integer(field);
        let heads_fractions = |column: usize| data.column(column).skip(1).all(is_fraction);
        // Beyond `0 1 2`, or with a weight of 0, it is hardly an edge.
        let is_long = self.row.len() > 3 || self.ends != [0, 1];
        if (is_long && may_number_columns(self.table))
            || (data.rows.len() > MIN_ROWS && (0..self.row.len()).any(heads_fractions))
        {
            return true;
        }
        let builder = &collector.builder;
        let has_words = || builder.texts().any(|text| !is_number(text));
        let next_label = self.tokens[0].max(self.tokens[1]) + 1;
        let labels_go_on = || builder.tokens().any(|token| token == next_label);
        self.stands_apart(builder) && (has_words() || (collector.rows > 2 && !labels_go_on()))
    }

    /// Whether no other row has either of its ends.
    fn stands_apart(&self, builder: &Builder) -> bool {
        self.tokens[0] != self.tokens[1] && builder.is_lone_row(&self.tokens)
    }

    /// `n m …`, or a matrix's `n n m`, where m counts the rows below once or twice, and n is the
    /// last label or the next. It may be larger if m is no label.
    fn may_be_counts(&self, collector: &Collector) -> bool {
        let numbers = Vec::from_iter(self.row.from(0).map_while(plain_number));
        let (nodes, edges) = match *numbers {
            [nodes, columns, .., edges] if nodes == columns => (nodes, edges),
            [nodes, edges, ..] => (nodes, edges),
            _ => return false,
        };
        let rows_below = collector.rows as u64 - 1;
        if edges <= 2 || (rows_below != edges && rows_below != 2 * edges) {
            return false;
        }
        // A loop's mention comes last, and does no harm.
        let own_mentions = 2 * usize::from(self.tokens[0] != self.tokens[1]);
        let largest = collector
            .builder
            .tokens()
            .skip(own_mentions)
            .max()
            .unwrap_or(0);
        let is_bare = self.row.len() == 2 || nodes == numbers[1];
        nodes >= largest && (edges > largest.saturating_add(1) || (is_bare && nodes - largest <= 1))
    }
}
