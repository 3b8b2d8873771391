//! What a panel says of the values that it does not show.

use super::axis::{Axis, Scale};
use super::chart::{Chart, ChartKind, Panel, Sample};
use crate::support::text::counted;

/// The panel's own remark, and then what its axes leave out.
pub fn of(chart: &Chart, panel: &Panel, y: &Axis) -> String {
    let mut parts = vec![panel.remark.clone()];
    let hidden = panel.samples().filter(|sample| !chart.can_show(sample));
    let scale = match chart.y.scale {
        Scale::CloseLogarithmic => "logarithmic scale",
        _ => "scale",
    };
    match hidden.count() {
        0 => {}
        count => parts.push(format!("{} off the {scale}", counted(count, "point"))),
    }
    if let Some([low, high]) = chart.y.range {
        let is_below = |place| place < y.range.start;
        let is_above = |place| place > y.range.end;
        parts.extend(beyond(chart, panel, y, is_below).map(|what| format!("below {low}: {what}")));
        parts.extend(beyond(chart, panel, y, is_above).map(|what| format!("above {high}: {what}")));
    }
    parts.retain(|part| !part.is_empty());
    parts.join("; ")
}

/// What lies beyond one end of the y axis and leaves no trace. A line that crosses the frame shows
/// that it goes on, so it is not named.
fn beyond(
    chart: &Chart,
    panel: &Panel,
    y: &Axis,
    is_beyond: impl Fn(i64) -> bool,
) -> Option<String> {
    let mut names = Vec::new();
    for series in &panel.series {
        let label = &chart.legend[series.entry].label;
        let place = |sample: &Sample| y.place(sample.y.mean);
        let places = Vec::from_iter(series.samples.iter().filter_map(place));
        match places.iter().filter(|&&place| is_beyond(place)).count() {
            0 => {}
            count if count == places.len() => names.push(label.clone()),
            _ if chart.kind == ChartKind::Lines => {}
            count => names.push(format!("{} of {label}", counted(count, "point"))),
        }
    }
    // A label may hold a comma.
    (!names.is_empty()).then(|| names.join(" / "))
}
