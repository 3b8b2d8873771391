//! The options that settle how a file is read: the same on the command line, in a spec and in the registry.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::graph::builder::Repeats;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::{choice, unknown};

/// How to read a graph file. The default detects everything and ignores weights.
///
/// ```
/// let options = forestcut::ReadOptions::default().with("weighted", "true")?.with("delimiter", ";")?;
/// assert!(options.with("delimeter", ";").unwrap_err().to_string().contains("did you mean `delimiter`"));
/// # Ok::<(), forestcut::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Serialize, clap::Args)]
#[command(next_help_heading = "Reading a file", about = None, long_about = None)]
#[serde(into = "serde_json::Value")]
pub struct ReadOptions {
    /// Use the weight column; otherwise every edge weighs 1
    #[arg(long)]
    pub(crate) weighted: bool,
    /// The file's format [default: detected]
    #[arg(long, ignore_case = true)]
    pub(crate) format: Option<Format>,
    /// What separates the fields: space, tab, comma, semicolon or any one character [default: detected]
    #[arg(long, value_parser = parse_delimiter)]
    pub(crate) delimiter: Option<char>,
    /// Whether the first row names the columns [default: detected]
    #[arg(long, value_name = "yes|no", value_parser = parse_switch)]
    pub(crate) header: Option<bool>,
    /// Lines to pass over before anything else
    #[arg(long, value_name = "N")]
    pub(crate) skip_rows: Option<usize>,
    /// The columns of the two ends and the weight, by name or from 1
    #[arg(long, value_name = "U,V[,W]")]
    pub(crate) columns: Option<String>,
    /// The characters that start a comment line, or `none` [default: #%]
    #[arg(long, value_name = "CHARS")]
    pub(crate) comments: Option<String>,
    /// Whether labels that look like numbers are numbers [default: as written, unless that is doubtful]
    #[arg(long, ignore_case = true)]
    pub(crate) labels: Option<LabelKind>,
    /// The weights' decimal mark [default: detected]
    #[arg(long, ignore_case = true)]
    pub(crate) decimal: Option<Decimal>,
    /// How to merge an edge that is listed with several weights [default: same]
    #[arg(long, ignore_case = true)]
    pub(crate) repeats: Option<Repeats>,
    /// Whether the two columns number their nodes separately [default: as the file declares]
    #[arg(long, ignore_case = true)]
    pub(crate) bipartite: Option<Bipartite>,
    /// Drop the nodes that a header declares but no row uses
    #[arg(long)]
    pub(crate) drop_unused_nodes: bool,
    /// The file to read from an archive [default: the only one that can be a graph]
    #[arg(long, value_name = "NAME")]
    pub(crate) member: Option<String>,
    /// The text encoding, such as windows-1251 [default: detected]
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Format {
    #[value(aliases = ["csv", "tsv", "snap"])]
    EdgeList,
    Konect,
    #[value(alias = "mtx")]
    MatrixMarket,
    Metis,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum LabelKind {
    /// Exactly as written: 7, 07 and 7.0 are three nodes
    Text,
    /// Whole numbers: 7, 07 and 7.0 are one node
    Numbers,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Decimal {
    Point,
    Comma,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Bipartite {
    /// Two sets of nodes, labelled L1, L2, … and R1, R2, …
    Apart,
    /// One set: the same id in either column is the same node
    Merged,
}

fn parse_delimiter(name: &str) -> Result<char, String> {
    match (name.to_lowercase().as_str(), name.as_bytes()) {
        ("space" | "whitespace", _) => Ok(' '),
        ("tab" | "\\t", _) => Ok('\t'),
        ("comma", _) => Ok(','),
        ("semicolon", _) => Ok(';'),
        (_, &[byte]) if !b"\"\r\n".contains(&byte) => Ok(byte.into()),
        _ => Err("give space, tab, comma, semicolon or one ASCII character".into()),
    }
}

fn parse_switch(value: &str) -> Result<bool, String> {
    match value.to_lowercase().as_str() {
        "yes" | "true" => Ok(true),
        "no" | "false" => Ok(false),
        _ => Err("give yes or no (true or false)".into()),
    }
}

impl ReadOptions {
    pub(crate) const KEYS: [&str; 14] = [
        "weighted",
        "format",
        "delimiter",
        "header",
        "skip_rows",
        "columns",
        "comments",
        "labels",
        "decimal",
        "repeats",
        "bipartite",
        "drop_unused_nodes",
        "member",
        "encoding",
    ];

    /// Sets one option by its key in a spec; `docs/formats.md` lists them.
    pub fn with(mut self, key: &str, value: &str) -> Result<Self> {
        let outcome = match key {
            "weighted" => parse_switch(value).map(|on| self.weighted = on),
            "format" => Format::from_str(value, true)
                .or_else(|_| choice(key, value))
                .map(|format| self.format = Some(format)),
            "delimiter" => parse_delimiter(value).map(|delimiter| self.delimiter = Some(delimiter)),
            "header" => parse_switch(value).map(|on| self.header = Some(on)),
            "skip_rows" => value
                .parse()
                .map(|rows| self.skip_rows = Some(rows))
                .map_err(|_| "give a number of lines".into()),
            "labels" => choice("kind of label", value).map(|kind| self.labels = Some(kind)),
            "decimal" => choice("decimal mark", value).map(|mark| self.decimal = Some(mark)),
            "repeats" => choice("rule", value).map(|rule| self.repeats = Some(rule)),
            "bipartite" => choice("reading", value).map(|reading| self.bipartite = Some(reading)),
            "drop_unused_nodes" => parse_switch(value).map(|on| self.drop_unused_nodes = on),
            _ => {
                *match key {
                    "columns" => &mut self.columns,
                    "comments" => &mut self.comments,
                    "member" => &mut self.member,
                    "encoding" => &mut self.encoding,
                    _ => refuse!("{}", unknown("option", key, Self::KEYS)),
                } = Some(value.to_owned());
                Ok(())
            }
        };
        outcome.map_err(|why| Error::input(why).at(format_args!("`{key}`")))?;
        Ok(self)
    }

    pub(crate) fn comment_marks(&self) -> &str {
        match self.comments.as_deref() {
            None => "#%",
            Some(marks) if marks.eq_ignore_ascii_case("none") => "",
            Some(marks) => marks,
        }
    }
}

/// Only the options that are set. Stored keys hash this, so a new option leaves old keys as they were.
impl From<ReadOptions> for serde_json::Value {
    fn from(set: ReadOptions) -> Self {
        let mut all = serde_json::json!({
            "weighted": set.weighted.then_some(true), "format": set.format, "delimiter": set.delimiter,
            "header": set.header, "skip_rows": set.skip_rows, "columns": set.columns, "comments": set.comments,
            "labels": set.labels, "decimal": set.decimal, "repeats": set.repeats, "bipartite": set.bipartite,
            "drop_unused_nodes": set.drop_unused_nodes.then_some(true), "member": set.member, "encoding": set.encoding,
        });
        if let Some(keys) = all.as_object_mut() {
            keys.retain(|_, value| !value.is_null());
        }
        all
    }
}
