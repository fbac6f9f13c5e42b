//! Bounds and searches on ideal states, held to reference values and to plain scans.

use proptest::prelude::*;
use qbyz::analysis::{self, Bound, Goal, Grid, Plan, Target, bounds};
use qbyz::protocol::{Faulty, Parameters, Thresholds};
use qbyz::{Control, Distribution, Error, Fraction, Probability};

use crate::sweep::{Sweep, sweep};
use crate::{
    all_thresholds, assert_near, assert_relative, bounds_of, parameters, reference_rows,
    reference_thresholds, seeded,
};

const IDEAL: &Distribution = &Distribution::IDEAL;

/// The keys of the three configurations in the reference values.
const CONFIGURATIONS: [&str; 3] = ["no_faulty", "s_faulty", "r0_faulty"];

fn five_percent() -> Goal {
    Goal::new(Target::default(), Bound::Upper, IDEAL)
}

/// The slow obvious test of a target.
fn meets(thresholds: Thresholds, source: &Distribution, target: &str, bound: Bound) -> bool {
    let target: Target = target.parse().unwrap();
    let bounds = bounds(thresholds, source);
    bounds
        .iter()
        .all(|each| each.get(bound) < target.probability())
}

#[test]
fn bounds_and_exact_values_match_the_reference() {
    for row in reference_rows("probabilities") {
        let all = bounds(reference_thresholds(&row), IDEAL);
        for (configuration, ours) in CONFIGURATIONS.into_iter().zip(all) {
            let reference = |key: &str| row[configuration][key].as_f64().unwrap();
            assert_relative(ours.lower.value(), reference("lower"), 1e-9);
            assert_relative(ours.upper.value(), reference("upper"), 1e-9);
            assert_relative(ours.exact.unwrap().value(), reference("exact"), 1e-9);
        }
    }
}

#[test]
fn tiny_bounds_match_the_reference() {
    for row in reference_rows("tiny_probabilities") {
        let all = bounds(reference_thresholds(&row), IDEAL);
        for (configuration, ours) in CONFIGURATIONS.into_iter().zip(all) {
            let reference = row[configuration]["log10_upper"].as_f64().unwrap();
            assert_near(ours.upper.log10(), reference, 1e-6);
        }
    }
}

fn plan(parameters: Parameters, max_m: u32) -> Plan {
    analysis::plan(parameters, &five_percent(), max_m, &Control::default()).unwrap()
}

#[test]
fn the_plan_is_the_papers() {
    let plan = plan(Parameters::default(), 100_000);
    assert_eq!(plan.each.map(|least| least.first.unwrap()), [143, 246, 280]);
    assert_eq!(
        plan.each.map(|least| least.stable.unwrap()),
        [167, 270, 317]
    );
    assert_eq!(plan.overall.first, Some(280));
    assert_eq!(plan.overall.stable, Some(317));
}

#[test]
fn a_hopeless_plan_runs_to_its_limit() {
    let plan = plan(parameters("0.2", "0.8"), 3000);
    let [_, _, r0_faulty] = plan.each;
    assert_eq!(r0_faulty.first, None);
    assert_eq!(plan.checked_to, 3000);
}

fn assert_equals_a_plain_scan(grid: &Grid, source: &Distribution, target: &str, bound: Bound) {
    let goal = Goal::new(target.parse().unwrap(), bound, source);
    let columns = grid.least_m(&goal, &Control::default()).unwrap();
    assert!(columns.iter().flatten().any(Option::is_some));
    for (column, cells) in columns.iter().enumerate() {
        for (row, &least_m) in cells.iter().enumerate() {
            let parameters = grid.parameters(column, row).unwrap();
            let is_met = |&m: &u32| meets(parameters.at(m).unwrap(), source, target, bound);
            assert_eq!(least_m, grid.m().iter().find(is_met));
        }
    }
}

#[test]
fn grids_equal_a_plain_scan_of_each_cell() {
    let wide = |m: &str, tolerance: u32| {
        let mu = "0.05..0.33 x8".parse().unwrap();
        let lambda = "0.55..0.99 x12".parse().unwrap();
        Grid::new(mu, lambda, m.parse().unwrap(), tolerance).unwrap()
    };
    let noisy = Distribution::white_noise(0.002).unwrap();
    assert_equals_a_plain_scan(&Grid::fine(), IDEAL, "5%", Bound::Upper);
    assert_equals_a_plain_scan(&Grid::rough(), IDEAL, "5%", Bound::Exact);
    assert_equals_a_plain_scan(&wide("1..400", 0), IDEAL, "20%", Bound::Upper);
    assert_equals_a_plain_scan(&wide("1..400", 0), IDEAL, "50%", Bound::Exact);
    assert_equals_a_plain_scan(&wide("50..350:100", 1), &noisy, "30%", Bound::Upper);
}

#[test]
fn the_least_m_of_the_fine_grid_is_the_papers() {
    let columns = Grid::fine().least_m(&five_percent(), &Control::default());
    let cells = columns.unwrap().concat();
    assert_eq!(cells.into_iter().flatten().min(), Some(280));
}

/// All the thresholds that meet the target at the least m, by `optimize`.
fn optimal_thresholds(target: &str, bound: Bound) -> Vec<Thresholds> {
    let optimum = analysis::optimize(target.parse().unwrap(), bound, &Control::default());
    optimum.unwrap().all
}

sweep!(the_optimum_equals_exhaustive_search);
fn the_optimum_equals_exhaustive_search(sweep: Sweep) {
    for bound in [Bound::Upper, Bound::Exact] {
        let targets = ["90%", "70%", "50%", "30%", "20%", "12%"];
        for &target in sweep.pick(&targets[..4], &targets) {
            let all_that_meet = |m: u32| -> Vec<Thresholds> {
                let is_met = |&each: &Thresholds| meets(each, IDEAL, target, bound);
                all_thresholds(m, 0).into_iter().filter(is_met).collect()
            };
            let slow = (1..).map(all_that_meet).find(|all| !all.is_empty());
            assert_eq!(optimal_thresholds(target, bound), slow.unwrap());
        }
    }
}

#[test]
fn the_optimum_meets_the_known_values() {
    // Each optimum as (m, T, Q), once it is checked against the target.
    let optimum = |target: &str, bound: Bound| {
        let mut found = Vec::new();
        for each in optimal_thresholds(target, bound) {
            assert!(meets(each, IDEAL, target, bound));
            found.push((each.m(), each.t(), each.q()));
        }
        found
    };
    assert_eq!(optimum("5%", Bound::Upper), [(280, 77, 5)]);
    assert_eq!(optimum("5%", Bound::Exact), [(279, 77, 5), (279, 78, 5)]);
    assert_eq!(optimum("1%", Bound::Upper), [(453, 123, 7)]);
    assert_eq!(optimum("1%", Bound::Exact), [(443, 122, 7), (443, 123, 7)]);
    for (target, known_m) in [
        ("1e-3", 719),
        ("1e-6", 1500),
        ("1e-9", 2289),
        ("1e-30", 8000),
    ] {
        let (m, _, _) = optimum(target, Bound::Upper)[0];
        assert!(m <= known_m);
    }
}

#[test]
fn chernoff_bounds_lie_above_the_tight_ones() {
    for (mu, lambda) in [("0.272", "0.94"), ("0.24", "0.99"), ("0.32", "0.86")] {
        let parameters = parameters(mu, lambda);
        for m in [1, 100, 3000, 50_000, 1_000_000] {
            let loose = analysis::chernoff_bounds(parameters, m).unwrap();
            let tight = bounds(parameters.at(m).unwrap(), IDEAL);
            for (loose, tight) in loose.into_iter().zip(tight) {
                assert!(tight.upper <= loose);
            }
        }
    }
}

#[test]
fn there_are_no_chernoff_bounds_outside_the_theorems_region() {
    let insecure = parameters("0.272", "0.86");
    let unproven = parameters("0.272", "0.89");
    assert_eq!(analysis::chernoff_bounds(insecure, 10_000), None);

    let r0_faulty = |parameters: Parameters| {
        let thresholds = parameters.at(10_000).unwrap();
        bounds_of(Faulty::R0, thresholds, IDEAL).upper.value()
    };
    assert_near(r0_faulty(insecure), 0.93, 0.005);
    assert_near(r0_faulty(unproven), 3.8e-3, 5e-5);
}

#[test]
fn a_cancelled_job_stops() {
    let control = Control::default();
    control.cancel();
    let result = Grid::fine().least_m(&five_percent(), &control);
    assert_eq!(result, Err(Error::Cancelled));
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_exact_value_lies_between_the_bounds(
        log10_m in 0.0..6.0f64,
        mu in 1u64..1000,
        lambda in 1501u64..3000,
    ) {
        let of_3000 = |numerator| Fraction::new(numerator, 3000).unwrap();
        let parameters = Parameters::new(of_3000(mu), of_3000(lambda)).unwrap();
        let thresholds = parameters.at(10f64.powf(log10_m) as u32).unwrap();
        for each in bounds(thresholds, IDEAL) {
            let exact = each.exact.unwrap();
            let slack = 1e-11 * (1.0 - exact.log10());
            prop_assert!(exact > Probability::ZERO);
            prop_assert!(each.lower.log10() <= exact.log10() + slack, "{:?}", each);
            prop_assert!(exact.log10() <= each.upper.log10() + slack, "{:?}", each);
        }
    }
}
