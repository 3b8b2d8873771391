//! Tells a text's format by its content, and failing that by its name.

use super::advice::Doubt;
use super::options::{Format, ReadOptions};
use super::rows::Rows;
use super::top::Top;
use super::{
    adjacency_list, dimacs, epanet, foreign, konect, lgl, matpower, matrix_market, pairs, sif,
    structured, tgf, tntp,
};

/// Openings of files that hold no edge list, in lower case and without blanks; what such a file
/// is; and what to do.
const FOREIGN: [(&[&str], &str, &str); 2] = [
    (
        &["[{", "[["],
        "this is JSON",
        "export the graph as an edge list",
    ),
    (
        &["versionhttps://git-lfs"],
        "this is a Git LFS pointer",
        "fetch the file itself with `git lfs pull`",
    ),
];

/// `rows` are at the top of the text, less any lines that the user had us skip. `name` is the
/// file's, in lower case.
pub fn detect(rows: &Rows, name: &str, options: &ReadOptions) -> Result<Format, Doubt> {
    if let Some(format) = structured::recognise(rows)? {
        return Ok(format);
    }
    let has_banner = matrix_market::recognises(rows) || konect::recognises(rows);
    if !has_banner && let Some(format) = by_lines(rows, name, options)? {
        return Ok(format);
    }
    let opening = rows.rest.chars().take(2000).filter(|c| !c.is_whitespace());
    let opening = opening.take(40).collect::<String>().to_lowercase();
    for (starts, what, remedy) in FOREIGN {
        if starts.iter().any(|start| opening.starts_with(start)) {
            return Err(Doubt::new(what, remedy));
        }
    }
    Ok(if matrix_market::recognises(rows) {
        Format::MatrixMarket
    } else if konect::recognises(rows) {
        Format::Konect
    } else if name.ends_with(".mtx") {
        Format::MatrixMarket
    } else if name.ends_with(".graph") || name.ends_with(".metis") {
        Format::Metis
    } else {
        Format::EdgeList
    })
}

/// Tells apart the formats whose lines an edge list's reader could take for its own.
/// The surer signs come first. A format that is known but not read is an error.
fn by_lines(rows: &Rows, name: &str, options: &ReadOptions) -> Result<Option<Format>, Doubt> {
    let top = Top::of(rows);
    if matpower::recognises(&top) {
        return Ok(Some(Format::Matpower));
    }
    if epanet::recognises(&top) {
        return Ok(Some(Format::Epanet));
    }
    foreign::refuse_text(rows, &top, options)?;
    let format = if dimacs::recognises(&top) {
        Format::Dimacs
    } else if tntp::recognises(&top, name) {
        Format::Tntp
    } else if adjacency_list::recognises(rows, name, options) {
        Format::AdjacencyList
    } else if pairs::recognises(&top) {
        Format::Pairs
    } else if sif::recognises(rows, name, options)? {
        Format::Sif
    } else if tgf::recognises(rows, &top, name)? {
        Format::Tgf
    } else if lgl::recognises(rows, name, options)? {
        Format::Lgl
    } else {
        return Ok(None);
    };
    Ok(Some(format))
}
