use qbyz::adversary::{Run, Setup};
use qbyz::analysis::Target;
use qbyz::protocol::{Event, Faulty, Parameters, achieves_broadcast, achieves_weak_broadcast};
use qbyz::{Distribution, Result};

use crate::{all_thresholds, assert_refused, parameters};

fn example(faulty: Faulty, bit: bool, strategy: &str) -> Result<Run> {
    let thresholds = parameters("0.26", "0.94").at(12)?;
    Setup::new(
        thresholds,
        &Distribution::IDEAL,
        faulty,
        bit,
        strategy.parse()?,
    )?
    .run(&Event::example())
}

/// The paper's table: S, R0, R1, then the verdicts with no faulty party, S faulty and R0 faulty.
const WEAK_BROADCAST: &str = "000+++ 001--- 00x-+- 010--+ 011-+- 01x-+- 0x0-++ 0x1-+- 0xx-+- \
                              100-+- 101--+ 10x-+- 110--- 111+++ 11x-+- 1x0-+- 1x1-++ 1xx-+-";
const BROADCAST: &str = "000+++ 001--- 010--+ 011-+- 100-+- 101--+ 110--- 111+++";

#[test]
fn both_truth_tables_are_the_papers() {
    let output = |digit: u8| (digit != b'x').then_some(digit == b'1');
    for (column, faulty) in Faulty::ANALYSED.into_iter().enumerate() {
        for row in WEAK_BROADCAST.split(' ').map(str::as_bytes) {
            let verdict =
                achieves_weak_broadcast(faulty, row[0] == b'1', output(row[1]), output(row[2]));
            assert_eq!(verdict, row[3 + column] == b'+');
        }
        for row in BROADCAST.split(' ').map(str::as_bytes) {
            let verdict =
                achieves_broadcast(faulty, row[0] == b'1', row[1] == b'1', row[2] == b'1');
            assert_eq!(verdict, row[3 + column] == b'+');
        }
    }
}

#[test]
fn the_example_event_runs_as_in_the_paper() {
    let honest = example(Faulty::None, false, "paper").unwrap().trace;
    assert_eq!(honest.invocation[0].to_string(), "0:2,5,6,9");
    assert_eq!(
        (honest.y0, honest.y1, honest.failure),
        (Some(false), Some(false), false)
    );

    let sender = example(Faulty::S, false, "paper").unwrap().trace;
    assert_eq!(
        sender.invocation.each_ref().map(ToString::to_string),
        ["0:2,4,5,6", "1:1,3,8,11"]
    );
    assert_eq!(
        (sender.y0, sender.y1, sender.failure),
        (Some(false), Some(true), true)
    );

    let receiver = example(Faulty::R0, false, "paper").unwrap().trace;
    assert_eq!(receiver.cross_call.to_string(), "1:1,3,4,7");
    assert_eq!((receiver.y1, receiver.failure), (Some(true), true));
}

#[test]
fn flipping_every_bit_flips_the_run() {
    let thresholds = Parameters::default().at(30).unwrap();
    for index in 0..200 {
        let event = Event::draw(&Distribution::IDEAL, 30, 1, index).unwrap();
        let flipped: Event = event
            .to_string()
            .replace('0', "x")
            .replace('1', "0")
            .replace('x', "1")
            .parse()
            .unwrap();
        for faulty in Faulty::ANALYSED {
            let run = |event, bit| {
                Setup::new(
                    thresholds,
                    &Distribution::IDEAL,
                    faulty,
                    bit,
                    "optimal".parse().unwrap(),
                )
                .unwrap()
                .run(event)
                .unwrap()
                .trace
            };
            let (zero, one) = (run(&event, false), run(&flipped, true));
            assert_eq!(
                (zero.y0.map(|y| !y), zero.y1.map(|y| !y), zero.failure),
                (one.y0, one.y1, one.failure)
            );
        }
    }
}

#[test]
fn the_cross_check_is_the_papers_inequality() {
    // λ = 3/4, in quarters: matches ≥ λT + |ρ| − T.
    let thresholds = parameters("0.3", "0.75").at(30).unwrap();
    for (index, length) in (0..300).zip((1..=30u32).cycle()) {
        let event = Event::draw(&Distribution::IDEAL, 30, 2, index).unwrap();
        let rows: Vec<String> = (1..=length).map(|row| row.to_string()).collect();
        let forged = format!("1:{}", rows.join(",")).parse().unwrap();
        let trace = Setup::new(thresholds, &Distribution::IDEAL, Faulty::R0, false, forged)
            .unwrap()
            .run(&event)
            .unwrap()
            .trace;
        let matches = event.rows()[..length as usize]
            .iter()
            .filter(|row| !row.r1())
            .count() as u32;
        assert_eq!(
            trace.cross_check.consistent,
            4 * matches + thresholds.t() >= 4 * length
        );
    }
}

#[test]
fn impossible_moves_are_refused_with_the_reason() {
    assert_refused(
        example(Faulty::S, false, "3,5,0/0,0,4"),
        "takes 5 mixed rows, but this Event has 4",
    );
    assert_refused(
        example(Faulty::R0, false, "0,3,1"),
        "takes 3 XX10 rows, but this Event has 2",
    );
    assert_refused(
        example(Faulty::R0, false, "1:1,3,3"),
        "row 3 is in the check set twice",
    );
    assert_refused(
        example(Faulty::R0, false, "1:1,13"),
        "row 13 is out of range",
    );
    assert_refused(example(Faulty::R0, false, "1:0"), "numbered from 1");
    assert_refused(example(Faulty::S, false, "0,2,2"), "needs R0");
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
    let regions = |mu, lambda| {
        (
            parameters(mu, lambda).is_proven(),
            parameters(mu, lambda).is_secure(),
        )
    };
    assert_eq!(regions("0.272", "0.94"), (true, true));
    assert_eq!(regions("0.25", "17/18"), (false, true));
    assert_eq!(regions("0.25", "8/9"), (false, false));
}
