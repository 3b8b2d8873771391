//! TNTP road networks: metadata such as `<NUMBER OF LINKS> 76`, a header that starts with `~` as
//! comments do, and a row for each link that ends with `;`.

use foldhash::HashSet;

use super::advice::Doubt;
use super::collector::{Collector, Ignored};
use super::fixed_columns::{by_number, told_weight};
use super::limits::{check_count, check_declared};
use super::options::ReadKey;
use super::rows::{Rows, counts};
use super::table::names::{self, NamedPair, Strength};
use super::top::Top;
use crate::support::error::{Error, Result};
use crate::support::text::{excerpt, unknown};

/// The columns of a file that does not name its own.
const USUAL_COLUMNS: &str =
    "init_node term_node capacity length free_flow_time b power speed toll link_type";

const NETWORK_FILE: &str = "give the network file, whose name usually ends in `_net.tntp`";

/// `name` is the file's. Without it, a file of flows is an edge table like any other.
pub fn recognises(top: &Top, name: &str) -> bool {
    let mut tags = top
        .lines()
        .take_while(|line| line.starts_with(['<', '~']))
        .filter_map(metadata);
    let first = top.first_line();
    let header = || Header::parse(first);
    tags.any(|(tag, _)| tag.starts_with("numberof") || tag == "endofmetadata")
        || (first.starts_with('~') && first.ends_with(';') && header().named_ends().is_some())
        || lists_nodes(first)
        || (name.ends_with(".tntp") && header().lists_flows())
}

/// The tag, as [`plain`] gives it, and the value of a line of metadata.
fn metadata(line: &str) -> Option<(String, &str)> {
    let (tag, value) = line.strip_prefix('<')?.split_once('>')?;
    Some((plain(tag), value.trim()))
}

/// In lower case, with only its letters and digits, and without a unit in brackets.
fn plain(name: &str) -> String {
    names::plain(name.split('(').next().unwrap_or(name))
}

fn lists_nodes(line: &str) -> bool {
    line.ends_with(';') && matches!(plain(line).as_str(), "nodexy" | "nodeidxy")
}

struct Header {
    names: Vec<String>,
}

impl Header {
    /// Between blanks, `Init node` is still one name.
    fn parse(line: &str) -> Self {
        let line = line.trim_matches(|c: char| c == '~' || c == ';' || c.is_whitespace());
        let has_tabs = line.contains('\t');
        let mut names: Vec<String> = Vec::new();
        for name in line.split(if has_tabs { '\t' } else { ' ' }).map(str::trim) {
            let goes_on = name.starts_with('(')
                || ["node", "flow", "time", "limit"].contains(&plain(name).as_str());
            match names.last_mut() {
                _ if name.is_empty() => {}
                Some(last) if !has_tabs && goes_on => *last += &format!(" {name}"),
                _ => names.push(name.to_owned()),
            }
        }
        Self { names }
    }

    fn position(&self, name: &str) -> Option<usize> {
        let wanted = plain(name);
        self.names.iter().position(|title| plain(title) == wanted)
    }

    fn named_ends(&self) -> Option<[usize; 2]> {
        let is_start = |column: usize| plain(&self.names[column]).starts_with("start");
        let is_link =
            |pair: &NamedPair| pair.strength == Strength::Link || is_start(pair.columns[0]);
        Some(names::pairs(&self.names).into_iter().find(is_link)?.columns)
    }

    /// Tells a header from a comment in prose.
    fn is_one(&self) -> bool {
        match self.named_ends() {
            Some([u, v]) => v == u + 1,
            None => self.position("capacity") == Some(2),
        }
    }

    fn lists_flows(&self) -> bool {
        self.position("volume").is_some() && self.position("capacity").is_none()
    }

    fn find(&self, name: &str) -> Result<usize> {
        let known = self.names.iter().map(String::as_str);
        let found = by_number(name).ok().or_else(|| self.position(name));
        found.ok_or_else(|| Error::input(unknown("column", name, known)))
    }

    fn title(&self, column: usize) -> String {
        let name = self.names.get(column);
        name.map_or_else(
            || column.saturating_add(1).to_string(),
            |name| excerpt(name),
        )
    }
}

#[derive(Clone, Copy)]
struct Declared {
    line: usize,
    count: usize,
}

/// What stands above the links.
struct Preamble {
    nodes: Option<Declared>,
    links: Option<Declared>,
    header: Header,
}

impl Preamble {
    /// Leaves `rows` just above the first link.
    fn read(rows: &mut Rows, collector: &Collector) -> Result<Self, Doubt> {
        let mut preamble = Self {
            nodes: None,
            links: None,
            header: Header::parse(USUAL_COLUMNS),
        };
        let mut ahead = rows.clone();
        while let Some(line) = ahead.next_line()?.map(str::trim) {
            collector.context.check()?;
            let header = Header::parse(line);
            refuse_other_files(&ahead, &header)?;
            if let Some((tag, value)) = metadata(line) {
                match tag.as_str() {
                    "numberofnodes" => preamble.nodes = Some(declared(&ahead, value)?),
                    "numberoflinks" => preamble.links = Some(declared(&ahead, value)?),
                    _ => {}
                }
            } else if header.is_one() {
                preamble.header = header;
            } else if !is_blank_or_comment(&ahead) {
                break;
            }
            *rows = ahead.clone();
        }
        Ok(preamble)
    }
}

fn is_blank_or_comment(rows: &Rows) -> bool {
    let first = rows.text.trim_start().chars().next();
    first.is_none_or(|c| c == '~' || rows.comment_marks.contains(c))
}

fn declared(rows: &Rows, value: &str) -> Result<Declared> {
    let number = value.split('~').next().and_then(counts);
    let Some([count]) = number else {
        let cause = format!("`{}` is no count", excerpt(value));
        return Err(rows.error(cause).advise("mend that line"));
    };
    Ok(Declared {
        line: rows.line,
        count,
    })
}

/// A network comes with files of trips, of coordinates and of flows.
fn refuse_other_files(rows: &Rows, header: &Header) -> Result<(), Doubt> {
    let line = rows.text.trim();
    let named = |what: &str| {
        let cause = format!("this is a TNTP file of {what}, not the network");
        Doubt::from(rows.error(cause).advise(NETWORK_FILE))
    };
    if line.starts_with("Origin") || metadata(line).is_some_and(|(tag, _)| tag == "totalodflow") {
        return Err(named("trips"));
    }
    if lists_nodes(line) {
        return Err(named("node coordinates"));
    }
    if header.is_one() && header.lists_flows() && !line.starts_with('<') {
        let condition = format!("{NETWORK_FILE}; to read these rows as the links");
        return Err(named("flows").cure(condition, ReadKey::Format, "edge-list"));
    }
    Ok(())
}

struct Columns {
    ends: [usize; 2],
    weight: usize,
    kept: Vec<usize>,
}

impl Columns {
    /// The usual weight is the capacity: a heavier edge binds its ends more tightly, as a wider
    /// road does and a longer one does not.
    fn find(header: &Header, collector: &mut Collector) -> Result<Self> {
        let options = collector.options;
        let ends = header.named_ends().unwrap_or([0, 1]);
        let weight = told_weight(options, ends, |name| header.find(name))?
            .or_else(|| names::usual_weight(&header.names))
            .or_else(|| header.position("capacity"))
            .unwrap_or(ends[1] + 1);
        if options.needs_weights() {
            collector.weights_from(format!("column {}", header.title(weight)));
            collector.remark(format!("weights from column {}", header.title(weight)));
        }
        let mut kept = Vec::new();
        for name in options.kept_names() {
            kept.push(header.find(name)?);
        }
        collector.declare_kept(kept.iter().map(|&column| header.title(column)).collect());
        Ok(Self { ends, weight, kept })
    }
}

pub fn read(mut rows: Rows, collector: &mut Collector) -> Result<(), Doubt> {
    let preamble = Preamble::read(&mut rows, collector)?;
    if let Some(Declared { line, count }) = preamble.nodes {
        check_declared(line, count, 0, collector.context)?;
    }
    if let Some(Declared { line, count }) = preamble.links {
        check_declared(line, 0, count, collector.context)?;
    }
    let columns = Columns::find(&preamble.header, collector)?;
    let nodes = read_links(rows, &columns, collector)?;

    if let Some(Declared { line, count }) = preamble.links {
        check_count(line, "links", count, collector.rows)?;
    }
    // Some networks number their nodes with gaps, so only how many there are can be checked.
    if let Some(Declared { line, count }) = preamble.nodes {
        check_count(line, "nodes", count, nodes.max(count))?;
        collector.declare_nodes([count; 2]);
    }
    Ok(())
}

/// Returns the number of nodes that they use.
fn read_links(mut rows: Rows, columns: &Columns, collector: &mut Collector) -> Result<usize> {
    let mut nodes = HashSet::default();
    let mut width = None;
    let mut was_closed = false;
    while let Some(line) = rows.next_line()? {
        if is_blank_or_comment(&rows) {
            continue;
        }
        let row = line.split('~').next().unwrap_or(line).trim_end();
        let is_closed = row.ends_with(';');
        if was_closed && !is_closed && rows.rest.trim_start().is_empty() {
            let cause = "the last row lacks its `;`: the file is cut short";
            return Err(rows.error(cause).advise("fetch it again, or add the `;`"));
        }
        was_closed = is_closed;
        let row = row.trim_end_matches(';');
        if row.contains(';') {
            let cause = "something follows the `;` that ends a link";
            return Err(rows.error(cause).advise("put one link on each line"));
        }
        let fields: Vec<&str> = row.split_whitespace().collect();
        let width = *width.get_or_insert(fields.len());
        // Any blanks separate, so an empty field moves the later ones to the left.
        let reads_values = collector.options.needs_weights() || !columns.kept.is_empty();
        if reads_values && fields.len() != width {
            let cause = format!("{} fields where the first link has {width}", fields.len());
            return Err(rows.error(cause).advise("fill in the missing ones"));
        }

        let [u, v] = columns.ends.map(|column| node(&rows, fields.get(column)));
        let ends = [u?, v?];
        nodes.extend(ends);
        let [u, v] = ends.map(|node| node.to_string());
        collector.add(rows.line, [&u, &v], fields.get(columns.weight).copied())?;
        if !columns.kept.is_empty() {
            let value = |&column: &usize| fields.get(column).copied().unwrap_or("").to_owned();
            collector.keep([&u, &v], columns.kept.iter().map(value).collect())?;
        }
    }
    let used = 2 + usize::from(collector.options.needs_weights()) + columns.kept.len();
    let unused = width.unwrap_or(0).saturating_sub(used);
    collector.ignored_columns(unused, Ignored::MayHoldWeights);
    Ok(nodes.len())
}

fn node(rows: &Rows, field: Option<&&str>) -> Result<u64> {
    let field = field.ok_or_else(|| rows.lacks_label())?;
    field.parse().map_err(|_| {
        let cause = format!("`{}` is not the number of a node", excerpt(field));
        rows.error(cause).advise("mend the row")
    })
}
