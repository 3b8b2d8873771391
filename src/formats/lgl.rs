//! LGL, as igraph writes it: `# node`, then a line for each neighbour, perhaps with a weight.

use foldhash::HashSet;

use super::advice::Doubt;
use super::collector::{Collector, Side};
use super::options::{ReadKey, ReadOptions};
use super::rows::{Rows, is_number};
use super::top::opening;
use crate::graph::labels::is_integer;
use crate::support::error::Result;
use crate::support::text::excerpt;

/// This many comments of one word, none of them a label, are still a sign.
const TELLING_HUBS: usize = 5;

enum Line<'a> {
    Blank,
    Comment,
    /// The node whose neighbours follow.
    Hub(&'a str),
    Neighbour(&'a str, Option<&'a str>),
    Other,
}

impl<'a> Line<'a> {
    fn of(text: &'a str) -> Self {
        let text = text.trim();
        let mut words = text.trim_start_matches('#').split_whitespace();
        let words = [words.next(), words.next(), words.next()];
        match (text.chars().next(), words) {
            (None, _) => Self::Blank,
            (Some('#'), [Some(hub), None, _]) => Self::Hub(hub),
            (Some('#'), _) | (_, [Some("%"), ..]) => Self::Comment,
            (_, [Some(label), weight, None]) if weight.is_none_or(is_number) => {
                Self::Neighbour(label, weight)
            }
            _ => Self::Other,
        }
    }
}

/// The top of a file that has the shape of LGL. So has an edge list with comments of one word.
#[derive(Default)]
struct Survey<'a> {
    hubs: HashSet<&'a str>,
    neighbours: HashSet<&'a str>,
    weights: Vec<&'a str>,
    rows: usize,
    /// Rows that name their hub or an earlier neighbour of it, as edges in order do.
    repeats: usize,
}

impl<'a> Survey<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let mut survey = Self::default();
        let mut block = HashSet::default();
        for line in text.lines() {
            match Line::of(line) {
                Line::Blank => {}
                Line::Comment if survey.rows == 0 => {}
                Line::Hub(hub) if survey.hubs.insert(hub) => block = HashSet::from_iter([hub]),
                Line::Neighbour(label, weight) if !block.is_empty() => {
                    survey.rows += 1;
                    survey.weights.extend(weight);
                    if block.insert(label) {
                        survey.neighbours.insert(label);
                    } else {
                        survey.repeats += 1;
                    }
                }
                _ => return None,
            }
        }
        (survey.rows > 0).then_some(survey)
    }
}

pub fn recognises(rows: &Rows, name: &str, options: &ReadOptions) -> Result<bool, Doubt> {
    if options.comments.is_some() || options.delimiter.is_some() {
        return Ok(false);
    }
    let Some(survey) = Survey::of(opening(rows.rest)) else {
        return Ok(false);
    };
    let hubs_recur = !survey.hubs.is_disjoint(&survey.neighbours);
    // A row of CSV is one word too, and so is a header in a comment.
    let has_marks = |label: &&str| label.contains([',', ';', '|']);
    if survey.neighbours.iter().any(has_marks) && !hubs_recur {
        return Ok(false);
    }
    if name.ends_with(".lgl") {
        return Ok(true);
    }
    let has_numbers = |labels: &HashSet<&str>| labels.iter().any(|label| is_number(label));
    let is_fraction = |field: &&str| is_number(field) && !is_integer(field);
    let has_fractions =
        survey.weights.iter().any(is_fraction) && !survey.neighbours.iter().any(is_fraction);
    let is_no_edge_list = survey.weights.is_empty() || has_fractions;
    if hubs_recur && (is_no_edge_list || !has_numbers(&survey.neighbours)) {
        return Ok(true);
    }
    let are_alike = has_numbers(&survey.hubs) == has_numbers(&survey.neighbours);
    let may_be_hubs = hubs_recur || (are_alike && survey.hubs.len() >= TELLING_HUBS);
    let is_doubtful = may_be_hubs && 5 * survey.repeats < survey.rows;
    if is_doubtful || (is_no_edge_list && are_alike) {
        let cause = "this could be LGL, in which `# a` is a node and the rows below its neighbours";
        return Err(
            Doubt::new(cause, "save the graph with one edge in each row")
                .cure("if it is", ReadKey::Format, "lgl")
                .cure("if those lines are comments", ReadKey::Format, "edge-list"),
        );
    }
    Ok(false)
}

pub fn read(mut rows: Rows, collector: &mut Collector) -> Result<()> {
    let mut current = None;
    let mut width = 0;
    while let Some(text) = rows.next_line()? {
        match (Line::of(text), current) {
            (Line::Blank, _) => {}
            (Line::Comment, _) if collector.rows == 0 => {}
            (Line::Hub(hub), _) => {
                collector.add_node(rows.line, hub, Side::Left)?;
                current = Some(hub);
            }
            (Line::Neighbour(label, weight), Some(hub)) => {
                collector.add(rows.line, [hub, label], weight)?;
                width = width.max(2 + usize::from(weight.is_some()));
            }
            _ => {
                let cause = format!(
                    "LGL has `# node` and then `neighbour [weight]`, not `{}`",
                    excerpt(text)
                );
                return Err(rows.error(cause).advise("mend the line"));
            }
        }
    }
    collector.ignored_beyond_ends(width);
    Ok(())
}
