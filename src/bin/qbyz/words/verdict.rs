//! Who won a run, and why.

use qbyz::protocol::{Check, Faulty, Trace};

use super::names::decision;

/// How a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    LiarWins,
    LiarCaught,
    /// The faulty party told no lie that the protocol had to detect.
    NoOneFooled,
    /// S and R0 were honest, and the bit arrived.
    Delivered,
    /// S and R0 were honest, but the bit did not arrive.
    Undelivered,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Verdict {
    pub ending: Ending,
    pub reason: String,
}

impl Ending {
    pub fn headline(self) -> &'static str {
        match self {
            Self::LiarWins => "THE LIAR WINS",
            Self::LiarCaught => "THE LIAR IS CAUGHT",
            Self::NoOneFooled => "NO ONE IS FOOLED",
            Self::Delivered => "THE BIT GETS THROUGH",
            Self::Undelivered => "THE BIT IS LOST",
        }
    }

    pub fn is_failure(self) -> bool {
        matches!(self, Self::LiarWins | Self::Undelivered)
    }
}

impl Verdict {
    pub fn of(trace: &Trace) -> Self {
        match trace.faulty {
            Faulty::S => against_s(trace),
            Faulty::R0 => against_r0(trace),
            Faulty::None | Faulty::R1 => without_a_lie(trace),
        }
    }

    fn new(ending: Ending, reason: String) -> Self {
        Self { ending, reason }
    }
}

fn against_s(trace: &Trace) -> Verdict {
    let [to_r0, to_r1] = &trace.invocation;
    let y0 = decision(trace.y0);
    let y1 = decision(trace.y1);
    if trace.failure {
        let reason = format!("R0 decides {y0} and R1 {y1}, since R0's proof looked forged.");
        return Verdict::new(Ending::LiarWins, reason);
    }
    let reason = match (trace.y0, trace.y1) {
        (None, None) => "both abort, so no one is misled.".into(),
        (None, _) => "R0 aborts, so no one is misled.".into(),
        (_, None) => "R1 aborts, so no one is misled.".into(),
        _ if trace.cross_check.confused => format!("R1 believes R0, and both decide {y0}."),
        _ => format!("both receivers decide {y0}."),
    };
    if to_r0.bit == to_r1.bit {
        Verdict::new(Ending::NoOneFooled, reason)
    } else {
        Verdict::new(Ending::LiarCaught, reason)
    }
}

fn against_r0(trace: &Trace) -> Verdict {
    let [_, at_r1] = trace.checks;
    let bit = u8::from(trace.data_bit);
    if trace.y1.is_none() {
        let reason = format!("by luck. R1 aborts, since {}.", cause_of_abort(at_r1));
        Verdict::new(Ending::LiarWins, reason)
    } else if trace.failure {
        let other = 1 - bit;
        let reason = format!("R1 believes the forged proof and takes {other}; S sent {bit}.");
        Verdict::new(Ending::LiarWins, reason)
    } else if trace.cross_check.confused {
        let reason = format!("R1 rejects the forged proof, and keeps the {bit} that S sent.");
        Verdict::new(Ending::LiarCaught, reason)
    } else {
        let reason = format!("R1 keeps the {bit} that S sent.");
        Verdict::new(Ending::NoOneFooled, reason)
    }
}

fn without_a_lie(trace: &Trace) -> Verdict {
    let [at_r0, at_r1] = trace.checks;
    let bit = u8::from(trace.data_bit);
    if trace.failure {
        let aborted = if trace.y0.is_none() { at_r0 } else { at_r1 };
        let reason = format!("a receiver aborts, since {}.", cause_of_abort(aborted));
        return Verdict::new(Ending::Undelivered, reason);
    }
    let reason = match trace.faulty {
        Faulty::R1 => format!("R0 decides {bit}, as S wanted. R1 sends nothing, so it has no say."),
        _ => format!("both receivers decide {bit}, as S wanted."),
    };
    Verdict::new(Ending::Delivered, reason)
}

/// Why a receiver rejected the proof of an honest S.
fn cause_of_abort(check: Check) -> &'static str {
    if check.long_enough {
        "noise spoiled the honest proof from S"
    } else {
        "the honest proof from S was too short"
    }
}

#[cfg(test)]
mod tests {
    use qbyz::adversary::Strategy;

    use super::*;
    use crate::scenario::{EventChoice, Scenario, Source};
    use crate::sweep::{Sweep, sweep};

    sweep!(the_ending_is_a_failure_just_where_the_engine_finds_one);
    fn the_ending_is_a_failure_just_where_the_engine_finds_one(sweep: Sweep) {
        let mut endings = Vec::new();
        for faulty in [Faulty::None, Faulty::S, Faulty::R0, Faulty::R1] {
            for (strategy, index) in Strategy::named().cycle().zip(0..sweep.pick(100, 700)) {
                let scenario = Scenario {
                    m: 12,
                    faulty,
                    strategy,
                    source: Source::white(0.05).unwrap(),
                    event: EventChoice::Drawn(index),
                    ..Scenario::default()
                };
                let run = scenario
                    .setup(&qbyz::Control::default())
                    .unwrap()
                    .run(&scenario.draw_event().unwrap());
                let trace = run.unwrap().trace;
                let ending = Verdict::of(&trace).ending;
                assert_eq!(ending.is_failure(), trace.failure, "{trace:?}");
                if !endings.contains(&ending) {
                    endings.push(ending);
                }
            }
        }
        assert_eq!(endings.len(), 5);
    }
}
