//! A lie of one's own: watch it in one run, estimate how often it wins, and compare it with the
//! best lie there is.
//!
//! Run it with `cargo run --example own_strategy`.

use qbyz::analysis::{self, Budget};
use qbyz::protocol::{
    self, Adversary, CheckSet, Decision, Event, Faulty, Message, Parameters, SenderView, Thresholds,
};
use qbyz::{Control, Distribution, Result};

const STATES: u32 = 280;
const TRIALS: u64 = 50_000;
const SEED: u64 = 1324;
/// The bit that S should broadcast. This liar pays it no heed.
const DATA_BIT: bool = false;

/// A sender that tells R0 "0" and R1 "1", and slips some guesses into the proof for R0.
///
/// It guesses in rows where its own two bits differ. There the receivers' bits differ too, and S
/// cannot know which is which. If every guess is right, R0 accepts "0". But each guess is then a
/// mismatch for R1, who takes Q of those as a forgery by R0, and keeps "1".
struct Guesser {
    guesses: u32,
}

impl Adversary for Guesser {
    fn invoke(&self, view: &SenderView) -> Result<[Message; 2]> {
        let guessed_rows = (0..)
            .zip(view.bits())
            .filter(|(_, [first, second])| first != second)
            .map(|(row, _)| row)
            .take(self.guesses as usize);
        let mut rows = view.honest_message(false).check_set.rows().to_vec();
        rows.extend(guessed_rows);

        let to_r0 = Message::new(Some(false), CheckSet::new(rows)?);
        let to_r1 = view.honest_message(true);
        Ok([to_r0, to_r1])
    }
}

fn main() -> Result<()> {
    let thresholds = Parameters::default().at(STATES)?;
    let q = thresholds.q();
    println!("{STATES} ideal states. R1 rejects a proof from R0 with Q = {q} mismatches or more.");

    println!("\nOne run, with {q} guesses:");
    watch_one_run(thresholds, &Guesser { guesses: q })?;

    println!("\nThe chance of failure against the guessing S, estimated from {TRIALS} runs:");
    for guesses in [q - 1, q, q + 1] {
        estimate_failure(thresholds, &Guesser { guesses })?;
    }

    let [_, s_faulty, _] = analysis::bounds(thresholds, &Distribution::IDEAL);
    if let Some(exact) = s_faulty.exact {
        println!(
            "\nThe exact chance against the best lying S that measures like everyone: {exact}"
        );
    }
    Ok(())
}

fn watch_one_run(thresholds: Thresholds, liar: &Guesser) -> Result<()> {
    let event_number = 0;
    let event = Event::draw(&Distribution::IDEAL, STATES, SEED, event_number)?;
    let trace = protocol::run(thresholds, &event, DATA_BIT, Faulty::S, liar)?;

    let [at_r0, _] = trace.checks;
    println!("  Wrong guesses that R0 finds: {}.", at_r0.mismatches);
    println!(
        "  R0 {}, and R1 {}.",
        describe(trace.y0),
        describe(trace.y1)
    );
    println!(
        "  The liar {}.",
        if trace.failure { "wins" } else { "loses" }
    );
    Ok(())
}

fn describe(decision: Decision) -> &'static str {
    match decision {
        Some(false) => "decides 0",
        Some(true) => "decides 1",
        None => "aborts",
    }
}

fn estimate_failure(thresholds: Thresholds, liar: &Guesser) -> Result<()> {
    let estimate = analysis::simulate_adversary(
        thresholds,
        &Distribution::IDEAL,
        Faulty::S,
        DATA_BIT,
        liar,
        Budget::trials(TRIALS)?,
        SEED,
        &Control::default(),
    )?;
    let (low, high) = estimate.interval();
    println!(
        "  {} guesses: {:.5}, with a 95 % interval from {low:.5} to {high:.5}",
        liar.guesses,
        estimate.value()
    );
    Ok(())
}
