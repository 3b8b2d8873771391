//! Where the nodes of a tiny graph go on the page.

use crate::report::svg::Point;

const SWEEPS: usize = 300;

/// A place for each node, centred on the origin in a square of the given side.
///
/// Stress majorisation from a circle: distances on the page approach distances in hops.
pub fn layout(nodes: usize, edges: &[[usize; 2]], side: f64) -> Vec<Point> {
    let hops = hop_distances(nodes, edges);
    let mut places: Vec<Point> = (0..nodes)
        .map(|node| Point::on_circle((node as f64 - 1.0) / nodes as f64))
        .collect();
    for _ in 0..SWEEPS {
        for node in 0..nodes {
            places[node] = better_place(node, &places, &hops[node]);
        }
    }
    fit_into_square(&places, side)
}

/// By Floyd–Warshall. Distances are capped, which keeps separate components near each other.
fn hop_distances(nodes: usize, edges: &[[usize; 2]]) -> Vec<Vec<f64>> {
    let cap = (nodes as f64 / 2.0).max(3.0);
    let mut hops = vec![vec![cap; nodes]; nodes];
    for &[u, v] in edges {
        hops[u][v] = 1.0;
        hops[v][u] = 1.0;
    }
    for via in 0..nodes {
        for from in 0..nodes {
            for to in 0..nodes {
                hops[from][to] = hops[from][to].min(hops[from][via] + hops[via][to]);
            }
        }
    }
    hops
}

/// The mean of where the other nodes would have this one, in which near nodes count for more.
fn better_place(node: usize, places: &[Point], hops: &[f64]) -> Point {
    let mut sum = Point::default();
    let mut total_weight = 0.0;
    for other in (0..places.len()).filter(|&other| other != node) {
        let away = places[node] - places[other];
        let stretch = hops[other] / away.length().max(1e-9);
        let wanted = places[other] + away * stretch;
        let weight = 1.0 / (hops[other] * hops[other]);
        sum = sum + wanted * weight;
        total_weight += weight;
    }
    sum / total_weight
}

pub fn fit_into_square(places: &[Point], side: f64) -> Vec<Point> {
    let mut low = Point::new(f64::MAX, f64::MAX);
    let mut high = Point::new(f64::MIN, f64::MIN);
    for place in places {
        low = Point::new(low.x.min(place.x), low.y.min(place.y));
        high = Point::new(high.x.max(place.x), high.y.max(place.y));
    }
    let centre = (low + high) / 2.0;
    let extent = high - low;
    let scale = side / extent.x.max(extent.y);
    places
        .iter()
        .map(|&place| (place - centre) * scale)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_along_a_path_follow_the_hops() {
        let places = layout(4, &[[0, 1], [1, 2], [2, 3]], 100.0);
        let hop = (places[1] - places[0]).length();
        for (node, &place) in places.iter().enumerate() {
            let hops = (place - places[0]).length() / hop;
            assert!((hops - node as f64).abs() < 0.05, "{node}: {hops}");
        }
    }

    #[test]
    fn separate_components_fill_the_square_and_stay_apart() {
        let places = layout(5, &[[0, 1], [1, 2], [0, 2], [3, 4]], 100.0);
        let reaches = places.iter().map(|place| place.x.abs().max(place.y.abs()));
        assert!((reaches.fold(0.0, f64::max) - 50.0).abs() < 1e-9);
        for (node, &place) in places.iter().enumerate() {
            for &other in &places[..node] {
                assert!((place - other).length() > 15.0);
            }
        }
    }
}
