//! Cytoscape's SIF. Tabs separate the fields if the file has any, and otherwise blanks do.
//!
//! ```text
//! row = node | node kind node+        a kind that is a number is the weight
//! ```

use foldhash::HashSet;

use super::advice::{Cure, Doubt};
use super::collector::{Collector, Ignored, Side};
use super::fixed_columns::{by_number, told_weight};
use super::options::{ReadKey, ReadOptions, list};
use super::rows::{BLANKS, Fields, Rows};
use super::table::header::heads_numbers;
use super::table::{Row, Sample, dialect, doubts, is_number, names};
use crate::graph::labels::is_integer;
use crate::support::text::excerpt;

const ENDS: [usize; 2] = [0, 2];
const KIND: usize = 1;

fn sample<'a>(rows: &Rows<'a>, options: &ReadOptions) -> Sample<'a> {
    let usual = if rows.rest.contains('\t') { '\t' } else { ' ' };
    dialect::with_delimiter(rows, options.delimiter.unwrap_or(usual) as u8)
}

/// Edge lists and tables get the name `.sif` too, and stay what they are.
pub fn recognises(rows: &Rows, name: &str, options: &ReadOptions) -> Result<bool, Doubt> {
    if !name.ends_with(".sif") {
        return Ok(false);
    }
    let sample = sample(rows, options);
    let all_fields = sample.rows.iter().map(|row| &row.fields);
    let links = Vec::from_iter(all_fields.filter(|row| row.len() > 2));
    let Some(first) = links.first() else {
        // Lone nodes may come first.
        let is_one_word = |field: &str| !field.contains(' ') && !dialect::has_mark(field);
        return Ok(
            !sample.is_whole && sample.all(|row| row.len() == 1 && is_one_word(row.field(0)))
        );
    };
    // Pathway Commons heads its table `PARTICIPANT_A`, a kind, `PARTICIPANT_B` and more.
    let has_paired_ends = names::pairs(first).iter().any(|pair| pair.columns == ENDS);
    let recurs = sample.has_below_top(&first[0]) || sample.has_below_top(&first[2]);
    let is_wider = first.len() > 3 && first[0].len() > 2;
    let has_wider_header = is_wider && has_paired_ends && !recurs && heads_numbers(&sample, 0);
    if has_wider_header || names::surely_names_ends(first) {
        return Ok(false);
    }
    if let Some(columns) = &options.columns {
        let has_own_ends = matches!(list(columns)[..], ["1", "3"] | ["1", "3", "2"]);
        let is_wider_table = first.len() > 3 && sample.all(|row| row.len() == first.len());
        return Ok(has_own_ends && !is_wider_table);
    }

    let column = |index: usize| HashSet::from_iter(links.iter().map(|row| row[index].as_ref()));
    let [sources, kinds, targets]: [HashSet<&str>; 3] = [0, 1, 2].map(column);
    let all =
        |values: &HashSet<&str>, test: fn(&str) -> bool| values.iter().all(|value| test(value));
    let ends_in_weights = all(&targets, is_number)
        && (!sources.iter().any(|source| is_number(source))
            || (all(&sources, is_integer) && !all(&targets, is_integer)));
    let has_weights_between = all(&sources, is_integer) && !all(&kinds, is_integer);
    let shared = |values: &HashSet<&str>| values.intersection(&sources).count();
    let kinds_are_nodes = !has_weights_between && shared(&kinds) > shared(&targets);
    if ends_in_weights && kinds_are_nodes {
        return Ok(false);
    }
    if ends_in_weights || kinds_are_nodes {
        let cause = "the name says SIF, but the rows look like two nodes and a value";
        let doubt = Doubt::new(cause, "put the kind of link between the two nodes")
            .cure("if the second field is the kind", ReadKey::Format, "sif")
            .cure("if it is a node", ReadKey::Format, "edge-list");
        return Err(doubt.showing(sample.shown(&Vec::new())));
    }
    Ok(true)
}

pub fn read(rows: Rows, collector: &mut Collector) -> Result<(), Doubt> {
    let options = collector.options;
    if told_weight(options, ENDS, by_number)?.is_some_and(|column| column != KIND) {
        let cause = "SIF has its weights between the two nodes";
        return Err(Doubt::new(cause, "move them there"));
    }
    let start = sample(&rows, options).start;
    let mut rows = start.clone();
    let mut fields = Vec::new();
    if options.header == Some(true) {
        rows.next(&mut fields)?;
    }

    let mut kinds = HashSet::default();
    let mut spaced_nodes = Vec::new();
    while rows.next(&mut fields)? {
        if let [node] = &fields[..] {
            collector.add_node(rows.line, node, Side::Left)?;
            if let Some(second) = node.split_whitespace().nth(1) {
                spaced_nodes.push((rows.line, second.to_owned()));
            }
            continue;
        }
        check_row(&rows, &fields, options)?;
        let [source, _] = rows.ends(&fields, ENDS)?;
        for target in fields[2..].iter().filter(|target| !target.is_empty()) {
            collector.add(rows.line, [source, target], Some(&fields[KIND]))?;
        }
        kinds.insert(fields[KIND].clone());
    }

    let is_link = |(_, second): &&(usize, String)| kinds.contains(second.as_str());
    if let Some((line, _)) = spaced_nodes.iter().find(is_link) {
        let cause = format!("line {line}: this link has spaces where the others have tabs");
        return Err(Doubt::new(cause, "use tabs throughout"));
    }
    let is_kind = |field: &str| kinds.contains(field) || is_number(field) || kinds.is_empty();
    let is_like_row =
        |row: &Row| row.len() > 2 && row.field(0).len() > 1 && is_kind(row.field(KIND));
    let marked = doubts::comments(&start, rows.last_comment).find(is_like_row);
    if let Some(row) = marked.filter(|_| options.comments.is_none()) {
        return Err(doubts::comment_or_row(row.line, row.field(0)));
    }
    if options.labels.is_none() {
        doubts::check_missing(collector)?;
    }
    if !options.needs_weights() && kinds.iter().all(|kind| is_number(kind)) {
        collector.ignored_columns(1, Ignored::MayHoldWeights);
    }
    Ok(())
}

fn check_row(rows: &Rows, fields: &Fields, options: &ReadOptions) -> Result<(), Doubt> {
    let [source, kind, target, further @ ..] = &fields[..] else {
        let cause = format!(
            "SIF needs a node, a kind of link and a node, and `{}` lacks one",
            excerpt(rows.text)
        );
        return Err(rows.error(cause).advise("mend the row").into());
    };
    if options.needs_weights() && !is_number(kind) {
        let cause = format!("`{}` is a kind of link, not a weight", excerpt(kind));
        let remedy = "put a number between the nodes, or read the graph unweighted";
        return Err(rows.error(cause).advise(remedy).into());
    }
    if rows.delimiter == BLANKS && target == "with" && !further.is_empty() {
        let cause = format!("the kind `{} with` holds a space", excerpt(kind));
        return Err(rows.error(cause).advise("save the file with tabs").into());
    }
    let has_word_ends = !is_number(source) && !is_number(target);
    let is_score = |field: &str| is_number(field) && (has_word_ends || !is_integer(field));
    let score = further.iter().find(|field| is_score(field));
    if let Some(score) = score.filter(|_| options.format.is_none()) {
        let cause = format!("`{}` could be a further node or a score", excerpt(score));
        let as_table = Cure::new("if it is a score", ReadKey::Format, "edge-list");
        return Err(Doubt::from(rows.error(cause).advise("remove any scores"))
            .with([as_table.and(ReadKey::Columns, "1,3,4")])
            .cure("if it is a node", ReadKey::Format, "sif"));
    }
    Ok(())
}
