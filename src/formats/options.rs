//! The options that settle how a file is read: the same on the command line, in a spec and in the
//! registry.

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use serde::Serialize;
use strum::{EnumMessage, IntoStaticStr, VariantArray};

use crate::graph::merging::Repeats;
use crate::graph::scale::Scale;
use crate::support::choice::Choice;
use crate::support::error::{Error, Result, refuse};
use crate::support::message::{Key, Message, Setting};
use crate::support::text::unknown;

/// Turns the one list of options into the struct that holds them and the enum that names them.
/// An entry is: its help, its [`ReadKey`], its field, the parser of its value, and its [`Shape`].
macro_rules! read_options {
    ($(#[doc = $help:literal] $key:ident, $field:ident: $type:ty, $parse:expr, $shape:expr;)*) => {
        /// How to read a graph file. The default detects everything and ignores weights.
        ///
        /// ```
        /// let options = forestcut::ReadOptions::default().with("weighted", "true")?;
        /// let misspelt = options.with("delimeter", ";").unwrap_err();
        /// assert!(misspelt.to_string().contains("did you mean `delimiter`"));
        /// # Ok::<(), forestcut::Error>(())
        /// ```
        #[derive(Debug, Clone, Default, PartialEq, Serialize)]
        #[serde(into = "serde_json::Value")]
        pub struct ReadOptions {
            $(pub(crate) $field: $type,)*
        }

        /// One of the [`ReadOptions`].
        #[derive(Debug, Clone, Copy, PartialEq, VariantArray, IntoStaticStr)]
        #[strum(serialize_all = "snake_case")]
        pub enum ReadKey {
            $($key,)*
        }

        #[cfg(feature = "cli")]
        impl ReadKey {
            pub fn help(self) -> &'static str {
                match self {
                    $(Self::$key => $help.trim(),)*
                }
            }

            pub fn shape(self) -> Shape {
                match self {
                    $(Self::$key => $shape,)*
                }
            }
        }

        impl ReadOptions {
            pub(crate) fn set(&mut self, key: ReadKey, value: &str) -> Result<()> {
                match key {
                    $(ReadKey::$key => self.$field = $parse(value)?.into(),)*
                }
                Ok(())
            }
        }

        /// Only the options that are set. Stored keys hash this, so a new option leaves old keys
        /// as they were.
        impl From<ReadOptions> for serde_json::Value {
            fn from(options: ReadOptions) -> Self {
                let mut set = serde_json::Map::new();
                $(if options.$field != <$type>::default() {
                    set.insert(ReadKey::$key.name().into(), serde_json::json!(options.$field));
                })*
                set.into()
            }
        }
    };
}

read_options! {
    /// Use the weights; otherwise every edge weighs 1
    Weighted, weighted: bool, switch, Shape::Switch;
    /// The column or attribute that holds the weights [default: the usual one]
    Weight, weight: Option<String>, text, Shape::Text("NAME");
    /// Drop the edges that weigh less, whether or not the rest keep their weights
    MinWeight, min_weight: Option<f64>, threshold, Shape::Text("X");
    /// Take 1/w for each row's weight w, as for lengths, impedances and costs
    InvertWeights, invert_weights: bool, switch, Shape::Switch;
    /// Divide the weights, last of all, by X or by their own largest or mean value
    WeightScale, weight_scale: Option<Scale>, Scale::from_str, Shape::Text("X|max|mean");
    /// Columns or attributes of the edges to carry through to the output
    Keep, keep: Option<String>, text, Shape::Text("COLUMN,..");
    /// A file that lists nodes, one to a row; those without an edge are added, isolated
    Nodes, nodes: Option<NodeFile>, NodeFile::new, Shape::Text("FILE");
    /// The file's format [default: detected]
    Format, format: Option<Format>, format, Shape::one_of::<Format>();
    /// What separates the fields: space, tab, comma, semicolon or one character [default: detected]
    Delimiter, delimiter: Option<char>, delimiter, Shape::Text("DELIMITER");
    /// Whether the first row names the columns [default: detected]
    Header, header: Option<bool>, switch, Shape::Text("yes|no");
    /// Lines to pass over before anything else
    SkipRows, skip_rows: Option<usize>, line_count, Shape::Text("N");
    /// The columns of the two ends and the weight, by name or from 1
    Columns, columns: Option<String>, text, Shape::Text("U,V[,W]");
    /// The characters that start a comment line, or `none` [default: #%]
    Comments, comments: Option<String>, text, Shape::Text("CHARS");
    /// Whether labels that look like numbers are numbers [default: as written, unless in doubt]
    Labels, labels: Option<LabelKind>, one_of::<LabelKind>, Shape::one_of::<LabelKind>();
    /// The weights' decimal mark [default: detected]
    Decimal, decimal: Option<Decimal>, one_of::<Decimal>, Shape::one_of::<Decimal>();
    /// How to merge the rows that list one edge [default: same]
    Repeats, repeats: Option<Repeats>, one_of::<Repeats>, Shape::one_of::<Repeats>();
    /// Whether the two columns number their nodes separately [default: as the file declares]
    Bipartite, bipartite: Option<Bipartite>, one_of::<Bipartite>, Shape::one_of::<Bipartite>();
    /// How a JSON file's links name their ends [default: by id, if they can]
    Links, links: Option<Links>, one_of::<Links>, Shape::one_of::<Links>();
    /// Drop the nodes that a header declares but no row uses
    DropUnusedNodes, drop_unused_nodes: bool, switch, Shape::Switch;
    /// The file to read from an archive [default: the only one that can be a graph]
    Member, member: Option<String>, text, Shape::Text("NAME");
    /// The sheet to read from a workbook [default: the only one, or the one named for edges]
    Sheet, sheet: Option<String>, text, Shape::Text("NAME");
    /// The text encoding, such as windows-1251 [default: detected]
    Encoding, encoding: Option<String>, text, Shape::Text("NAME");
}

/// What an option's value looks like, for a caller that documents it.
#[cfg(feature = "cli")]
pub enum Shape {
    /// On when it is named.
    Switch,
    /// Free text, with a placeholder that hints at its form.
    Text(&'static str),
    /// Names, each perhaps with its meaning.
    OneOf(Vec<(&'static str, Option<&'static str>)>),
}

#[cfg(feature = "cli")]
impl Shape {
    fn one_of<T: Choice + EnumMessage>() -> Self {
        let described = |value: &T| (value.name(), value.get_documentation());
        Self::OneOf(T::VARIANTS.iter().map(described).collect())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, VariantArray, IntoStaticStr, EnumMessage)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Format {
    EdgeList,
    Konect,
    Matrix,
    MatrixMarket,
    Metis,
    Graphml,
    Gexf,
    Gml,
    Pajek,
    NodeLink,
    Dimacs,
    Tntp,
    Sif,
    AdjacencyList,
    Pairs,
    Lgl,
    Tgf,
    Matpower,
    Epanet,
}

impl Format {
    /// Whether it has a use for one of the options that choose among columns or attributes.
    pub fn takes(self, key: ReadKey) -> bool {
        match self {
            _ if key == ReadKey::Links => self == Self::NodeLink,
            Self::Matrix => key == ReadKey::Header,
            Self::Graphml | Self::Gexf | Self::Gml | Self::Pajek | Self::NodeLink => {
                !matches!(key, ReadKey::Columns | ReadKey::Header)
            }
            Self::Matpower | Self::Epanet => matches!(key, ReadKey::Weight | ReadKey::Keep),
            Self::EdgeList | Self::Tntp => true,
            Self::Dimacs | Self::Sif => key != ReadKey::Keep,
            Self::AdjacencyList => key == ReadKey::Header,
            Self::Pairs => matches!(key, ReadKey::Weight | ReadKey::Keep),
            Self::Lgl | Self::Tgf => false,
            Self::Konect | Self::MatrixMarket | Self::Metis => !matches!(
                key,
                ReadKey::Columns | ReadKey::Header | ReadKey::Weight | ReadKey::Keep
            ),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, VariantArray, IntoStaticStr, EnumMessage)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum LabelKind {
    /// Exactly as written: 7, 07 and 7.0 are three nodes
    Text,
    /// Whole numbers: 7, 07 and 7.0 are one node
    Numbers,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, VariantArray, IntoStaticStr, EnumMessage)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Decimal {
    Point,
    Comma,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, VariantArray, IntoStaticStr, EnumMessage)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Bipartite {
    /// Two sets of nodes, labelled L1, L2, … and R1, R2, …
    Apart,
    /// One set: the same id in either column is the same node
    Merged,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, VariantArray, IntoStaticStr, EnumMessage)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Links {
    /// By the nodes' ids
    Ids,
    /// By places in the list of nodes, from 0, as in d3 and NetworkX 1
    Positions,
}

/// A file of nodes.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(transparent)]
pub struct NodeFile {
    /// As results may name it: no absolute path.
    pub shown: String,
    #[serde(skip)]
    pub path: PathBuf,
}

impl NodeFile {
    fn new(written: &str) -> Result<Self> {
        let path = PathBuf::from(written);
        let shown = match path.file_name() {
            Some(name) if path.is_absolute() => name.to_string_lossy().into_owned(),
            _ => written.to_owned(),
        };
        Ok(Self { shown, path })
    }
}

fn threshold(value: &str) -> Result<f64> {
    let threshold = value.parse().ok().filter(|value: &f64| value.is_finite());
    threshold.ok_or_else(|| Error::input("give a number, with a decimal point"))
}

fn one_of<T: Choice>(name: &str) -> Result<T> {
    T::named("value", name)
}

fn format(name: &str) -> Result<Format> {
    match name.to_lowercase().as_str() {
        "csv" | "tsv" | "snap" => Ok(Format::EdgeList),
        "mtx" => Ok(Format::MatrixMarket),
        _ => Format::named("format", name),
    }
}

fn delimiter(name: &str) -> Result<char> {
    match (name.to_lowercase().as_str(), name.as_bytes()) {
        ("space" | "whitespace", _) => Ok(' '),
        ("tab" | "\\t", _) => Ok('\t'),
        ("comma", _) => Ok(','),
        ("semicolon", _) => Ok(';'),
        (_, &[byte]) if !b"\"\r\n".contains(&byte) => Ok(byte.into()),
        _ => refuse!("give space, tab, comma, semicolon or one ASCII character"),
    }
}

fn switch(value: &str) -> Result<bool> {
    match value.to_lowercase().as_str() {
        "yes" | "true" => Ok(true),
        "no" | "false" => Ok(false),
        _ => refuse!("give yes or no (true or false)"),
    }
}

fn line_count(value: &str) -> Result<usize> {
    value
        .parse()
        .map_err(|_| Error::input("give a number of lines"))
}

fn text(value: &str) -> Result<String> {
    Ok(value.to_owned())
}

/// The items of a value such as `from, to`.
pub fn list(value: &str) -> Vec<&str> {
    value.split(',').map(str::trim).collect()
}

impl ReadKey {
    /// This option with a value, for a remedy.
    pub fn is(self, value: impl Display) -> Setting {
        Key::Read(self.name()).is(value)
    }

    /// The names of all the options.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::VARIANTS.iter().map(|key| key.name())
    }
}

impl From<ReadKey> for Message {
    fn from(key: ReadKey) -> Self {
        Key::Read(key.name()).into()
    }
}

impl ReadOptions {
    /// Sets one option by its key in a spec; `docs/formats.md` lists them.
    pub fn with(mut self, key: &str, value: &str) -> Result<Self> {
        let Some(&known) = ReadKey::VARIANTS.iter().find(|known| known.name() == key) else {
            return Err(Error::input(unknown("option", key, ReadKey::names())));
        };
        self.set(known, value)
            .map_err(|error| error.at(format_args!("`{key}`")))?;
        Ok(self)
    }

    /// The columns or attributes to keep, as the user named them.
    pub(crate) fn kept_names(&self) -> Vec<&str> {
        self.keep.as_deref().map_or(Vec::new(), list)
    }

    pub(crate) fn comment_marks(&self) -> &str {
        match self.comments.as_deref() {
            None => "#%",
            Some(marks) if marks.eq_ignore_ascii_case("none") => "",
            Some(marks) => marks,
        }
    }
}
