//! What the names in a header say of their columns.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::graph::labels::is_integer;

/// Further columns are not looked at.
const MAX_NAMES: usize = 200;

/// Whole names that leave no doubt, without case, spaces or punctuation. The first match counts.
const USUAL_ENDS: [[&str; 2]; 24] = [
    ["source", "target"],
    ["source", "destination"],
    ["source", "dest"],
    ["sourceid", "targetid"],
    ["sourcenode", "targetnode"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["src", "trg"],
    ["from", "to"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["vertex1", "vertex2"],
    ["id1", "id2"],
    ["head", "tail"],
    ["ego", "alter"],
    ["sender", "receiver"],
    ["origin", "destination"],
    ["caller", "callee"],
    ["follower", "followee"],
    ["u", "v"],
];

/// Words that tell of a link, also inside longer names such as `From Bus`.
const LINK_WORDS: [[&str; 2]; 19] = [
    ["source", "target"],
    ["source", "destination"],
    ["source", "dest"],
    ["source", "sink"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["src", "trg"],
    ["from", "to"],
    ["origin", "destination"],
    ["origin", "dest"],
    ["orig", "dest"],
    ["subject", "object"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["head", "tail"],
    ["init", "term"],
    ["parent", "child"],
    ["citing", "cited"],
];

/// Words that only say that two columns belong together, as `bus0` and `bus1` or `rateA` and
/// `rateB` do.
const TWIN_WORDS: [[&str; 2]; 10] = [
    ["start", "end"],
    ["a", "b"],
    ["0", "1"],
    ["1", "2"],
    ["u", "v"],
    ["i", "j"],
    ["f", "t"],
    ["first", "second"],
    ["left", "right"],
    ["upstream", "downstream"],
];

/// In order of preference.
const WEIGHTS: [&str; 8] = [
    "weight",
    "weights",
    "edgeweight",
    "w",
    "value",
    "strength",
    "count",
    "combinedscore",
];
const LINKS: [&str; 6] = ["edge", "line", "link", "branch", "arc", "row"];
const IDS: [&str; 13] = [
    "id", "uid", "uuid", "suid", "fid", "oid", "objectid", "key", "index", "row", "edge", "no",
    "unnamed0",
];
const TIMES: [&str; 6] = ["year", "date", "time", "timestamp", "datetime", "day"];

/// Numbers under such a name are codes, not amounts.
const CODES: [&str; 12] = [
    "type", "kind", "class", "category", "group", "layer", "code", "status", "line", "route",
    "pmid", "pubmed",
];
/// In ratings and purchases, these are numbered each on their own.
const PEOPLE: [&str; 6] = ["user", "customer", "person", "author", "actor", "member"];
const THINGS: [&str; 10] = [
    "item", "movie", "film", "product", "book", "song", "track", "artist", "paper", "business",
];

/// How surely two names are those of the ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    Twins,
    Link,
}

/// Two columns whose names go together, the left one first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NamedPair {
    pub columns: [usize; 2],
    pub strength: Strength,
}

/// In lower case, and without spaces or punctuation.
pub fn plain(name: &str) -> String {
    let kept = name.chars().take(200).filter(|c| c.is_alphanumeric());
    kept.flat_map(char::to_lowercase).collect()
}

/// `fromBus_id` as `from`, `bus` and `id`.
fn words(name: &str) -> Vec<String> {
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

fn plain_names(header: &[Cow<str>]) -> Vec<String> {
    header
        .iter()
        .take(MAX_NAMES)
        .map(|name| plain(name))
        .collect()
}

/// The columns of the ends, if they have one of the usual pairs of names.
pub fn usual_ends(header: &[Cow<str>]) -> Option<[usize; 2]> {
    let names = plain_names(header);
    let position = |wanted: &str| names.iter().position(|name| name == wanted);
    let named = USUAL_ENDS
        .iter()
        .find_map(|[u, v]| Some([position(u)?, position(v)?]));
    // Further right, these two are often times.
    let starts_with_span = position("start") == Some(0) && position("end") == Some(1);
    named.or(starts_with_span.then_some([0, 1]))
}

/// Whether a row is a header by its names alone.
pub fn surely_names_ends(row: &[Cow<str>]) -> bool {
    usual_ends(row).is_some() || !pairs_differing_by(&LINK_WORDS, &plain_names(row)).is_empty()
}

/// Every pair of columns whose names go together.
pub fn pairs(header: &[Cow<str>]) -> Vec<NamedPair> {
    // pandas numbers all columns that have no name, so its `0` and `1` are no pair.
    if header.iter().filter(|name| is_integer(name)).count() > 2 {
        return Vec::new();
    }
    let names = plain_names(header);
    let mut links = pairs_differing_by(&LINK_WORDS, &names);
    if links.is_empty() {
        links = pairs_holding(&LINK_WORDS, header);
    }
    let twins = pairs_differing_by(&TWIN_WORDS, &names);

    let mut pairs: Vec<NamedPair> = Vec::new();
    for (found, strength) in [(links, Strength::Link), (twins, Strength::Twins)] {
        for mut columns in found {
            columns.sort_unstable();
            if !pairs.iter().any(|known| known.columns == columns) {
                pairs.push(NamedPair { columns, strength });
            }
        }
    }
    pairs
}

/// Names that are the same but for one of the pairs of words.
fn pairs_differing_by(word_pairs: &[[&str; 2]], names: &[String]) -> Vec<[usize; 2]> {
    let columns: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    let mut pairs = Vec::new();
    for (column, name) in names.iter().enumerate() {
        for [word, partner] in word_pairs {
            for (at, _) in name.match_indices(word) {
                let other = [&name[..at], partner, &name[at + word.len()..]].concat();
                pairs.extend(columns.get(other.as_str()).map(|&other| [column, other]));
            }
        }
    }
    pairs
}

/// Names that each hold one word of a pair, as `source_gene` and `target_protein` do.
fn pairs_holding(word_pairs: &[[&str; 2]], header: &[Cow<str>]) -> Vec<[usize; 2]> {
    let names: Vec<Vec<String>> = header
        .iter()
        .take(MAX_NAMES)
        .map(|name| words(name))
        .collect();
    let holding = |word: &str| {
        names
            .iter()
            .position(|name| name.iter().any(|own| own == word))
    };
    let found = word_pairs
        .iter()
        .filter_map(|[u, v]| Some([holding(u)?, holding(v)?]));
    found.filter(|[u, v]| u != v).collect()
}

/// The column that has one of the usual names for a weight.
pub fn usual_weight(names: &[impl AsRef<str>]) -> Option<usize> {
    let names: Vec<String> = names
        .iter()
        .take(MAX_NAMES)
        .map(|name| plain(name.as_ref()))
        .collect();
    WEIGHTS
        .iter()
        .find_map(|wanted| names.iter().position(|name| name == wanted))
}

/// Whether the words of `part` are all in `name`, or beside an `id` or `name`.
pub fn is_part_of(part: &str, name: &str) -> bool {
    let own = words(name);
    let mut telling = words(part);
    telling.retain(|word| word != "id" && word != "name");
    // `a` in `node_a` is as likely a label.
    telling.iter().any(|word| word.len() > 2) && telling.iter().all(|word| own.contains(word))
}

/// Such as `edge weight (kg)`.
pub fn mentions_weight(name: &str) -> bool {
    words(name).iter().any(|word| word == "weight")
}

/// A name for the row's own id.
pub fn is_row_id(name: &str) -> bool {
    let name = plain(name);
    let thing = name.strip_suffix("id");
    IDS.contains(&name.as_str()) || thing.is_some_and(|thing| LINKS.contains(&thing))
}

/// A name for anything's id, such as `line_id`.
pub fn is_id(name: &str) -> bool {
    is_row_id(name) || words(name).iter().any(|word| word == "id")
}

pub fn is_time(name: &str) -> bool {
    TIMES.contains(&plain(name).as_str())
}

/// Such as `arrival_time`.
pub fn mentions_time(name: &str) -> bool {
    ends_in(name, &TIMES)
}

/// Such as `transfer_type`, but not `line length`.
pub fn is_code(name: &str) -> bool {
    ends_in(name, &CODES)
}

fn ends_in(name: &str, endings: &[&str]) -> bool {
    words(name)
        .last()
        .is_some_and(|last| endings.contains(&last.as_str()))
}

/// Such as `userId` and `movieId`, in either order.
pub fn are_people_and_things(names: [&str; 2]) -> bool {
    let [left, right] = names.map(|name| {
        let name = plain(name);
        name.strip_suffix("id").unwrap_or(&name).to_owned()
    });
    let are = |person: &str, thing: &str| PEOPLE.contains(&person) && THINGS.contains(&thing);
    are(&left, &right) || are(&right, &left)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(header: &str) -> Vec<([usize; 2], Strength)> {
        let header: Vec<Cow<str>> = header.split(',').map(Cow::from).collect();
        pairs(&header)
            .iter()
            .map(|pair| (pair.columns, pair.strength))
            .collect()
    }

    #[test]
    fn words_pair_up_inside_longer_names() {
        assert_eq!(found("UID,From Bus,To Bus"), [([1, 2], Strength::Link)]);
        assert_eq!(found("toNode,x,fromNode"), [([0, 2], Strength::Link)]);
        assert_eq!(
            found("id,source_gene,target_protein"),
            [([1, 2], Strength::Link)]
        );
        assert_eq!(found("name,bus0,bus1"), [([1, 2], Strength::Twins)]);
        assert_eq!(found("fbus,tbus"), [([0, 1], Strength::Twins)]);
        assert_eq!(found("from_date,total,tomato"), []);
    }
}
