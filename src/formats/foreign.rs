//! Files that hold a graph in a format that we do not read. Each is named by a sure sign, with a
//! way to get one that we do.

use super::adjacency_list::has_networkx_stamp;
use super::options::ReadOptions;
use super::rows::{Rows, counts};
use super::top::Top;
use crate::support::error::{Error, Result};
use crate::support::message::Message;

const FROM_GEPHI: &str = "open it in Gephi and export it as GraphML";
const FROM_GRID: &str = "save its branches as CSV, with the two buses of each in a row";
pub const FROM_SNDLIB: &str = "save the two nodes of each link, but of no demand, as a row of CSV";
pub const FROM_GTFS: &str =
    "save each two stops that follow one another on a trip in stop_times.txt as a row of CSV";

const PICKLE_STARTS: [&[u8]; 3] = [b"ccopy_reg\n", b"(lp0\n", b"(dp0\n"];

fn named(what: &str, remedy: impl Into<Message>) -> Result<()> {
    Err(Error::input(format!("this is {what}, which is not read")).advise(remedy))
}

fn by_pandas(reader: &str) -> String {
    format!("convert it with `pandas.{reader}(FILE).to_csv('edges.csv', index=False)`")
}

fn by_networkx(reader: &str) -> String {
    format!("convert it with `networkx.write_graphml(networkx.{reader}(FILE), 'graph.graphml')`")
}

/// `bytes` are unpacked, but not yet decoded.
pub fn refuse_binary(bytes: &[u8]) -> Result<()> {
    let starts = |starts: &[&[u8]]| starts.iter().any(|start| bytes.starts_with(start));
    if starts(&[b"\x93NUMPY"]) {
        let remedy = "save it as text, with one edge in each row: \
            `numpy.savetxt('edges.txt', numpy.load(FILE), fmt='%s')`, and `.T` if it is 2×E";
        named("a NumPy array (npy)", remedy)
    } else if matches!(bytes, [0x80, 2..=5, ..]) || starts(&PICKLE_STARTS) {
        let remedy = "if you trust it, load it in Python and save the graph with \
            `networkx.write_graphml(G, 'graph.graphml')`";
        named("a Python pickle", remedy)
    } else if starts(&[b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file"]) {
        let remedy = "save its matrix A in MATLAB with \
            `[u, v, w] = find(A); writematrix([u v w], 'edges.csv')`";
        named("a MATLAB .mat file", remedy)
    } else if starts(&[b"\x89HDF\r\n"]) {
        named("an HDF5 file", by_pandas("read_hdf"))
    } else if starts(&[b"PAR1\x15"]) {
        named("a Parquet table", by_pandas("read_parquet"))
    } else if starts(&[b"ARROW1\0", b"FEA1\0"]) {
        named("a Feather (Arrow) table", by_pandas("read_feather"))
    } else if starts(&[b"X\n\0\0\0", b"RDX2\n", b"RDX3\n", b"RDA2\n", b"RDA3\n"]) {
        let remedy = "load it in R and save it with \
            `igraph::write_graph(g, \"graph.graphml\", \"graphml\")`, \
            or a table with `write.csv(edges, \"edges.csv\", row.names = FALSE)`";
        named("an R data file (RDS or RData)", remedy)
    } else if starts(&[b"SQLite format 3\0"]) {
        let remedy = "export its table of edges with \
            `sqlite3 -header -csv FILE 'select * from TABLE' > edges.csv`";
        named("an SQLite database", remedy)
    } else if starts(&[b"\xe2\x9b\xbe gt"]) {
        let remedy = "convert it with `graph_tool.load_graph(FILE).save('graph.graphml')`";
        named("a graph-tool file", remedy)
    } else {
        Ok(())
    }
}

/// The top of a text, in the forms in which the signs are sought.
struct Opening<'a> {
    top: &'a Top<'a>,
    /// In lower case, and past any comments in the manner of C or SQL.
    code: String,
    is_stamped: bool,
    has_told_columns: bool,
}

impl Opening<'_> {
    fn first_line(&self) -> &str {
        self.code.lines().next().unwrap_or("").trim_end()
    }

    fn starts_with(&self, starts: &[&str]) -> bool {
        starts.iter().any(|start| self.code.starts_with(start))
    }

    fn has_line(&self, test: impl Fn(&str) -> bool) -> bool {
        self.code.lines().map(str::trim).any(test)
    }
}

pub fn refuse_text(rows: &Rows, top: &Top, options: &ReadOptions) -> Result<()> {
    let opening = &Opening {
        top,
        code: past_comments(top.text).to_ascii_lowercase(),
        is_stamped: has_networkx_stamp(rows),
        has_told_columns: options.columns.is_some(),
    };
    refuse_engineering_data(opening)?;
    refuse_graph_formats(opening)?;
    refuse_languages(opening)
}

fn refuse_engineering_data(opening: &Opening) -> Result<()> {
    if is_psse(opening) {
        named("a PSS/E raw file", FROM_GRID)
    } else if opening.has_line(|line| line.starts_with("bus data follows")) {
        named("a power grid in IEEE's common data format", FROM_GRID)
    } else if opening.starts_with(&["?sndlib"]) || opening.has_line(|line| line == "nodes (") {
        named("an SNDlib network", FROM_SNDLIB)
    } else if is_gtfs(opening) {
        named("a part of a GTFS timetable", FROM_GTFS)
    } else {
        Ok(())
    }
}

fn refuse_graph_formats(opening: &Opening) -> Result<()> {
    if opening.starts_with(&["\"_id\",\"_labels\",", "_id,_labels,"]) {
        let remedy = "export it with `apoc.export.graphml.all`";
        named("Neo4j's export of nodes and edges in one table", remedy)
    } else if is_multiline_adjacency_list(opening) {
        let remedy = by_networkx("read_multiline_adjlist");
        named("a multi-line adjacency list", remedy)
    } else if opening.starts_with(&["nodedef>"]) {
        named("GDF", FROM_GEPHI)
    } else if is_dl(opening) {
        let remedy = "convert it with `igraph.Graph.Read_DL(FILE).write_graphml('graph.graphml')`";
        named("UCINET DL", remedy)
    } else if opening.starts_with(&["*node data", "*node properties", "*tie data"]) {
        named("Netdraw's VNA", FROM_GEPHI)
    } else if is_graph6(opening) {
        named("graph6", by_networkx("read_graph6"))
    } else if is_sparse6(opening) {
        named("sparse6", by_networkx("read_sparse6"))
    } else if opening.first_line() == "leda.graph" {
        named("a LEDA graph", by_networkx("read_leda"))
    } else if opening.starts_with(&["(tlp \"", "(tlp\n"]) {
        named("a Tulip graph", "open it in Tulip and export it as GML")
    } else if is_steiner(opening) {
        let remedy =
            "keep its edges with `awk '$1 == \"E\" { print $2, $3, $4 }' FILE > edges.txt`";
        named("a Steiner tree problem (STP)", remedy)
    } else if is_tsplib(opening) {
        let remedy = "convert it with \
            `networkx.write_weighted_edgelist(tsplib95.load(FILE).get_graph(), 'edges.txt')`";
        named("a TSPLIB problem", remedy)
    } else if is_gspan(opening) {
        let remedy = "keep the edges of one graph with \
            `awk '$1 == \"e\" { print $2, $3 }' FILE > edges.txt`";
        named("a list of `v` and `e` rows, as gSpan takes", remedy)
    } else if opening.top.text.starts_with("IGRAPH ") && opening.first_line().contains(" --") {
        let remedy = "save the graph itself, with `g.write_graphml('graph.graphml')`";
        named("igraph's summary of a graph", remedy)
    } else {
        Ok(())
    }
}

fn refuse_languages(opening: &Opening) -> Result<()> {
    if is_dot(opening) {
        let remedy = "convert it with Graphviz's `gv2gml FILE > graph.gml`";
        named("Graphviz DOT", remedy)
    } else if is_cypher(opening) {
        let remedy = "run it, and export `MATCH (u)-->(v) RETURN id(u), id(v)` as CSV";
        named("a Cypher script", remedy)
    } else if is_sql(opening) {
        let remedy = "load it, and export the table of edges as CSV";
        named("an SQL dump", remedy)
    } else if is_rdf(opening) {
        let remedy = "write the subject and object of each link as CSV, with rdflib for one";
        named("RDF (N-Triples or Turtle)", remedy)
    } else if is_newick(opening) {
        let remedy = "save its edges in R with \
            `write.csv(ape::read.tree(FILE)$edge, \"edges.csv\", row.names = FALSE)`, \
            or `read.nexus` for NEXUS";
        named("a tree in Newick or NEXUS", remedy)
    } else if is_mermaid(opening) {
        let remedy = "write the two ends of each arrow in a row of their own";
        named("a Mermaid diagram", remedy)
    } else {
        Ok(())
    }
}

fn past_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = if text.starts_with("/*") {
            "*/"
        } else if ["//", "--", "#", ";"]
            .iter()
            .any(|opening| text.starts_with(opening))
        {
            "\n"
        } else {
            return text;
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}

/// `node degree`, then as many lines of `neighbour {attributes}` or `neighbour`. With plain weights
/// in their place it would be an edge list as well, such as `1 2`, `1 3`, `2 3`.
fn is_multiline_adjacency_list(opening: &Opening) -> bool {
    const MARKS: [char; 5] = [' ', '\t', ',', ';', '|'];
    let mut lines = opening.top.lines();
    let mut lists = 0;
    let mut has_attributes = false;
    while let Some(line) = lines.next() {
        let Some((node, last)) = line.rsplit_once(MARKS) else {
            return false;
        };
        let Some([degree]) = counts(last) else {
            return false;
        };
        let mut found = 0;
        for neighbour in lines.by_ref().take(degree) {
            let label = neighbour.split_once('{').map(|(label, _)| label);
            let may_be_spaced = opening.is_stamped || node.contains(MARKS) || has_attributes;
            match label.map(|label| label.trim_end_matches(MARKS)) {
                Some(label) if may_be_spaced || !label.contains(MARKS) => has_attributes = true,
                None if !neighbour.contains(MARKS) => {}
                _ => return false,
            }
            found += 1;
        }
        if found < degree && opening.top.is_whole {
            return has_attributes;
        }
        lists += usize::from(found > 0);
    }
    // NetworkX's own always have attributes, so without them the stamp is a plain list's.
    has_attributes || (lists > 1 && !opening.is_stamped)
}

fn is_dl(opening: &Opening) -> bool {
    let Some(rest) = opening.code.strip_prefix("dl") else {
        return false;
    };
    let is_gap = |c: char| c.is_whitespace() || c == ',';
    let key = rest
        .split_once('=')
        .map(|(key, _)| key.trim_matches(is_gap));
    let has_key = matches!(key, Some("n" | "nr" | "nc" | "nm" | "format"));
    rest.starts_with(is_gap) && (has_key || opening.has_line(|line| line.ends_with("data:")))
}

/// `graph name {'weight': 2}` is a row of an edge list.
fn is_dot(opening: &Opening) -> bool {
    let Some((head, body)) = opening.code.split_once('{') else {
        return false;
    };
    let head = head.strip_prefix("strict").unwrap_or(head).trim_start();
    let head = head.strip_prefix("di").unwrap_or(head);
    let Some(name) = head.strip_prefix("graph") else {
        return false;
    };
    let is_apart = !name.starts_with(|c: char| !c.is_whitespace() && c != '"');
    let name = name.trim();
    let is_name = !name.contains(char::is_whitespace)
        || (name.starts_with('"') && name.ends_with('"') && name.matches('"').count() == 2);
    let first_key = body.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    let is_json = first_key.is_some_and(|(_, rest)| rest.starts_with(": "));
    is_apart && is_name && !body.starts_with(['\'', '}']) && !is_json
}

fn is_six_bit(text: &str) -> bool {
    text.bytes().all(|byte| (63..=126).contains(&byte))
}

/// A line is the number of nodes and then the upper triangle, six bits to a character.
fn is_graph6(opening: &Opening) -> bool {
    /// The length for 63 nodes, the fewest that take more than one character to state.
    const SHORTEST_LARGE: usize = 330;
    let has_right_length = |line: &str| match line.as_bytes() {
        [b'~', ..] => line.len() >= SHORTEST_LARGE,
        // An edge between two letters.
        [_, b'|', _] | [] => false,
        [first, bits @ ..] => {
            let nodes = usize::from(first - 63);
            bits.len() == (nodes * nodes.saturating_sub(1) / 2).div_ceil(6)
        }
    };
    let is_graph = |line: &str| is_six_bit(line) && has_right_length(line);
    opening.starts_with(&[">>graph6<<", ">>digraph6<<"])
        || (!opening.top.text.is_empty() && opening.top.lines().all(is_graph))
}

fn is_sparse6(opening: &Opening) -> bool {
    // `:a|:b` is an edge, and its second colon is no six-bit character.
    let is_graph = |line: &str| line.strip_prefix(':').is_some_and(is_six_bit);
    opening.starts_with(&[">>sparse6<<"])
        || (!opening.top.text.is_empty() && opening.top.lines().all(is_graph))
}

/// Its calls, stops or trips. A table of links that is made from them has a second stop.
fn is_gtfs(opening: &Opening) -> bool {
    let header = opening.first_line();
    let has = |name: &&str| {
        header
            .split(',')
            .any(|field| field.trim_matches([' ', '"']) == *name)
    };
    let signs = [
        ["trip_id", "stop_id", "stop_sequence"],
        ["stop_id", "stop_lat", "stop_lon"],
        ["trip_id", "route_id", "service_id"],
    ];
    let has_one_stop = header.matches("stop_id").count() < 2;
    !opening.has_told_columns && has_one_stop && signs.iter().any(|names| names.iter().all(has))
}

fn is_psse(opening: &Opening) -> bool {
    let remark = opening.first_line().split_once('/');
    let is_signed = remark.is_some_and(|(case, remark)| {
        case.starts_with(['0', '1']) && remark.trim_start().starts_with("pss")
    });
    is_signed || opening.starts_with(&["@!ic,"]) || opening.code.contains("/ end of bus data")
}

fn is_steiner(opening: &Opening) -> bool {
    opening.starts_with(&["33d32945 stp"])
        || (opening.starts_with(&["section "])
            && opening.has_line(|line| line == "section graph")
            && opening.has_line(|line| line.starts_with("nodes ")))
}

fn is_tsplib(opening: &Opening) -> bool {
    let sections = [
        "node_coord_section",
        "edge_weight_section",
        "edge_data_section",
    ];
    opening.first_line().contains(':') && opening.has_line(|line| sections.contains(&line))
}

fn is_gspan(opening: &Opening) -> bool {
    let mut lines = opening.top.lines();
    let starts = |line: Option<&str>, start: &str| line.is_some_and(|line| line.starts_with(start));
    starts(lines.next(), "t ") && starts(lines.next(), "v 0 ") && starts(lines.next(), "v 1 ")
}

fn is_cypher(opening: &Opening) -> bool {
    let starts = ["create", "merge", "match", "unwind", ":begin", "begin"];
    let has_link = ["]->(", "]-(", ")-->("]
        .iter()
        .any(|link| opening.code.contains(link));
    let has_node = opening.starts_with(&["create (", "merge (", ":begin\n"])
        && opening.code.contains([':', '{'])
        && !opening.code.contains("{'");
    opening.starts_with(&starts) && (has_link || has_node)
}

fn is_sql(opening: &Opening) -> bool {
    let starts = [
        "create ", "insert ", "drop ", "begin", "pragma ", "set ", "use ", "start ",
    ];
    let is_statement = |line: &str| {
        let fills_table = line.starts_with("create table ") || line.starts_with("insert into ");
        fills_table && line.contains('(')
    };
    opening.starts_with(&starts) && opening.has_line(is_statement)
}

/// Told the columns, a table reader does right by triples of addresses.
fn is_rdf(opening: &Opening) -> bool {
    let line = opening.first_line();
    let predicate = line.split_whitespace().nth(1).unwrap_or("");
    let is_triple = opening.starts_with(&["<", "_:"])
        && predicate.starts_with('<')
        && predicate.ends_with('>')
        && line.ends_with('.');
    let is_turtle = opening.starts_with(&["@prefix ", "@base ", "prefix "]) && line.contains('<');
    is_turtle || (is_triple && !opening.has_told_columns)
}

/// One group in round brackets, and a `;` after it and any name of its own.
fn is_newick(opening: &Opening) -> bool {
    if opening.starts_with(&["begin taxa;", "begin trees;", "begin data;"]) {
        return true;
    }
    let Some((tree, after)) = opening.code.split_once(';') else {
        return false;
    };
    let mut depth = 0_isize;
    let closing = tree.find(|c| {
        depth += isize::from(c == '(') - isize::from(c == ')');
        depth == 0
    });
    let ends_line = after
        .lines()
        .next()
        .is_none_or(|line| line.trim().is_empty());
    let is_one_group = closing.is_some_and(|at| !tree[at..].contains(['(', '\n']));
    tree.starts_with('(') && tree.contains(',') && is_one_group && ends_line
}

fn is_mermaid(opening: &Opening) -> bool {
    let words: Vec<&str> = opening.first_line().split([' ', ';']).take(2).collect();
    matches!(
        words[..],
        ["graph" | "flowchart", "td" | "tb" | "bt" | "lr" | "rl"]
    ) && opening.code.contains("--")
}
