//! Lines cut off at the ends of the y axis. plotters would move what lies beyond onto the frame,
//! where it would pass for a value.

use std::ops::RangeInclusive;

/// In the coordinates of the axes.
pub type Place = (i64, i64);

/// The stretches of a line that lie within `limits`.
pub fn stretches(line: &[Place], limits: &RangeInclusive<i64>) -> Vec<Vec<Place>> {
    let line = with_crossings(line, limits);
    let inside = line.split(|(_, y)| !limits.contains(y));
    let drawn = inside.filter(|stretch| stretch.len() > 1);
    drawn.map(<[Place]>::to_vec).collect()
}

/// The outline of the part of an area that lies within `limits`.
pub fn area(outline: &[Place], limits: &RangeInclusive<i64>) -> Vec<Place> {
    let clamped = |(x, y): Place| (x, y.clamp(*limits.start(), *limits.end()));
    let outline = with_crossings(outline, limits);
    outline.into_iter().map(clamped).collect()
}

/// The same line, with a point wherever it crosses a limit.
fn with_crossings(line: &[Place], limits: &RangeInclusive<i64>) -> Vec<Place> {
    let mut points = Vec::from_iter(line.first().copied());
    for (&(from_x, from_y), &(to_x, to_y)) in line.iter().zip(line.iter().skip(1)) {
        let mut levels = [*limits.start(), *limits.end()];
        if to_y < from_y {
            levels.reverse();
        }
        for level in levels {
            if from_y.min(to_y) < level && level < from_y.max(to_y) {
                let share = (level as f64 - from_y as f64) / (to_y as f64 - from_y as f64);
                let x = from_x + (share * (to_x - from_x) as f64).round() as i64;
                points.push((x, level));
            }
        }
        points.push((to_x, to_y));
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_stops_where_it_leaves_and_starts_again_where_it_returns() {
        let line = [(0, 5), (10, 15), (20, 15), (40, -5), (50, i64::MIN)];
        let expected = [vec![(0, 5), (5, 10)], vec![(25, 10), (35, 0)]];
        assert_eq!(stretches(&line, &(0..=10)), expected);
    }

    #[test]
    fn only_a_line_whose_values_are_a_limit_runs_along_it() {
        let level = [(0, 10), (5, 10)];
        assert_eq!(stretches(&level, &(0..=10)), [level]);
        assert!(stretches(&level, &(0..=9)).is_empty());
        assert!(stretches(&[(0, 11), (1, 10), (2, 11)], &(0..=10)).is_empty());
    }

    #[test]
    fn an_area_keeps_the_slope_of_its_sides() {
        let cut = area(&[(0, 0), (20, 20), (20, 0)], &(0..=10));
        assert_eq!(cut, [(0, 0), (10, 10), (20, 10), (20, 10), (20, 0)]);
    }
}
