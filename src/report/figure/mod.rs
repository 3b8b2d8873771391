//! The figures. Most kinds choose the numbers of a `chart`, which `grid` draws.

mod axis;
mod chart;
mod graph_layout;
mod grid;
pub mod kinds;
mod legend;
mod network_layout;
mod panel;
pub mod plot;
mod style;
pub mod verdicts;
