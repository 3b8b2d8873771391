//! Fills the cache: solves for the edges that are needed now, and for those likely to go next.
//!
//! Sixteen right-hand sides in a block cost little more than two alone, so prefetching pays even if
//! most are never used.

use foldhash::HashSet;

use super::blocks;
use super::cache::Cache;
use super::cost::{CostModel, Event, Prefetch};
use super::tighten::Tightener;
use super::tracked::Stage;
use crate::forest::source::Source;
use crate::graph::EdgeIndex;
use crate::support::error::Result;

/// Afterwards the cache serves each of the `needed` edges, and only a tight solve is left for them.
pub fn fill_cache(
    needed: &[EdgeIndex],
    tightener: &mut Tightener,
    cache: &mut Cache,
    costs: &mut impl CostModel,
) -> Result<()> {
    tightener.solver.catch_up();
    let plan = costs.plan_prefetch(needed.len());
    let leaders = refined_leaders(cache.capacity(), tightener, plan, costs)?;
    let mut edges = needed.to_vec();
    edges.extend(predict(needed[0], leaders, tightener, plan));

    let Tightener { solver, bounds, .. } = tightener;
    let network = &solver.network;
    let lacks_solution =
        |&&edge: &&EdgeIndex| !cache.serves(network, edge) || bounds.is_stale(edge);
    let wanted = needed.iter().chain(edges.iter().filter(lacks_solution));
    let most = plan.sources.max(needed.len());
    let mut sources = Vec::new();
    for source in wanted.map(|&edge| Source::of(network, edge)) {
        if sources.len() < most && !sources.contains(&source) {
            sources.push(source);
        }
    }
    for &edge in edges.iter().rev() {
        cache.mark_wanted(network, edge);
    }
    cache.make_room(&sources);

    let solved = blocks::solve_twice(solver, &sources, costs.cache_solves(sources.len()))?;
    costs.record(Event::CacheFilled {
        needed: needed.len(),
        iterations: solved.iterations,
    });
    for edge in edges {
        let source = Source::of(network, edge);
        if let Some(lane) = sources.iter().position(|&other| other == source)
            && bounds.is_ranked(edge)
        {
            let (of_source, _) = solved.found[lane];
            let terms = source.edge_terms(of_source, network.weights[edge]);
            bounds.tighten(network, edge, terms, Stage::TightSolve);
        }
    }
    for (source, (_, solution)) in sources.into_iter().zip(solved.found) {
        cache.add(source, solution);
    }
    Ok(())
}

/// The `count` edges with the highest bounds. Loose bounds would predict badly, so they are pushed
/// first.
fn refined_leaders(
    count: usize,
    tightener: &mut Tightener,
    plan: Prefetch,
    costs: &mut impl CostModel,
) -> Result<Vec<EdgeIndex>> {
    let mut leaders = Vec::new();
    for _ in 0..plan.max_refinements {
        let Tightener { solver, bounds, .. } = &mut *tightener;
        leaders = bounds.highest_few(&solver.network, count, 0.0).edges;
        let mut rough = leaders.clone();
        rough.retain(|&edge| bounds.is_rough(edge));
        if rough.is_empty() || !costs.refines_prediction() {
            break;
        }
        tightener.push(&rough, plan.max_steps, costs)?;
    }
    Ok(leaders)
}

/// The edges that are likely to go after the `first`: those next to it, and then the `leaders`,
/// each with the few that its deletion would leave weak.
fn predict(
    first: EdgeIndex,
    leaders: Vec<EdgeIndex>,
    tightener: &Tightener,
    plan: Prefetch,
) -> Vec<EdgeIndex> {
    let mut edges = adjacent(first, plan.adjacent_degree, tightener);
    edges.truncate(plan.max_adjacent);
    for edge in leaders {
        edges.push(edge);
        edges.extend(adjacent(edge, plan.weak_degree, tightener));
    }
    let mut seen = HashSet::<EdgeIndex>::from_iter([first]);
    edges.retain(|&edge| seen.insert(edge));
    edges.truncate(plan.max_predicted);
    edges
}

/// The other ranked edges at those of an edge's endpoints that have at most this degree.
fn adjacent(edge: EdgeIndex, max_degree: usize, tightener: &Tightener) -> Vec<EdgeIndex> {
    let network = &tightener.solver.network;
    let adjacency = &network.adjacency;
    let mut endpoints = network.endpoints(edge);
    endpoints.sort_by_key(|&node| adjacency.degree(node));
    endpoints
        .into_iter()
        .filter(|&node| adjacency.degree(node) <= max_degree)
        .flat_map(|node| adjacency.arcs(node).map(|(_, other)| other))
        .filter(|&other| other != edge && tightener.bounds.is_ranked(other))
        .collect()
}
