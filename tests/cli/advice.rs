//! Awkward files that are refused. Each option that the refusal proposes is followed to its end.

use crate::sandbox::{Ran, Row, Sandbox};
use crate::tables::{EDGES, Edges, edges_of, expected, number, proposals, rows, word};

struct Case {
    name: &'static str,
    text: String,
    flags: &'static str,
    cause: &'static str,
    /// What the first proposal must lead to.
    edges: Edges,
}

fn case(name: &'static str, text: String, cause: &'static str, edges: Edges) -> Case {
    Case {
        name,
        text,
        flags: "",
        cause,
        edges,
    }
}

/// The runs in which the advice ends, the likeliest first.
fn follow(sandbox: &Sandbox, command: &str) -> Vec<Ran> {
    let ran = sandbox.run(&command.replace('\'', ""));
    if ran.code == Some(0) {
        return vec![ran];
    }
    let options = proposals(&ran);
    assert!(
        !options.is_empty(),
        "`{command}` is a dead end: {}",
        ran.err
    );
    let further = |option: &String| {
        follow(
            sandbox,
            &format!("{command} {}", option.replace(" and ", " ")),
        )
    };
    options.iter().flat_map(further).collect()
}

/// The number before a word of the report, such as `rows`.
fn reported(ran: &Ran, word: &str) -> usize {
    let (before, _) = ran.err.split_once(&format!(" {word}")).unwrap();
    before.rsplit(' ').next().unwrap().parse().unwrap()
}

fn check(cases: impl IntoIterator<Item = Case>) {
    for Case {
        name,
        text,
        flags,
        cause,
        edges,
    } in cases
    {
        let sandbox = Sandbox::with(name, &text);
        let command = format!("centrality {name} --component all {flags}");
        sandbox.run(&command).exits(2).says(cause);
        let ends = follow(&sandbox, &command);
        assert_eq!(edges_of(&ends[0]), edges, "{text}");
        for ran in ends {
            let [rows, loops] = ["row", "loop"].map(|word| reported(&ran, word));
            let is_sound = 5 * loops <= rows && 2 * ran.rows().len() > rows;
            assert!(is_sound, "{text}\n{}", ran.err);
        }
    }
}

fn words() -> Edges {
    expected(&EDGES, word)
}

#[test]
fn a_degenerate_guess_is_asked_about() {
    let visits = Vec::from_iter((0..24).map(|row| (1 + row / 4, 101 + row * 5 % 11)));
    let tables = [
        ("site,plant,visitor", "Meadow,{u},{v}"),
        ("site,plant,visitor,n", "S{w},{u},{v},{x}"),
        ("plant,site,visitor,n", "{u},Meadow,{v},{x}"),
        ("drug,target,source,score", "{u},{v},db{w},{x}"),
    ];
    let tables =
        tables.map(|(header, pattern)| format!("{header}\n{}", rows(&visits, word, pattern)));
    // Every other prey is its own group.
    let meal = |&(u, v): &(usize, usize)| format!("north,n{u},n{v},n{},0.5\n", v - v % 2);
    let diet = format!(
        "site,eater,rank1,rank2,share\n{}",
        String::from_iter(visits.iter().map(meal))
    );
    let is_unclear = |text| {
        case(
            "a.csv",
            text,
            "not clear which two",
            expected(&visits, word),
        )
    };
    check(tables.into_iter().chain([diet]).map(is_unclear));
}

#[test]
fn a_constant_column_makes_no_star_of_a_list_of_visits() {
    let visits = Vec::from_iter((0..24).map(|row| (1 + row, 101 + row % 7)));
    let text = format!(
        "site,visitor,plant,n\n{}",
        rows(&visits, word, "Meadow,{u},{v},{x}")
    );
    check([case("a.csv", text, "not clear", expected(&visits, word))]);
}

#[test]
fn a_code_is_not_paired_with_a_name() {
    let name = |node: usize| {
        if node < 3 {
            word(node)
        } else {
            format!("Land {node}")
        }
    };
    let row = |&(u, v): &(usize, usize)| {
        format!("2020,n{u},{},n{v},{},{}\n", name(u), name(v), 900 + u * v)
    };
    let flows = String::from_iter(EDGES.iter().chain(&[(5, 5)]).map(row));
    let text = format!("period,sellerISO,sellerName,buyerISO,buyerName,usd\n{flows}");
    let sandbox = Sandbox::with("a.csv", text);
    for ran in follow(&sandbox, "index a.csv --component all") {
        let size = |row: &Row| [row["n"].clone(), row["m"].clone()];
        assert_eq!(size(&ran.rows()[0]), ["12", "17"], "{}", ran.err);
    }
}

#[test]
fn a_first_row_unlike_the_others_is_asked_about() {
    let unlike = "unlike the rows below";
    let files = [
        (
            "12,17,u,graph,2,Int64,Float64,simpleweightedgraph",
            "{u},{v},{x}",
            unlike,
        ),
        ("12,17,d,graph", "{u},{v}", unlike),
        ("12", "{u} {v}", unlike),
        ("nodes 12", "{u} {v}", unlike),
        ("12 17", "{u} {v} {x}", unlike),
        ("14 17 0", "{u} {v} {w}", "the counts"),
    ];
    check(files.map(|(first, pattern, cause)| {
        let text = format!("{first}\n{}", rows(&EDGES, number, pattern));
        case("a.lg", text, cause, expected(&EDGES, number))
    }));
}

#[test]
fn a_row_is_not_lost_as_a_comment() {
    // No row ends in node 1, so only rows that pass for comments have its label.
    let tagged = |node: usize| if node == 1 { "#tag".into() } else { word(node) };
    let share = |node: usize| format!("%{node}");
    let files = [
        ("a.sif", "{u}\twith\t{v}", tagged as fn(usize) -> String),
        ("a.sif", "{u} pp {v}", share),
        ("a.csv", "{u},{v}", tagged),
    ];
    check(files.map(|(name, pattern, label)| {
        let text = rows(&EDGES, label, pattern);
        case(name, text, "a comment or a label", expected(&EDGES, label))
    }));
}

#[test]
fn other_doubts_about_a_table_have_sound_answers() {
    let files = [
        ("person#friend\n", "{u}#{v}", "only `#` splits"),
        ("person,friend\n", "{u},{v}", "a header or an edge"),
        ("", "{u} binds {v}", "three words"),
        ("hours,person,friend\n", "{w},{u},{v}", "not clear"),
        ("from to\n", "{i} {u} {v}", "the header has 2 names"),
        ("from,to,km\n---,---,---\n", "{u},{v},{x}", "a rule"),
    ];
    check(files.map(|(top, pattern, cause)| {
        let text = top.to_owned() + &rows(&EDGES, word, pattern);
        case("a.txt", text, cause, words())
    }));
}

#[test]
fn large_weights_are_proposed_with_a_scale_and_years_never() {
    let text = format!(
        "period,from,to,usd\n{}",
        rows(&EDGES, word, "202{w},{u},{v},{id}00000")
    );
    let ran = Sandbox::with("a.csv", &text).run("index a.csv --weighted");
    assert_eq!(proposals(&ran), ["--weight usd and --weight-scale max"]);
    let flags = "--weighted";
    check([Case {
        flags,
        ..case("a.csv", text, "no column is named", words())
    }]);
}
