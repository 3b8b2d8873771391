//! Fills the stock: solves for the edges that are needed now, and for those likely to go next.

use foldhash::HashSet;

use super::Search;
use super::blocks::Width;
use super::tracked::Stage;
use crate::forest::source::Source;
use crate::support::error::Result;

/// Up to this degree, a node that loses an edge is likely to lose the others next.
const MAX_STRIPPED_DEGREE: usize = 16;

/// Up to this degree that is worth solving for even before it has lost one.
const MAX_WEAK_DEGREE: usize = 3;

/// The most passes over the likely next winners before their solves.
const MAX_SCOUTING_PASSES: usize = 12;

impl Search {
    /// Solves for x and y of the `needed` edges, and of those likely to be needed next, and keeps
    /// them in stock.
    pub(super) fn solve_ahead(&mut self, needed: &[usize]) -> Result<()> {
        self.solver.catch_up();
        // Many a search needs no second batch, so the first is as small as may be.
        let is_small = self.batches == 0 && needed.len() <= Width::Lone.batch();
        let batch = if is_small { Width::Lone } else { self.width() }.batch();
        let mut edges = needed.to_vec();
        edges.extend(self.likely_next(needed[0], batch)?);

        let network = &self.solver.network;
        let is_unserved = |&&edge: &&usize| !self.stock.serves(network, edge);
        let is_worn = |&&edge: &&usize| self.field.is_worn(edge);
        let wanted = needed
            .iter()
            .chain(edges.iter().filter(|own| is_unserved(own) || is_worn(own)));
        let mut sources = Vec::new();
        for source in wanted.map(|&edge| Source::of(network, edge)) {
            if sources.len() < batch && !sources.contains(&source) {
                sources.push(source);
            }
        }
        for &edge in edges.iter().rev() {
            self.stock.favour(network, edge);
        }
        let width = if sources.len() <= Width::Lone.batch() {
            Width::Lone
        } else {
            self.width()
        };
        self.stock.make_room(&sources);
        let solved = width.solve_twice(&self.solver, &sources, self.stock_tolerance())?;
        self.iterations = solved.iterations;
        self.batches += 1;
        self.served += needed.len() - 1;

        for edge in edges {
            let source = Source::of(network, edge);
            if let Some(lane) = sources.iter().position(|&own| own == source)
                && self.field.is_running(edge)
            {
                let (own, _) = solved.found[lane];
                let terms = source.edge_terms(own, network.weights[edge]);
                self.field.tighten(network, edge, terms, Stage::TightSolve);
            }
        }
        for (source, (_, solution)) in sources.into_iter().zip(solved.found) {
            self.stock.add(source, solution);
        }
        Ok(())
    }

    /// The other edges at a `leader`'s ends, and then those with the highest bounds, each with the
    /// few that its deletion would leave weak.
    fn likely_next(&mut self, leader: usize, count: usize) -> Result<Vec<usize>> {
        let mut edges = self.beside(leader, MAX_STRIPPED_DEGREE.min(count / 2 + 1));
        edges.truncate(count / 2);
        for edge in self.scout(count)? {
            edges.push(edge);
            edges.extend(self.beside(edge, MAX_WEAK_DEGREE));
        }
        let mut seen = HashSet::<usize>::from_iter([leader]);
        edges.retain(|&edge| seen.insert(edge));
        edges.truncate(self.stock.capacity().saturating_sub(count / 4));
        Ok(edges)
    }

    /// The other running edges at those of an edge's ends that have at most this degree.
    fn beside(&self, edge: usize, max_degree: usize) -> Vec<usize> {
        let adjacency = &self.solver.network.adjacency;
        let mut ends = self.solver.network.endpoints(edge);
        ends.sort_by_key(|&node| adjacency.degree(node));
        let weak = ends
            .into_iter()
            .filter(|&node| adjacency.degree(node) <= max_degree);
        let edges = weak.flat_map(|node| adjacency.arcs(node).map(|(_, own)| own));
        edges
            .filter(|&own| own != edge && self.field.is_running(own))
            .collect()
    }

    /// As many edges with high bounds as the stock can serve. Loose bounds would make poor guesses,
    /// so they are pushed first, for at most half the cost of `count` solves.
    fn scout(&mut self, count: usize) -> Result<Vec<usize>> {
        let mut budget = count as f64 * self.lane_cost();
        let mut edges = Vec::new();
        for _ in 0..MAX_SCOUTING_PASSES {
            let network = &self.solver.network;
            edges = self
                .field
                .highest_few(network, self.stock.capacity(), 0.0)
                .edges;
            let is_loose = |&edge: &usize| self.field.get(edge).wants_a_push();
            let loose = Vec::from_iter(edges.iter().copied().filter(is_loose));
            if budget <= 0.0 || loose.is_empty() {
                break;
            }
            budget -= self.push_all(&loose, count)?;
        }
        Ok(edges)
    }
}
