//! Describes each round of a broadcast. Each text fits in five lines of a small screen.

use qbyz::broadcast::{JointStrategy, Parties, PlayedStage, Task, Transcript};
use qbyz::protocol::Decision;

use super::names::{clause, generals, idea};
use super::verdict::Remark;
use crate::words::numbers::count;

/// States the goal of the generals and the plan of the liars.
pub fn opening(transcript: &Transcript, strategy: JointStrategy) -> String {
    let goal = "G0 sends an order, 0 or 1. All honest generals must decide the same bit, and that \
                must be the order if G0 is honest.";
    let Some(who) = clause(transcript.liars, ["lies", "lie"], "") else {
        return format!("{goal} No one lies.");
    };
    let idea = idea(strategy, transcript);
    format!("{goal} {who}, and no honest general knows that. {idea}")
}

/// One round of a run.
#[derive(Clone, Copy)]
pub struct Round<'a> {
    pub transcript: &'a Transcript,
    /// The index of the round's stage in the transcript.
    pub place: usize,
    /// Whether this is the last round of its stage. A stage of calls has two rounds.
    pub ends_stage: bool,
}

impl<'a> Round<'a> {
    pub fn all(transcript: &'a Transcript) -> Vec<Self> {
        let mut rounds = Vec::new();
        for (place, played) in transcript.stages.iter().enumerate() {
            let length = played.stage.rounds();
            rounds.extend((1..=length).map(|round| Self {
                transcript,
                place,
                ends_stage: round == length,
            }));
        }
        rounds
    }

    pub fn played(self) -> &'a PlayedStage {
        &self.transcript.stages[self.place]
    }

    /// The bit that a general holds after this round.
    pub fn bit_of(self, general: usize) -> Decision {
        let played = self.played();
        let parties = if self.ends_stage {
            &played.after
        } else {
            &played.before
        };
        parties[general].bit()
    }

    /// Whether a general is sure of its bit after this round. `None` unless a vote set the bit.
    pub fn is_sure(self, general: usize) -> Option<bool> {
        let ended = &self.transcript.stages[..self.place + usize::from(self.ends_stage)];
        let sets_bit = |played: &&PlayedStage| {
            played.stage.group.contains(general) && played.stage.task != Task::TrioCalls
        };
        let PlayedStage { stage, after, .. } = ended.iter().rfind(sets_bit)?;
        (stage.task == Task::Vote).then(|| after[general].locked_bit(stage.depth).is_some())
    }

    /// Describes the actions of this round and their result.
    pub fn what_happens(self) -> String {
        if !self.ends_stage {
            return self.sending();
        }
        let relay = match (self.played().stage.has_calls(), self.has_singlets()) {
            (false, _) => "",
            (true, true) => "In each call R0 passes on what it got, for R1 to check. ",
            (true, false) => "There is no proof to pass on. ",
        };
        format!("{relay}{} {}", self.rule(), self.results())
    }

    /// Says which property the stage has achieved or violated.
    pub fn why(self) -> Option<Remark> {
        if !self.ends_stage || self.honest().is_empty() {
            return None;
        }
        let stage = self.played().stage;
        let is_divided =
            !self.holding(Some(false)).is_empty() && !self.holding(Some(true)).is_empty();
        let sure = self.sure();
        let remark = match stage.task {
            Task::Order | Task::Propose if is_divided => {
                Remark::violated("Two honest generals now hold opposite bits.")
            }
            Task::Order if self.misses_order(self.honest()) => {
                Remark::violated("An honest order has not reached everyone.")
            }
            Task::Order if !self.has_singlets() => return None,
            Task::Order => {
                Remark::holds("Any two generals share a call, so none hold opposite bits.")
            }
            Task::Propose => Remark::holds("So no two honest members hold opposite bits."),
            Task::Vote if is_divided && !sure.is_empty() => {
                Remark::violated("One is sure while another holds the opposite bit.")
            }
            Task::Vote if stage.is_main_vote() && self.misses_order(sure) => {
                Remark::violated("G0 is honest, and yet not all are sure of its order.")
            }
            Task::Vote if sure == self.honest() && stage.depth > 0 => {
                Remark::holds("All honest members are sure, so no smaller committee can sway them.")
            }
            Task::Vote if sure == self.honest() => {
                Remark::holds("All are sure, so no committee can sway them.")
            }
            Task::Vote if sure.is_empty() => {
                Remark::holds("No one is sure, so a committee will settle it.")
            }
            Task::Vote => Remark::holds("Where one voter is sure, all hold its bit."),
            Task::TrioCalls => return None,
            _ if stage.depth == 0 && self.misses_order(self.honest()) => {
                Remark::violated("Not all follow the order of the honest G0.")
            }
            Task::Tell if self.has_lying_majority() && is_divided => {
                Remark::violated("Liars control this committee, and divide the rest.")
            }
            Task::Tell if self.has_lying_majority() => {
                Remark::holds("Liars control this committee, yet divide no one.")
            }
            _ if is_divided => Remark::violated("The honest ones differ."),
            Task::Tell => Remark::holds("Most of this committee is honest, and all now agree."),
            _ => Remark::holds("The honest ones agree."),
        };
        Some(remark)
    }

    /// Describes the first round of a stage of calls: its purpose, and who sends what.
    fn sending(self) -> String {
        let played = self.played();
        let speaker = if played.stage.task == Task::Order {
            "It"
        } else {
            "Each"
        };
        let calls = count(played.calls.len() as u64, "call");
        let how = match (self.has_singlets(), played.stage.task) {
            (false, _) => format!("{speaker} is to tell the others its bit, with no proof."),
            (true, Task::Order) => format!(
                "It is to call every pair of the others, and send both its bit with a proof: \
                 {calls}. A call is a run of the three-party protocol, on singlets of its own."
            ),
            (true, _) => format!("Each is to call every pair of the others with its bit: {calls}."),
        };
        let words = format!("{} {how} {}", self.purpose(), self.departures());
        words.trim_end().into()
    }

    fn purpose(self) -> String {
        let stage = self.played().stage;
        let senders = generals(stage.senders);
        let earlier = &self.transcript.stages[..self.place];
        let is_again = earlier.iter().any(|played| played.stage == stage);
        match stage.task {
            Task::Order => "First comes the order of G0.".into(),
            Task::Vote if stage.is_main_vote() => {
                format!("{senders} vote for the order that they hold, or abstain without one.")
            }
            Task::Vote => format!("The committee {senders} votes. Whoever has no bit abstains."),
            Task::Propose if is_again => format!(
                "The committee {senders} starts again, and will now ask its other smaller \
                 committee, in case the first was in the liars' hands."
            ),
            Task::Propose => format!(
                "{senders} are a committee, which has to agree on a bit. It will ask two smaller \
                 committees in turn, since its liars are too few to hold both."
            ),
            _ => format!("{senders} are a committee, which has to agree on a bit of its own."),
        }
    }

    /// Describes how the liars depart from the protocol when they send.
    fn departures(self) -> String {
        let played = self.played();
        let sends = |liar: usize, bit: Decision| {
            let mut own = played.calls.iter().filter(|call| call.call.sender == liar);
            own.any(|call| call.play.sent().contains(&bit))
        };
        let liars = played.stage.senders.without(self.transcript.honest);
        let speaking = liars.filter(|liar| sends(liar, Some(false)) || sends(liar, Some(true)));
        let two_faced = liars.filter(|liar| sends(liar, Some(false)) && sends(liar, Some(true)));
        let selective = speaking.without(two_faced).filter(|liar| sends(liar, None));
        let clauses = [
            clause(two_faced, ["tells", "tell"], "some 0 and others 1"),
            clause(selective, ["speaks", "speak"], "only to some"),
            clause(liars.without(speaking), ["keeps", "keep"], "silent"),
        ];
        let clauses: Vec<String> = clauses.into_iter().flatten().collect();
        if clauses.is_empty() {
            return String::new();
        }
        format!("But {}.", clauses.join("; "))
    }

    fn rule(self) -> String {
        let stage = self.played().stage;
        let quorum = stage.quorum;
        match stage.task {
            Task::Order if self.has_singlets() => {
                "A general keeps the order only if all its calls gave the same bit.".into()
            }
            Task::Order => "Each general believes what it was told.".into(),
            Task::Swap => "G1 and G2 tell each other what they hold. One without a bit takes the \
                           other's, or else 0."
                .into(),
            Task::Propose => format!("A member keeps a bit that {quorum} have given it, or none."),
            Task::Vote => {
                let order = if stage.is_main_vote() {
                    "The order counts as the vote of G0. "
                } else {
                    ""
                };
                format!(
                    "{order}Each takes the bit with more votes, 0 on a tie, and is sure with \
                     {quorum} votes."
                )
            }
            Task::TrioCalls => "Each member now has a bit from each of the others, or none.".into(),
            Task::TrioSwap => "The members swap what they were told, to fill the gaps. Each then \
                               takes the majority of the three bits."
                .into(),
            _ => {
                let senders = generals(stage.senders);
                let committee = match (stage.senders.len(), stage.depth) {
                    (1, _) => format!("{senders}, a committee of one, tells its bit"),
                    (_, 0) => format!("The committee {senders} tells what it has agreed on"),
                    _ => format!("The smaller committee {senders} tells what it has agreed on"),
                };
                format!(
                    "{committee}. Whoever was sure in the vote keeps that bit; the others take \
                     the majority of what they hear."
                )
            }
        }
    }

    /// Lists the bits that the honest generals hold.
    fn results(self) -> String {
        if self.played().stage.task == Task::TrioCalls {
            return String::new();
        }
        let mut clauses = Vec::new();
        for bit in [false, true] {
            let digit = u8::from(bit).to_string();
            let holding = self.holding(Some(bit));
            let unsure = holding.without(self.sure());
            let sure = holding.without(unsure);
            clauses.extend(clause(sure, ["is sure of", "are sure of"], &digit));
            clauses.extend(clause(unsure, ["holds", "hold"], &digit));
        }
        clauses.extend(clause(self.holding(None), ["has", "have"], "no bit"));
        if clauses.is_empty() {
            return "None of them is honest.".into();
        }
        format!("{}.", clauses.join("; "))
    }

    /// The honest members of the stage's group.
    fn honest(self) -> Parties {
        self.played().stage.group.without(self.transcript.liars)
    }

    fn holding(self, bit: Decision) -> Parties {
        self.honest().filter(|general| self.bit_of(general) == bit)
    }

    fn sure(self) -> Parties {
        self.honest()
            .filter(|general| self.is_sure(general) == Some(true))
    }

    /// Whether the sender is honest, and some honest general lacks its order or is not in `these`.
    fn misses_order(self, these: Parties) -> bool {
        let obedient = self.holding(Some(self.transcript.order));
        let obedient = obedient.filter(|general| these.contains(general));
        self.transcript.has_honest_sender() && obedient != self.honest()
    }

    fn has_singlets(self) -> bool {
        self.transcript.has_singlets
    }

    fn has_lying_majority(self) -> bool {
        let committee = self.played().stage.senders;
        2 * committee.without(self.transcript.liars).len() < committee.len()
    }
}
