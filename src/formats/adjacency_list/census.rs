//! Any text splits into rows of nodes and neighbours, so only the way in which the labels recur can
//! show that a file is no adjacency list, or was split in the wrong places.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::formats::advice::{Cure, Doubt};
use crate::formats::labels::{is_cut_in_brackets, whole_number};
use crate::formats::options::ReadKey;
use crate::formats::rows::{BLANKS, Fields};
use crate::formats::table::doubts::header_or_row;
use crate::formats::table::{counts_from, is_number};
use crate::support::text::excerpt;

const USE_TABS: &str = "quote such labels, or write the file with tabs (`delimiter='\\t'`)";

#[derive(Default)]
struct Label<'a> {
    text: Cow<'a, str>,
    /// Of its first mention.
    line: usize,
    mentions: usize,
    /// How many rows it starts.
    rows: usize,
}

impl Label<'_> {
    fn doubt(&self, cause: &str, remedy: &str) -> Doubt {
        let cause = format!("line {}: `{}` {cause}", self.line, excerpt(&self.text));
        Doubt::new(cause, remedy.to_owned())
    }
}

#[derive(Default)]
pub struct Census<'a> {
    /// In order of first mention.
    labels: Vec<Label<'a>>,
    places: HashMap<Cow<'a, str>, usize>,
    /// The line and the first two labels of each row that has two.
    openings: Vec<(usize, [usize; 2])>,
    /// How often a word stands directly before another label.
    adjoining: HashMap<[usize; 2], usize>,
    /// How many labels the first row has.
    first_width: usize,
}

impl<'a> Census<'a> {
    pub fn add(&mut self, line: usize, fields: &Fields<'a>) {
        let is_first = self.labels.is_empty();
        let mut row = Vec::with_capacity(fields.len());
        for field in fields {
            let place = *self
                .places
                .entry(field.clone())
                .or_insert(self.labels.len());
            if place == self.labels.len() {
                let text = field.clone();
                self.labels.push(Label {
                    text,
                    line,
                    ..Label::default()
                });
            }
            self.labels[place].mentions += 1;
            self.labels[place].rows += usize::from(row.is_empty());
            if let Some(&before) = row.last().filter(|_| !is_number(&fields[row.len() - 1])) {
                *self.adjoining.entry([before, place]).or_default() += 1;
            }
            row.push(place);
        }
        if let [head, second, ..] = row[..] {
            self.openings.push((line, [head, second]));
        }
        if is_first {
            self.first_width = self.labels.len();
        }
    }

    fn has_row(&self, text: &str) -> bool {
        let place = self.places.get(text);
        place.is_some_and(|&place| self.labels[place].rows > 0)
    }

    /// A label such as `(0, 1)` that was cut at its comma or its space, or a dictionary.
    pub fn check_brackets(&self) -> Result<(), Doubt> {
        for label in &self.labels {
            if label.text.starts_with('{') {
                let remedy = "an adjacency list holds only nodes, so remove them";
                return Err(label.doubt("starts attributes", remedy));
            }
            if is_cut_in_brackets(&label.text) {
                return Err(label.doubt("is part of a label that holds the delimiter", USE_TABS));
            }
        }
        Ok(())
    }

    /// NetworkX gives every node one row.
    pub fn check_one_row_each(&self, delimiter: u8) -> Result<(), Doubt> {
        let Some(odd) = self.labels.iter().find(|label| label.rows != 1) else {
            return Ok(());
        };
        let has_words = self.labels.iter().any(|label| !is_number(&label.text));
        let held = if delimiter == BLANKS {
            "labels hold spaces"
        } else {
            "labels hold the delimiter"
        };
        let edited = "if the edit is sound, remove the `# GMT` line and name the file `.adjlist`";
        let explanations = [
            has_words.then_some((held, "write it with tabs (`delimiter='\\t'`)")),
            (odd.rows == 0).then_some(("the file is cut short", "fetch it again")),
            Some(("it was edited", edited)),
        ];
        let (causes, remedies): (Vec<_>, Vec<_>) = explanations.into_iter().flatten().unzip();
        let causes = causes.join(", or ");
        let cause = format!(
            "starts {} rows, where NetworkX writes one: {causes}",
            odd.rows
        );
        Err(odd.doubt(&cause, &remedies.join("; ")))
    }

    /// The second word of a label starts no row, and keeps to the first wherever that recurs.
    pub fn check_spaces(&self) -> Result<(), Doubt> {
        for &(line, [first, second]) in &self.openings {
            let head = &self.labels[first];
            let next = &self.labels[second];
            let together = self.adjoining.get(&[first, second]).copied().unwrap_or(0);
            let is_bound = together > 1 && together == head.mentions.min(next.mentions);
            let are_letters = head.text.len() == 1 && next.text.len() == 1;
            if next.rows == 0 && is_bound && !are_letters {
                let words = excerpt(&format!("{} {}", head.text, next.text));
                let cause = format!("line {line}: `{words}` could be one label with a space in it");
                let doubt = Doubt::new(cause, USE_TABS);
                let condition = format!("if it is, {USE_TABS}; if it is two nodes");
                return Err(doubt.cure(condition, ReadKey::Delimiter, "space"));
            }
        }
        Ok(())
    }

    /// Names of columns recur nowhere, but for pandas's 0, 1, 2, …, whose 0 then starts two rows.
    pub fn check_header(&self) -> Result<(), Doubt> {
        let (first, others) = self.labels.split_at(self.first_width);
        if first.len() < 2 || others.is_empty() {
            return Ok(());
        }
        let counts_up = counts_from(0, first.iter().map(|label| &*label.text));
        let stands_apart = first.iter().all(|label| label.mentions == 1);
        let has_rows = first[1..].iter().any(|label| label.rows > 0);
        let is_doubtful = if counts_up {
            stands_apart || first[0].rows > 1 || (!has_rows && first.len() > 2)
        } else {
            stands_apart && !first.iter().all(|label| is_number(&label.text))
        };
        if !is_doubtful {
            return Ok(());
        }
        let finding = format!(
            "`{}` could start a header or a list",
            excerpt(&first[0].text)
        );
        Err(header_or_row(first[0].line, finding))
    }

    /// Fields that are more likely something else than a node.
    pub fn check_labels(&self) -> Result<(), Doubt> {
        for label in &self.labels {
            if let Some((cause, remedy)) = self.other_meaning(label) {
                let as_node = Cure::new(
                    format!("{remedy}; if it is a node"),
                    ReadKey::Labels,
                    "text",
                );
                // As in `a: b c` above `b: a`, no option could make `a:` and `a` one node.
                let stem = label.text.strip_suffix(':');
                let is_node_and_colon = stem.is_some_and(|stem| self.places.contains_key(stem));
                return Err(label
                    .doubt(cause, remedy)
                    .with((!is_node_and_colon).then_some(as_node)));
            }
        }
        Ok(())
    }

    /// The cause and the remedy.
    fn other_meaning(&self, label: &Label) -> Option<(&'static str, &'static str)> {
        const MARKS: [char; 6] = [' ', '\t', ',', ';', '|', ':'];
        let text = label.text.as_ref();
        let is_node = |part: &str| part.is_empty() || is_number(part) || self.has_row(part);
        let joins_nodes = text.contains(MARKS) && text.split(MARKS).all(is_node);
        let is_arrow = ["->", "--", "=>", "-", "="].contains(&text);
        let is_rowless = label.rows == 0;
        let is_lone_mention = label.mentions == label.rows;
        if is_arrow || text.ends_with(MARKS) || (joins_nodes && (is_rowless || is_lone_mention)) {
            let remedy = "put the same delimiter, and nothing else, between all the nodes";
            return Some(("seems to hold a second separator", remedy));
        }
        if is_rowless && is_number(text) && whole_number(text).is_none() {
            let remedy = "save a weighted graph with one edge in each row";
            return Some(("looks like a weight", remedy));
        }
        None
    }
}
