//! Runs a stage: all calls and messages are sent, and then every listener applies the rule.

use super::parties::SENDER;
use super::party::{Inbox, Party};
use super::stage::{Call, Route, Stage};
use crate::Result;
use crate::protocol::Decision;

/// Delivers the calls and messages, including any changes that the liars make. Each method is given
/// the `bit` that the sender should send according to the protocol.
pub(super) trait Network {
    /// The outputs of R0 and R1.
    fn call(&mut self, stage: &Stage, call: Call, bit: Decision) -> Result<[Decision; 2]>;

    /// What the receiver of a plain message gets.
    fn message(&mut self, stage: &Stage, route: Route, bit: Decision) -> Decision;
}

/// What `n` parties hold before the first stage.
pub(super) fn initial_states(n: usize, order: bool) -> Vec<Party> {
    let mut parties = vec![Party::default(); n];
    parties[SENDER] = Party::with_order(order);
    parties
}

/// Plays one stage, and returns what each party has heard in it.
pub(super) fn play(
    stage: &Stage,
    parties: &mut [Party],
    network: &mut impl Network,
) -> Result<Vec<Inbox>> {
    let mut inboxes = vec![Inbox::default(); parties.len()];
    for call in stage.calls() {
        let outputs = network.call(stage, call, parties[call.sender].bit())?;
        for (receiver, output) in call.receivers.into_iter().zip(outputs) {
            inboxes[receiver].note(call.sender, output);
        }
    }
    for route in stage.routes() {
        let bit = parties[route.sender].message(stage, route);
        inboxes[route.receiver].note(route.sender, network.message(stage, route, bit));
    }
    for number in stage.group.iter() {
        parties[number] = parties[number].after(stage, number, &inboxes[number]);
    }
    Ok(inboxes)
}
