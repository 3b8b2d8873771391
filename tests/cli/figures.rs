//! Figures for print, their axes, and how they show sweeps and families.

use std::collections::BTreeSet;
use std::fs;
use std::io::Read;

use crate::sandbox::{KITE, Sandbox, assert_holds, number};

const RUN: &str = "run s.toml --out .";
const REPORT: &str = "report s.toml --out .";

/// A family of eight graphs.
const FAMILY: &str = "[[graph]]\nname = 'ba'\n\
    generator = { kind = 'barabasi-albert', nodes = 30, links = 2, seed = '1..8' }\n\
    [[experiment]]\nname = 'family'\ndatasets = 'ba'\n\
    strategies = ['greedy', 'fast-greedy', 'random']\neps = [0.3, 0.5]\nk = '1..4'\n";

const GREEDY_COLOUR: &str = "#D55E00";

/// Three variants on the kite, which take their edges from files.
fn sweep(label: &str) -> String {
    format!(
        "[[strategy]]\nname = 'mine'\nlabel = '{label}'\nedges = 'cut{{alpha}}.txt'\n\
         nested = true\nparams = {{ alpha = [1, 2, 3] }}\n\
         [[experiment]]\nname = 'kite'\ndatasets = 'kite.txt'\nstrategies = ['greedy', 'mine']\n\
         check = 'subsets'\nk = '1..2'\n"
    )
}

fn figure(kind: &str, keys: &str) -> String {
    format!("[[figure]]\nname = 'my-{kind}'\nkind = '{kind}'\n{keys}\n")
}

fn sandbox(spec: &str) -> Sandbox {
    let sandbox = Sandbox::with("kite.txt", KITE);
    for (alpha, edges) in [(1, "1 2\n1 3"), (2, "3 4\n1 2"), (3, "4 5\n2 3")] {
        sandbox.write(&format!("cut{alpha}.txt"), edges);
    }
    sandbox.write("s.toml", spec);
    sandbox
}

fn run(spec: &str) -> Sandbox {
    let sandbox = sandbox(spec);
    sandbox.run(RUN).exits(0);
    sandbox
}

struct Svg(String);

impl Svg {
    fn of(sandbox: &Sandbox, kind: &str) -> Self {
        Self(sandbox.read(&format!("figures/s/my-{kind}.svg")))
    }

    fn tags(&self, name: &str) -> Vec<&str> {
        let start = format!("<{name} ");
        self.0
            .lines()
            .filter(|line| line.starts_with(&start))
            .collect()
    }

    /// Every text, in the order of drawing.
    fn words(&self) -> String {
        Vec::from_iter(self.0.lines().filter(|line| !line.starts_with('<'))).join(" ")
    }

    /// The points of each line of a colour and a width.
    fn lines(&self, colour: &str, width: &str) -> Vec<Vec<Vec<f64>>> {
        let mut lines = self.tags("polyline");
        lines.retain(|tag| {
            attribute(tag, "stroke") == colour && attribute(tag, "stroke-width") == width
        });
        let point = |point: &str| point.split(',').map(number).collect();
        let points = |tag| {
            attribute(tag, "points")
                .split_whitespace()
                .map(point)
                .collect()
        };
        lines.into_iter().map(points).collect()
    }
}

fn attribute<'a>(tag: &'a str, name: &str) -> &'a str {
    let (_, rest) = tag.split_once(&format!(" {name}=\"")).unwrap();
    rest.split_once('"').unwrap().0
}

/// What a PDF holds, with its streams inflated.
fn pdf_text(sandbox: &Sandbox, kind: &str) -> String {
    let bytes = fs::read(sandbox.path(&format!("figures/s/my-{kind}.pdf"))).unwrap();
    let mut plain = bytes.clone();
    for start in (0..bytes.len()).filter(|&start| bytes[..start].ends_with(b"\nstream\n")) {
        // A stream that is not compressed is there already.
        let _ = flate2::read::ZlibDecoder::new(&bytes[start..]).read_to_end(&mut plain);
    }
    String::from_utf8_lossy(&plain).into_owned()
}

#[test]
fn every_kind_has_the_width_asked_for_and_no_text_below_7_pt() {
    let kinds = [
        "curves", "share", "time", "tradeoff", "error", "drawing", "graph", "ranks",
    ];
    let experiments =
        sweep("A label that is far too long for one line of a column, α = {alpha}") + FAMILY;
    let sandbox = run(&experiments);
    for (width, points) in [
        ("3.5 in", 252.0),
        ("177.8mm", 504.0),
        ("5.08 cm", 144.0),
        ("300 pt", 300.0),
    ] {
        let keys = format!("width = '{width}'\nformats = ['svg', 'pdf']");
        // The last kind needs graphs on which all of its methods ran.
        let figures = kinds.map(|kind| figure(kind, &keys)).concat() + "experiments = 'family'";
        sandbox.write("s.toml", format!("{experiments}{figures}"));
        sandbox.run(REPORT).exits(0);
        for kind in kinds {
            let svg = Svg::of(&sandbox, kind);
            let root = svg.tags("svg")[0];
            assert_eq!(attribute(root, "width"), format!("{points:.3}pt"));
            let view = Vec::from_iter(attribute(root, "viewBox").split(' ').map(number));
            let texts = svg.tags("text");
            assert!(texts.len() > 3, "{kind}");
            for text in texts {
                let size = number(attribute(text, "font-size")) * points / view[2];
                assert!(size >= 7.0, "{kind} at {width}: {text}");
            }
            let pdf = pdf_text(&sandbox, kind);
            assert_holds(&pdf, &format!("/MediaBox [0 0 {points} "));
            assert_holds(&pdf, "/FontFile2");
        }
    }
}

#[test]
fn a_label_stays_text_and_a_character_that_the_font_lacks_is_reported() {
    let keys = "formats = ['pdf', 'svg']";
    let sandbox = sandbox(&(sweep("</text>) Tj & α ≤ {alpha}") + &figure("curves", keys)));
    let ran = sandbox.run(RUN).exits(0);
    assert!(!ran.err.contains("empty box"), "{}", ran.err);
    assert_holds(
        &Svg::of(&sandbox, "curves").words(),
        "&lt;/text&gt;) Tj &amp; α ≤ 3",
    );
    let pdf = pdf_text(&sandbox, "curves");
    // The map from glyphs to characters has α and ≤.
    assert_holds(&pdf, "<03B1>");
    assert_holds(&pdf, "<2264>");
    assert!(!pdf.contains("</text>"));
    sandbox.run(REPORT).exits(0);
    assert_eq!(pdf_text(&sandbox, "curves"), pdf);

    sandbox.write("s.toml", sweep("森 {alpha}") + &figure("curves", keys));
    sandbox
        .run(RUN)
        .exits(0)
        .says("`my-curves` shows an empty box")
        .says("U+68EE");
}

#[test]
fn only_the_formats_asked_for_are_written() {
    let sandbox =
        run(&(sweep("{alpha}") + &figure("curves", "formats = 'PDF'") + &figure("share", "")));
    let names = [
        "my-curves.pdf",
        "my-curves.svg",
        "my-share.pdf",
        "my-share.svg",
    ];
    let exist = names.map(|name| sandbox.path(&format!("figures/s/{name}")).exists());
    assert_eq!(exist, [true, false, false, true]);
}

#[test]
fn a_curve_ends_where_it_leaves_the_range() {
    let experiment = "[[experiment]]\ndatasets = 'kite.txt'\nstrategies = 'greedy'\nk = '1..4'\n";
    let sandbox = run(experiment);
    let rows = sandbox.rows("results/s/curves.csv");
    let deltas = Vec::from_iter(rows.iter().map(|row| number(&row["delta"])));
    let draw = |low: f64, high: f64| {
        let keys = format!("y_range = [{low}, {high}]");
        sandbox.write("s.toml", experiment.to_owned() + &figure("curves", &keys));
        sandbox.run(REPORT).exits(0);
        Svg::of(&sandbox, "curves")
    };

    // The legend's line comes first. The curve ends halfway from k = 2 to k = 3.
    let svg = draw(0.0, deltas[1].midpoint(deltas[2]));
    let lines = svg.lines(GREEDY_COLOUR, "14");
    let [first, second, end] = &lines[1][..] else {
        panic!("{lines:?}");
    };
    assert_eq!(lines.len(), 2);
    assert!((end[0] - second[0] - (second[0] - first[0]) / 2.0).abs() <= 2.0);
    assert_eq!(svg.lines(GREEDY_COLOUR, "13").len(), 1 + 2, "markers");

    let svg = draw(100.0, 200.0);
    assert_eq!(svg.lines(GREEDY_COLOUR, "14").len(), 1);
    assert_holds(&svg.words(), "below 100: Greedy");
}

#[test]
fn a_logarithmic_axis_says_what_it_cannot_show() {
    // With all five edges gone, so is the efficiency.
    let experiment = "[[experiment]]\ndatasets = 'kite.txt'\nstrategies = 'greedy'\nk = '1..5'\n\
                      measures = 'efficiency'\n";
    let keys = "measure = 'efficiency'\nlog_y = true";
    let sandbox = run(&(experiment.to_owned() + &figure("curves", keys)));
    let words = Svg::of(&sandbox, "curves").words();
    assert_holds(&words, "0.1 0.2 0.5");
    assert_holds(&words, "1 point off the logarithmic scale");
}

#[test]
fn a_bad_key_is_refused_with_its_line_before_any_work() {
    for (table, kind, key, complaint) in [
        ("figure", "curves", "width = 3.5", "\"3.5 in\""),
        ("figure", "curves", "width = '3 ft'", "\"3.5 in\""),
        ("figure", "curves", "width = '3.5 mm'", "from 2 to 40 in"),
        ("figure", "curves", "formats = ['png']", "svg, pdf"),
        ("figure", "curves", "y_range = [1]", "two numbers"),
        ("figure", "curves", "y_range = [1, 'top']", "two numbers"),
        ("figure", "curves", "y_range = [2, 1]", "smaller end first"),
        ("figure", "curves", "y_range = [0, inf]", "cannot run from"),
        (
            "figure",
            "curves",
            "y_range = [1, 1.0000000001]",
            "too narrow",
        ),
        (
            "figure",
            "curves",
            "y_range = [0, 1]\nlog_y = true",
            "above 0",
        ),
        ("figure", "time", "y_range = [0, 1]", "log_y = false"),
        ("figure", "drawing", "log_y = true", "no y axis"),
        ("figure", "ranks", "y_range = [1, 2]", "no y axis"),
        (
            "table",
            "summary",
            "width = '3 in'",
            "a table has no `width`",
        ),
        (
            "table",
            "summary",
            "formats = 'pdf'",
            "a table has no `formats`",
        ),
        (
            "table",
            "summary",
            "log_y = false",
            "a table has no `log_y`",
        ),
    ] {
        let sandbox = sandbox(&format!(
            "[[{table}]]\nname = 'a'\nkind = '{kind}'\n{key}\n{FAMILY}"
        ));
        sandbox
            .run(RUN)
            .exits(2)
            .says("s.toml: line 4")
            .says(complaint);
        assert!(sandbox.files("records/cells", "json").is_empty());
    }
}

#[test]
fn each_variant_has_a_shade_of_its_own_in_every_figure() {
    let only_last = figure("share", "strategies = 'mine[alpha=3]'");
    let sandbox = run(&(sweep("{alpha}") + &figure("curves", "") + &only_last));
    let fills = |kind| {
        let svg = Svg::of(&sandbox, kind);
        // The first is the white ground.
        let markers = svg.tags("polygon").into_iter().skip(1);
        BTreeSet::from_iter(markers.map(|tag| attribute(tag, "fill").to_owned()))
    };
    assert_eq!(fills("curves").len(), 3);
    assert_eq!(fills("share").first(), fills("curves").last());
}

#[test]
fn a_family_is_one_panel_or_one_point_and_says_over_how_many_graphs() {
    let kinds = ["curves", "share", "error", "tradeoff", "time", "drawing"];
    let sandbox = run(&(FAMILY.to_owned() + &kinds.map(|kind| figure(kind, "")).concat()));
    for kind in kinds {
        let words = Svg::of(&sandbox, kind).words();
        let count = words.matches("8 graphs").count();
        assert_eq!(count, usize::from(kind != "drawing"), "{words}");
        assert_eq!(words.contains("seed=1"), kind == "drawing", "{words}");
        assert!(!words.contains("seed=2"), "{words}");
    }
    let page = sandbox.read("results/s/index.html");
    assert_holds(&page, "band runs from the lowest graph to the highest");
    assert_holds(&page, "only the first graph is drawn");
}

#[test]
fn a_method_with_no_time_is_remarked_on_with_its_share_of_the_best() {
    let sandbox = run(&(sweep("Mine {alpha}") + &figure("tradeoff", "width = '7 in'")));
    let mut rows = sandbox.rows("results/s/curves.csv");
    rows.retain(|row| row["k"] == "2");
    let best = rows
        .iter()
        .map(|row| number(&row["delta"]))
        .fold(0.0, f64::max);
    let own = rows
        .iter()
        .find(|row| row["strategy"] == "mine[alpha=2]")
        .unwrap();
    let share = 100.0 * number(&own["delta"]) / best;
    let words = Svg::of(&sandbox, "tradeoff").words();
    assert_holds(&words, &format!("Mine 2: {share:.1}%, with no time"));
    assert_holds(
        &sandbox.read("results/s/index.html"),
        "includes its start-up",
    );
}

#[test]
fn bars_join_only_methods_that_enough_graphs_do_not_tell_apart() {
    let bars = |seeds: &str| {
        // For one edge, the first two always agree.
        let spec = format!(
            "[[graph]]\nname = 'ba'\n\
             generator = {{ kind = 'barabasi-albert', nodes = 60, links = 2, seed = '{seeds}' }}\n\
             [[experiment]]\ndatasets = 'ba'\nstrategies = ['greedy', 'top-fegc', 'deg-sum']\nk = 1\n"
        );
        let svg = Svg::of(&run(&(spec + &figure("ranks", ""))), "ranks");
        (
            svg.lines("#222222", "30").len(),
            svg.tags("circle").len(),
            svg.words(),
        )
    };
    let (count, dots, words) = bars("1..10");
    assert_eq!((count, dots), (1, 2));
    assert_holds(&words, "Greedy (1.50)");
    assert_holds(&words, "2 of the 3 pairs");

    let (count, dots, words) = bars("1..3");
    assert_eq!((count, dots), (0, 0));
    assert_holds(&words, "too few graphs");
}
