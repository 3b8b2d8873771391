//! The figures: which numbers each kind shows.

mod axis;
mod example;
mod panels;
mod style;

use super::results::{Found, Results, Subject, method_title, methods_among};
use super::statistics::Spread;
use crate::experiment::job::Method;
use crate::experiment::spec::{FigureKind, Output};
use crate::strategy::Strategy;
use axis::Scale;
use panels::{Chart, Panel, Series};
use style::Style;

pub struct Figure {
    pub name: String,
    pub title: String,
    /// How to read it.
    pub note: &'static str,
    pub svg: String,
    /// Whether it has too many panels to shrink to a phone's width.
    pub is_wide: bool,
}

const BANDS: &str = "A line is the mean over the seeds, and its band their range.";

pub fn draw(results: &Results, output: &Output<FigureKind>) -> Figure {
    let subjects = results.subjects(&output.experiments);
    let methods = methods_among(&subjects, |method| output.shows(method));
    let (svg, note) = match output.kind {
        FigureKind::Curves => (
            against_k(
                &subjects,
                &methods,
                Subject::delta,
                ("Increase Δρ", Scale::Amount),
            )
            .svg(),
            BANDS,
        ),
        FigureKind::Share => (
            against_k(
                &subjects,
                &methods,
                Subject::share,
                ("Share of Greedy's Δρ (%)", Scale::Close),
            )
            .svg(),
            BANDS,
        ),
        FigureKind::Time => (
            time(&subjects, &methods).svg(),
            "Ours is CPU time, summed over the threads. The paper used one thread, on another machine.",
        ),
        FigureKind::Error => (error(&subjects).svg(), BANDS),
        FigureKind::Graph => (
            example::svg(&subjects, &output.edges),
            "Each edge shows its centrality C(e). Betweenness counts ordered pairs.",
        ),
    };
    Figure {
        name: output.name.clone(),
        title: output.title.clone(),
        note,
        svg,
        is_wide: subjects.len() > 1,
    }
}

fn legend(methods: &[Method]) -> Vec<(String, Style)> {
    let wishes: Vec<usize> = methods
        .iter()
        .map(|method| {
            method
                .work
                .strategy()
                .map_or(0, |strategy| strategy as usize)
        })
        .collect();
    methods
        .iter()
        .map(|method| method_title(method, methods))
        .zip(Style::assign(&wishes))
        .collect()
}

fn against_k<'a>(
    subjects: &[Subject<'a>],
    methods: &[Method],
    value: fn(&Subject<'a>, &Method, usize) -> Found<Spread>,
    y: (&'static str, Scale),
) -> Chart {
    let panel = |subject: &Subject<'a>| {
        let (own, mut series, mut gaps) = (subject.experiment.methods(), Vec::new(), Vec::new());
        // More points than a panel has pixels would only make the file large.
        let ks = || {
            subject
                .experiment
                .ks
                .iter()
                .rev()
                .step_by(subject.experiment.ks.len().div_ceil(400))
                .rev()
        };
        for (entry, method) in methods
            .iter()
            .enumerate()
            .filter(|(_, method)| own.contains(method))
        {
            let found: Vec<Found<(f64, Spread)>> = ks()
                .map(|&k| Ok((k as f64, value(subject, method, k)?)))
                .collect();
            gaps.extend(
                found
                    .iter()
                    .find_map(|point| point.as_ref().err())
                    .map(|absence| {
                        format!("{}: {}", method_title(method, methods), absence.word())
                    }),
            );
            series.push(Series {
                entry,
                points: found.into_iter().flatten().collect(),
            });
        }
        Panel {
            title: subject.dataset().title(),
            series,
            remark: subject
                .facts()
                .map_or_else(|absence| absence.describe(), |_| gaps.join("; ")),
        }
    };
    Chart {
        legend: legend(methods),
        panels: subjects.iter().map(panel).collect(),
        x: ("Deleted edges k", Scale::Count),
        y,
        lines: true,
    }
}

fn time(subjects: &[Subject], methods: &[Method]) -> Chart {
    type EdgesAndSeconds = Option<(usize, Spread)>;
    let panel = |title: &str, point: &dyn Fn(&Subject, &Method) -> EdgesAndSeconds| {
        let points = |method| {
            subjects
                .iter()
                .filter_map(|subject| point(subject, method))
                .map(|(m, seconds)| (m as f64, seconds))
                .collect()
        };
        let series = methods
            .iter()
            .enumerate()
            .map(|(entry, method)| Series {
                entry,
                points: points(method),
            })
            .collect();
        Panel {
            title: title.into(),
            series,
            remark: String::new(),
        }
    };
    let title = if subjects
        .iter()
        .any(|subject| subject.dataset().is_synthetic())
    {
        "forestcut, CPU time (includes synthetic graphs)"
    } else {
        "forestcut, CPU time"
    };
    let mut ours = panel(title, &|subject, method| {
        Some((
            subject.facts().ok()?.m,
            subject.seconds(method, |timing| timing.cpu_seconds).ok()?,
        ))
    });
    // The paper's Greedy inverts the matrix, so it shares a marker with the first of ours.
    let first_greedy = methods.iter().find(|method| method.is(Strategy::Greedy));
    let theirs = panel("The paper, one thread", &|subject, method| {
        let row = subject.published_row()?;
        let seconds = if Some(method) == first_greedy {
            row.greedy_seconds
        } else {
            Some(row.at(method.eps()?)?.seconds)
        };
        Some((row.m, Spread::of(seconds)?))
    });
    let has_points = |panel: &Panel| panel.series.iter().any(|series| !series.points.is_empty());
    if !has_points(&ours) {
        ours.remark = "not run".into();
    }
    let panels = [ours]
        .into_iter()
        .chain(Some(theirs).filter(has_points))
        .collect();
    Chart {
        legend: legend(methods),
        panels,
        x: ("Edges m", Scale::Logarithmic),
        y: ("Time (s)", Scale::Logarithmic),
        lines: false,
    }
}

fn error(subjects: &[Subject]) -> Chart {
    let panel = |subject: &Subject| {
        let mut methods = subject.methods_of(Strategy::FastGreedy);
        methods.retain(|method| {
            method
                .sketching
                .is_some_and(|own| own.projection == subject.experiment.projections[0])
        });
        methods.sort_by(|a, b| {
            a.eps()
                .partial_cmp(&b.eps())
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        let ours = methods
            .iter()
            .filter_map(|method| Some((method.eps()?, subject.error(method).ok()?)))
            .collect();
        let theirs = methods
            .iter()
            .filter_map(|method| {
                Some((
                    method.eps()?,
                    Spread::of(subject.published_row()?.at(method.eps()?)?.error)?,
                ))
            })
            .collect();
        let remark = methods
            .iter()
            .find_map(|method| subject.error(method).err())
            .map_or(String::new(), |absence| absence.describe());
        Panel {
            title: subject.dataset().title(),
            series: vec![
                Series {
                    entry: 0,
                    points: ours,
                },
                Series {
                    entry: 1,
                    points: theirs,
                },
            ],
            remark,
        }
    };
    let mut panels: Vec<Panel> = subjects.iter().map(panel).collect();
    let has_published = panels
        .iter()
        .any(|panel| !panel.series[1].points.is_empty());
    panels
        .iter_mut()
        .for_each(|panel| panel.series.retain(|series| !series.points.is_empty()));
    let labels = ["FastGreedy, ours", "FastGreedy, the paper"]
        .into_iter()
        .take(1 + usize::from(has_published))
        .map(str::to_owned);
    let legend = labels
        .zip(Style::assign(&[
            Strategy::FastGreedy as usize,
            Strategy::Betweenness as usize,
        ]))
        .collect();
    Chart {
        legend,
        panels,
        x: ("ε", Scale::Close),
        y: ("Relative error (%)", Scale::Amount),
        lines: true,
    }
}
