//! Generated graphs that differ only in their seed, taken together.

use super::absence::Found;
use super::subject::Subject;
use crate::report::statistics::Spread;

/// A row of a table, or a panel of a figure. A graph that has no family is one by itself.
pub struct Family<'a> {
    /// At least one, and all of one experiment.
    pub members: Vec<Subject<'a>>,
}

impl<'a> Family<'a> {
    /// In the order of their first members.
    pub fn among(subjects: &[Subject<'a>]) -> Vec<Self> {
        let mut families: Vec<Self> = Vec::new();
        for &subject in subjects {
            match families.iter_mut().find(|family| family.admits(&subject)) {
                Some(family) => family.members.push(subject),
                None => families.push(Self {
                    members: vec![subject],
                }),
            }
        }
        families
    }

    fn admits(&self, subject: &Subject) -> bool {
        let first = self.first();
        let family = &subject.dataset().family;
        family.is_some()
            && *family == first.dataset().family
            && subject.experiment.name == first.experiment.name
    }

    /// It stands for all in what they share: the experiment, and so the methods and k.
    pub fn first(&self) -> &Subject<'a> {
        &self.members[0]
    }

    pub fn has_several(&self) -> bool {
        self.members.len() > 1
    }

    /// For the `dataset` column.
    pub fn name(&self) -> &'a str {
        let dataset = self.first().dataset();
        match &dataset.family {
            Some(family) if self.has_several() => family,
            _ => &dataset.name,
        }
    }

    /// It says how many graphs there are, if several.
    pub fn title(&self) -> String {
        let dataset = self.first().dataset();
        if !self.has_several() {
            return dataset.title();
        }
        format!("{}, {} graphs", dataset.family_title(), self.members.len())
    }

    /// A quantity over the graphs, each of which counts once, with the mean over its seeds. For a
    /// single graph it is over the seeds. Every graph must have it: a mean over those that happened
    /// to finish would be biased.
    pub fn spread(&self, value: impl Fn(&Subject<'a>) -> Found<Spread>) -> Found<Spread> {
        if !self.has_several() {
            return value(self.first());
        }
        let mut means = Vec::new();
        for member in &self.members {
            means.push(value(member)?.mean);
        }
        Ok(Spread::of(means).expect("a family has a member"))
    }
}
