//! Expected values are those of SciPy 1.17: `friedmanchisquare`, `chi2.sf`, and `wilcoxon` with
//! `zero_method="pratt"`.

use proptest::collection::vec;
use proptest::prelude::*;
use strum::VariantArray;

use super::*;
use crate::experiment::job::Work;
use crate::strategy::Strategy;
use crate::testing::seeded;

/// With ties within a graph, and between the sizes of differences.
const DELTAS: [[f64; 4]; 10] = [
    [10.0, 10.0, 9.0, 5.0],
    [200.0, 190.0, 190.0, 120.0],
    [3.0, 3.0, 3.0, 1.0],
    [50.0, 40.0, 45.0, 41.0],
    [8.0, 10.0, 6.0, 4.0],
    [1000.0, 900.0, 950.0, 990.0],
    [20.0, 16.0, 18.0, 10.0],
    [7.0, 7.0, 6.5, 2.0],
    [90.0, 81.0, 70.0, 72.0],
    [12.0, 11.0, 11.5, 3.0],
];

fn ranking<const METHODS: usize>(deltas: &[[f64; METHODS]]) -> Ranking {
    let method = |place: usize| Method {
        work: Work::Attack(Strategy::VARIANTS[place]),
        engine: None,
        sketching: None,
    };
    let rows = Vec::from_iter(deltas.iter().map(|row| row.to_vec()));
    Ranking::from_deltas(&Vec::from_iter((0..METHODS).map(method)), &rows)
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-10, "{found}");
}

#[test]
fn ranks_and_tests_are_scipy_s() {
    // Reversed, so that the standings have to be sorted.
    let ranking = ranking(&DELTAS.map(|[a, b, c, d]| [d, c, b, a]));
    let standings = ranking.standings.iter();
    let found = standings.map(|standing| (standing.mean_rank, standing.wins, standing.sole_wins));
    let expected = [(1.3, 9, 6), (2.45, 4, 1), (2.65, 1, 0), (3.6, 0, 0)];
    assert_eq!(Vec::from_iter(found), expected);

    let friedman = ranking.friedman.unwrap();
    assert_close(friedman.statistic, 17.258064516129014);
    assert_close(friedman.p, 0.0006254129642394423);

    let in_512ths = |pair: &Pair| (512.0 * pair.p, 512.0 * pair.p_holm);
    let expected = [
        (72.0, 144.0),
        (2.0, 10.0),
        (1.0, 6.0),
        (364.0, 364.0),
        (5.0, 20.0),
        (5.0, 20.0),
    ];
    assert_eq!(
        Vec::from_iter(ranking.pairs.iter().map(in_512ths)),
        expected
    );

    let verdict = ranking.verdict.unwrap();
    let differences = Vec::from_iter(verdict.differences);
    assert_eq!(differences, [(0, 2), (0, 3), (1, 3), (2, 3)]);
    assert_eq!(verdict.groups, [0..2, 1..3]);
}

#[test]
fn larger_samples_are_scipy_s_on_both_sides_of_the_exact_limit() {
    let distinct = (1..=50).map(|i| f64::from(if i % 3 == 0 { -i } else { i }));
    let exact = wilcoxon::test(&Vec::from_iter(distinct));
    assert_close(exact.p, 0.02616696817119646);
    let with_ties_and_zeros = (0..70).map(|i| f64::from(i * 7 % 11 - 4));
    let approximate = wilcoxon::test(&Vec::from_iter(with_ties_and_zeros));
    assert_close(approximate.p, 0.017942206199028095);
}

#[test]
fn the_tail_of_chi_squared_is_scipy_s() {
    for (value, freedom, expected) in [
        (3.0, 1, 0.08326451666355042),
        (3.0, 2, 0.22313016014842982),
        (0.5, 5, 0.9921232932326296),
        (40.0, 11, 3.577512452765525e-5),
        (2100.0, 1999, 0.056857482043121),
    ] {
        assert_close(friedman::chi_squared_tail(value, freedom), expected);
    }
}

#[test]
fn neither_a_graph_s_scale_nor_rounding_moves_a_p() {
    let mut scaled = DELTAS;
    for (graph, row) in scaled.iter_mut().enumerate() {
        for (method, delta) in row.iter_mut().enumerate() {
            *delta *= 7.3_f64.powi(graph as i32) * (1.0 + 1e-12 * method as f64);
        }
    }
    let p_values = |deltas: &[[f64; 4]]| {
        let ranking = ranking(deltas);
        let pairs = Vec::from_iter(ranking.pairs.iter().map(|pair| pair.p));
        (pairs, ranking.friedman.unwrap().p)
    };
    assert_eq!(p_values(&scaled), p_values(&DELTAS));
}

#[test]
fn ties_end_at_the_tie_rule_s_limit() {
    let values = [1.0 - 2e-9, 1.0, 1.0 - 5e-10];
    assert_eq!(ranks::from_highest(&values), [3.0, 1.5, 1.5]);
}

#[test]
fn methods_that_always_tie_form_one_group() {
    let ranking = ranking(&[[2.0; 3]; 9]);
    assert_eq!(ranking.friedman.unwrap().p, 1.0);
    assert!(ranking.pairs.iter().all(|pair| pair.p_holm == 1.0));
    let groups = ranking.verdict.unwrap().groups;
    assert_eq!((groups.len(), &groups[0]), (1, &(0..3)));
}

#[test]
fn a_verdict_is_withheld_exactly_while_no_result_could_give_one() {
    fn check<const METHODS: usize>(row: [f64; METHODS], fewest: usize) {
        let too_few = ranking(&vec![row; fewest - 1]);
        assert!(too_few.pairs.iter().all(|pair| pair.p_holm >= 0.05));
        assert!(too_few.conclusion().contains("too few graphs"));
        let enough = ranking(&vec![row; fewest]);
        assert!(enough.verdict.unwrap().beats(0, 1));
    }
    check([2.0, 1.0], 6);
    check([3.0, 2.0, 1.0], 7);
    check([5.0, 4.0, 3.0, 2.0, 1.0], 9);
    assert!(ranking(&[[1.0]; 20]).verdict.is_err());
    assert!(ranking::<3>(&[]).standings.is_empty());
}

#[test]
fn the_signed_ranks_and_not_the_mean_ranks_say_which_is_better() {
    // Many narrow wins against slightly fewer wide ones.
    let deltas = [vec![[1.01, 1.0]; 31], vec![[1.0, 2.0]; 29]].concat();
    let verdict = ranking(&deltas).verdict.unwrap();
    assert!(verdict.beats(1, 0));
}

/// The share of all choices of signs whose sum of signed ranks is at least as far from zero.
fn p_by_enumeration(differences: &[i32]) -> f64 {
    let signed_rank = |value: &i32| {
        let sizes = differences.iter().map(|other| other.abs());
        let below = sizes.clone().filter(|&size| size < value.abs()).count();
        let equal = sizes.filter(|&size| size == value.abs()).count();
        value.signum() * (2 * below + equal + 1) as i32
    };
    let ranks = Vec::from_iter(differences.iter().map(signed_rank));
    let distance = |flips: usize| {
        let flipped =
            |(bit, &rank): (usize, &i32)| if flips >> bit & 1 == 1 { -rank } else { rank };
        ranks.iter().enumerate().map(flipped).sum::<i32>().abs()
    };
    let choices = 1 << ranks.len();
    let as_far = (0..choices).filter(|&flips| distance(flips) >= distance(0));
    as_far.count() as f64 / choices as f64
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_exact_p_is_that_of_trying_all_signs(differences in vec(-4..6, 0..11)) {
        let floats = Vec::from_iter(differences.iter().copied().map(f64::from));
        prop_assert_eq!(wilcoxon::test(&floats).p, p_by_enumeration(&differences));
    }
}
