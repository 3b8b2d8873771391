//! A ranking in sentences, for the notes of a table or a figure.

use super::Ranking;
use super::verdict::LEVEL;
use super::wilcoxon::MOST_EXACT;
use crate::support::text::{counted, significant};

/// Two digits. The normal approximation can give a p too small for a float.
pub fn show_p(p: f64) -> String {
    significant(p.max(f64::MIN_POSITIVE), 2)
}

impl Ranking {
    /// What the tests found, or why there is no verdict.
    pub fn conclusion(&self) -> String {
        let verdict = match &self.verdict {
            Ok(verdict) => verdict,
            Err(sentence) => return sentence.clone(),
        };
        let mut text = format!("Over {}, ", counted(self.graphs, "graph"));
        if let Some(friedman) = self.friedman {
            text += &format!(
                "Friedman's test gives χ² = {:.2} and p = {}, and ",
                friedman.statistic,
                show_p(friedman.p)
            );
        }
        let differing = verdict.differences.len();
        text += &match (differing, self.pairs.len()) {
            (0, _) => "no two methods are shown to differ".to_owned(),
            (_, 1) => "the two methods differ".to_owned(),
            (1, pairs) => format!("1 of the {pairs} pairs of methods differs"),
            (_, pairs) => format!("{differing} of the {pairs} pairs of methods differ"),
        };
        text + &format!(" at the level {LEVEL}.")
    }

    /// The graphs that do not count, with a sentence for each reason.
    pub fn omissions(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for left_out in &self.left_out {
            let graphs = left_out.graphs.join(", ");
            sentences.push(format!("Left out, as {}: {graphs}.", left_out.reason));
        }
        sentences
    }

    /// What a sample is, and what a tie.
    pub fn unit_note(&self) -> String {
        let ks = Vec::from_iter(self.ks.iter().map(usize::to_string));
        let at = match ks.as_slice() {
            [] => "the largest k that they all have".to_owned(),
            [k] => format!("k = {k}"),
            _ => format!(
                "the largest k that they all have on a graph, which is {}",
                ks.join(" or ")
            ),
        };
        format!(
            "Methods are compared by Δρ at {at}. Each graph is one sample, and so is each member of a \
             family. The seeds of a method on one graph are not independent samples, so they are \
             averaged first. Values within a relative 1e-9 are tied, and share the mean of their ranks."
        )
    }

    pub fn tests_note() -> String {
        format!(
            "Each pair is compared by Wilcoxon's two-sided signed-rank test, on the differences in \
             Δρ divided by the larger of the two values. Tied graphs take the lowest ranks and count \
             for neither side. The p is exact for up to {MOST_EXACT} untied graphs. A pair differs \
             if its p is below {LEVEL} after Holm's correction, and, with three or more methods, \
             Friedman's p is too. Methods that are not shown to differ need not be equally good."
        )
    }
}
