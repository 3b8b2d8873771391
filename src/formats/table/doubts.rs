//! Labels and comments that may be something else, as only all the rows together can show. Each
//! check takes the rows from their start, so that it can find the line.

use foldhash::{HashMap, HashSet};

use super::cell::is_missing;
use super::sample::Row;
use crate::formats::advice::Doubt;
use crate::formats::collector::Collector;
use crate::formats::labels::whole_number;
use crate::formats::options::ReadKey;
use crate::formats::rows::{Rows, is_number};
use crate::graph::builder::{Builder, Token};
use crate::graph::labels::plain_number;
use crate::support::message::message;
use crate::support::text::excerpt;

/// Where a file has its labels.
pub struct Labelled<'r, 'a> {
    start: &'r Rows<'a>,
    holds_labels: &'r dyn Fn(usize) -> bool,
}

impl<'r, 'a> Labelled<'r, 'a> {
    /// `holds_labels` is asked of each column, from 0.
    pub fn new(start: &'r Rows<'a>, holds_labels: &'r dyn Fn(usize) -> bool) -> Self {
        Self {
            start,
            holds_labels,
        }
    }

    /// The line of the first label of which `finding` makes something, and what it makes.
    fn find<T>(&self, mut finding: impl FnMut(&str) -> Option<T>) -> Option<(usize, T)> {
        let mut rows = self.start.clone();
        while let Ok(Some(row)) = Row::next(&mut rows) {
            let mut columns = (0..row.len()).filter(|&own| (self.holds_labels)(own));
            if let Some(found) = columns.find_map(|own| finding(row.field(own))) {
                return Some((row.line, found));
            }
        }
        None
    }

    /// Asks about a word for a missing value that behaves like one. Any other stays a node.
    pub fn check_missing(&self, collector: &mut Collector) -> Result<(), Doubt> {
        let builder = &collector.builder;
        let prefix = usize::from(collector.sides_apart);
        let mut words = Vec::from_iter(builder.texts().filter(|text| is_missing(&text[prefix..])));
        if words.is_empty() {
            return Ok(());
        }
        let mut degrees: HashMap<Token, usize> = HashMap::default();
        for token in builder.tokens() {
            *degrees.entry(token).or_default() += 1;
        }
        let noticed = words.iter().min().map(|word| excerpt(&word[prefix..]));
        words.retain(|word| behaves_as_missing(word, builder, &degrees));
        let doubted = |label: &str| {
            words
                .iter()
                .map(|own| &own[prefix..])
                .find(|own| *own == label)
        };
        if let Some((line, word)) = self.find(doubted) {
            let cause = format!(
                "line {line}: `{word}` could be a label or a missing value; if it is missing, \
                 remove such rows"
            );
            return Err(Doubt::without_remedy(cause).cure(
                "if it is a node",
                ReadKey::Labels,
                "text",
            ));
        }
        let word = noticed.unwrap_or_default();
        collector.remark(format!("`{word}` read as a node, not as a missing value"));
        Ok(())
    }

    /// Asks about one whole number in two spellings, such as `7` and `7.0`.
    pub fn check_spellings(&self, builder: &Builder) -> Result<(), Doubt> {
        let respelt = |text: &str| whole_number(text).is_some_and(|number| number != text);
        if !builder.texts().any(respelt) {
            return Ok(());
        }
        let mut first_spellings = HashMap::default();
        let Some((line, [label, earlier])) = self.find(|label| {
            let earlier = first_spellings
                .entry(whole_number(label)?)
                .or_insert(label.to_owned());
            (earlier != label).then(|| [label, earlier].map(excerpt))
        }) else {
            return Ok(());
        };
        let cause = format!("line {line}: `{label}` and `{earlier}` could be one node or two");
        Err(Doubt::new(cause, "write each label in one way")
            .cure("if they are one", ReadKey::Labels, "numbers")
            .cure("if they are two", ReadKey::Labels, "text"))
    }
}

/// A missing value stands in one column only, or joins nodes that have nothing else. A mark such as
/// `-` must do both, and R's `NA` is always in doubt.
fn behaves_as_missing(word: &str, builder: &Builder, degrees: &HashMap<Token, usize>) -> bool {
    let token = builder.known_token(word);
    let own = builder
        .rows()
        .iter()
        .filter(|row| row.iter().any(|&end| Some(end) == token));
    let stands_in = |column: usize| own.clone().any(|row| Some(row[column]) == token);
    let is_one_sided = !(stands_in(0) && stands_in(1));
    let leaves = own
        .clone()
        .flatten()
        .filter(|end| degrees[end] == 1)
        .count();
    let joins_leaves = leaves > 1 && 2 * leaves > own.clone().count();
    if !word.contains(char::is_alphabetic) {
        return is_one_sided && joins_leaves;
    }
    is_one_sided || joins_leaves || word == "NA"
}

/// Asks about a comment that may be a row whose first label starts with the mark. The rows were
/// read from `start`, and the last comment was on `last_line`.
pub fn check_comments(
    start: &Rows,
    last_line: usize,
    is_like_row: impl Fn(&Row) -> bool,
    collector: &mut Collector,
) -> Result<(), Doubt> {
    let builder = &collector.builder;
    let has_only_numbers = builder.texts().next().is_none() && collector.rows > 0;
    if collector.options.comments.is_some() || last_line == 0 || has_only_numbers {
        return Ok(());
    }
    let is_mark = |c: char| start.comment_marks.contains(c);
    let is_node =
        |label: &str| plain_number(label).is_none() && builder.known_token(label).is_some();
    let firsts = builder.texts().filter_map(|text| text.chars().next());
    let used_marks: HashSet<char> = firsts.filter(|&first| is_mark(first)).collect();

    let mut rows = start.clone();
    let mut is_below_data = false;
    let mut first_alike = None;
    while rows.line < last_line
        && let Some(line) = rows.next_line()?
    {
        let line = line.trim_start();
        let Some(mark) = line.chars().next().filter(|&first| is_mark(first)) else {
            is_below_data |= !line.is_empty();
            continue;
        };
        let row = Row::of(line, start);
        let label = row.field(0);
        let bare = label.trim_start_matches(is_mark);
        let is_tight = bare.starts_with(|c: char| !c.is_whitespace()) && is_like_row(&row);
        // With a node or a number behind the mark, it is an edge that was switched off.
        let is_new = !is_node(bare) && !is_number(bare) && row.from(1).any(is_node);
        let is_doubtful = is_tight && (used_marks.contains(&mark) || is_new || collector.rows == 0);
        if is_doubtful || (is_node(label) && is_like_row(&row)) {
            return Err(comment_or_row(rows.line, mark));
        }
        first_alike = first_alike.or((is_tight && is_below_data).then_some(rows.line));
    }
    if let Some(line) = first_alike {
        let remark = format!("comments from line {line} on look like edges (");
        collector.remark(message![
            remark,
            ReadKey::Comments.is("none"),
            " reads them)"
        ]);
    }
    Ok(())
}

pub fn comment_or_row(line: usize, mark: char) -> Doubt {
    let cause =
        format!("line {line} could be a comment, or hold a label that starts with `{mark}`");
    Doubt::new(cause, "quote such labels")
        .cure("if it is a label", ReadKey::Comments, "none")
        .cure("if it is a comment", ReadKey::Comments, mark)
}

/// A first row that shows signs of a header, and of data too.
pub fn header_or_row(cause: String) -> Doubt {
    Doubt::new(cause, "remove it if it is a header")
        .cure("if it is a header", ReadKey::Header, "yes")
        .cure("if it is not", ReadKey::Header, "no")
}
