use proptest::prelude::*;

use super::*;
use crate::dataset::samples::offline_fetcher;
use crate::experiment::samples::{on_karate, spec};
use crate::support::message::Key;
use crate::testing::seeded;

fn names<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> Vec<String> {
    cells.into_iter().map(|cell| cell.job.name()).collect()
}

fn plan(text: &str, only: &[String]) -> Result<Plan> {
    let cache = tempfile::tempdir().unwrap();
    let fetcher = offline_fetcher(cache.path());
    Plan::new(&spec(text), only, &fetcher, &Context::default())
}

#[test]
fn a_nested_strategy_runs_once_to_the_largest_k_with_enough_for_every_experiment() {
    let text = [
        "strategies = 'greedy'\nk = [1, 2]\ntime_limit = 9\nmemory_limit = '1 GB'\nrepeats = 3",
        "strategies = 'greedy'\nk = 7\ntime_limit = 5",
        "strategies = 'greedy'\nk = 4\ntime_limit = 1",
    ];
    let cells = cells(&spec(&text.map(on_karate).concat()));
    assert_eq!(names(&cells), ["greedy k=7"]);
    let cell = &cells[0];
    assert_eq!(cell.ks, [1, 2, 4, 7].into());
    assert_eq!(cell.limits.seconds, Some(9.0));
    assert_eq!(cell.limits.bytes, None);
    assert_eq!(cell.repeats, 3);
    assert_eq!(cell.experiment, 1);
}

#[test]
fn cells_differ_by_just_the_settings_that_matter_to_their_work() {
    let text = [
        "strategies = ['optimum', 'random', 'deg-sum']\nk = [1, 2]\nseeds = [1, 2]",
        "strategies = ['optimum', 'fast-greedy']\nk = [2, 3]\neps = [0.3, 0.2]",
        "check = 'sketch-error'",
    ];
    assert_eq!(
        names(&cells(&spec(&text.map(on_karate).concat()))),
        [
            "optimum k=1",
            "optimum k=2",
            "random seed=1 k=2",
            "random seed=2 k=2",
            "deg-sum k=2",
            "optimum k=3",
            "fast-greedy eps=0.3 seed=1 k=3",
            "fast-greedy eps=0.2 seed=1 k=3",
            "check:sketch-error eps=0.3 seed=1",
        ]
    );
}

#[test]
fn a_dataset_s_cells_come_together_and_may_be_chosen_by_its_name() {
    let on_both = |strategy| {
        format!(
            "[[experiment]]\ndatasets = ['karate-club', 'Dolphins']\n\
             strategies = '{strategy}'\nk = 1\n"
        )
    };
    let text = ["greedy", "deg-sum"].map(on_both).concat();
    let datasets = |only: &[String]| {
        let steps = plan(&text, only).unwrap().steps;
        Vec::from_iter(steps.iter().map(|step| step.cell.dataset))
    };
    assert_eq!(datasets(&[]), [0, 0, 1, 1]);
    assert_eq!(datasets(&["DOLPHINS".into()]), [1, 1]);

    let refusal = plan(&text, &["Dolfins".into()]).err().unwrap();
    assert!(refusal.message().settings().eq([&Key::Only.into()]));
}

#[test]
fn a_k_beyond_the_graph_is_refused_at_the_line_that_asks_for_it() {
    let text = [
        "strategies = 'greedy'\nk = 1",
        "strategies = 'greedy'\nk = 79",
    ];
    let refusal = plan(&text.map(on_karate).concat(), &[]).err().unwrap();
    let said = refusal.to_string();
    assert!(
        said.starts_with("a.toml: line 8: on karate-club: k = 79"),
        "{said}"
    );
}

#[test]
fn a_shard_is_written_i_of_n_from_1() {
    assert_eq!("2/8".parse(), Ok(Shard { index: 2, count: 8 }));
    for text in ["0/3", "4/3", "1/0", "1", "a/3", "1/2/3"] {
        assert!(text.parse::<Shard>().is_err(), "{text}");
    }
}

#[test]
fn shards_planned_apart_make_up_the_plan() {
    let text =
        on_karate("strategies = ['greedy', 'random', 'optimum']\nk = '1..3'\nseeds = '1..4'");
    let sorted_names = |plans: &[Plan]| {
        let steps = plans.iter().flat_map(|plan| &plan.steps);
        let mut names = names(steps.map(|step| &step.cell));
        names.sort();
        names
    };
    let fresh = || plan(&text, &[]).unwrap();
    let shards = [1, 2, 3].map(|index| fresh().shard(Shard { index, count: 3 }));
    assert_eq!(sorted_names(&shards), sorted_names(&[fresh()]));
    assert!(shards.iter().all(|shard| !shard.steps.is_empty()));
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Whole numbers, for exact sums and many ties.
    #[test]
    fn each_piece_has_one_shard_and_loads_differ_by_at_most_the_longest(
        pieces in prop::collection::vec(0..20u8, 0..30),
        count in 1..12usize,
    ) {
        let seconds: Vec<f64> = pieces.into_iter().map(f64::from).collect();
        let mut owners = vec![0; seconds.len()];
        let mut loads = vec![0.0; count];
        for index in 1..=count {
            for (piece, is_ours) in (Shard { index, count }).owns(&seconds).into_iter().enumerate() {
                if is_ours {
                    owners[piece] += 1;
                    loads[index - 1] += seconds[piece];
                }
            }
        }
        prop_assert!(owners.iter().all(|&owners| owners == 1));
        loads.sort_by(f64::total_cmp);
        let longest = seconds.into_iter().fold(0.0, f64::max);
        prop_assert!(loads[count - 1] - loads[0] <= longest);
    }
}

#[test]
fn a_small_file_is_loaded_once_for_the_plan_and_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("path.txt");
    std::fs::write(&path, "1 2\n2 3\n3 4\n").unwrap();
    let spec = spec(&format!(
        "[[graph]]\nname = 'g'\nfile = {path:?}\n\
         [[experiment]]\ndatasets = ['g']\nstrategies = ['greedy']\nk = 1\n"
    ));
    let fetcher = offline_fetcher(folder.path());
    let context = Context::default();
    let plan = Plan::new(&spec, &[], &fetcher, &context).unwrap();
    std::fs::remove_file(&path).unwrap();

    let batch = plan.batches(&spec).next().unwrap();
    let instance = batch.instance(&fetcher, &context).unwrap();
    assert_eq!(instance.size().edges, 3);
    assert!(batch.instance(&fetcher, &context).is_err(), "it is let go");
}
