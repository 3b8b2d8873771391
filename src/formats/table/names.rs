//! What the names in a header say of their columns. All such words are in the two tables here.

use foldhash::HashMap;

use crate::graph::labels::is_integer;

/// Further columns are not looked at.
pub const MAX_COLUMNS: usize = 200;

/// How surely two names are those of the ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    /// They only say that two columns belong together, as `bus0` and `bus1` do.
    Twins,
    /// They tell of a link, also inside longer names such as `From Bus`.
    Link,
    /// The same, and as whole names they leave no doubt.
    Usual,
}

impl Strength {
    /// In order of preference.
    fn word_pairs(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let pairs = match self {
            Self::Usual => {
                "source/target source/destination source/dest src/dst src/dest src/tgt src/trg \
                 from/to node1/node2 nodea/nodeb vertex1/vertex2 id1/id2 head/tail ego/alter \
                 sender/receiver origin/destination caller/callee follower/followee"
            }
            Self::Link => {
                "source/sink origin/dest orig/dest subject/object sender/recipient init/term \
                 parent/child citing/cited"
            }
            Self::Twins => {
                "start/end a/b 0/1 1/2 u/v i/j f/t first/second left/right upstream/downstream"
            }
        };
        pairs.split(' ').filter_map(|pair| pair.split_once('/'))
    }
}

/// What a word in a name stands for.
#[derive(Clone, Copy)]
pub enum Role {
    Weight,
    /// The id of the row itself.
    RowId,
    /// What a row stands for.
    Link,
    Node,
    Time,
    /// Numbers under such a name are no amounts.
    Code,
    /// In ratings and purchases, people and things are numbered each on their own.
    Person,
    Thing,
    /// A row or a column that adds up the others.
    Total,
    /// One that may do so, or may be a node.
    Sum,
    /// What else opens a line below a table.
    Footer,
}

impl Role {
    /// In order of preference.
    fn words(self) -> impl Iterator<Item = &'static str> {
        let words = match self {
            Self::Weight => "weight weights edgeweight w value strength count combinedscore",
            Self::RowId => "id uid uuid suid fid oid objectid key index row edge no unnamed0",
            Self::Link => "edge line link branch arc row",
            Self::Node => {
                "node nodes vertex vertices label labels bus gene protein person user neuron \
                 station airport city"
            }
            Self::Time => "year date time timestamp datetime day",
            Self::Code => "type kind class category group layer code status line route pmid pubmed",
            Self::Person => "user customer person author actor member",
            Self::Thing => "item movie film product book song track artist paper business",
            Self::Total => "total totals grandtotal rowtotal columntotal",
            Self::Sum => "sum all degree",
            Self::Footer => "sum mean average note notes source",
        };
        words.split(' ')
    }

    /// Whether the whole name is such a word.
    pub fn is(self, name: &str) -> bool {
        self.is_before(&[""], name)
    }

    /// Whether the name is such a word and then one of the `endings`, as `line_id` is.
    pub fn is_before(self, endings: &[&str], name: &str) -> bool {
        let name = plain(name);
        let mut rests = self.words().filter_map(|word| name.strip_prefix(word));
        rests.any(|rest| endings.contains(&rest))
    }

    /// Whether the name's last word is one, as in `arrival_time` but not in `line length`.
    pub fn ends(self, name: &str) -> bool {
        words(name).last().is_some_and(|last| self.is(last))
    }
}

/// Two columns whose names go together, the left one first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NamedPair {
    pub columns: [usize; 2],
    pub strength: Strength,
}

/// In lower case, and without spaces or punctuation.
pub fn plain(name: &str) -> String {
    words(name).concat()
}

/// `fromBus_id` as `from`, `bus` and `id`.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for c in name.chars().take(200) {
        if !c.is_alphanumeric() || (c.is_uppercase() && previous.is_lowercase()) {
            spaced.push(' ');
        }
        if c.is_alphanumeric() {
            spaced.extend(c.to_lowercase());
        }
        previous = c;
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

pub fn has_word(name: &str, word: &str) -> bool {
    words(name).iter().any(|part| part == word)
}

fn plain_names(header: &[impl AsRef<str>]) -> Vec<String> {
    let names = header.iter().take(MAX_COLUMNS);
    names.map(|name| plain(name.as_ref())).collect()
}

/// The columns of the ends, if they have one of the usual pairs of names, such as `from` and `to`
/// or `FromNodeId` and `ToNodeId`.
pub fn usual_ends(header: &[impl AsRef<str>]) -> Option<[usize; 2]> {
    let names = plain_names(header);
    let position = |wanted: String| names.iter().position(|name| *name == wanted);
    let find = |(u, v): (&str, &str), ending: &str| {
        let [u, v] = [u, v].map(|word| position(format!("{word}{ending}")));
        Some([u?, v?])
    };
    let endings = ["", "id", "node", "nodeid"];
    let with_any_ending = |pair| endings.iter().find_map(|ending| find(pair, ending));
    let usual = Strength::Usual.word_pairs().find_map(with_any_ending);
    // Further right, these two are often times.
    let span = find(("start", "end"), "").filter(|&ends| ends == [0, 1]);
    usual.or(find(("u", "v"), "")).or(span)
}

fn link_words() -> impl Iterator<Item = (&'static str, &'static str)> {
    let strengths = [Strength::Usual, Strength::Link];
    strengths.into_iter().flat_map(Strength::word_pairs)
}

/// Whether a row is a header by its names alone.
pub fn surely_names_ends(row: &[impl AsRef<str>]) -> bool {
    usual_ends(row).is_some() || !pairs_differing_by(link_words(), row).is_empty()
}

/// Every pair of columns whose names go together, as a link or as twins.
pub fn pairs(header: &[impl AsRef<str>]) -> Vec<NamedPair> {
    // pandas numbers all columns that have no name, so its `0` and `1` are no pair.
    let numbers = header.iter().filter(|name| is_integer(name.as_ref()));
    if numbers.count() > 2 {
        return Vec::new();
    }
    let mut links = pairs_differing_by(link_words(), header);
    if links.is_empty() {
        // Such as `source_gene` and `target_protein`.
        let names = header.iter().take(MAX_COLUMNS);
        let holding = |word| names.clone().position(|name| has_word(name.as_ref(), word));
        links.extend(link_words().filter_map(|(u, v)| Some([holding(u)?, holding(v)?])));
    }
    let twins = pairs_differing_by(Strength::Twins.word_pairs(), header);

    let mut pairs: Vec<NamedPair> = Vec::new();
    for (found, strength) in [(links, Strength::Link), (twins, Strength::Twins)] {
        for [u, v] in found {
            let columns = [u.min(v), u.max(v)];
            if u != v && !pairs.iter().any(|known| known.columns == columns) {
                pairs.push(NamedPair { columns, strength });
            }
        }
    }
    pairs
}

/// Names that are the same but for one of the pairs of words.
fn pairs_differing_by(
    word_pairs: impl Iterator<Item = (&'static str, &'static str)>,
    header: &[impl AsRef<str>],
) -> Vec<[usize; 2]> {
    let names = plain_names(header);
    let columns: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    let mut pairs = Vec::new();
    for (word, partner) in word_pairs {
        for (column, name) in names.iter().enumerate() {
            for (at, _) in name.match_indices(word) {
                let other = [&name[..at], partner, &name[at + word.len()..]].concat();
                pairs.extend(columns.get(other.as_str()).map(|&other| [column, other]));
            }
        }
    }
    pairs
}

/// The column that has one of the usual names for a weight.
pub fn usual_weight(header: &[impl AsRef<str>]) -> Option<usize> {
    let names = plain_names(header);
    let position = |wanted| names.iter().position(|name| name == wanted);
    Role::Weight.words().find_map(position)
}

/// A name for the row's own id.
pub fn is_row_id(name: &str) -> bool {
    Role::RowId.is(name) || Role::Link.is_before(&["id"], name)
}

/// A name for anything's id, such as `bus_id`.
pub fn is_id(name: &str) -> bool {
    is_row_id(name) || has_word(name, "id")
}

/// The column of that name, in any letter case unless the case tells two apart.
pub fn position_of(name: &str, header: &[impl AsRef<str>]) -> Option<usize> {
    let names = header.iter().map(AsRef::as_ref);
    let lower = name.to_lowercase();
    let exactly = names.clone().position(|title| title == name);
    exactly.or_else(|| {
        names
            .clone()
            .position(|title| title.to_lowercase() == lower)
    })
}
