//! A fixed picture of the three parties exchanging plain messages.

use qbyz::protocol::Faulty;

use super::canvas::Canvas;
use super::stage::{PartyBox, Stage, WireMessage};
use super::table::Text;
use crate::tui::theme::Role;
use crate::words::knowledge::Channel;

/// The contents of the picture. `inside` and `decisions` are in the order S, R0, R1.
pub struct StaticStage {
    pub liar: Faulty,
    /// The lines in each box.
    pub inside: [String; 3],
    pub decisions: [Option<String>; 3],
    /// The bit on each wire, in the order of [`Channel::ALL`].
    pub messages: Option<[char; 3]>,
}

impl StaticStage {
    pub fn draw(&self, canvas: &mut Canvas) {
        let stage = Stage::new(canvas);
        for (index, who) in [Faulty::S, Faulty::R0, Faulty::R1].into_iter().enumerate() {
            let party_box = PartyBox {
                badge: (who == self.liar).then_some("LIAR"),
                decision: self.decisions[index].as_ref().map(Text::strong),
                ..PartyBox::default()
            };
            stage.draw_party(canvas, who, &party_box);
            let mut inside = stage.inside(canvas, who);
            for (y, line) in (0..).zip(self.inside[index].lines()) {
                inside.put_centred(y, line, Role::Text);
            }
        }
        for (index, channel) in Channel::ALL.into_iter().enumerate() {
            let message = self.messages.map(|signs| WireMessage {
                sign: signs[index],
                label: vec![format!("\"{}\"", signs[index])],
                is_highlighted: channel.sender() == self.liar,
                travelled: 1.0,
            });
            stage.draw_wire(canvas, channel, message.as_ref());
        }
    }
}
