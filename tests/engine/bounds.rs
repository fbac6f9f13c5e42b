use proptest::prelude::*;
use qbyz::analysis::{self, Axis, Bound, Goal, Grid, bounds};
use qbyz::protocol::{Parameters, Thresholds};
use qbyz::{Control, Distribution, Probability};

use crate::{
    all_thresholds, assert_near, assert_relative, data, json, parameters, reference_thresholds,
    seeded,
};

const IDEAL: &Distribution = &Distribution::IDEAL;
const NAMES: [&str; 3] = ["no_faulty", "s_faulty", "r0_faulty"];

fn goal(target: &str, bound: Bound) -> Goal {
    Goal::new(target.parse().unwrap(), bound, IDEAL)
}

/// The slow obvious test of a target.
fn meets(thresholds: Thresholds, source: &Distribution, target: &str, bound: Bound) -> bool {
    let target = target.parse::<analysis::Target>().unwrap().probability();
    bounds(thresholds, source)
        .iter()
        .all(|each| each.get(bound) < target)
}

#[test]
fn bounds_and_exact_values_match_the_reference() {
    for row in json(&data("values.json"))["probabilities"]
        .as_array()
        .unwrap()
    {
        for (name, ours) in NAMES
            .into_iter()
            .zip(bounds(reference_thresholds(row), IDEAL))
        {
            for (key, value) in [
                ("lower", ours.lower),
                ("upper", ours.upper),
                ("exact", ours.exact.unwrap()),
            ] {
                assert_relative(value.value(), row[name][key].as_f64().unwrap(), 1e-9);
            }
        }
    }
}

#[test]
fn tiny_bounds_match_the_reference() {
    for row in json(&data("values.json"))["tiny_probabilities"]
        .as_array()
        .unwrap()
    {
        for (name, ours) in NAMES
            .into_iter()
            .zip(bounds(reference_thresholds(row), IDEAL))
        {
            assert_near(
                ours.upper.log10(),
                row[name]["log10_upper"].as_f64().unwrap(),
                1e-6,
            );
        }
    }
}

#[test]
fn the_plan_is_the_papers() {
    let plan = analysis::plan(
        Parameters::default(),
        &goal("5%", Bound::Upper),
        100_000,
        &Control::default(),
    )
    .unwrap();
    assert_eq!(
        plan.each
            .map(|least| (least.first.unwrap(), least.stable.unwrap())),
        [(143, 167), (246, 270), (280, 317)]
    );
    assert_eq!(
        (plan.overall.first, plan.overall.stable),
        (Some(280), Some(317))
    );

    let hopeless = analysis::plan(
        parameters("0.2", "0.8"),
        &goal("5%", Bound::Upper),
        3000,
        &Control::default(),
    )
    .unwrap();
    assert_eq!((hopeless.each[2].first, hopeless.checked_to), (None, 3000));
}

#[test]
fn grids_equal_a_plain_scan_of_each_cell() {
    let axis = |text: &str| text.parse::<Axis>().unwrap();
    let wide = |m: &str, e| {
        Grid::new(
            axis("0.05..0.33 x8"),
            axis("0.55..0.99 x12"),
            m.parse().unwrap(),
            e,
        )
        .unwrap()
    };
    let noisy = Distribution::white_noise(0.002).unwrap();
    for (grid, source, target, bound) in [
        (Grid::fine(), IDEAL, "5%", Bound::Upper),
        (Grid::rough(), IDEAL, "5%", Bound::Exact),
        (wide("1..400", 0), IDEAL, "20%", Bound::Upper),
        (wide("1..400", 0), IDEAL, "50%", Bound::Exact),
        (wide("50..350:100", 1), &noisy, "30%", Bound::Upper),
    ] {
        let cells = grid
            .least_m(
                &Goal::new(target.parse().unwrap(), bound, source),
                &Control::default(),
            )
            .unwrap();
        assert!(cells.iter().flatten().any(Option::is_some));
        for (column, cells) in cells.iter().enumerate() {
            for (row, &cell) in cells.iter().enumerate() {
                let at = |m| grid.parameters(column, row).unwrap().at(m).unwrap();
                assert_eq!(
                    cell,
                    grid.m()
                        .iter()
                        .find(|&m| meets(at(m), source, target, bound))
                );
            }
        }
    }
    let fine = Grid::fine()
        .least_m(&goal("5%", Bound::Upper), &Control::default())
        .unwrap();
    assert_eq!(fine.into_iter().flatten().flatten().min(), Some(280));
}

#[test]
fn the_optimum_equals_exhaustive_search() {
    for bound in [Bound::Upper, Bound::Exact] {
        for target in ["90%", "70%", "50%", "30%", "20%", "12%"] {
            let all = |m| {
                all_thresholds(m, 0)
                    .filter(|&at| meets(at, IDEAL, target, bound))
                    .collect::<Vec<_>>()
            };
            let slow = (1..).map(all).find(|found| !found.is_empty()).unwrap();
            assert_eq!(
                analysis::optimize(target.parse().unwrap(), bound, &Control::default())
                    .unwrap()
                    .all,
                slow
            );
        }
    }
}

#[test]
fn the_optimum_meets_the_known_values() {
    let optimum = |target: &str, bound| {
        let found =
            analysis::optimize(target.parse().unwrap(), bound, &Control::default()).unwrap();
        assert!(found.all.iter().all(|&at| meets(at, IDEAL, target, bound)));
        found
            .all
            .iter()
            .map(|at| (at.m(), at.t(), at.q()))
            .collect::<Vec<_>>()
    };
    assert_eq!(optimum("5%", Bound::Upper), [(280, 77, 5)]);
    assert_eq!(optimum("5%", Bound::Exact), [(279, 77, 5), (279, 78, 5)]);
    assert_eq!(optimum("1%", Bound::Upper), [(453, 123, 7)]);
    assert_eq!(optimum("1%", Bound::Exact), [(443, 122, 7), (443, 123, 7)]);
    for (target, known) in [
        ("1e-3", 719),
        ("1e-6", 1500),
        ("1e-9", 2289),
        ("1e-30", 8000),
    ] {
        assert!(optimum(target, Bound::Upper)[0].0 <= known);
    }
}

#[test]
fn chernoff_bounds_lie_above_the_tight_ones_and_only_where_they_hold() {
    for (mu, lambda) in [("0.272", "0.94"), ("0.24", "0.99"), ("0.32", "0.86")] {
        for m in [1, 100, 3000, 50_000, 1_000_000] {
            let loose = analysis::chernoff_bounds(parameters(mu, lambda), m).unwrap();
            let tight = bounds(parameters(mu, lambda).at(m).unwrap(), IDEAL);
            assert!(
                loose
                    .iter()
                    .zip(tight)
                    .all(|(loose, tight)| tight.upper <= *loose)
            );
        }
    }
    assert_eq!(
        analysis::chernoff_bounds(parameters("0.272", "0.86"), 10_000),
        None
    );
    assert_near(
        bounds(parameters("0.272", "0.86").at(10_000).unwrap(), IDEAL)[2]
            .upper
            .value(),
        0.93,
        0.005,
    );
    assert_near(
        bounds(parameters("0.272", "0.89").at(10_000).unwrap(), IDEAL)[2]
            .upper
            .value(),
        3.8e-3,
        5e-5,
    );
}

#[test]
fn a_cancelled_job_stops() {
    let control = Control::default();
    control.cancel();
    assert_eq!(
        Grid::fine().least_m(&goal("5%", Bound::Upper), &control),
        Err(qbyz::Error::Cancelled)
    );
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_exact_value_lies_between_the_bounds(digits in 0.0..6.0f64, mu in 1u64..1000, lambda in 1501u64..3000) {
        let fraction = |n| qbyz::Fraction::new(n, 3000).unwrap();
        let thresholds = Parameters::new(fraction(mu), fraction(lambda)).unwrap().at(10f64.powf(digits) as u32).unwrap();
        for each in bounds(thresholds, IDEAL) {
            let exact = each.exact.unwrap();
            let slack = 1e-11 * (1.0 - exact.log10());
            prop_assert!(exact > Probability::ZERO);
            prop_assert!(each.lower.log10() <= exact.log10() + slack && exact.log10() <= each.upper.log10() + slack, "{:?}", each);
        }
    }
}
