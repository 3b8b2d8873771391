//! What Sections IV and V say of the forest distance, and of the measures that the index replaces.

use super::finding::{Finding, Measured};
use crate::experiment::properties::{Distances, UNMOVED};
use crate::report::results::{Absence, Subject};
use crate::support::text::{counted, grouped, significant};

/// A margin for a statement that has no degrees.
fn margin(holds: bool) -> f64 {
    if holds { 1.0 } else { -1.0 }
}

/// Section IV-B: in a disconnected graph the index responds, and its two rivals do not.
pub fn responds(subject: &Subject) -> Finding {
    Finding::new(
        subject.dataset().title(),
        "only the forest index responds",
        || {
            let own = &subject.properties()?.disconnected;
            if own.deletions == 0 {
                return Err(Absence::inapplicable(
                    "no disconnected subgraph has an edge",
                ));
            }
            let ours = format!(
                "of {} in disconnected subgraphs, {} raise the index, {} move the \
                 algebraic connectivity and {} the criticality",
                counted(own.deletions, "deletion"),
                grouped(own.index),
                grouped(own.algebraic_connectivity),
                grouped(own.criticality)
            );
            let holds =
                own.index == own.deletions && own.algebraic_connectivity + own.criticality == 0;
            Ok(Measured::new(margin(holds), ours))
        },
    )
}

/// Section IV-B: one deletion that leaves the algebraic connectivity of a connected graph as it was
/// shows that it is not strictly monotone, so all the subjects make one case.
pub fn connectivity_stalls(subjects: &[Subject]) -> Finding {
    let case = format!(
        "the connected subgraphs of {}",
        counted(subjects.len(), "graph")
    );
    Finding::new(case, "some deletion leaves it as it was", || {
        let mut deletions = 0;
        let mut stalls = 0;
        for subject in subjects {
            let own = &subject.properties()?.connected;
            deletions += own.deletions;
            stalls += own.deletions.saturating_sub(own.algebraic_connectivity);
        }
        let ours = format!(
            "{} of {} do",
            grouped(stalls),
            counted(deletions, "deletion")
        );
        Ok(Measured::new(margin(stalls > 0), ours))
    })
}

/// Section IV-A.
pub fn metric(subject: &Subject) -> Finding {
    Finding::new(subject.dataset().title(), "a metric from 0 to 2", || {
        let Distances {
            least,
            largest,
            misplaced_twos,
            triangle_excess,
            ..
        } = subject.properties()?.distances;
        let mut ours = format!(
            "distances from {} to {}",
            significant(least, 3),
            significant(largest, 3)
        );
        if triangle_excess > UNMOVED {
            ours += &format!(
                "; a detour is shorter by {}",
                significant(triangle_excess, 3)
            );
        }
        if misplaced_twos > 0 {
            ours += &format!(
                "; for {}, a distance of 2 does not mean two isolated nodes",
                counted(misplaced_twos, "pair")
            );
        }
        let is_in_range = least > UNMOVED && largest <= 2.0 + UNMOVED && misplaced_twos == 0;
        Ok(Measured::new(
            margin(is_in_range && triangle_excess <= UNMOVED),
            ours,
        ))
    })
}

/// Section V.
pub fn distances_grow(subject: &Subject) -> Finding {
    Finding::new(subject.dataset().title(), "no distance falls", || {
        let least = subject.properties()?.distances.least_rise;
        let ours = if least > UNMOVED {
            format!("every distance rises, by {} or more", significant(least, 3))
        } else if least >= -UNMOVED {
            "none falls, and some stay as they were".to_owned()
        } else {
            format!("one falls by {}", significant(-least, 3))
        };
        Ok(Measured::new(least + UNMOVED, ours))
    })
}
