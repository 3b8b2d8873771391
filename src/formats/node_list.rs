//! A file of nodes beside the edges: one label in each row, or a table such as Gephi's `nodes.csv`.

use foldhash::HashSet;

use super::archive::{is_workbook, unpack};
use super::collector::Collector;
use super::delimiter::MARKS;
use super::encoding::{decode, with_plain_line_ends};
use super::file::open;
use super::labels::whole_number;
use super::names;
use super::options::{NodeFile, ReadKey};
use super::rows::{BLANKS, Fields, Rows, is_number};
use super::sample::Sample;
use crate::graph::builder::Token;
use crate::support::error::{Result, refuse};
use crate::support::text::{counted, excerpt};

/// In lower case, and without spaces or punctuation. Such a word may be followed by `id` or `name`.
const HEADINGS: [&str; 16] = [
    "", "node", "nodes", "vertex", "vertices", "label", "labels", "bus", "gene", "protein",
    "person", "user", "neuron", "station", "airport", "city",
];

/// As a delimiter it leaves a line whole, as no text holds it.
const NO_DELIMITER: u8 = 0;

const SAMPLED_ROWS: usize = 10_000;
const SAMPLED_COLUMNS: usize = 30;

/// Adds the nodes of `file` that no edge has.
pub fn add(file: &NodeFile, collector: &mut Collector) -> Result<()> {
    let added = read(file, collector).map_err(|error| error.at(file.path.display()))?;
    let mut remark = format!(
        "{} from {}",
        counted(added.len(), "isolated node"),
        file.shown
    );
    if let Some(first) = added.first() {
        remark += &format!(", the first `{}`", excerpt(first));
    }
    collector.remark(remark);
    Ok(())
}

fn read(file: &NodeFile, collector: &mut Collector) -> Result<Vec<String>> {
    let context = collector.context;
    let content = unpack(open(&file.path, context)?, None, context)?;
    if is_workbook(&content.file.bytes) {
        refuse!("nodes are not read from a workbook"; "save their sheet as CSV");
    }
    let decoded = decode(content.file.bytes, collector.options.encoding.as_deref())?;
    let text = with_plain_line_ends(decoded.text);
    let mut rows = Rows::new(&text, collector.options.comment_marks());
    let known: HashSet<Token> = collector.builder.tokens().collect();
    let is_word = |text: &&str| !is_number(text);
    let words = collector.builder.texts().filter(is_word).count();
    let are_all_words = !known.is_empty() && words >= known.len();
    let mut nodes = Nodes {
        known,
        are_all_words,
        collector,
    };
    let column = nodes.find_column(&mut rows)?;

    let has_header = nodes.has_header(&Sample::new(&rows, rows.delimiter), column);
    let mut fields = Vec::new();
    if has_header {
        rows.next(&mut fields)?;
    }
    let mut added = Vec::new();
    while rows.next(&mut fields)? {
        let Some(written) = fields.get(column).filter(|label| !label.is_empty()) else {
            return Err(rows.error("this row has no node").advise("mend the row"));
        };
        let is_new = nodes.add(written);
        if is_new.map_err(|error| error.at(format_args!("line {}", rows.line)))? {
            added.push(written.to_string());
        }
    }
    Ok(added)
}

struct Nodes<'c, 'a> {
    collector: &'c mut Collector<'a>,
    known: HashSet<Token>,
    /// Whether the edges have no number for a label.
    are_all_words: bool,
}

impl Nodes<'_, '_> {
    fn is_known(&self, written: &str) -> bool {
        let label = self.collector.label(written, None);
        label.is_ok_and(|label| self.has(&label))
    }

    fn has(&self, label: &str) -> bool {
        let token = self.collector.builder.known_token(label);
        token.is_some_and(|token| self.known.contains(&token))
    }

    /// Whether the node is new.
    fn add(&mut self, written: &str) -> Result<bool> {
        let label = self.collector.label(written, None)?;
        if self.collector.options.labels.is_none() && !self.has(&label) {
            self.check_new(&label)?;
        }
        let token = self.collector.builder.token(&label);
        self.collector.builder.add_node(token);
        self.collector.context.check()?;
        Ok(self.known.insert(token))
    }

    /// Refuses a number that may stand for a node that the edges have.
    fn check_new(&self, label: &str) -> Result<()> {
        let Some(number) = whole_number(label) else {
            return Ok(());
        };
        let label = excerpt(label);
        if self.is_known(&number) {
            refuse!(
                "`{label}` and `{number}` could be one node or two";
                "if they are one, give ", ReadKey::Labels.is("numbers"),
                "; if they are two, give ", ReadKey::Labels.is("text")
            );
        }
        if self.are_all_words {
            refuse!(
                "`{label}` is a number, and the edges' nodes go by names";
                "list the names; if this is one, give ", ReadKey::Labels.is("text")
            );
        }
        Ok(())
    }

    /// Sets the delimiter, and returns the column, under which most labels are those of the edges.
    fn find_column(&self, rows: &mut Rows) -> Result<usize> {
        rows.delimiter = NO_DELIMITER;
        let mut best_column = 0;
        let mut most_known = 0;
        let mut is_table = false;
        let top = rows.clone();
        for delimiter in [NO_DELIMITER].into_iter().chain(MARKS).chain([BLANKS]) {
            let sample = Sample::up_to(SAMPLED_ROWS, &top, delimiter);
            let splits = sample.all(|row| row.len() > 1);
            is_table |= splits && delimiter != BLANKS;
            for column in named_columns(&sample) {
                let known = self.count_known(&sample, column);
                if known > most_known {
                    most_known = known;
                    best_column = column;
                    rows.delimiter = delimiter;
                }
            }
        }
        if most_known == 0 && is_table {
            refuse!(
                "no column of this table has the labels of the edges";
                "list one node in each row, in quotes if it holds a comma or the like"
            );
        }
        Ok(best_column)
    }

    fn count_known(&self, sample: &Sample, column: usize) -> usize {
        let labels = sample.rows.iter().filter_map(|row| row.get(column));
        let known: HashSet<_> = labels.filter(|label| self.is_known(label)).collect();
        known.len()
    }

    /// Whether the edges' own header has this word, as `from_port` has `port`.
    fn is_named_like_ends(&self, name: &str) -> bool {
        let mut ends = self.collector.end_names.iter();
        ends.any(|end| names::is_part_of(name, end))
    }

    /// A first row that is no node is a header if it has a usual name, or is unlike the others.
    fn has_header(&self, sample: &Sample, column: usize) -> bool {
        let Some((first, others)) = sample.rows.split_first() else {
            return false;
        };
        let name = first.get(column).map_or("", AsRef::as_ref);
        if self.is_known(name) {
            return false;
        }
        let is_named = is_heading(name) || self.is_named_like_ends(name);
        if others.is_empty() || is_named {
            return is_named;
        }
        // pandas calls a lone column 0, and leaves its index without a name.
        let mut below = others.iter().filter_map(|row| row.get(column));
        let is_zero_above_words = name == "0" && !below.any(|field| is_number(field));
        let is_index = |row: &Fields| is_number(&row[0]);
        let has_unnamed_index = first[0].is_empty() && others.iter().all(is_index);
        is_zero_above_words || has_unnamed_index || sample.heads_numbers(0)
    }
}

/// An unnamed index may cover the labels as well as their own column does, so it is left out.
fn named_columns(sample: &Sample) -> Vec<usize> {
    let first = sample
        .rows
        .first()
        .into_iter()
        .flatten()
        .take(SAMPLED_COLUMNS);
    let named = first.enumerate().filter(|(_, name)| !name.is_empty());
    named.map(|(column, _)| column).collect()
}

fn is_heading(name: &str) -> bool {
    let plain = names::plain(name);
    let stem = ["id", "name"]
        .iter()
        .find_map(|ending| plain.strip_suffix(ending));
    HEADINGS.contains(&stem.unwrap_or(&plain))
}
