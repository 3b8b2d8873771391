//! Tells apart the formats whose lines an edge list's reader could take for its own.

use super::advice::Doubt;
use super::options::{Format, ReadOptions};
use super::rows::Rows;
use super::top::Top;
use super::{adjacency_list, dimacs, epanet, foreign, lgl, matpower, pairs, sif, tgf, tntp};

/// The surer signs come first. A format that is known but not read is an error.
pub fn detect(rows: &Rows, name: &str, options: &ReadOptions) -> Result<Option<Format>, Doubt> {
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
