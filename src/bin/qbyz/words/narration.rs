//! Describes a run in everyday words, for the stage. [`super::story`] uses the paper's terms.
//!
//! A check set is called a *proof* here, and a row a *state*. Each step fits in three lines of a
//! small screen, except the last, which takes two lines and leaves two for the verdict.

use qbyz::adversary::Strategy;
use qbyz::protocol::{Check, Faulty, Trace};

use super::knowledge::{Channel, LAST_STEP, Viewpoint, lies};
use super::names::{decision, party};
use super::numbers::count;
use super::story::Story;

/// What each step is called on the stage.
pub const STEP_NAMES: [&str; LAST_STEP + 1] = ["measure", "send", "check", "relay", "decide"];

/// The text of each step.
pub fn narrate(story: &Story) -> [String; LAST_STEP + 1] {
    [
        measure(story),
        send(story),
        check(story),
        relay(story),
        decide(story),
    ]
}

/// The idea of a strategy in two or three words.
pub fn strategy_title(faulty: Faulty, strategy: &Strategy) -> String {
    let idea = match (faulty, strategy) {
        (Faulty::None, _) => return "No one lies".into(),
        (_, Strategy::Honest) => return format!("{} stays honest", party(faulty)),
        (Faulty::R1, _) => "to no one",
        (Faulty::S, Strategy::Paper) => "hide guesses",
        (_, Strategy::Paper) => "forge a proof",
        (_, Strategy::Optimal) => "least risk",
        (_, Strategy::TooShort) => "a short proof",
        (_, Strategy::TooFewGuesses) => "too few guesses",
        (_, Strategy::TooManyGuesses) => "too many guesses",
        (_, Strategy::Split) => "a bare lie",
        (_, Strategy::Rotate) => "turned qubits",
        _ => "your move",
    };
    format!("{} lies: {idea}", party(faulty))
}

/// The idea of a strategy in a sentence.
pub fn strategy_idea(faulty: Faulty, strategy: &Strategy) -> &'static str {
    match (faulty, strategy) {
        (Faulty::None, _) => "No one lies, so every strategy gives the same run.",
        (_, Strategy::Honest) => "The liar follows the protocol after all.",
        (Faulty::R1, _) => "R1 sends nothing, so all that it can spoil is its own decision.",
        (Faulty::S, Strategy::Paper) => {
            "S hides just Q guesses in the proof for R0, so that R1 will take it for forged."
        }
        (_, Strategy::Paper) => {
            "R0 claims the other bit with every state that it is sure of, and guesses the rest up \
             to T."
        }
        (Faulty::S, Strategy::Optimal) => {
            "S guesses as few states as can discredit R0, and more only if it is short of sure \
             ones."
        }
        (_, Strategy::Optimal) => "R0 claims the other bit with just T states, the safest first.",
        (_, Strategy::TooShort) => "The proof is one state short of T: less risk, but too short.",
        (Faulty::S, Strategy::TooFewGuesses) => {
            "With fewer than Q guesses, S cannot make the proof that R0 passes on look forged."
        }
        (_, Strategy::TooFewGuesses) => {
            "R0 lists only states that it is sure of, and those are seldom as many as T."
        }
        (Faulty::S, Strategy::TooManyGuesses) => {
            "S guesses two states more than it must, and each is one more chance to be caught."
        }
        (_, Strategy::TooManyGuesses) => {
            "R0 lists Q + 1 states more than it must, and each can only add a mismatch."
        }
        (Faulty::S, Strategy::Split) => {
            "S gives each receiver another bit, with a flawless proof. So R1 has every reason to \
             believe R0."
        }
        (_, Strategy::Split) => {
            "R0 flips the bit but passes on the proof from S, whose states all speak against it."
        }
        (Faulty::S, Strategy::Rotate) => {
            "S turns its qubits before it measures, and so learns which guesses are safer."
        }
        (_, Strategy::Rotate) => "R0 turns its qubit before it measures, to find safer states.",
        _ => "The liar lists the states that you chose.",
    }
}

fn measure(story: &Story) -> String {
    // Each of these texts takes two lines, and introduces the bar chart that follows it.
    match story.rotating_party() {
        Some(Faulty::S) => {
            return "S turns its two qubits before it measures, unnoticed. A phase error now hints \
                at which receiver has the 1. Where they differ, a guess by S is right:"
                .into();
        }
        Some(_) => {
            return "R0 keeps its qubits until the proof from S has come, and turns them before it \
                measures. A state outside that proof then backs its lie this often:"
                .into();
        }
        None => {}
    }
    let mut words = format!(
        "S must get one bit to R0 and R1, and one of the three may lie. They measure m = {}. \
         Where S saw 00, both others saw 1; where it saw 11, both saw 0; elsewhere they differ",
        count(story.event.m(), "entangled state")
    );
    let leaked = story.leaked_rows();
    if leaked > 0 && story.viewpoint == Viewpoint::All {
        words += &format!(". Noise broke this in {leaked}: they leak.");
    } else {
        words += ", and S cannot tell how.";
    }
    words
}

fn send(story: &Story) -> String {
    let trace = story.trace();
    if !story.viewpoint.sees(Faulty::S) {
        return format!(
            "{} gets a bit with a proof: a list of states in which it should have seen the \
             opposite bit. It cannot see what S told the other receiver.",
            party(story.viewpoint.party())
        );
    }
    let [to_r0, to_r1] = &trace.invocation;
    if !lies(Faulty::S, trace, story.strategy) {
        let bit = u8::from(trace.data_bit);
        return format!(
            "S sends its bit {bit} to both receivers, with a proof: a list of the {} in which it \
             saw {bit}{bit}. Both should have seen {} in each of them.",
            count(to_r0.check_set.length(), "state"),
            1 - bit
        );
    }
    let guesses = match story.guesses(Channel::ToR0) {
        0 => "The proof for R0 has no guess in it.".into(),
        guesses => format!(
            "In the proof for R0 it hides {}, hoping to be right at R0 and wrong at R1.",
            count(guesses, "guess")
        ),
    };
    format!(
        "S tells R0 \"{}\" and R1 \"{}\", each with a proof: a list of states in which that \
         receiver should have seen the opposite bit. {guesses}",
        decision(to_r0.bit),
        decision(to_r1.bit)
    )
}

fn check(story: &Story) -> String {
    let at = story.trace().thresholds;
    let allowed = match at.e() {
        0 => "no mismatch".into(),
        e => format!("at most E = {}", count(e, "mismatch")),
    };
    let mut words = format!(
        "A proof needs T = {} and {allowed}: a state in which the receiver saw the claimed bit \
         itself.",
        count(at.t(), "state")
    );
    for (channel, check) in Channel::sent_by(Faulty::S).zip(story.trace().checks) {
        if story.viewpoint.sees(channel.receiver()) {
            let result = result_of_check(story, channel, check);
            words += &format!(" {} {result}.", party(channel.receiver()));
        }
    }
    words
}

fn result_of_check(story: &Story, channel: Channel, check: Check) -> String {
    match check.decision {
        Some(bit) => format!("accepts {}", u8::from(bit)),
        None if !check.long_enough => format!("aborts: it got only {}", check.length),
        None if check.consistent => "aborts: it got no bit".into(),
        None => format!("aborts over {}", story.mismatched(channel, "state")),
    }
}

fn relay(story: &Story) -> String {
    let trace = story.trace();
    let relayed = &trace.cross_call;
    if !Channel::CrossCall.is_seen_by(story.viewpoint) {
        return "R0 now tells R1 what it got, and passes a proof on. S does not hear that.".into();
    }
    if lies(Faulty::R0, trace, story.strategy) && story.viewpoint.sees(Faulty::R0) {
        return format!(
            "R0 tells R1 that S said {}, with a proof of its own making: {}, of which it has to \
             guess {}.",
            decision(relayed.bit),
            count(relayed.check_set.length(), "state"),
            story.guesses(Channel::CrossCall)
        );
    }
    let news = match relayed.bit {
        Some(bit) => format!("S said {}", u8::from(bit)),
        None => "it has aborted".into(),
    };
    format!(
        "R0 tells R1 that {news}, and passes a proof on. That is how R1 can learn whether S told \
         them different things."
    )
}

fn decide(story: &Story) -> String {
    let trace = story.trace();
    let rule = format!(
        "R1 believes R0 if its proof has T = {} and fewer than Q = {}.",
        count(trace.thresholds.t(), "state"),
        count(trace.thresholds.q(), "mismatch")
    );
    if !story.viewpoint.sees(Faulty::R1) {
        return format!("If their bits differ, {rule}");
    }
    let check = trace.cross_check;
    if !check.confused {
        return without_conflict(trace);
    }
    let found = if check.long_enough {
        format!("It has {}", count(check.mismatches, "mismatch"))
    } else {
        format!("It has only {}", count(check.length, "state"))
    };
    let verb = if check.decision == trace.cross_call.bit {
        "takes"
    } else {
        "keeps"
    };
    format!(
        "The bits differ. {rule} {found}, so R1 {verb} {}.",
        decision(check.decision)
    )
}

fn without_conflict(trace: &Trace) -> String {
    let [_, at_r1] = trace.checks;
    let own = decision(at_r1.decision);
    match (trace.cross_call.bit, at_r1.decision) {
        (_, None) => "R1 has aborted, and nothing that R0 says changes that.".into(),
        (None, _) => format!("R0 reports an abort. That is no conflict, so R1 keeps {own}."),
        _ => format!("R0 reports the same bit, so R1 keeps {own} and has nothing to check."),
    }
}
