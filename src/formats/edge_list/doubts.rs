//! Signs, once all rows are read, that one of them was taken for what it is not.

use foldhash::{HashMap, HashSet};

use super::header::counts_from_zero;
use super::table::Table;
use crate::formats::advice::{Cure, Doubt};
use crate::formats::collector::Collector;
use crate::formats::labels::whole_number;
use crate::formats::names;
use crate::formats::options::ReadKey;
use crate::formats::rows::{DoubtfulComment, Fields, Rows, SPREADSHEET_ERRORS, is_number};
use crate::graph::builder::{Builder, Token};
use crate::graph::labels::{is_integer, plain_number};
use crate::support::message::message;
use crate::support::text::excerpt;

const MISSING_VALUES: [&str; 5] = ["na", "n/a", "nan", "null", "none"];

/// The first row of data.
pub struct FirstRow<'a> {
    pub line: usize,
    pub fields: Fields<'a>,
    pub ends: [usize; 2],
    pub tokens: [Token; 2],
}

impl FirstRow<'_> {
    /// With no header in sight, this row may still be one: names, or the counts n and m.
    pub fn check(&self, table: &Table, collector: &mut Collector) -> Result<(), Doubt> {
        if self.may_be_names(table, collector) {
            let cause = format!("{} could be a header or an edge", self.shown());
            return Err(header_or_edge(cause));
        }
        if self.may_be_counts(collector) && collector.options.skip_rows.is_none() {
            let cause = format!(
                "{} could be an edge or the counts of nodes and edges",
                self.shown()
            );
            return Err(Doubt::new(cause, "remove it if it is no edge")
                .with([Cure::metis()])
                .cure("if it is the counts", ReadKey::SkipRows, self.line)
                .cure("if it is an edge", ReadKey::Header, "no"));
        }
        if self.line == 1 && counts_from_zero(&self.fields) {
            let text = excerpt(&self.fields.join(" "));
            let remark =
                format!("line 1, `{text}`, read as an edge (if it is pandas's header, give ");
            collector.remark(message![remark, ReadKey::Header.is("yes"), ")"]);
        }
        Ok(())
    }

    fn shown(&self) -> String {
        format!("line {}: `{}`", self.line, excerpt(&self.fields.join(" ")))
    }

    fn may_be_names(&self, table: &Table, collector: &Collector) -> bool {
        if counts_from_zero(&self.fields) {
            return self.may_be_numbers_for_names(table, collector);
        }
        // `u v` is as likely an edge as a header. `source target` is not.
        if names::usual_ends(&self.fields).is_some_and(|[u, _]| self.fields[u].len() > 1) {
            return true;
        }
        let are_words = !self.fields.iter().any(|field| is_number(field));
        let has_room = collector.rows > 2 && !table.follows_skipped_header();
        are_words && has_room && self.stands_apart(&collector.builder)
    }

    /// Whether `0 1 …` is too unlike the other rows to be taken for an edge without asking.
    fn may_be_numbers_for_names(&self, table: &Table, collector: &Collector) -> bool {
        // Beyond `0 1 2`, or with a weight of 0, it is hardly an edge.
        let is_long = self.fields.len() > 3 || self.ends != [0, 1];
        if (is_long && table.may_start_with_numbers_for_names()) || heads_fractions(table) {
            return true;
        }
        let builder = &collector.builder;
        if !self.stands_apart(builder) {
            return false;
        }
        let has_words = builder.texts().any(|text| !is_number(text));
        let next_label = self.tokens[0].max(self.tokens[1]) + 1;
        let labels_go_on = builder.tokens().any(|token| token == next_label);
        has_words || (collector.rows > 2 && !labels_go_on)
    }

    /// Whether no other row has either of its ends.
    fn stands_apart(&self, builder: &Builder) -> bool {
        self.tokens[0] != self.tokens[1] && builder.is_lone_row(&self.tokens)
    }

    /// `n m`, or a matrix's `n n m`, where m counts the rows below once or twice.
    fn may_be_counts(&self, collector: &Collector) -> bool {
        let numbers: Option<Vec<u64>> = self.fields.iter().map(|own| plain_number(own)).collect();
        let (nodes, edges) = match numbers.as_deref() {
            Some(&[nodes, edges]) => (nodes, edges),
            Some(&[nodes, columns, .., edges]) if nodes == columns => (nodes, edges),
            _ => return false,
        };
        let rows_below = collector.rows as u64 - 1;
        if edges <= 2 || (rows_below != edges && rows_below != 2 * edges) {
            return false;
        }
        // A loop's mention comes last, and does no harm.
        let own_mentions = if self.tokens[0] == self.tokens[1] {
            0
        } else {
            2
        };
        let largest = collector.builder.tokens().skip(own_mentions).max();
        largest.is_some_and(|largest| nodes == largest || nodes == largest.saturating_add(1))
    }
}

/// Whether the first row has an integer above a column that never has one again.
fn heads_fractions(table: &Table) -> bool {
    const MIN_ROWS: usize = 6;
    let rows = &table.sample.rows;
    let is_fraction = |field: &str| is_number(field) && !is_integer(field);
    let holds_fractions = |column: usize| {
        rows[1..]
            .iter()
            .all(|row| row.get(column).is_some_and(|field| is_fraction(field)))
    };
    rows.len() >= MIN_ROWS && (0..table.width()).any(holds_fractions)
}

fn header_or_edge(cause: String) -> Doubt {
    Doubt::new(cause, "remove it if it is no edge")
        .cure("if it is a header", ReadKey::Header, "yes")
        .cure("if it is an edge", ReadKey::Header, "no")
}

/// A row that was passed over as a header or a title must not name a node.
pub fn check_skipped(table: &Table, ends: [usize; 2], builder: &Builder) -> Result<(), Doubt> {
    let is_node =
        |field: &&str| plain_number(field).is_none() && builder.known_token(field).is_some();
    for skipped in &table.skipped {
        let fields = ends.iter().filter_map(|&column| skipped.fields.get(column));
        if let Some(label) = fields.map(AsRef::as_ref).find(is_node) {
            let line = skipped.line;
            let label = excerpt(label);
            let cause = format!("line {line} looks like a header, yet `{label}` is also a node");
            return Err(header_or_edge(cause));
        }
    }
    Ok(())
}

/// User 7 and movie 7 are two nodes, though the file spells them alike.
pub fn check_sides(table: &Table, ends: [usize; 2]) -> Result<(), Doubt> {
    if !names::are_people_and_things(ends.map(|column| table.name(column))) {
        return Ok(());
    }
    let [left, right] = ends.map(|column| table.title(column));
    let mut sides: [HashSet<String>; 2] = Default::default();
    let mut rows = table.rows.clone();
    let mut fields = Vec::new();
    while table.next_row(&mut rows, &mut fields)? {
        for (side, label) in rows.ends(&fields, ends)?.into_iter().enumerate() {
            if is_number(label) && sides[1 - side].contains(label) {
                let label = excerpt(label);
                let cause = format!("`{label}` stands under both {left} and {right}");
                return Err(Doubt::from(rows.error(cause))
                    .cure("if those are two nodes", ReadKey::Bipartite, "apart")
                    .cure("if they are one", ReadKey::Bipartite, "merged"));
            }
            sides[side].insert(label.to_owned());
        }
    }
    Ok(())
}

/// A missing value; or among labels that are numbers, a stray word or one number in two spellings.
pub fn check_labels(table: &Table, ends: [usize; 2], collector: &Collector) -> Result<(), Doubt> {
    let builder = &collector.builder;
    if builder.known_token("NA").is_some() {
        return Err(missing_value(table, ends));
    }
    // Up to this many rows with a word in them are strays, not a sign that labels are words.
    let fewest = if collector.rows < 6 { 1 } else { 2 };
    let max_strays = (collector.rows / 20).max(fewest);
    let words = builder.texts().filter(|text| !is_number(text)).count();
    if builder.texts().next().is_none() || words > 2 * max_strays {
        return Ok(());
    }

    let mut spellings = Spellings::default();
    let mut first_stray = None;
    let mut word_rows = 0;
    let mut rows = table.rows.clone();
    let mut fields = Vec::new();
    while table.next_row(&mut rows, &mut fields)? {
        let labels = rows.ends(&fields, ends)?;
        if let Some(word) = labels.into_iter().find(|label| !is_number(label)) {
            word_rows += usize::from(!is_missing(word));
            first_stray.get_or_insert_with(|| stray_word(&rows, word));
        }
        for label in labels {
            spellings.add(&rows, label)?;
        }
    }
    match first_stray {
        Some(stray) if word_rows <= max_strays && spellings.0.len() > 2 => Err(stray),
        _ => Ok(()),
    }
}

fn is_missing(word: &str) -> bool {
    MISSING_VALUES.contains(&word.to_lowercase().as_str()) || SPREADSHEET_ERRORS.contains(&word)
}

fn missing_value(table: &Table, ends: [usize; 2]) -> Doubt {
    let mut rows = table.rows.clone();
    let mut fields = Vec::new();
    while table.next_row(&mut rows, &mut fields).unwrap_or(false) {
        if rows
            .ends(&fields, ends)
            .is_ok_and(|labels| labels.contains(&"NA"))
        {
            break;
        }
    }
    let cause = "`NA` could be a label or a missing value; if it is the latter, remove such rows";
    Doubt::from(rows.error(cause)).cure("if it is a node", ReadKey::Labels, "text")
}

fn stray_word(rows: &Rows, word: &str) -> Doubt {
    let word = excerpt(word);
    let cause =
        format!("`{word}` stands among labels that are numbers; if the row is no edge, remove it");
    Doubt::from(rows.error(cause)).cure("if it is one", ReadKey::Labels, "text")
}

/// How each whole number was first written.
#[derive(Default)]
struct Spellings(HashMap<String, String>);

impl Spellings {
    fn add(&mut self, rows: &Rows, label: &str) -> Result<(), Doubt> {
        let Some(number) = whole_number(label) else {
            return Ok(());
        };
        let earlier = self.0.entry(number).or_insert_with(|| label.to_owned());
        if earlier == label {
            return Ok(());
        }
        let cause = format!(
            "`{}` and `{}` could be one node or two",
            excerpt(label),
            excerpt(earlier)
        );
        Err(
            Doubt::from(rows.error(cause).advise("write each label in one way"))
                .cure("if they are one", ReadKey::Labels, "numbers")
                .cure("if they are two", ReadKey::Labels, "text"),
        )
    }
}

/// If labels start with a comment mark, rows that start with such a label were taken for comments.
pub fn check_comments(
    rows: &Rows,
    first_line: usize,
    collector: &mut Collector,
) -> Result<(), Doubt> {
    let Some(DoubtfulComment { line, mark }) = rows.doubtful_comment else {
        return Ok(());
    };
    if !collector.builder.texts().any(|text| text.starts_with(mark)) {
        if line > first_line && collector.builder.texts().next().is_some() {
            let remark = format!("comments from line {line} on look like edges (");
            collector.remark(message![
                remark,
                ReadKey::Comments.is("none"),
                " reads them)"
            ]);
        }
        return Ok(());
    }
    let cause =
        format!("line {line} could be a comment or an edge, as some labels start with `{mark}`");
    Err(Doubt::new(cause, "quote such labels")
        .cure("if it is an edge", ReadKey::Comments, "none")
        .cure("if it is a comment", ReadKey::Comments, mark))
}
