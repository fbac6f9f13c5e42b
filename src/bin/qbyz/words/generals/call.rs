//! Describes one call of a broadcast for the three-party stage.

use qbyz::broadcast::{Parties, Play, PlayedCall};
use qbyz::protocol::Faulty;

use super::names::general;
use super::verdict::{Correctness, Remark};
use crate::words::knowledge::{LAST_STEP, step};
use crate::words::names::party;

/// The generals in the three roles of a call.
#[derive(Debug, Clone)]
pub struct CallRoles {
    /// The liars' play in this call, in two or three words.
    pub title: &'static str,
    /// The aim of S, in two or three words.
    pub aim: String,
    /// S, R0 and R1.
    generals: [usize; 3],
    liars: Parties,
}

impl CallRoles {
    pub fn new(played: &PlayedCall, liars: Parties) -> Self {
        let [r0, r1] = played.call.receivers;
        let sender_lies = liars.contains(played.call.sender);
        let sending = |bit: bool| format!("wants to send {}", u8::from(bit));
        let (title, aim) = match played.play {
            Play::Straight(bit) => ("No tricks", sending(bit)),
            Play::Abstain if sender_lies => ("S keeps silent", "sends nothing".into()),
            Play::OnlyR0(_) => ("S skips R1", "calls only R0".into()),
            Play::OnlyR1(_) => ("S skips R0", "calls only R1".into()),
            Play::Split(_) => ("S lies: a bare lie", "wants them to differ".into()),
            Play::Gamble(_) => ("S lies: hide guesses", "wants them to differ".into()),
            Play::Pool { bit, .. } => ("Two liars", sending(bit)),
            Play::Forge(bit) => ("R0 lies: forge a proof", sending(bit)),
            Play::Withhold(bit) => ("R0 keeps silent", sending(bit)),
            _ => ("S abstains", "has no bit".into()),
        };
        Self {
            title,
            aim,
            generals: [played.call.sender, r0, r1],
            liars,
        }
    }

    pub fn name(&self, who: Faulty) -> String {
        general(self.general(who))
    }

    pub fn lies(&self, who: Faulty) -> bool {
        self.liars.contains(self.general(who))
    }

    fn general(&self, who: Faulty) -> usize {
        let [s, r0, r1] = self.generals;
        match who {
            Faulty::R0 => r0,
            Faulty::R1 => r1,
            Faulty::S | Faulty::None => s,
        }
    }

    /// Says whether the call achieved weak broadcast.
    pub fn verdict(&self, played: &PlayedCall) -> Remark {
        let liars = [Faulty::S, Faulty::R0, Faulty::R1].map(|who| self.lies(who));
        match (liars, played.has_failed(self.liars)) {
            ([true, ..], true) => Remark::violated("two honest generals hold opposite bits."),
            (_, true) => Remark::violated("an honest general has missed the bit of an honest S."),
            ([true, false, false], _) => Remark::holds("R0 and R1 do not hold opposite bits."),
            ([true, ..], _) | ([_, true, true], _) => Remark::new(
                Correctness::NotGuaranteed,
                "a call has to hold only if at most one of three lies.",
            ),
            _ if played.play == Play::Abstain => Remark::holds("S gave no bit, and none is held."),
            _ => Remark::holds("every honest receiver holds the bit of S."),
        }
    }
}

/// Rewrites the steps of a three-party `narration` that are different in a call of a broadcast.
pub fn retell_call(
    played: &PlayedCall,
    roles: &CallRoles,
    narration: &mut [String; LAST_STEP + 1],
) {
    let parties = [Faulty::S, Faulty::R0, Faulty::R1];
    let [s, r0, r1] = parties.map(|who| roles.name(who));
    let three_party_text = "S must get one bit to R0 and R1, and one of the three may lie.";
    let here = format!("In this call {s} is S, {r0} is R0 and {r1} is R1.");
    narration[step::MEASURE] = narration[step::MEASURE].replace(three_party_text, &here);

    let to_one = |bit: bool, told: Faulty| {
        let (bit, told) = (u8::from(bit), party(told));
        format!("S sends {bit} with a flawless proof to {told}, and nothing to the other receiver.")
    };
    match played.play {
        Play::Abstain if roles.lies(Faulty::S) => {
            narration[step::SEND] = "S sends nothing, so that it gives neither a bit.".into();
        }
        Play::Abstain => {
            narration[step::SEND] = "S holds no bit, so it abstains: it sends nothing.".into();
        }
        Play::OnlyR0(bit) => narration[step::SEND] = to_one(bit, Faulty::R0),
        Play::OnlyR1(bit) => narration[step::SEND] = to_one(bit, Faulty::R1),
        Play::Pool { bit, is_for_r0 } => {
            let [honest, accomplice] = if is_for_r0 {
                ["R0", "R1"]
            } else {
                ["R1", "R0"]
            };
            narration[step::SEND] = format!(
                "S and {accomplice} both lie, and pool what they saw. That tells them what \
                 {honest} saw, so they can prove any bit to it. They choose {}.",
                u8::from(bit)
            );
        }
        Play::Withhold(_) => {
            narration[step::RELAY] = "R0 sends nothing, which R1 takes for an abort.".into();
        }
        _ => {}
    }
    if matches!(played.play, Play::Abstain | Play::OnlyR1(_)) {
        narration[step::RELAY] = "R0 has got no bit, so it has nothing to pass on.".into();
    }
}
