//! Splitting a wide table into blocks of columns.

use super::{Role, Table};

impl Table {
    /// The places of each block's columns. `width` gives that of the column in a place. The blocks are
    /// about equally wide, and pass the `limit` only where one column with the naming ones does.
    pub(super) fn split(&self, width: impl Fn(usize) -> f64, limit: f64) -> Vec<Vec<usize>> {
        let width_of = |places: &[usize]| places.iter().map(|&place| width(place)).sum::<f64>();
        let shown = self.shown();
        if width_of(&shown) <= limit {
            return vec![shown];
        }
        let is_naming = |&place: &usize| self.columns[place].role == Role::Naming;
        let (naming, others): (Vec<usize>, Vec<usize>) = shown.into_iter().partition(is_naming);
        let mut room = limit - width_of(&naming);
        let groups = self.groups(&others, 0, &|places| width_of(places) <= room);

        // Less room evens the blocks out, as long as it makes no more of them.
        let count = fill(&groups, &width_of, room).len();
        let least = width_of(&others) / count as f64;
        while 0.98 * room >= least && fill(&groups, &width_of, 0.98 * room).len() == count {
            room *= 0.98;
        }
        let blocks = fill(&groups, &width_of, room).into_iter();
        Vec::from_iter(blocks.map(|block| [naming.as_slice(), &block].concat()))
    }

    /// The columns under one heading stay together if they fit. `depth` counts from the top heading.
    fn groups<'p>(
        &self,
        places: &'p [usize],
        depth: usize,
        fit: &impl Fn(&[usize]) -> bool,
    ) -> Vec<&'p [usize]> {
        let heading = |place: usize| self.columns[place].headings.get(depth);
        let mut groups = Vec::new();
        for group in places.chunk_by(|&a, &b| heading(a).is_some() && heading(a) == heading(b)) {
            if group.len() == 1 || fit(group) {
                groups.push(group);
            } else {
                groups.extend(self.groups(group, depth + 1, fit));
            }
        }
        groups
    }
}

/// Each block takes groups until the next has no room.
fn fill(groups: &[&[usize]], width_of: &impl Fn(&[usize]) -> f64, room: f64) -> Vec<Vec<usize>> {
    let mut blocks: Vec<Vec<usize>> = Vec::new();
    for &group in groups {
        match blocks.last_mut() {
            Some(block) if width_of(block) + width_of(group) <= room => block.extend(group),
            _ => blocks.push(group.to_vec()),
        }
    }
    blocks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::table::Column;

    /// A naming column, and then one under each of the `headings`.
    fn split(headings: &str, limit: f64) -> Vec<Vec<usize>> {
        let mut columns = vec![Column::network()];
        for (index, heading) in headings.split(' ').enumerate() {
            columns.push(Column::numbers(&["key"], &[heading, &index.to_string()]));
        }
        Table::new("", "", columns).split(|_| 1.0, limit)
    }

    #[test]
    fn blocks_are_even_and_each_names_the_rows() {
        assert_eq!(split("a a a a", 5.0), [[0, 1, 2, 3, 4]]);
        assert_eq!(split("a a a a a a", 6.0), [[0, 1, 2, 3], [0, 4, 5, 6]]);
        assert_eq!(split("a b", 0.5), [[0, 1], [0, 2]]);
    }

    #[test]
    fn columns_under_one_heading_stay_together() {
        let blocks = split("a a a a b b", 6.0);
        assert_eq!(blocks, [vec![0, 1, 2, 3, 4], vec![0, 5, 6]]);
    }
}
