//! Shares of a plan, for processes that do not talk to each other.

use std::str::FromStr;

/// The `index`-th of `count` shares, from 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    /// For each piece of work, given by its time, whether it falls to this shard.
    ///
    /// Longest first, each goes to the shard with the least so far. Nothing stored plays a part,
    /// so shards agree whenever they start.
    pub(super) fn owns(self, seconds: &[f64]) -> Vec<bool> {
        let mut longest_first: Vec<usize> = (0..seconds.len()).collect();
        longest_first.sort_by(|&a, &b| seconds[b].total_cmp(&seconds[a]));

        let mut loads = vec![0.0; self.count.min(seconds.len())];
        let mut owned = vec![false; seconds.len()];
        for piece in longest_first {
            let shard = lightest(&loads);
            loads[shard] += seconds[piece];
            owned[piece] = shard + 1 == self.index;
        }
        owned
    }
}

/// Among equals, the first.
fn lightest(loads: &[f64]) -> usize {
    let shards = 0..loads.len();
    let lightest = shards.min_by(|&a, &b| loads[a].total_cmp(&loads[b]));
    lightest.unwrap_or(0)
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        parse(text).ok_or("give I/N with I from 1 to N, such as 2/8")
    }
}

fn parse(text: &str) -> Option<Shard> {
    let (index, count) = text.split_once('/')?;
    let shard = Shard {
        index: index.parse().ok()?,
        count: count.parse().ok()?,
    };
    (1..=shard.count).contains(&shard.index).then_some(shard)
}
