//! Finds GraphML, GEXF, GML, Pajek and node-link JSON below any title, and reads each format that
//! declares its nodes.

#[cfg(test)]
mod tests;

use crate::formats::collector::Collector;
use crate::formats::declared::Declared;
use crate::formats::line_counter::LineCounter;
use crate::formats::options::{Format, ReadOptions};
use crate::formats::rows::Rows;
use crate::formats::{epanet, gexf, gml, graphml, markup, matpower, node_link, pajek};
use crate::support::error::Result;
use crate::support::text::counted;

/// How many lines, besides comments, may stand above the graph.
const MAX_TITLE_LINES: usize = 100;

#[derive(Clone, Copy, PartialEq)]
enum Syntax {
    Markup,
    Json,
    Gml,
    Pajek,
}

impl Syntax {
    fn of(format: Format) -> Option<Self> {
        match format {
            Format::Graphml | Format::Gexf => Some(Self::Markup),
            Format::NodeLink => Some(Self::Json),
            Format::Gml => Some(Self::Gml),
            Format::Pajek => Some(Self::Pajek),
            _ => None,
        }
    }

    /// For the first line that is no comment. `rest` is the text from there on.
    fn at_top(line: &str, rest: &str) -> Option<Self> {
        if markup::has_opening(rest) {
            Some(Self::Markup)
        } else if node_link::has_opening(rest) {
            Some(Self::Json)
        } else if gml::has_opening(rest) || gml::reaches_a_graph(rest) {
            Some(Self::Gml)
        } else if pajek::has_opening(line) {
            Some(Self::Pajek)
        } else {
            Self::below_title(line, rest)
        }
    }

    /// It asks for more, as what stands above may be edges.
    fn below_title(line: &str, rest: &str) -> Option<Self> {
        let may_open_gml = line.starts_with("graph") || line.starts_with("Creator");
        if markup::has_declaration(rest) {
            Some(Self::Markup)
        } else if may_open_gml && gml::reaches_a_graph(rest) {
            Some(Self::Gml)
        } else {
            pajek::declares_vertices(line).then_some(Self::Pajek)
        }
    }
}

/// A graph's text, without the comments and the title above it.
struct Document<'t> {
    syntax: Syntax,
    text: &'t str,
    title_lines: usize,
}

impl<'t> Document<'t> {
    fn find(mut text: &'t str) -> Option<Self> {
        let mut title_lines = 0;
        while title_lines <= MAX_TITLE_LINES {
            text = text.trim_ascii_start();
            let (line, below) = text.split_once('\n').unwrap_or((text, ""));
            if line.is_empty() {
                break;
            }
            if !line.starts_with(['#', '%']) {
                let syntax = match title_lines {
                    0 => Syntax::at_top(line, text),
                    _ => Syntax::below_title(line, text),
                };
                if let Some(syntax) = syntax {
                    return Some(Self {
                        syntax,
                        text,
                        title_lines,
                    });
                }
                title_lines += 1;
            }
            text = below;
        }
        None
    }
}

/// Whether the text will be read as one of these formats. Their labels may hold any character.
pub fn is_structured(text: &str, options: &ReadOptions) -> bool {
    if let Some(format) = options.format {
        return Syntax::of(format).is_some();
    }
    let skipped = text
        .split_inclusive('\n')
        .take(options.skip_rows.unwrap_or(0));
    let start: usize = skipped.map(str::len).sum();
    Document::find(&text[start..]).is_some()
}

/// The format, if it is one of these. Other XML and web pages are refused by name.
pub fn recognise(rows: &Rows) -> Result<Option<Format>> {
    let Some(document) = Document::find(rows.rest) else {
        return Ok(None);
    };
    Ok(Some(match document.syntax {
        Syntax::Markup => markup::format(document.text)?,
        Syntax::Json => Format::NodeLink,
        Syntax::Gml => Format::Gml,
        Syntax::Pajek => Format::Pajek,
    }))
}

/// Reads a text, which starts on the given line.
type Reader = fn(&str, usize, &mut Declared) -> Result<()>;

pub fn read(format: Format, rows: &Rows, collector: &mut Collector) -> Result<()> {
    let reader: Reader = match format {
        Format::Graphml => graphml::read,
        Format::Gexf => gexf::read,
        Format::Gml => gml::read,
        Format::Pajek => pajek::read,
        Format::Matpower => matpower::read,
        Format::Epanet => epanet::read,
        _ => node_link::read,
    };
    let mut text = rows.rest;
    let mut first_line = rows.line + 1;
    let document =
        Document::find(text).filter(|document| Some(document.syntax) == Syntax::of(format));
    // Pajek's reader knows a title from the headings that may stand above *Vertices.
    if let Some(document) = document.filter(|document| document.syntax != Syntax::Pajek) {
        first_line = LineCounter::new(text, first_line).of(document.text);
        text = document.text;
        if document.title_lines > 0 {
            let lines = counted(document.title_lines, "line");
            collector.remark(format!("{lines} above the graph skipped"));
        }
    }
    let mut declared = Declared::new(collector)?;
    reader(text, first_line, &mut declared)?;
    declared.finish()
}
