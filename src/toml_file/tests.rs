use serde::Deserialize;

use super::*;
use crate::graph::generators::Generator;
use crate::strategy::Strategy;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    entry: List<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    own_key: u64,
    #[serde(default)]
    strategies: List<Strategy>,
    generator: Option<AnyCase<Generator>>,
    #[serde(rename = "$read")]
    read: GivenOptions,
}

fn document(text: &str) -> Document {
    Document::new("a.toml", text.into()).unwrap()
}

fn entry(text: &str) -> Entry {
    let file: File = document(text).parse().unwrap();
    file.entry.into_values().remove(0)
}

fn complaint(text: &str) -> String {
    document(text).parse::<File>().err().unwrap().to_string()
}

#[test]
fn keys_and_names_match_in_any_spelling_and_one_value_is_a_list() {
    let entry = entry("[Entry]\n' OWN-Key ' = 18446744073709551615\nstrategies = ' Deg_Sum '");
    assert_eq!(entry.own_key, u64::MAX);
    assert_eq!(entry.strategies.into_values(), [Strategy::DegSum]);
}

#[test]
fn a_generator_is_read_in_any_case() {
    let entry = entry("[entry]\nown_key = 1\ngenerator = { KIND = 'Ring', Nodes = 5 }");
    assert_eq!(entry.generator.unwrap().0, Generator::Ring { nodes: 5 });
}

#[test]
fn reading_options_may_be_texts_switches_numbers_or_lists() {
    let text = "[entry]\nown_key = 1\nWeighted = true\nSkip-Rows = 2\ncolumns = ['a', 3]\n\
        delimiter = 'Tab'";
    let mut expected = ReadOptions::default();
    for (key, value) in [
        ("weighted", "true"),
        ("skip_rows", "2"),
        ("columns", "a,3"),
        ("delimiter", "tab"),
    ] {
        expected = expected.with(key, value).unwrap();
    }
    let options = document(text).read_options(&entry(text).read).unwrap();
    assert_eq!(options, expected);
}

#[test]
fn a_wrong_reading_option_is_blamed_on_its_own_line() {
    let text = "[entry]\nown_key = 1\nheader = 2";
    let error = document(text).read_options(&entry(text).read).unwrap_err();
    assert!(error.to_string().starts_with("a.toml: line 3: `header`"));
}

#[test]
fn a_mistake_in_a_table_gets_its_line_and_remedy() {
    for (line, start) in [
        (
            "stratgies = 1",
            "line 3: unknown key `stratgies`; did you mean `strategies`?",
        ),
        (
            "delimeter = 1",
            "line 3: unknown key `delimeter`; did you mean `delimiter`?",
        ),
        ("'$read' = {}", "line 3: unknown key `$read`"),
        ("ownkey = 2", "line 3: `own_key` is given twice; remove one"),
        (
            "strategies = []",
            "line 3: `strategies` is empty; give at least one value",
        ),
        (
            "strategies = 3",
            "line 3: `strategies` takes a name in quotes; choose from",
        ),
        (
            "strategies = ['random',\n'gredy']",
            "line 4: unknown strategy `gredy`; did you mean `greedy`?",
        ),
        (
            "[entry.generator]\nnodes = 5\nkind = 'rign'",
            "line 5: unknown name `rign`; did you mean `ring`?",
        ),
        (
            "generator = { kind = 'ring', node = 5 }",
            "line 3: unknown key `node`; did you mean `nodes`?",
        ),
        (
            "generator = { kind = 'ring' }",
            "line 3: `nodes` is missing; add it",
        ),
        ("[[entry]]", "line 3: `own_key` is missing; add it"),
        (
            "[[entry]]\nown_key = -1",
            "line 4: `own_key`: invalid value",
        ),
    ] {
        let said = complaint(&format!("[[entry]]\nown_key = 1\n{line}"));
        assert!(said.starts_with(&format!("a.toml: {start}")), "{said}");
    }
}

#[test]
fn a_mistake_at_the_top_gets_its_line_and_remedy() {
    for (line, words) in [
        ("entry = 'x'", "`entry` must be a table"),
        ("weighted = true", "move it to that graph's [[graph]]"),
        ("entry = “x”", "use straight quotes"),
        (
            "entry = \"data\\x.txt\"",
            "write a Windows path in single quotes",
        ),
    ] {
        let said = complaint(&format!("# A comment\n{line}"));
        assert!(said.starts_with("a.toml: line 2: "), "{said}");
        assert!(said.contains(words), "{said}");
    }
}
