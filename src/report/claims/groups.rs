//! The claims by the paper's sections, and after those what the paper does not say.

use super::judged::Judged;
use super::verdict::Verdict;
use super::{Claim, Origin};
use crate::support::text::counted;

pub struct Group<'a> {
    pub title: &'a str,
    pub origin: Origin,
    pub claims: Vec<&'a Judged<'a>>,
}

impl Claim {
    fn group_title(&self) -> &str {
        match self.origin {
            Origin::Paper => self.section.as_deref().unwrap_or("The paper's statements"),
            Origin::Extended => "Statements that we extended",
            Origin::Ours => "Our own findings",
        }
    }
}

/// Sections come in the order of their first claims.
pub fn groups<'a>(judged: &'a [Judged<'a>]) -> Vec<Group<'a>> {
    let mut groups: Vec<Group> = Vec::new();
    for own in judged {
        let title = own.claim.group_title();
        let origin = own.claim.origin;
        match groups
            .iter_mut()
            .find(|group| (group.title, group.origin) == (title, origin))
        {
            Some(group) => group.claims.push(own),
            None => groups.push(Group {
                title,
                origin,
                claims: vec![own],
            }),
        }
    }
    groups.sort_by_key(|group| group.origin);
    groups
}

/// The claims of one origin that got a verdict.
pub fn with_verdict<'a>(
    judged: &'a [Judged<'a>],
    origin: Origin,
    verdict: Verdict,
) -> impl Iterator<Item = &'a Judged<'a>> {
    judged
        .iter()
        .filter(move |own| own.claim.origin == origin && own.verdict() == verdict)
}

/// Such as `Of the paper's 3 statements, 2 are reproduced and 1 is not reproduced.`
pub fn tally_in_words(judged: &[Judged]) -> Option<String> {
    let mut parts = Vec::new();
    let mut all = 0;
    for (verdict, words) in [
        (Verdict::Reproduced, "reproduced"),
        (Verdict::Partly, "partly reproduced"),
        (Verdict::NotReproduced, "not reproduced"),
        (Verdict::NotTested, "not tested here"),
    ] {
        let count = with_verdict(judged, Origin::Paper, verdict).count();
        let verb = if count == 1 { "is" } else { "are" };
        parts.extend((count > 0).then(|| format!("{count} {verb} {words}")));
        all += count;
    }
    let last = parts.pop()?;
    let list = if parts.is_empty() {
        last
    } else {
        format!("{} and {last}", parts.join(", "))
    };
    Some(format!(
        "Of the paper's {}, {list}.",
        counted(all, "statement")
    ))
}
