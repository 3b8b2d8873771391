//! Any text splits into rows of nodes and neighbours, so only the way in which the labels recur can
//! show that a file is no adjacency list, or was split in the wrong places.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::formats::advice::Doubt;
use crate::formats::labels::whole_number;
use crate::formats::options::ReadKey;
use crate::formats::rows::{BLANKS, Fields, is_number};
use crate::support::text::excerpt;

const USE_TABS: &str = "quote such labels, or write the file with tabs (`delimiter='\\t'`)";
const MISSING_VALUES: [&str; 5] = ["NA", "nan", "NaN", "None", "NULL"];

/// The labels that stand directly before, or directly after, each mention of a label.
#[derive(Clone, Copy, PartialEq)]
enum Beside {
    Unseen,
    Always(usize),
    Various,
}

impl Beside {
    fn see(&mut self, other: Option<usize>) {
        *self = match other {
            Some(other) if [Self::Unseen, Self::Always(other)].contains(self) => {
                Self::Always(other)
            }
            _ => Self::Various,
        };
    }
}

struct Label<'a> {
    text: Cow<'a, str>,
    /// Of its first mention.
    line: usize,
    mentions: usize,
    /// How many rows it starts.
    rows: usize,
    before: Beside,
    after: Beside,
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
    /// How many labels the first row has.
    first_width: usize,
}

impl<'a> Census<'a> {
    pub fn add(&mut self, line: usize, fields: &Fields<'a>) {
        let is_first = self.labels.is_empty();
        let mut row = Vec::with_capacity(fields.len());
        for field in fields {
            let place = *self.places.entry(field.clone()).or_insert_with(|| {
                self.labels.push(Label {
                    text: field.clone(),
                    line,
                    mentions: 0,
                    rows: 0,
                    before: Beside::Unseen,
                    after: Beside::Unseen,
                });
                self.labels.len() - 1
            });
            row.push(place);
        }
        for (index, &place) in row.iter().enumerate() {
            let label = &mut self.labels[place];
            label.mentions += 1;
            label.rows += usize::from(index == 0);
            label.before.see(row[..index].last().copied());
            label.after.see(row.get(index + 1).copied());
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
            if label.text.starts_with(['(', '[']) && !label.text.contains([')', ']']) {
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
        let mut cause = format!("starts {} rows, where NetworkX writes one: ", odd.rows);
        let has_words = self.labels.iter().any(|label| !is_number(&label.text));
        let mut remedies = Vec::new();
        let mut causes = Vec::new();
        if has_words {
            let held = if delimiter == BLANKS {
                "labels hold spaces"
            } else {
                "labels hold the delimiter"
            };
            causes.push(held);
            remedies.push("write it with tabs (`delimiter='\\t'`)");
        }
        if odd.rows == 0 {
            causes.push("the file is cut short");
            remedies.push("fetch it again");
        }
        causes.push("it was edited");
        remedies.push("if the edit is sound, remove the `# GMT` line and name the file `.adjlist`");
        cause += &causes.join(", or ");
        Err(odd.doubt(&cause, &remedies.join("; ")))
    }

    /// The second word of a label starts no row, and keeps to the first wherever that recurs.
    pub fn check_spaces(&self) -> Result<(), Doubt> {
        for &(line, [first, second]) in &self.openings {
            let head = &self.labels[first];
            let next = &self.labels[second];
            let always_leads = head.mentions > 1 && head.after == Beside::Always(second);
            let always_follows = next.mentions > 1 && next.before == Beside::Always(first);
            let are_letters = head.text.len() == 1 && next.text.len() == 1;
            let may_be_name = !is_number(&head.text) && !are_letters;
            if next.rows == 0 && may_be_name && (always_leads || always_follows) {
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
        let mut numbered = first.iter().enumerate();
        let counts_up = numbered.all(|(place, label)| label.text == place.to_string());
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
        let doubt = first[0].doubt("could start a header or a list", "remove any header");
        Err(doubt
            .cure("if it is a header", ReadKey::Header, "yes")
            .cure("if it is a list", ReadKey::Header, "no"))
    }

    /// Fields that are more likely something else than a node.
    pub fn check_labels(&self) -> Result<(), Doubt> {
        let mut spellings = HashMap::default();
        for label in &self.labels {
            if let Some((cause, remedy)) = self.other_meaning(label) {
                let condition = format!("{remedy}; if it is a node");
                let doubt = label.doubt(cause, remedy);
                if self.is_node_and_colon(label) {
                    return Err(doubt);
                }
                return Err(doubt.cure(condition, ReadKey::Labels, "text"));
            }
            let earlier = whole_number(&label.text).and_then(|own| spellings.insert(own, label));
            if let Some(earlier) = earlier {
                let cause = format!("and `{}` could be one node or two", excerpt(&earlier.text));
                return Err(label
                    .doubt(&cause, "write each label in one way")
                    .cure("if they are one", ReadKey::Labels, "numbers")
                    .cure("if they are two", ReadKey::Labels, "text"));
            }
        }
        Ok(())
    }

    /// As in `a: b c` above `b: a`, where no option could make `a:` and `a` one node.
    fn is_node_and_colon(&self, label: &Label) -> bool {
        let stem = label.text.strip_suffix(':');
        stem.is_some_and(|stem| self.labels.iter().any(|other| other.text == stem))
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
        if is_rowless && MISSING_VALUES.contains(&text) {
            return Some(("looks like a missing value", "leave such fields empty"));
        }
        if is_rowless && is_number(text) && whole_number(text).is_none() {
            let remedy = "save a weighted graph with one edge in each row";
            return Some(("looks like a weight", remedy));
        }
        None
    }
}
