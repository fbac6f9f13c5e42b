//! The protocol and its parameters, held to the paper's tables and its worked example.

use qbyz::adversary::Setup;
use qbyz::analysis::Target;
use qbyz::protocol::{
    Decision, Event, Faulty, Parameters, Thresholds, Trace, achieves_broadcast,
    achieves_weak_broadcast,
};
use qbyz::{Distribution, Result};

use crate::{all_thresholds, assert_refused, parameters};

const IDEAL: &Distribution = &Distribution::IDEAL;

fn trace(
    thresholds: Thresholds,
    event: &Event,
    faulty: Faulty,
    data_bit: bool,
    strategy: &str,
) -> Result<Trace> {
    let setup = Setup::new(thresholds, IDEAL, faulty, data_bit, strategy.parse()?)?;
    Ok(setup.run(event)?.trace)
}

/// A run on the paper's example, with data bit 0.
fn example(faulty: Faulty, strategy: &str) -> Result<Trace> {
    let thresholds = parameters("0.26", "0.94").at(12)?;
    trace(thresholds, &Event::example(), faulty, false, strategy)
}

/// The paper's table: S, R0, R1, then the verdicts with no faulty party, S faulty and R0 faulty.
const WEAK_BROADCAST: &str = "000+++ 001--- 00x-+- 010--+ 011-+- 01x-+- 0x0-++ 0x1-+- 0xx-+- \
                              100-+- 101--+ 10x-+- 110--- 111+++ 11x-+- 1x0-+- 1x1-++ 1xx-+-";
const BROADCAST: &str = "000+++ 001--- 010--+ 011-+- 100-+- 101--+ 110--- 111+++";

/// One row of a truth table.
struct TableRow {
    data_bit: bool,
    y0: Decision,
    y1: Decision,
    achieved: [bool; 3],
}

fn rows_of(table: &str) -> impl Iterator<Item = TableRow> {
    let decision = |digit: u8| (digit != b'x').then_some(digit == b'1');
    table.split(' ').map(move |text| {
        let [data_bit, y0, y1, verdicts @ ..]: [u8; 6] = text.as_bytes().try_into().unwrap();
        TableRow {
            data_bit: data_bit == b'1',
            y0: decision(y0),
            y1: decision(y1),
            achieved: verdicts.map(|verdict| verdict == b'+'),
        }
    })
}

#[test]
fn both_truth_tables_are_the_papers() {
    for row in rows_of(WEAK_BROADCAST) {
        let ours = |faulty| achieves_weak_broadcast(faulty, row.data_bit, row.y0, row.y1);
        assert_eq!(Faulty::ANALYSED.map(ours), row.achieved);
    }
    for row in rows_of(BROADCAST) {
        let y0 = row.y0.unwrap();
        let y1 = row.y1.unwrap();
        let ours = |faulty| achieves_broadcast(faulty, row.data_bit, y0, y1);
        assert_eq!(Faulty::ANALYSED.map(ours), row.achieved);
    }
}

#[test]
fn the_example_event_runs_as_in_the_paper() {
    let honest = example(Faulty::None, "paper").unwrap();
    let [to_r0, _] = &honest.invocation;
    assert_eq!(to_r0.to_string(), "0:2,5,6,9");
    assert_eq!(honest.y0, Some(false));
    assert_eq!(honest.y1, Some(false));
    assert!(!honest.failure);

    let s_faulty = example(Faulty::S, "paper").unwrap();
    let [to_r0, to_r1] = &s_faulty.invocation;
    assert_eq!(to_r0.to_string(), "0:2,4,5,6");
    assert_eq!(to_r1.to_string(), "1:1,3,8,11");
    assert_eq!(s_faulty.y0, Some(false));
    assert_eq!(s_faulty.y1, Some(true));
    assert!(s_faulty.failure);

    let r0_faulty = example(Faulty::R0, "paper").unwrap();
    assert_eq!(r0_faulty.cross_call.to_string(), "1:1,3,4,7");
    assert_eq!(r0_faulty.y1, Some(true));
    assert!(r0_faulty.failure);
}

fn with_every_bit_flipped(event: &Event) -> Event {
    let flip = |character: char| match character {
        '0' => '1',
        '1' => '0',
        separator => separator,
    };
    let text: String = event.to_string().chars().map(flip).collect();
    text.parse().unwrap()
}

#[test]
fn flipping_every_bit_flips_the_run() {
    let thresholds = Parameters::default().at(30).unwrap();
    for index in 0..200 {
        let event = Event::draw(IDEAL, 30, 1, index).unwrap();
        let flipped = with_every_bit_flipped(&event);
        for faulty in Faulty::ANALYSED {
            let zero = trace(thresholds, &event, faulty, false, "optimal").unwrap();
            let one = trace(thresholds, &flipped, faulty, true, "optimal").unwrap();
            assert_eq!(zero.y0.map(|bit| !bit), one.y0);
            assert_eq!(zero.y1.map(|bit| !bit), one.y1);
            assert_eq!(zero.failure, one.failure);
        }
    }
}

#[test]
fn the_cross_check_is_the_papers_inequality() {
    let thresholds = parameters("0.3", "0.75").at(30).unwrap();
    for (index, length) in (0..300).zip((1..=30u32).cycle()) {
        let event = Event::draw(IDEAL, 30, 2, index).unwrap();
        let first_rows: Vec<String> = (1..=length).map(|row| row.to_string()).collect();
        let forgery = format!("1:{}", first_rows.join(","));
        let trace = trace(thresholds, &event, Faulty::R0, false, &forgery).unwrap();

        let sent = &event.rows()[..length as usize];
        let matches = sent.iter().filter(|row| !row.r1()).count() as u32;
        // matches ≥ λT + |ρ| − T with λ = 3/4, in quarters.
        let papers_verdict = 4 * matches + thresholds.t() >= 4 * length;
        assert_eq!(trace.cross_check.consistent, papers_verdict);
    }
}

#[test]
fn impossible_moves_are_refused_with_the_reason() {
    for (faulty, strategy, reason) in [
        (
            Faulty::S,
            "3,5,0/0,0,4",
            "takes 5 mixed rows, but this Event has 4",
        ),
        (
            Faulty::R0,
            "0,3,1",
            "takes 3 XX10 rows, but this Event has 2",
        ),
        (Faulty::R0, "1:1,3,3", "row 3 is in the check set twice"),
        (Faulty::R0, "1:1,13", "row 13 is out of range"),
        (Faulty::R0, "1:0", "numbered from 1"),
        (Faulty::S, "0,2,2", "needs R0"),
    ] {
        assert_refused(example(faulty, strategy), reason);
    }
}

#[test]
fn bad_values_are_refused() {
    let new = |mu: &str, lambda: &str| Parameters::new(mu.parse()?, lambda.parse()?);
    for (mu, lambda, words) in [
        ("0", "0.9", "μ is 0"),
        ("1/3", "0.9", "below 1/3"),
        ("0.2", "0.5", "λ is 0.5"),
        ("0.2", "1", "below 1"),
        ("NaN", "0.9", "not a number"),
    ] {
        assert_refused(new(mu, lambda), words);
    }
    assert_refused(Parameters::default().at(0), "m is 0");
    assert_refused(Parameters::default().at(1_000_001), "to 1000000");
    assert_refused("1100,001,0011".parse::<Event>(), "row 2");
    for target in ["0", "1", "5", "NaN", "-1%"] {
        assert_refused(target.parse::<Target>(), "target");
    }
}

#[test]
fn short_decimals_give_back_their_thresholds() {
    for thresholds in (1..60).chain([280]).flat_map(|m| all_thresholds(m, 2)) {
        let short = thresholds.parameters();
        Parameters::new(short.mu(), short.lambda()).unwrap();
        assert_eq!(short.at(thresholds.m()).unwrap(), thresholds);
    }
}

#[test]
fn the_regions_have_exact_edges() {
    let inside_both = parameters("0.272", "0.94");
    assert!(inside_both.is_proven());
    assert!(inside_both.is_secure());

    let on_the_theorems_edge = parameters("0.25", "17/18");
    assert!(!on_the_theorems_edge.is_proven());
    assert!(on_the_theorems_edge.is_secure());

    let on_the_secure_edge = parameters("0.25", "8/9");
    assert!(!on_the_secure_edge.is_proven());
    assert!(!on_the_secure_edge.is_secure());
}
