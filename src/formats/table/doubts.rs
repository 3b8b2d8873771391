//! Labels and comments that may be something else, as only all the rows together can show.

use foldhash::{HashMap, HashSet};

use super::{Row, is_missing, is_number};
use crate::formats::advice::Doubt;
use crate::formats::collector::Collector;
use crate::formats::labels::whole_number;
use crate::formats::options::ReadKey;
use crate::formats::rows::Rows;
use crate::graph::builder::Token;
use crate::support::message::message;
use crate::support::text::excerpt;

/// Asks about a word for a missing value that behaves like one: it stands in one column only, or
/// mostly joins nodes that have no other edge. A mark such as `-` must do both, and R's
/// `NA` need do neither. Otherwise it stays a node, as the gene `nan` must.
pub fn check_missing(collector: &mut Collector) -> Result<(), Doubt> {
    let prefix = usize::from(collector.sides_apart);
    let words = collector.texts_where(|text| is_missing(&text[prefix..]));
    let Some(first) = words.first().map(|(_, word)| excerpt(&word[prefix..])) else {
        return Ok(());
    };
    let builder = &collector.builder;
    let mut degrees: HashMap<Token, usize> = HashMap::default();
    for token in builder.tokens() {
        *degrees.entry(token).or_default() += 1;
    }
    for (line, word) in words {
        let token = builder.known_token(word).unwrap_or_default();
        let rows = Vec::from_iter(builder.rows().iter().filter(|row| row.contains(&token)));
        let is_one_sided = (0..2).any(|side| rows.iter().all(|row| row[side] == token));
        let is_leaf = |row: &&&[Token; 2]| row.iter().any(|end| degrees[end] == 1);
        let joins_leaves = 2 * rows.iter().filter(is_leaf).count() > rows.len().max(2);
        let word = &word[prefix..];
        let is_doubtful = match word.contains(char::is_alphabetic) {
            true => is_one_sided || joins_leaves || word == "NA",
            false => is_one_sided && joins_leaves,
        };
        if is_doubtful {
            let finding = "could be a missing value; if it is, remove such rows";
            return Err(unless_label(line, word, finding));
        }
    }
    collector.remark(format!("`{first}` read as a node, not as a missing value"));
    Ok(())
}

/// Asks about one whole number in two spellings, such as `7` and `7.0`.
pub fn check_spellings(collector: &Collector) -> Result<(), Doubt> {
    let builder = &collector.builder;
    let respelt =
        collector.texts_where(|text| whole_number(text).is_some_and(|number| number != text));
    if respelt.is_empty() {
        return Ok(());
    }
    let tokens: HashSet<Token> = builder.tokens().collect();
    let mut spellings = HashMap::default();
    for (line, label) in respelt {
        let number = whole_number(label).unwrap_or_default();
        let is_node = |number: &&str| {
            builder
                .known_token(number)
                .is_some_and(|token| tokens.contains(&token))
        };
        let earlier = spellings.insert(number.clone(), label);
        if let Some(other) = earlier.or(Some(number.as_str()).filter(is_node)) {
            let [label, other] = [label, other].map(excerpt);
            let cause = format!("line {line}: `{label}` and `{other}` could be one node or two");
            return Err(Doubt::new(cause, "write each label in one way")
                .cure("if they are one", ReadKey::Labels, "numbers")
                .cure("if they are two", ReadKey::Labels, "text"));
        }
    }
    Ok(())
}

/// Where nearly all labels are numbers, asks about their spellings and about a stray word.
pub fn check_numbers(collector: &Collector) -> Result<(), Doubt> {
    let builder = &collector.builder;
    // Up to this many rows with a word in them are strays, not a sign that labels are words.
    let max_strays = (collector.rows / 20).max(if collector.rows < 6 { 1 } else { 2 });
    let mut words = builder.texts().filter(|text| !is_number(text));
    if words.nth(2 * max_strays).is_some() {
        return Ok(());
    }
    check_spellings(collector)?;
    let words = collector.texts_where(|text| !is_number(text));
    let Some(&(line, first)) = words.first() else {
        return Ok(());
    };
    let present = words.iter().filter(|(_, word)| !is_missing(word));
    let strays = HashSet::from_iter(present.filter_map(|(_, word)| builder.known_token(word)));
    let numbers = HashSet::from_iter(builder.tokens()).len() - words.len();
    let is_stray = |row: &&[Token; 2]| row.iter().any(|end| strays.contains(end));
    if numbers > 2 && builder.rows().iter().filter(is_stray).count() <= max_strays {
        let finding = "stands among labels that are numbers; if it is a stray, remove its row";
        return Err(unless_label(line, first, finding));
    }
    Ok(())
}

/// A finding about a text that the user may yet declare to be a label.
pub fn unless_label(line: usize, text: &str, finding: &str) -> Doubt {
    let cause = format!("line {line}: `{}` {finding}", excerpt(text));
    Doubt::without_remedy(cause).cure("if it is not", ReadKey::Labels, "text")
}

/// The comments from `start` up to `last_line`, split as rows.
pub fn comments<'a>(start: &Rows<'a>, last_line: usize) -> impl Iterator<Item = Row<'a>> {
    let mut rows = start.clone();
    std::iter::from_fn(move || {
        while rows.line < last_line {
            let line = rows.next_line().ok()??;
            if rows.is_marked(line) {
                return Some(Row {
                    line: rows.line,
                    ..Row::of(line, &rows)
                });
            }
        }
        None
    })
}

/// Asks about any of these `comments`, which split like rows, whose first label may start with the
/// mark: other labels do, or it names a node beside a new one. Others get a notice.
pub fn check_comments<'a>(
    comments: impl Iterator<Item = Row<'a>>,
    first_line: usize,
    collector: &mut Collector,
) -> Result<(), Doubt> {
    let builder = &collector.builder;
    let has_only_numbers = builder.texts().next().is_none() && collector.rows > 0;
    if collector.options.comments.is_some() || has_only_numbers {
        return Ok(());
    }
    let mut initials = None;
    let mut first_alike = None;
    for row in comments {
        let initials = initials.get_or_insert_with(|| {
            HashSet::from_iter(builder.texts().filter_map(|label| label.get(..1)))
        });
        let (mark, bare) = row.field(0).split_at_checked(1).unwrap_or_default();
        let is_tight = bare.starts_with(|next: char| !next.is_whitespace());
        // With a node behind the mark, it is an edge that was switched off.
        let is_new = !builder.has_text(bare) && row.from(1).any(|field| builder.has_text(field));
        let has_sign = initials.contains(mark) || is_new || collector.rows == 0;
        if builder.has_text(row.field(0)) || (is_tight && has_sign) {
            return Err(comment_or_row(row.line, mark));
        }
        first_alike = first_alike.or((is_tight && row.line > first_line).then_some(row.line));
    }
    if let Some(line) = first_alike {
        let remark = format!("comments from line {line} on look like edges (");
        let reading = ReadKey::Comments.is("none");
        collector.remark(message![remark, reading, " reads them)"]);
    }
    Ok(())
}

pub fn comment_or_row(line: usize, label: &str) -> Doubt {
    let mark = label.chars().next().unwrap_or('#');
    let cause = format!("line {line}: `{mark}` could start a comment or a label");
    Doubt::new(cause, "quote such labels")
        .cure("if it starts a label", ReadKey::Comments, "none")
        .cure("if it starts a comment", ReadKey::Comments, mark)
}

/// A first row that shows signs of a header, and of data too.
pub fn header_or_row(line: usize, finding: String) -> Doubt {
    Doubt::new(format!("line {line}: {finding}"), "remove any header")
        .cure("if it is a header", ReadKey::Header, "yes")
        .cure("if it is not", ReadKey::Header, "no")
}
