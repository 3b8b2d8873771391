//! A pair in each row, with any delimiter, with or without a header and further columns.

use foldhash::HashSet;

use super::{Known, PairList};
use crate::formats::delimiter::MARKS;
use crate::formats::names;
use crate::formats::rows::{BLANKS, Fields, Rows, is_number};
use crate::formats::sample::Sample;
use crate::graph::labels::plain_number;
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::excerpt;

const COMMENT_MARKS: &str = "#%";
const NAME_THE_COLUMNS: &str = "head the two columns of labels `u` and `v`";

struct Row<'a> {
    line: usize,
    fields: Fields<'a>,
}

impl Row<'_> {
    fn ends(&self, columns: [usize; 2]) -> Option<[&str; 2]> {
        let label = |column: usize| self.fields.get(column).filter(|label| !label.is_empty());
        Some([label(columns[0])?, label(columns[1])?])
    }

    fn is_pair(&self, columns: [usize; 2], known: &Known) -> bool {
        self.ends(columns).is_some_and(|ends| {
            let [u, v] = &known.pair(self.line, ends).labels;
            (known.is_pair)([u, v])
        })
    }

    fn has_node(&self, column: usize, known: &Known) -> bool {
        let field = self.fields.get(column);
        field.is_some_and(|field| known.node(field).is_some())
    }
}

pub fn read(text: &str, known: &Known, context: &Context) -> Result<PairList> {
    let mut rows = split(text, best_delimiter(text, known), known, context)?;
    let mut list = PairList::default();
    name_row_names(&mut rows, known)?;
    let (header, data) = match rows.split_first() {
        None => return Ok(list),
        Some((first, others)) if is_header(first, others, known) => (Some(first), others),
        Some(_) => (None, &rows[..]),
    };
    let named = header.and_then(|header| named_ends(&header.fields, data, known));
    let columns = match named {
        Some(columns) => columns,
        None => unnamed_ends(header, data, known)?,
    };
    if let Some(header) = header {
        list.remarks.push(format!("header on line {}", header.line));
    } else if text.starts_with("0,1\n") && data.len() > 1 {
        let remark = "line 1, `0,1`, read as a pair (if it is pandas's header, remove it)";
        list.remarks.push(remark.into());
    }
    if data.iter().any(|row| row.fields.len() > 2) {
        let [u, v] = columns.map(|column| column + 1);
        list.remarks.push(format!("columns {u} and {v}"));
    }

    for row in data {
        context.check()?;
        let Some(ends) = row.ends(columns) else {
            let shown = excerpt(&row.fields.join(" "));
            refuse!("line {}: a pair needs two labels, and `{shown}` lacks one", row.line;
                "mend the row");
        };
        list.pairs.push(known.pair(row.line, ends));
    }
    Ok(list)
}

/// The one under which most rows hold two nodes; failing that, one node; failing that, two fields.
fn best_delimiter(text: &str, known: &Known) -> u8 {
    let merit = |&delimiter: &u8| {
        let mut merit = [0; 3];
        for marks in [COMMENT_MARKS, ""] {
            for row in Sample::new(&Rows::new(text, marks), delimiter).rows {
                let nodes = row.iter().filter(|field| known.node(field).is_some());
                let nodes = nodes.count();
                merit[0] += usize::from(nodes > 1);
                merit[1] += usize::from(nodes > 0 && row.len() > 1);
                merit[2] += usize::from(row.len() > 1);
            }
        }
        merit
    };
    // Among equals the last wins, so that blanks split only what no mark does.
    let delimiters = [BLANKS].into_iter().chain(MARKS.into_iter().rev());
    delimiters.max_by_key(merit).unwrap_or(BLANKS)
}

/// A line that starts with a comment's mark is a row if the mark belongs to a label.
fn split<'a>(
    text: &'a str,
    delimiter: u8,
    known: &Known,
    context: &Context,
) -> Result<Vec<Row<'a>>> {
    let mut reader = Rows::new(text, "");
    reader.delimiter = delimiter;
    let mut rows = Vec::new();
    loop {
        context.check()?;
        let mut ahead = reader.clone();
        let Some(line) = ahead.next_line()? else {
            return Ok(rows);
        };
        let is_filler = |c: char| c.is_whitespace() || c == char::from(delimiter);
        let is_excel_hint = ahead.line == 1 && line.starts_with("sep=");
        if is_excel_hint || line.chars().all(is_filler) || is_comment(line, delimiter, known) {
            reader = ahead;
            continue;
        }
        let mut fields = Vec::new();
        if reader.next(&mut fields)? {
            let line = ahead.line;
            rows.push(Row { line, fields });
        }
    }
}

fn is_comment(line: &str, delimiter: u8, known: &Known) -> bool {
    let line = line.trim_start();
    if !line.starts_with(|c| COMMENT_MARKS.contains(c)) {
        return false;
    }
    let Some(fields) = Sample::new(&Rows::new(line, ""), delimiter).rows.pop() else {
        return true;
    };
    // `#tga #news` is a slip in a graph of hashtags, and `#1 2` an edge that was switched off.
    let is_marked_node = |field: &str| {
        field.starts_with(|c| COMMENT_MARKS.contains(c)) && known.node(field).is_some()
    };
    !fields.iter().take(2).any(|field| is_marked_node(field))
}

/// A misspelt first pair must not pass for a header, so there has to be a sign of one.
fn is_header(first: &Row, others: &[Row], known: &Known) -> bool {
    let names = &first.fields;
    if first.is_pair([0, 1], known) {
        return false;
    }
    // pandas leaves the name of its index empty.
    let has_unnamed_index = names.len() > 2 && names[0].is_empty();
    let is_unnamed_index = has_unnamed_index && others.iter().all(|row| !row.fields[0].is_empty());
    if is_unnamed_index && !others.is_empty() {
        return true;
    }
    let has_node = (0..names.len()).any(|column| first.has_node(column, known));
    if names::usual_ends(names).is_some() && (!has_node || names.len() > 2) {
        return true;
    }
    if has_node || names.iter().any(|name| is_number(name)) {
        return false;
    }
    let heads_numbers = |column: usize| {
        let mut below = others.iter().map(|row| row.fields.get(column));
        !others.is_empty() && below.all(|field| field.is_some_and(|field| is_number(field)))
    };
    !names::pairs(names).is_empty() || (0..names.len()).any(heads_numbers)
}

/// R's `write.table`, and R or pandas when they print, leave the row names out of the header.
/// Others leave out the weight.
fn name_row_names(rows: &mut [Row], known: &Known) -> Result<()> {
    let Some((first, data)) = rows.split_first_mut() else {
        return Ok(());
    };
    let lacks_one = data
        .iter()
        .all(|row| row.fields.len() == first.fields.len() + 1);
    let names: HashSet<_> = data.iter().map(|row| &row.fields[0]).collect();
    if !lacks_one || names.len() < data.len() || !is_header(first, data, known) {
        return Ok(());
    }
    let plain = names::usual_ends(&first.fields).unwrap_or([0, 1]);
    let shifted = plain.map(|column| column + 1);
    if !data.iter().any(|row| row.is_pair(shifted, known)) {
        return Ok(());
    }
    if data.iter().all(|row| row.is_pair(plain, known)) {
        refuse!(
            "line {}: the header is one name short, so the first column could hold labels or \
             name the rows", first.line;
            "give every column a name, or leave out the row names"
        );
    }
    first.fields.insert(0, "".into());
    Ok(())
}

/// The columns whose names go together, if they hold any pair of the graph.
fn named_ends(header: &Fields, data: &[Row], known: &Known) -> Option<[usize; 2]> {
    let position = |name: &str| header.iter().position(|own| own == name);
    if let [Some(u), Some(v)] = ["u", "v"].map(position) {
        return Some([u, v]);
    }
    let holds_pair = |&columns: &[usize; 2]| data.iter().any(|row| row.is_pair(columns, known));
    let paired = names::pairs(header).into_iter().map(|pair| pair.columns);
    let usual = names::usual_ends(header);
    let mut named = usual.into_iter().chain(paired);
    named.find(holds_pair).or(usual)
}

/// The first two columns, past an index and past words that are never a node, such as `->`.
fn unnamed_ends(header: Option<&Row>, data: &[Row], known: &Known) -> Result<[usize; 2]> {
    let width = data.iter().map(|row| row.fields.len()).max().unwrap_or(0);
    let is_aside = |column: usize| {
        let name = header.and_then(|header| header.fields.get(column));
        let mut fields = data.iter().filter_map(|row| row.fields.get(column));
        let may_be_slips = data.len() < 2 || (column > 0 && fields.any(|own| is_number(own)));
        let has_no_node = !data.iter().any(|row| row.has_node(column, known));
        name.is_some_and(|name| name.is_empty()) || (has_no_node && !may_be_slips)
    };
    let mut labels = (0..width).filter(|&column| !is_aside(column));
    let columns = match [labels.next(), labels.next()] {
        [Some(u), Some(v)] => [u, v],
        _ => [0, 1],
    };
    refuse_further_nodes(data, columns, known)?;

    let all_are_pairs = |columns| data.iter().all(|row| row.is_pair(columns, known));
    if columns != [0, 1] || !counts_rows(data) || !all_are_pairs([1, 2]) {
        return Ok(columns);
    }
    if !all_are_pairs([0, 1]) && data.len() > 1 {
        return Ok([1, 2]);
    }
    let has_other_end = data.iter().any(|row| row.fields[0] != row.fields[2]);
    if has_other_end && data.len() > 1 {
        let line = data[0].line;
        let cause = format!("line {line}: the first column could hold labels or count the rows");
        return Err(Error::input(cause).advise(NAME_THE_COLUMNS));
    }
    Ok(columns)
}

fn counts_rows(data: &[Row]) -> bool {
    let counts_from = |start: u64| {
        let mut numbered = data.iter().zip(start..);
        numbered.all(|(row, number)| plain_number(&row.fields[0]) == Some(number))
    };
    counts_from(0) || counts_from(1)
}

/// Rows of unequal length may be lists of neighbours, and one or two long rows a whole array. Only
/// their first pair would count.
fn refuse_further_nodes(data: &[Row], columns: [usize; 2], known: &Known) -> Result<()> {
    let shortest = data.iter().map(|row| row.fields.len()).min().unwrap_or(0);
    let has_only_nodes = |row: &Row| (0..row.fields.len()).all(|own| row.has_node(own, known));
    if data.len() <= 2 && shortest >= 4 && data.iter().all(has_only_nodes) {
        refuse!(
            "line {}: this row has more than two nodes", data[0].line;
            format!("put one pair in each row, or {NAME_THE_COLUMNS}")
        );
    }
    let next = columns[1] + 1;
    let goes_on = |row: &&Row| {
        let further = shortest.max(next)..row.fields.len();
        further.into_iter().any(|own| row.has_node(own, known))
    };
    match data.iter().find(goes_on) {
        Some(row) => refuse!(
            "line {}: this row is longer than others, and has more than two nodes", row.line;
            format!("put one pair in each row, or {NAME_THE_COLUMNS}")
        ),
        None => Ok(()),
    }
}
